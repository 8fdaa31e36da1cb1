-- Registers a worker with RQ, also in a full store, and drops those whose time has run out.
-- Takes: the worker's key, seconds that it lasts (0 as it leaves), then its fields.

call('HSET', ARGV[1], unpack(ARGV, 3))
call('EXPIRE', ARGV[1], ARGV[2])
call('SADD', RQ_QUEUES, RQ_QUEUE)
call('SADD', RQ_WORKERS, ARGV[1])
call('SADD', RQ_ALL_WORKERS, ARGV[1])
for _, key in ipairs(call('SMEMBERS', RQ_WORKERS)) do
  if call('EXISTS', key) == 0 then
    call('SREM', RQ_WORKERS, key)
    call('SREM', RQ_ALL_WORKERS, key)
  end
end
