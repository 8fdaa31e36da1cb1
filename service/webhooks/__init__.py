"""Signed calls to a job's `webhook_url` when it ends."""
