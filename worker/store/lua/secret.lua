-- Takes: owner, a secret to adopt if it has none. Returns the owner's secret.

call('HSETNX', SECRETS, ARGV[1], ARGV[2])
return call('HGET', SECRETS, ARGV[1])
