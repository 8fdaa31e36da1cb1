-- Takes: id, 'delivered', 'abandoned' or 'pending', what went wrong or '', milliseconds to the
-- next try.

local id, status = ARGV[1], ARGV[2]
if not call('ZSCORE', DELIVERIES, id) then return end
call('HINCRBY', JOB .. id, 'webhook_attempts', 1)
call('HSET', JOB .. id, 'webhook_status', status, 'webhook_error', ARGV[3])
count('webhooks:' .. (status == 'pending' and 'retried' or status))
if status == 'pending' then
  call('ZADD', DELIVERIES, now + ARGV[4], id)
else
  call('ZREM', DELIVERIES, id)
end
