"""KSeF's limits on requests. They slide, so each call is timed against the earlier ones."""

from collections import defaultdict, deque

MINUTE, HOUR = 60, 3600
#: By kind of call: so many in so many seconds.
LIMITS = {
    "batch": ((10, 1), (20, MINUTE), (60, HOUR)),
    "invoice": ((10, 1), (30, MINUTE), (180, HOUR)),
    "listing": ((10, 1), (20, MINUTE), (200, HOUR)),
    "status": ((10, 1), (120, MINUTE), (1200, HOUR)),
    "download": ((8, 1), (16, MINUTE), (64, HOUR)),
}


class Pace:
    def __init__(self) -> None:
        self._calls: defaultdict[str, deque[float]] = defaultdict(lambda: deque(maxlen=1200))

    def delay(self, kind: str, now: float) -> float:
        """The seconds until one more call is within the limits."""
        calls = self._calls[kind]
        free_at = (
            calls[-count] + seconds
            for count, seconds in LIMITS.get(kind, ())
            if len(calls) >= count
        )
        return max(0, max(free_at, default=now) - now)

    def note(self, kind: str, now: float) -> None:
        self._calls[kind].append(now)
