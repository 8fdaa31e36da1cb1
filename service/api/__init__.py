"""The HTTP interface under /v1, and the routes that operators watch."""
