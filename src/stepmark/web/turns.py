"""Solving, drawing and typesetting are not written for threads, so requests take turns at them.

Saving an answer and handing in never wait here.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from werkzeug.exceptions import ServiceUnavailable

THREADS = 32
_ENGINE = threading.RLock()
_PLACES = threading.BoundedSemaphore(THREADS - 8)


@contextmanager
def turn(may_refuse: bool = False) -> Iterator[None]:
    """With `may_refuse`, a request is sent back rather than take one of the last free threads."""
    has_place = _PLACES.acquire(blocking=False)
    try:
        if may_refuse and not has_place:
            raise ServiceUnavailable(retry_after=2)
        with _ENGINE:
            yield
    finally:
        if has_place:
            _PLACES.release()
