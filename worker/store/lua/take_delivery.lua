-- Takes: milliseconds for which nobody else may send it. If the sender dies, it falls due again.
-- Returns the id of a job whose webhook is due, or nil.

local id = call('ZRANGE', DELIVERIES, '-inf', now, 'BYSCORE', 'LIMIT', 0, 1)[1]
if not id then return nil end
if call('EXISTS', JOB .. id) == 0 then
  call('ZREM', DELIVERIES, id)
  return nil
end
call('ZADD', DELIVERIES, now + ARGV[1], id)
return id
