-- Returns the milliseconds since the oldest queued job was submitted, or 0.

local oldest = now
for _, owner in ipairs(call('ZRANGE', LINES, 0, -1)) do
  local id = call('ZRANGE', index(owner, 'queued'), 0, 0)[1]
  oldest = math.min(oldest, id and tonumber(call('HGET', JOB .. id, 'created_at')) or now)
end
return now - oldest
