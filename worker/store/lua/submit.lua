-- Queues all of the jobs or none.
-- Takes: owner, most queued jobs, batch id or '', digest of the idempotency key or '',
-- fingerprint, number of jobs; then for each: id, problem, its fields, RQ's fields.
-- Returns {'accepted', time}, {'repeat', id}, {'conflict'} or {'queue_full'}.

local position = 0
local function take()
  position = position + 1
  return ARGV[position]
end
-- A length, then that many alternating names and values.
local function take_fields()
  local length = tonumber(take())
  position = position + length
  return unpack(ARGV, position - length + 1, position)
end

local owner, max_queued, batch, digest = take(), tonumber(take()), take(), take()
local fingerprint, total = take(), tonumber(take())
local idempotency = digest ~= '' and IDEMPOTENCY .. owner .. ':' .. digest

if idempotency then
  local earlier = call('HMGET', idempotency, 'fingerprint', 'id')
  if earlier[1] == fingerprint then return {'repeat', earlier[2]} end
  if earlier[1] then return {'conflict'} end
end
if call('ZCARD', index({owner = owner}, 'queued')) + total > max_queued then
  return {'queue_full'}
end

local ids = {}
for number = 1, total do
  local id = take()
  local job = {id = id, key = JOB .. id, owner = owner, serial = call('INCR', SERIAL)}
  call('SET', PROBLEM .. id, take())
  call('HSET', job.key, 'format', FORMAT, 'owner', owner, 'serial', job.serial,
    'created_at', now, take_fields())
  if batch ~= '' then call('HSET', job.key, 'batch', batch) end
  call('ZADD', index(job, 'all'), job.serial, id)
  set_status(job, 'queued')
  call('HSET', RQ_JOB .. id, take_fields())
  call('RPUSH', RQ_QUEUE, id)
  ids[number] = id
end
call('SADD', RQ_QUEUES, RQ_QUEUE)
count('submitted', total)

local made, key = ids[1], JOB .. ids[1]
if batch ~= '' then
  made, key = batch, BATCH .. batch
  call('HSET', key, 'format', FORMAT, 'owner', owner, 'created_at', now,
    'jobs', table.concat(ids, ' '), 'remaining', total)
end
if idempotency then
  call('HSET', idempotency, 'fingerprint', fingerprint, 'id', made)
  call('HSET', key, 'idempotency', idempotency)
end
return {'accepted', now}
