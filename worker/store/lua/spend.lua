-- A token bucket that holds a minute's requests. Takes: owner, requests a minute.
-- Returns 0 and spends a token, or the milliseconds until there is one.

-- It is not worth keeping, and otherwise every request would wait for the disk.
redis.set_repl(redis.REPL_NONE)

local key, per_minute = RATE .. ARGV[1], tonumber(ARGV[2])
local bucket = call('HMGET', key, 'tokens', 'at')
local earned = math.max(now - (bucket[2] or now), 0) * per_minute / 60000
local tokens = math.min((bucket[1] or per_minute) + earned, per_minute)
if tokens < 1 then return math.ceil((1 - tokens) * 60000 / per_minute) end
call('HSET', key, 'tokens', tokens - 1, 'at', now)
call('PEXPIRE', key, 60000)
return 0
