"""Exact vectors and matrices in NumPy arrays: machine integers where they fit, else GMP's."""
