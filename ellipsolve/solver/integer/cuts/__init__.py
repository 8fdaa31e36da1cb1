"""Cutting planes. Each family gives rows, each row with the reason that it holds."""
