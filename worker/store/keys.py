"""The layout of the store. Later releases must keep reading what is named here.

A name that ends in a colon is a prefix. The Lua scripts see each constant under the same name.
An owner is the name of an API key, or empty on a server without keys.
"""

from rq import Queue, Worker
from rq.intermediate_queue import IntermediateQueue
from rq.job import Job
from rq.registry import FailedJobRegistry, FinishedJobRegistry, StartedJobRegistry
from rq.suspension import WORKERS_SUSPENDED
from rq.worker_registration import WORKERS_BY_QUEUE_KEY

# Written into every job and batch. Raise it when a change would mislead an older release.
FORMAT = 2

# + id: a hash with the job's state and result.
JOB = "ellipsolve:job:"
# + id: the problem as JSON, compressed with zlib. For a job with a `base`, its changes instead.
PROBLEM = "ellipsolve:problem:"
# + id of a base: a hash with copies of its whole `problem` and its `start`, which its scenarios
# share. It lasts while it has `users`, whatever becomes of the base itself.
BASE = "ellipsolve:base:"
# + id: a list of the chunks of `packed_log`. Format 1 has one JSON entry in place of each.
LOG = "ellipsolve:log:"
# + id: a hash with the ids of the batch's jobs.
BATCH = "ellipsolve:batch:"
# + owner:status, or owner:all: a sorted set of job ids by SERIAL number.
INDEX = "ellipsolve:index:"
SERIAL = "ellipsolve:serial"
# + owner:digest of the key: a hash with the request's fingerprint and the id that it made.
IDEMPOTENCY = "ellipsolve:idempotency:"
# + owner: the owner's token bucket.
RATE = "ellipsolve:rate:"

# + owner: a sorted set of the owner's queued jobs, in the order in which they are to start.
LINE = "ellipsolve:line:"
# A sorted set of the owners that have a line, in the order in which they came.
LINES = "ellipsolve:lines"
# Hashes by owner: the number of its latest turn on a worker, and the bytes that its jobs take.
TURNS = "ellipsolve:turns"
USAGE = "ellipsolve:usage"
# A hash with each owner's limits, `running` and `bytes`, from the web processes for the workers.
SHARES = "ellipsolve:shares"
# A list on which idle workers wait. Each item wakes one.
BELL = "ellipsolve:bell"

# Sorted sets of job ids by a time in milliseconds: when its lease runs out, when a sweep first
# found it abandoned, and when it ended.
LEASES = "ellipsolve:leases"
SUSPECTS = "ellipsolve:suspects"
ENDED = "ellipsolve:ended"

# + owner: a sorted set of job ids by when their webhook is next due. Then the set of those owners.
DUE = "ellipsolve:due:"
DUE_OWNERS = "ellipsolve:due-owners"
# Format 1 had this one sorted set for all owners.
DELIVERIES = "ellipsolve:deliveries"
# A hash from owner to the secret that signs its webhooks.
SECRETS = "ellipsolve:secrets"
# + owner: a sorted set of earlier secrets, by when they stop signing.
RETIRED = "ellipsolve:retired:"

# Hashes of counters: of jobs, updated in the same step as what they count, and of HTTP requests.
METRICS = "ellipsolve:metrics"
TRAFFIC = "ellipsolve:traffic"
# A channel that carries "<kind> <id>" whenever a job changes.
CHANGES = "ellipsolve:changes"

# RQ's own keys. Its queue holds every queued job, and the lines say which of them is next.
QUEUE_NAME = "ellipsolve"
RQ_QUEUE = Queue.redis_queue_namespace_prefix + QUEUE_NAME
RQ_QUEUES = Queue.redis_queues_keys
RQ_JOB = Job.redis_job_namespace_prefix
RQ_STARTED = StartedJobRegistry.key_template.format(QUEUE_NAME)
RQ_FINISHED = FinishedJobRegistry.key_template.format(QUEUE_NAME)
RQ_FAILED = FailedJobRegistry.key_template.format(QUEUE_NAME)
RQ_SUSPENDED = WORKERS_SUSPENDED
RQ_ALL_WORKERS = Worker.redis_workers_keys
RQ_WORKERS = WORKERS_BY_QUEUE_KEY % QUEUE_NAME
# Where workers of format 1 put a job between dequeuing and claiming it.
RQ_DEQUEUED = IntermediateQueue.get_intermediate_queue_key(RQ_QUEUE)

# The bounds of the stored histograms, in seconds.
BUCKETS = (0.005, 0.025, 0.1, 0.5, 1, 5, 15, 60, 300, 1800)
