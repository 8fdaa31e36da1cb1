"""The processes behind `ellipsolve serve`, and the supervisor that keeps them running."""
