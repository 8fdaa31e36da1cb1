-- Takes: alternating names and amounts.

for position = 1, #ARGV, 2 do call('HINCRBY', TRAFFIC, ARGV[position], ARGV[position + 1]) end
