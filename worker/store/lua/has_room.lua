-- Redis refuses to run this while it would refuse a submission: full, read-only or out of disk.

return refusal_of_commands() or 1
