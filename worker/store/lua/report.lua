-- Everything that an attempt writes. Safe to repeat when a reply was lost.
-- Takes: id, lease, its milliseconds, the seq before the first new entry, the entries one a line,
-- and an outcome: 'running'; 'released'; 'crashed', cause, most crashes; 'failed', code, message;
-- or 'finished', verdict, result, further warnings, milliseconds taken.
-- Returns whether the attempt still held the job.

local job = load_leased(ARGV[1], ARGV[2])
if not job then return 0 end

local seq, logged, newest = tonumber(ARGV[4]), call('LLEN', LOG .. job.id), nil
for entry in string.gmatch(ARGV[5], '[^\n]+') do
  seq = seq + 1
  if seq > logged then
    call('RPUSH', LOG .. job.id, entry)
    newest = entry
  end
end
if newest then
  call('HSET', job.key, 'progress', newest)
  call('PUBLISH', CHANGES, 'moved ' .. job.id)
end

local outcome = ARGV[6]
if outcome == 'running' then
  -- Cancels are noticed by calling this often, and most of those calls need not touch the disk.
  local left = (call('ZSCORE', LEASES, job.id) or 0) - now
  if left < ARGV[3] * 0.8 then extend_lease(job, ARGV[3]) end
elseif outcome == 'released' then
  requeue(job)
elseif outcome == 'crashed' then
  crash(job, ARGV[7], ARGV[8])
elseif outcome == 'failed' then
  fail(job, ARGV[7], ARGV[8])
else
  call('HSET', job.key, 'verdict', ARGV[7], 'result', ARGV[8], 'result_warnings', ARGV[9])
  count('verdicts:' .. ARGV[7])
  observe('solve', tonumber(ARGV[10]))
  end_job(job, 'finished')
end
return 1
