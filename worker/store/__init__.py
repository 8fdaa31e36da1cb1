"""Everything kept in Redis. No other package knows a key or sends a command."""

from ellipsolve.worker.store.attempts import Attempts
from ellipsolve.worker.store.connection import Database
from ellipsolve.worker.store.deliveries import Deliveries
from ellipsolve.worker.store.gauges import Gauges
from ellipsolve.worker.store.jobs import Jobs
from ellipsolve.worker.store.rates import Rates


class Store:
    """Connects on first use. Calls raise `redis.RedisError` while the server is away or full."""

    def __init__(self, url: str) -> None:
        self.database = Database(url)
        self.jobs = Jobs(self.database)
        self.attempts = Attempts(self.database)
        self.deliveries = Deliveries(self.database)
        self.gauges = Gauges(self.database)
        self.rates = Rates(self.database)
