-- Everything that an attempt writes. Safe to repeat when a reply was lost.
-- Takes: id, lease, its milliseconds; the seq before the new entries, the seq of the last, their
-- chunk, the last as JSON; and an outcome: 'running'; 'released'; 'crashed', cause, most crashes;
-- 'failed', code, message; or 'proved' or 'finished', verdict, result, warnings, the start for
-- scenarios or '', milliseconds.
-- Returns nil if the attempt no longer holds the job, or else how many entries the log has. If
-- those are fewer than the attempt thought, as after a failover, nothing was written.

-- This is the fence that stops stale attempts.
local job = load_job(ARGV[1])
if not job or job.status ~= 'running' or job.lease ~= ARGV[2] then return nil end

local logged, after, last = entries_logged(job), tonumber(ARGV[4]), tonumber(ARGV[5])
if logged < after then return logged end
if logged < last then
  call('RPUSH', LOG .. job.id, ARGV[6])
  call('HSET', job.key, 'logged', last, 'progress', ARGV[7])
  charge(job, #ARGV[6])
  announce('moved', job)
end

local function keep_result()
  job.verdict = ARGV[9]
  charge(job, #ARGV[10] - call('HSTRLEN', job.key, 'result'))
  call('HSET', job.key, 'verdict', job.verdict, 'result', ARGV[10], 'result_warnings', ARGV[11])
  if ARGV[12] ~= '' then
    charge(job, #ARGV[12] - call('HSTRLEN', job.key, 'warm_start'))
    call('HSET', job.key, 'warm_start', ARGV[12])
  end
end

local outcome = ARGV[8]
if outcome == 'running' then
  -- Cancels are noticed by calling this often, and most of those calls need not touch the disk.
  local left = (call('ZSCORE', LEASES, job.id) or 0) - now
  if left < ARGV[3] * 0.8 then extend_lease(job, ARGV[3]) end
elseif outcome == 'proved' then
  keep_result()
  extend_lease(job, ARGV[3])
  announce('moved', job)
elseif outcome == 'released' then
  requeue(job)
elseif outcome == 'crashed' then
  crash(job, ARGV[9], ARGV[10])
elseif outcome == 'failed' then
  fail(job, ARGV[9], ARGV[10])
else
  observe('solve', tonumber(ARGV[13]))
  if job.verdict and ARGV[9] == 'unknown' then
    finish_unexplained(job, 'time_limit')
  else
    keep_result()
    end_job(job, 'finished')
  end
end
return math.max(logged, last)
