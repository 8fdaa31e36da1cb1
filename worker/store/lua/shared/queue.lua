-- A queued job is in RQ's queue and in its owner's line.

-- A place in a line is serial - priority * this, which a double holds exactly.
local PRIORITY_STEP = 2 ^ 42
local ABOVE_ALL_PRIORITIES = 1001
local MOST_RINGS = 256

local function ring()
  if call('LLEN', BELL) < MOST_RINGS then call('RPUSH', BELL, 1) end
end

-- The function is only a label for RQ's own tools: workers never import what a record names.
local function describe_to_rq(job)
  call('HSET', RQ_JOB .. job.id, 'origin', QUEUE_NAME, 'timeout', -1,
    'status', job.status == 'running' and 'started' or 'queued',
    'data', '["ellipsolve.solve",null,["' .. job.id .. '"],{}]')
end

-- RQ's registry of started jobs holds job:execution.
local function execution(id)
  return id .. ':attempt'
end

-- A job that has been started before has had its wait, and goes to the front.
local function join_line(job)
  local priority = job.started_at and ABOVE_ALL_PRIORITIES or tonumber(job.priority) or 0
  call('ZADD', LINE .. job.owner, job.serial - priority * PRIORITY_STEP, job.id)
  call('ZADD', LINES, 'NX', job.serial, job.owner)
  if job.started_at then call('HDEL', TURNS, job.owner) end
  describe_to_rq(job)
  ring()
end

local function leave_line(owner, id)
  call('ZREM', LINE .. owner, id)
  if call('EXISTS', LINE .. owner) == 0 then call('ZREM', LINES, owner) end
end

local function enqueue(job)
  join_line(job)
  call(job.started_at and 'LPUSH' or 'RPUSH', RQ_QUEUE, job.id)
end

local function dequeue(job)
  leave_line(job.owner, job.id)
  call('LREM', RQ_QUEUE, 1, job.id)
end

-- `rq empty` deletes RQ's record of each job that it removes.
local function was_emptied(job)
  return call('EXISTS', RQ_JOB .. job.id) == 0 and call('ZSCORE', LINE .. job.owner, job.id)
end

-- Zero is no limit.
local function adopt_shares(running, bytes)
  local known = call('HMGET', SHARES, 'running', 'bytes')
  if known[1] ~= running or known[2] ~= bytes then
    call('HSET', SHARES, 'running', running, 'bytes', bytes)
  end
end
