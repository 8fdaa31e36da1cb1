"""The layout of the store. Later releases must keep reading what is named here.

A name that ends in a colon is a prefix. The Lua scripts see each constant under the same name.
An owner is the name of an API key, or empty on a server without keys.
"""

from rq import Queue
from rq.intermediate_queue import IntermediateQueue
from rq.job import Job

# Written into every job and batch. Raise it when a change would mislead an older release.
FORMAT = 1

# + id: a hash with the job's state and result.
JOB = "ellipsolve:job:"
# + id: the problem as JSON, compressed with zlib.
PROBLEM = "ellipsolve:problem:"
# + id: a list of JSON log entries; the entry with `seq` n is at index n - 1.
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

# Sorted sets of job ids by a time in milliseconds: when its lease runs out, when a sweep first
# found it abandoned, when it ended, and when its webhook is next due.
LEASES = "ellipsolve:leases"
SUSPECTS = "ellipsolve:suspects"
ENDED = "ellipsolve:ended"
DELIVERIES = "ellipsolve:deliveries"

# A hash from owner to the secret that signs its webhooks.
SECRETS = "ellipsolve:secrets"
# A hash of counters, updated in the same step as what they count.
METRICS = "ellipsolve:metrics"
# A channel that carries "<kind> <id>" whenever a job changes.
CHANGES = "ellipsolve:changes"

# RQ's own keys. With a single queue, RQ dequeues by moving the id to the intermediate list.
QUEUE_NAME = "ellipsolve"
RQ_QUEUE = Queue.redis_queue_namespace_prefix + QUEUE_NAME
RQ_QUEUES = Queue.redis_queues_keys
RQ_DEQUEUED = IntermediateQueue.get_intermediate_queue_key(RQ_QUEUE)
RQ_JOB = Job.redis_job_namespace_prefix

# The bounds of the stored histograms, in seconds.
BUCKETS = (0.005, 0.025, 0.1, 0.5, 1, 5, 15, 60, 300, 1800)
