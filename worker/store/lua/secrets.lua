-- Takes: owner, a new secret, and to rotate, the milliseconds for which earlier ones still sign.
-- Without those, the new one is adopted only if the owner has none.
-- Returns the secrets that sign, the newest first.

local owner, fresh, overlap = ARGV[1], ARGV[2], ARGV[3]
local retired = RETIRED .. owner
local MOST_RETIRED = 4

local current = call('HGET', SECRETS, owner)
if current and overlap then
  call('ZADD', retired, now + overlap, current)
  -- A shorter overlap, as after a leak, holds for all that came before.
  for _, secret in ipairs(call('ZRANGE', retired, 0, -1)) do
    call('ZADD', retired, 'LT', now + overlap, secret)
  end
  call('ZREMRANGEBYRANK', retired, 0, -MOST_RETIRED - 1)
end
if overlap or not current then
  current = fresh
  call('HSET', SECRETS, owner, current)
end
call('ZREMRANGEBYSCORE', retired, '-inf', now)
return {current, unpack(call('ZRANGE', retired, 0, -1, 'REV'))}
