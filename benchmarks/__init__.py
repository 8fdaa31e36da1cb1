"""Measurements behind the figures in the docs, each beside its peers in the same run."""
