"""The pace of Python's garbage collector in a process that stepmark owns."""

import atexit
import gc

_OBJECTS_PER_COLLECTION = 500_000


def slow_collector() -> None:
    """SymPy, a class's marks and a batch of documents are millions of objects with few cycles.

    At its own pace the collector goes over them again and again, and once more at exit.
    """
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    atexit.register(gc.freeze)
