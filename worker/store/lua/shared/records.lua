-- Every script begins with the constants of keys.py, then this file, queue.lua and states.lua.

local call = redis.call

-- The server's clock in milliseconds: the only one that hosts share.
local clock = call('TIME')
local now = clock[1] * 1000 + math.floor(clock[2] / 1000)

local function count(name, amount)
  return call('HINCRBY', METRICS, name, amount or 1)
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

-- News only shortens a wait, so a Redis user without channels does without it.
local function announce(kind, job)
  redis.pcall('PUBLISH', CHANGES, kind .. ' ' .. job.id)
end

-- The small fields of a job, or nil if there is no such job.
local function load_job(id)
  local names = {
    'status', 'format', 'owner', 'serial', 'priority', 'lease', 'created_at', 'started_at',
    'batch', 'idempotency', 'webhook_url', 'verdict', 'reserved', 'request_id', 'base',
  }
  local values = call('HMGET', JOB .. id, unpack(names))
  if not values[1] then return nil end
  local job = {id = id, key = JOB .. id}
  for position, name in ipairs(names) do job[name] = values[position] end
  return job
end

local function is_open(job)
  return job.status == 'queued' or job.status == 'running'
end

local function index(owner, status)
  return INDEX .. owner .. ':' .. status
end

-- In format 1 the log has one item for each entry, and no count.
local function entries_logged(job)
  return tonumber(call('HGET', job.key, 'logged')) or call('LLEN', LOG .. job.id)
end

local function stored_bytes(owner)
  return tonumber(call('HGET', USAGE, owner)) or 0
end

local function charge_owner(owner, bytes)
  if call('HINCRBY', USAGE, owner, bytes) <= 0 then call('HDEL', USAGE, owner) end
end

local function charge(job, bytes)
  if bytes == 0 then return end
  call('HINCRBY', job.key, 'bytes', bytes)
  charge_owner(job.owner, bytes)
end

local function schedule_delivery(job, due)
  call('ZADD', DUE .. job.owner, due, job.id)
  call('SADD', DUE_OWNERS, job.owner)
end

-- Redis does not undo a script that fails half way, so those that take on work ask first.
local function refusal_of_commands()
  for _, command in ipairs(COMMANDS) do
    if not redis.acl_check_cmd(unpack(command)) then
      return redis.error_reply('NOPERM the Redis user may not run `' ..
        table.concat(command, ' ') .. '`')
    end
  end
end
