"""MPS files, fixed and free."""
