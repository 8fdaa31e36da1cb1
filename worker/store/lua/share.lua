-- Tells the workers each owner's limits. Takes: most running jobs, most bytes.

adopt_shares(ARGV[1], ARGV[2])
