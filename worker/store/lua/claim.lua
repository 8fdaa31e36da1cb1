-- Starts an attempt at a job that RQ has dequeued. Takes: id, lease, its milliseconds.
-- Returns {attempt, entries logged, options, problem}, or nil if the job is not to be run.

local id, lease = ARGV[1], ARGV[2]
local job = load_job(id)
-- Left where it is, the sweep puts it back for a worker of a later release.
if job and tonumber(job.format) > FORMAT then return nil end
call('LREM', RQ_DEQUEUED, 1, id)

if job and job.status == 'queued' then
  if not job.started_at then
    call('HSET', job.key, 'started_at', now)
    observe('wait', now - job.created_at)
  end
  call('HINCRBY', job.key, 'attempts', 1)
  call('HSET', job.key, 'lease', lease)
  set_status(job, 'running')
elseif not load_leased(id, lease) then
  return nil
end
extend_lease(job, ARGV[3])
local fields = call('HMGET', job.key, 'attempts', 'options')
return {tonumber(fields[1]), call('LLEN', LOG .. id), fields[2], call('GET', PROBLEM .. id)}
