"""The library's `solve`, `check` and `vipr`: they take users' arguments to what does the work."""
