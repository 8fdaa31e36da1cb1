-- Makes the queue agree with the jobs, after RQ's tools, a release of format 1 or a slip of the
-- hand have changed it. Takes: most changes, then every owner.
-- Returns {whether it got through, {'emptied' or 'requeued', id, request id} of each such job}.

local changes_left, changed = tonumber(ARGV[1]), {}

local function as_set(list)
  local set = {}
  for _, item in ipairs(list) do set[item] = (set[item] or 0) + 1 end
  return set
end

local function is_queued(id)
  return call('HGET', JOB .. id, 'status') == 'queued'
end

local function file(job, is_in_rq)
  if was_emptied(job) then
    cancel(job)
    table.insert(changed, {'emptied', job.id, job.request_id})
  elseif is_in_rq then
    join_line(job)
  else
    enqueue(job)
    table.insert(changed, {'requeued', job.id, job.request_id})
  end
end

local in_rq = as_set(call('LRANGE', RQ_QUEUE, 0, -1))
local owners = as_set(call('ZRANGE', LINES, 0, -1))
for position = 2, #ARGV do owners[ARGV[position]] = 1 end
local total_queued, total_running = 0, 0
call('DEL', RQ_STARTED, RQ_DEQUEUED)

for owner in pairs(owners) do
  local in_line = as_set(call('ZRANGE', LINE .. owner, 0, -1))
  for _, id in ipairs(call('ZRANGE', index(owner, 'queued'), 0, -1)) do
    if not (in_rq[id] and in_line[id]) then
      if changes_left == 0 then return {false, changed} end
      changes_left = changes_left - 1
      local job = load_job(id)
      if job then
        file(job, in_rq[id])
      else
        call('ZREM', index(owner, 'queued'), id)
        leave_line(owner, id)
      end
    elseif in_rq[id] > 1 then
      call('LREM', RQ_QUEUE, 1 - in_rq[id], id)
    end
    in_rq[id], in_line[id] = nil, nil
  end
  for id in pairs(in_line) do leave_line(owner, id) end
  local queued = call('ZCARD', LINE .. owner)
  if queued > 0 then call('ZADD', LINES, 'NX', 0, owner) end
  total_queued = total_queued + queued

  for _, id in ipairs(call('ZRANGE', index(owner, 'running'), 0, -1)) do
    if call('EXISTS', JOB .. id) == 1 then
      call('ZADD', LEASES, 'NX', now, id)
      call('ZADD', RQ_STARTED, '+inf', execution(id))
      total_running = total_running + 1
    else
      call('ZREM', index(owner, 'running'), id)
    end
  end
end

for id in pairs(in_rq) do
  if not is_queued(id) then call('LREM', RQ_QUEUE, 0, id) end
end
call('HSET', METRICS, 'jobs:queued', total_queued, 'jobs:running', total_running)
return {true, changed}
