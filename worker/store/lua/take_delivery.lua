-- Takes: milliseconds for which nobody else may send it, then the owners to pass over.
-- Returns {id, owner} of a job whose webhook is due, or nil. If the sender dies, it falls due again.

local earlier_format = call('ZPOPMIN', DELIVERIES, 200)
for position = 1, #earlier_format, 2 do
  local job = load_job(earlier_format[position])
  if job then schedule_delivery(job, earlier_format[position + 1]) end
end

local is_passed_over = {}
for position = 2, #ARGV do is_passed_over[ARGV[position]] = true end

local id, owner, earliest = nil, nil, now + 1
for _, name in ipairs(call('SMEMBERS', DUE_OWNERS)) do
  local first = call('ZRANGE', DUE .. name, 0, 0, 'WITHSCORES')
  if not first[1] then
    call('SREM', DUE_OWNERS, name)
  elseif not is_passed_over[name] and tonumber(first[2]) < earliest then
    id, owner, earliest = first[1], name, tonumber(first[2])
  end
end
if not id then return nil end
if call('EXISTS', JOB .. id) == 0 then
  call('ZREM', DUE .. owner, id)
  return nil
end
call('ZADD', DUE .. owner, now + ARGV[1], id)
return {id, owner}
