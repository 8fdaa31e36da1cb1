-- Takes: id, owner. Returns whether there was such a job.

local job = load_job(ARGV[1])
if not job or job.owner ~= ARGV[2] then return 0 end
forget(job)
return 1
