-- Queues all of the jobs or none.
-- Takes: owner; its most queued jobs, running jobs and bytes; batch id or ''; the key of the
-- idempotency record or '', the request's fingerprint and digest; bytes reserved for each job;
-- number of bases, then for each: id, problem, start; number of jobs, then for each: id, bytes,
-- problem, its fields.
-- Returns {'accepted', time}, {'repeat', id}, {'conflict'}, {'queue_full'} or {'no_room', bytes}.

local refusal = refusal_of_commands()
if refusal then return refusal end

local position = 0
local function take()
  position = position + 1
  return ARGV[position]
end

local owner, max_queued, max_running, max_bytes = take(), take(), take(), take()
local batch, idempotency, fingerprint, digest = take(), take(), take(), take()
local reserved = take()

local new_bases, bytes = {}, 0
for _ = 1, tonumber(take()) do
  local base = {key = BASE .. take(), problem = take(), start = take()}
  if call('EXISTS', base.key) == 0 then
    base.bytes = #base.problem + #base.start
    table.insert(new_bases, base)
    bytes = bytes + base.bytes
  end
end

local submitted, total = {}, tonumber(take())
for number = 1, total do
  local each = {id = take(), bytes = tonumber(take()), problem = take()}
  -- A length, then that many alternating names and values.
  local length = tonumber(take())
  each.fields = {unpack(ARGV, position + 1, position + length)}
  position = position + length
  submitted[number], bytes = each, bytes + each.bytes
end

if idempotency ~= '' then
  local earlier = call('HMGET', idempotency, 'fingerprint', 'id')
  if earlier[1] == fingerprint then return {'repeat', earlier[2]} end
  if earlier[1] then return {'conflict'} end
end
if call('ZCARD', index(owner, 'queued')) + total > tonumber(max_queued) then
  return {'queue_full'}
end
-- A release of format 1 forgets jobs without giving back their bytes.
if call('EXISTS', index(owner, 'all')) == 0 then call('HDEL', USAGE, owner) end
if max_bytes ~= '0' and stored_bytes(owner) + bytes > tonumber(max_bytes) then
  return {'no_room', bytes}
end
adopt_shares(max_running, max_bytes)

for _, base in ipairs(new_bases) do
  call('HSET', base.key, 'problem', base.problem, 'start', base.start, 'bytes', base.bytes)
  charge_owner(owner, base.bytes)
end

local ids = {}
for number, each in ipairs(submitted) do
  local job = {id = each.id, key = JOB .. each.id, owner = owner, serial = call('INCR', SERIAL)}
  call('SET', PROBLEM .. job.id, each.problem)
  call('HSET', job.key, 'format', FORMAT, 'owner', owner, 'serial', job.serial,
    'created_at', now, 'reserved', reserved, unpack(each.fields))
  if batch ~= '' then call('HSET', job.key, 'batch', batch) end
  job.priority = call('HGET', job.key, 'priority')
  local base = call('HGET', job.key, 'base')
  if base then call('HINCRBY', BASE .. base, 'users', 1) end
  charge(job, each.bytes)
  call('ZADD', index(owner, 'all'), job.serial, job.id)
  set_status(job, 'queued')
  ids[number] = job.id
end
call('SADD', RQ_QUEUES, RQ_QUEUE)
count('submitted', total)

local made, key = ids[1], JOB .. ids[1]
if batch ~= '' then
  made, key = batch, BATCH .. batch
  call('HSET', key, 'format', FORMAT, 'owner', owner, 'created_at', now,
    'jobs', table.concat(ids, ' '), 'remaining', total)
end
if idempotency ~= '' then
  call('HSET', idempotency, 'fingerprint', fingerprint, 'digest', digest, 'id', made)
  call('HSET', key, 'idempotency', idempotency)
end
return {'accepted', now}
