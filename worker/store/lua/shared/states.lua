-- Every change of a job's status.

local function leave_status(job)
  if job.status == 'queued' then dequeue(job) end
  call('ZREM', index(job.owner, job.status), job.id)
  count('jobs:' .. job.status, -1)
  if job.status == 'running' then
    call('ZREM', LEASES, job.id)
    call('ZREM', SUSPECTS, job.id)
    call('ZREM', RQ_STARTED, execution(job.id))
  end
end

local function set_status(job, status)
  if job.status then leave_status(job) end
  job.status = status
  call('HSET', job.key, 'status', status)
  call('ZADD', index(job.owner, status), job.serial, job.id)
  count('jobs:' .. status)
  -- In RQ's registries a score is a time at which RQ would clean up, so they have none.
  if status == 'queued' then
    enqueue(job)
  elseif status == 'running' then
    describe_to_rq(job)
    call('ZADD', RQ_STARTED, '+inf', execution(job.id))
  elseif status ~= 'canceled' then
    call('ZADD', status == 'finished' and RQ_FINISHED or RQ_FAILED, '+inf', job.id)
  end
  announce(is_open(job) and 'moved' or 'ended', job)
end

local function extend_lease(job, milliseconds)
  call('ZADD', LEASES, now + milliseconds, job.id)
  call('ZREM', SUSPECTS, job.id)
end

-- The only way into a final status.
local function end_job(job, status)
  set_status(job, status)
  call('DEL', RQ_JOB .. job.id)
  call('HSET', job.key, 'ended_at', now)
  call('HDEL', job.key, 'lease', 'reserved')
  charge(job, -(job.reserved or 0))
  call('ZADD', ENDED, now, job.id)
  count('ended:' .. status)
  if status == 'finished' then count('verdicts:' .. job.verdict) end
  if job.webhook_url then schedule_delivery(job, now) end
end

-- An open job has a verdict only while that is being explained, and nothing takes it away.
local function finish_unexplained(job, cause)
  call('HSET', job.key, 'unexplained', cause)
  end_job(job, 'finished')
end

local function cancel(job)
  if job.verdict then return finish_unexplained(job, 'canceled') end
  end_job(job, 'canceled')
end

local function fail(job, code, message)
  if job.verdict then return finish_unexplained(job, code) end
  call('HSET', job.key, 'error_code', code, 'error', message)
  end_job(job, 'failed')
end

local function requeue(job)
  set_status(job, 'queued')
  count('requeued')
end

local function crash(job, cause, max_crashes)
  local crashes = call('HINCRBY', job.key, 'crashes', 1)
  if crashes < tonumber(max_crashes) then return requeue(job) end
  fail(job, 'crashed', 'The job was cut short ' .. crashes .. ' times. The last time, ' .. cause .. '.')
end

local function leave_base(job)
  local key = BASE .. job.base
  if call('HINCRBY', key, 'users', -1) > 0 then return end
  local bytes = call('HGET', key, 'bytes')
  if bytes then charge_owner(job.owner, -bytes) end
  call('UNLINK', key)
end

local function forget(job)
  leave_status(job)
  for _, key in ipairs({
    index(job.owner, 'all'), ENDED, DUE .. job.owner, DELIVERIES, RQ_FINISHED, RQ_FAILED,
  }) do
    call('ZREM', key, job.id)
  end
  charge(job, -(call('HGET', job.key, 'bytes') or 0))
  call('UNLINK', job.key, PROBLEM .. job.id, LOG .. job.id, RQ_JOB .. job.id)
  if job.base then leave_base(job) end
  if job.idempotency then call('DEL', job.idempotency) end
  if job.batch and call('HINCRBY', BATCH .. job.batch, 'remaining', -1) <= 0 then
    local idempotency = call('HGET', BATCH .. job.batch, 'idempotency')
    if idempotency then call('DEL', idempotency) end
    call('DEL', BATCH .. job.batch)
  end
  announce('ended', job)
end
