"""A bound on how many of something callers hold at once, which none can use up for the rest."""

import threading
from collections import Counter

# What an owner can count on, whatever the others hold.
OWN_PLACES = 8


class Places:
    """Anyone may take one of the `shared` places. An owner that holds few may take one anyway."""

    def __init__(self, shared: int) -> None:
        self._shared = shared
        self._own = min(shared, OWN_PLACES)
        self._lock = threading.Lock()
        self._held: Counter[str] = Counter()

    def take(self, owner: str) -> bool:
        with self._lock:
            is_free = self._is_free(owner)
            self._held[owner] += is_free
            return is_free

    def give_back(self, owner: str) -> None:
        with self._lock:
            self._held[owner] -= 1

    def owners_at_limit(self) -> list[str]:
        with self._lock:
            return [owner for owner in self._held if not self._is_free(owner)]

    def _is_free(self, owner: str) -> bool:
        return self._held[owner] < self._own or self._held.total() < self._shared
