-- Comes before every script, after the constants of keys.py.

local call = redis.call

-- The server's clock in milliseconds: the only one that hosts share.
local clock = call('TIME')
local now = clock[1] * 1000 + math.floor(clock[2] / 1000)

local function count(name, amount)
  call('HINCRBY', METRICS, name, amount or 1)
end

local function observe(histogram, milliseconds)
  local bucket = '+Inf'
  for _, bound in ipairs(BUCKETS) do
    if milliseconds <= bound * 1000 then
      bucket = bound
      break
    end
  end
  count(histogram .. ':' .. bucket)
  count(histogram .. ':milliseconds', math.max(milliseconds, 0))
end

-- The small fields of a job, or nil if there is no such job.
local function load_job(id)
  local names = {
    'status', 'format', 'owner', 'serial', 'lease', 'created_at', 'started_at', 'batch',
    'idempotency', 'webhook_url',
  }
  local values = call('HMGET', JOB .. id, unpack(names))
  if not values[1] then return nil end
  local job = {id = id, key = JOB .. id}
  for position, name in ipairs(names) do job[name] = values[position] end
  return job
end

-- The job, if it is running under this lease. This is the fence that stops stale attempts.
local function load_leased(id, lease)
  local job = load_job(id)
  if job and job.status == 'running' and job.lease == lease then return job end
  return nil
end

local function is_open(job)
  return job.status == 'queued' or job.status == 'running'
end

local function index(job, status)
  return INDEX .. job.owner .. ':' .. status
end

local function leave_status(job)
  call('ZREM', index(job, job.status), job.id)
  count('jobs:' .. job.status, -1)
  call('ZREM', LEASES, job.id)
  call('ZREM', SUSPECTS, job.id)
end

local function set_status(job, status)
  if job.status then leave_status(job) end
  job.status = status
  call('HSET', job.key, 'status', status)
  call('ZADD', index(job, status), job.serial, job.id)
  count('jobs:' .. status)
  call('PUBLISH', CHANGES, (is_open(job) and 'moved ' or 'ended ') .. job.id)
end

local function extend_lease(job, milliseconds)
  call('ZADD', LEASES, now + milliseconds, job.id)
  call('ZREM', SUSPECTS, job.id)
end

local function withdraw_from_rq(job)
  if job.status == 'queued' then call('LREM', RQ_QUEUE, 1, job.id) end
  call('DEL', RQ_JOB .. job.id)
end

-- The only way into a final status.
local function end_job(job, status)
  withdraw_from_rq(job)
  set_status(job, status)
  call('HSET', job.key, 'ended_at', now)
  call('ZADD', ENDED, now, job.id)
  count('ended:' .. status)
  if job.webhook_url then call('ZADD', DELIVERIES, now, job.id) end
end

local function fail(job, code, message)
  call('HSET', job.key, 'error_code', code, 'error', message)
  end_job(job, 'failed')
end

-- At the front: the job has had its wait.
local function requeue(job)
  set_status(job, 'queued')
  call('LPUSH', RQ_QUEUE, job.id)
  count('requeued')
end

local function crash(job, cause, max_crashes)
  local crashes = call('HINCRBY', job.key, 'crashes', 1)
  if crashes < tonumber(max_crashes) then return requeue(job) end
  fail(job, 'crashed', 'The job was cut short ' .. crashes .. ' times. The last time, ' .. cause .. '.')
end

local function forget(job)
  withdraw_from_rq(job)
  leave_status(job)
  call('ZREM', index(job, 'all'), job.id)
  call('ZREM', ENDED, job.id)
  call('ZREM', DELIVERIES, job.id)
  call('UNLINK', job.key, PROBLEM .. job.id, LOG .. job.id)
  if job.idempotency then call('DEL', job.idempotency) end
  if job.batch and call('HINCRBY', BATCH .. job.batch, 'remaining', -1) <= 0 then
    local idempotency = call('HGET', BATCH .. job.batch, 'idempotency')
    if idempotency then call('DEL', idempotency) end
    call('DEL', BATCH .. job.batch)
  end
  call('PUBLISH', CHANGES, 'ended ' .. job.id)
end
