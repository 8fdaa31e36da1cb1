-- Takes: id, 'delivered', 'abandoned' or 'pending', what went wrong or '', milliseconds to the
-- next try.

local job, status = load_job(ARGV[1]), ARGV[2]
if not job or not call('ZSCORE', DUE .. job.owner, job.id) then return end
call('HINCRBY', job.key, 'webhook_attempts', 1)
call('HSET', job.key, 'webhook_status', status, 'webhook_error', ARGV[3])
count('webhooks:' .. (status == 'pending' and 'retried' or status))
if status == 'pending' then
  schedule_delivery(job, now + ARGV[4])
else
  call('ZREM', DUE .. job.owner, job.id)
end
