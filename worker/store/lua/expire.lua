-- Forgets jobs that ended long ago. Takes: milliseconds to keep them, most to forget.
-- Returns how many it forgot.

local ids = call('ZRANGE', ENDED, '-inf', now - ARGV[1], 'BYSCORE', 'LIMIT', 0, ARGV[2])
for _, id in ipairs(ids) do
  local job = load_job(id)
  if job then forget(job) else call('ZREM', ENDED, id) end
end
return #ids
