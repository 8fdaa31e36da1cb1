"""Jobs: their records and logs in Redis, and the processes that run them."""
