"""What can go wrong with a service. Input that it refuses raises `InputError`, as it does here."""


class ClientError(Exception):
    """The base of all these."""


class Unreachable(ClientError):
    """No reply came, even after retries."""


class ServiceError(ClientError):
    """The service replied with an error, or with something that is not its API."""

    def __init__(
        self,
        message: str,
        status: int = 0,
        retry_after: float | None = None,
        request_id: str | None = None,
    ) -> None:
        super().__init__(message)
        self.status = status
        self.retry_after = retry_after
        # What the service's logs know the request by.
        self.request_id = request_id


class Unauthorized(ServiceError):
    """401 or 403: the API key is missing or wrong."""


class NotFound(ServiceError):
    """404: the job never existed, has expired, or belongs to another key."""


class StateConflict(ServiceError):
    """409: for instance, an idempotency key was used before with another submission."""


class Busy(ServiceError):
    """429 or 503, still after retries."""


class JobError(ClientError):
    """Names the job, so that it can be looked at or waited for again."""

    def __init__(self, message: str, job_id: str = "") -> None:
        super().__init__(message)
        self.job_id = job_id


class JobFailed(JobError):
    """The service broke while solving."""


class JobCanceled(JobError):
    """The job was canceled before it had a result."""


class WaitTimeout(JobError, TimeoutError):
    """The wait ran out. The job goes on."""


class ProofRejected(JobError):
    """The service's result does not hold for the problem."""
