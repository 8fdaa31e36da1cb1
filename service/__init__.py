"""The ways in: HTTP routes, the web page and the `ellipsolve` command."""
