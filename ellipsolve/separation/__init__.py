"""Rows on demand: what the library and the client share. It imports nothing of the solver."""
