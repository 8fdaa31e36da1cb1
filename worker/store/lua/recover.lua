-- Takes back the jobs of dead workers. Takes: milliseconds of grace, most crashes.
-- Returns their ids.

local recovered = {}

-- After Redis itself was away every lease has run out, so living workers get time to speak up.
local function is_abandoned(id)
  call('ZADD', SUSPECTS, 'NX', now, id)
  return now - call('ZSCORE', SUSPECTS, id) >= tonumber(ARGV[1])
end

for _, id in ipairs(call('ZRANGE', LEASES, '-inf', now, 'BYSCORE')) do
  local job = load_job(id)
  if not job then
    call('ZREM', LEASES, id)
  elseif is_abandoned(id) then
    crash(job, 'its worker stopped responding', ARGV[2])
    table.insert(recovered, id)
  end
end

-- Dequeued but never claimed: the worker died in between, or the reply never reached it.
for _, id in ipairs(call('LRANGE', RQ_DEQUEUED, 0, -1)) do
  local queued = call('HGET', JOB .. id, 'status') == 'queued'
  if not queued then
    call('LREM', RQ_DEQUEUED, 1, id)
  elseif is_abandoned(id) then
    call('LREM', RQ_DEQUEUED, 1, id)
    call('ZREM', SUSPECTS, id)
    call('LPUSH', RQ_QUEUE, id)
    table.insert(recovered, id)
  end
end
return recovered
