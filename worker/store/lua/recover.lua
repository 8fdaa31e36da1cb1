-- Takes back the jobs of dead workers. Takes: milliseconds of grace, most crashes.
-- Returns {{id, request id} of each, whether the queue needs `repair`}.

local recovered = {}

-- After Redis itself was away every lease has run out, so living workers get time to speak up.
local function is_abandoned(id)
  call('ZADD', SUSPECTS, 'NX', now, id)
  return now - call('ZSCORE', SUSPECTS, id) >= tonumber(ARGV[1])
end

for _, id in ipairs(call('ZRANGE', LEASES, '-inf', now, 'BYSCORE')) do
  local job = load_job(id)
  if not job or job.status ~= 'running' then
    call('ZREM', LEASES, id)
  elseif is_abandoned(id) then
    crash(job, 'its worker stopped responding', ARGV[2])
    table.insert(recovered, {id, job.request_id})
  end
end

local counted = call('HMGET', METRICS, 'jobs:queued', 'jobs:running')
local queued, running, in_lines = tonumber(counted[1]) or 0, tonumber(counted[2]) or 0, 0
for _, owner in ipairs(call('ZRANGE', LINES, 0, -1)) do
  in_lines = in_lines + call('ZCARD', LINE .. owner)
end
local adds_up = queued == in_lines and queued == call('LLEN', RQ_QUEUE)
  and running == call('ZCARD', LEASES) and running == call('ZCARD', RQ_STARTED)
return {recovered, not adds_up}
