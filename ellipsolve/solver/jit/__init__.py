"""What is behind the kernel decorators: numba on demand, and a cache that is never stale."""
