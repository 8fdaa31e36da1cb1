"""The library's `solve` and `check`: they take users' arguments to the solver and the checker."""
