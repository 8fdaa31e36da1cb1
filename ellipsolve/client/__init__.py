"""Solving through a running service, with every proof checked on this side."""

from ellipsolve.client.client import Client
from ellipsolve.client.errors import (
    Busy,
    ClientError,
    JobCanceled,
    JobFailed,
    NotFound,
    ProofRejected,
    ServiceError,
    StateConflict,
    Unauthorized,
    Unreachable,
    WaitTimeout,
)
from ellipsolve.client.jobs import Batch, Job

__all__ = [
    "Batch",
    "Busy",
    "Client",
    "ClientError",
    "Job",
    "JobCanceled",
    "JobFailed",
    "NotFound",
    "ProofRejected",
    "ServiceError",
    "StateConflict",
    "Unauthorized",
    "Unreachable",
    "WaitTimeout",
]
