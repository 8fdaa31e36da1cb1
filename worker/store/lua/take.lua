-- Starts an attempt at the job whose turn it is. Takes: lease, its milliseconds.
-- Returns {id, attempt, entries logged, options, the option `start`, request id, problem, changes,
-- the base's start}, 'suspended' or nil.

local lease = ARGV[1]
-- How far to look in a line for a job that this release can run.
local LOOKAHEAD = 100

local function attempt(job)
  extend_lease(job, ARGV[2])
  local fields = call('HMGET', job.key, 'attempts', 'options', 'start')
  local problem, changes, start = call('GET', PROBLEM .. job.id), '', ''
  if job.base then
    changes, problem, start = problem, unpack(call('HMGET', BASE .. job.base, 'problem', 'start'))
  end
  return {
    job.id, tonumber(fields[1]), entries_logged(job), fields[2], fields[3], job.request_id,
    problem, changes, start,
  }
end

-- Those with the fewest running jobs come first, then those whose last turn was longest ago.
local function owners_in_turn()
  local shares = call('HMGET', SHARES, 'running', 'bytes')
  local max_running, max_bytes = tonumber(shares[1]) or 0, tonumber(shares[2]) or 0
  local owners = {}
  for arrival, name in ipairs(call('ZRANGE', LINES, 0, -1)) do
    local running = call('ZCARD', index(name, 'running'))
    -- Results and logs come after a job was accepted, so they need a limit of their own.
    local has_room = max_bytes == 0 or stored_bytes(name) <= 2 * max_bytes
    if has_room and (max_running == 0 or running < max_running) then
      local turn = tonumber(call('HGET', TURNS, name)) or 0
      table.insert(owners, {name = name, running = running, turn = turn, arrival = arrival})
    end
  end
  table.sort(owners, function(a, b)
    if a.running ~= b.running then return a.running < b.running end
    if a.turn ~= b.turn then return a.turn < b.turn end
    return a.arrival < b.arrival
  end)
  return owners
end

-- The sweep sees to those that are passed over, but for the jobs of a later release.
local function first_in_line(owner)
  for _, id in ipairs(call('ZRANGE', LINE .. owner, 0, LOOKAHEAD - 1)) do
    local job = load_job(id)
    if job and job.status == 'queued' and tonumber(job.format) <= FORMAT and not was_emptied(job) then
      return job
    end
  end
end

-- The reply to an earlier call may have been lost.
for _, id in ipairs(call('ZRANGE', LEASES, 0, -1)) do
  if call('HGET', JOB .. id, 'lease') == lease then return attempt(load_job(id)) end
end

if call('EXISTS', RQ_SUSPENDED) == 1 then return 'suspended' end

for _, owner in ipairs(owners_in_turn()) do
  local job = first_in_line(owner.name)
  if job then
    local refusal = refusal_of_commands()
    if refusal then return refusal end
    if not job.started_at then
      call('HSET', job.key, 'started_at', now)
      observe('wait', now - job.created_at)
    end
    call('HINCRBY', job.key, 'attempts', 1)
    call('HSET', job.key, 'lease', lease, 'format', FORMAT)
    call('HSET', TURNS, job.owner, count('turns'))
    set_status(job, 'running')
    return attempt(job)
  end
end
call('DEL', BELL)
return nil
