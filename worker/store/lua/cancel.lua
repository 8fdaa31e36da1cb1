-- Takes: id, owner. A job that has ended stays as it is. Returns whether this call ended it.

local job = load_job(ARGV[1])
if not job or job.owner ~= ARGV[2] or not is_open(job) then return 0 end
cancel(job)
return 1
