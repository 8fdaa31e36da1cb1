"""Everything kept in Redis. No other package knows a key or sends a command."""

from worker.store.attempts import Attempts
from worker.store.connection import Database
from worker.store.deliveries import Deliveries
from worker.store.gauges import Gauges
from worker.store.jobs import Jobs
from worker.store.rates import Rates


class Store:
    """Connects on first use. Calls raise `redis.RedisError` while the server is away or full."""

    def __init__(self, url: str) -> None:
        self.database = Database(url)
        self.jobs = Jobs(self.database)
        self.attempts = Attempts(self.database)
        self.deliveries = Deliveries(self.database)
        self.gauges = Gauges(self.database)
        self.rates = Rates(self.database)
