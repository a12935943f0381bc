"""How much a visitor may ask of the server. docs/serving.md lists the same figures."""

import threading
import time
from collections import OrderedDict
from collections.abc import Callable
from dataclasses import dataclass

MAX_BODY_BYTES = 1_000_000
MAX_UPLOAD_BYTES = 200_000_000
MAX_UPLOAD_FILES = 5000
_MAX_VISITORS = 20_000


@dataclass(frozen=True)
class Rate:
    burst: float
    per_second: float


# A student with a link is counted alone, so nobody else behind the same address can use that up.
STUDENT = Rate(120, 6)
BROWSER = Rate(200, 10)
ADDRESS = Rate(10_000, 500)
PDF_COST = 10


class Allowances:
    """A token bucket for each visitor. The visitors seen longest ago are forgotten first."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._buckets: OrderedDict[tuple[Rate, str], tuple[float, float]] = OrderedDict()
        self._lock = threading.Lock()

    def wait(self, rate: Rate, visitor: str, cost: float = 1) -> float:
        """Zero if the request may go on, which spends its cost; else the seconds until it may."""
        with self._lock:
            now = self._clock()
            left, then = self._buckets.pop((rate, visitor), (rate.burst, now))
            left = min(rate.burst, left + (now - then) * rate.per_second)
            self._buckets[rate, visitor] = (left - cost if left >= cost else left, now)
            if len(self._buckets) > _MAX_VISITORS:
                self._buckets.popitem(last=False)
        return max(cost - left, 0) / rate.per_second
