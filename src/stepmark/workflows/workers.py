"""Share a job among processes.

Workers are fresh interpreters that run this module. Unlike those of `multiprocessing`, they never
import the caller's script, so it needs no `__main__` guard. The calling process works too, and a
worker is given a task only once it is ready, so starting one never holds a job up.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
import traceback
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from importlib import import_module
from queue import Empty, SimpleQueue
from typing import IO, Any, TypeVar

from stepmark.workflows.collector import slow_collector

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")
Advance = Callable[[int, int], None]
"""Told the work done and the work in all."""

_MOST_BY_DEFAULT = 4  # printing takes some 350 MB in each
_STOP_SECONDS = 3
# The threads that feed the workers wait this long for the interpreter, several times a task.
_SWITCH_SECONDS = 0.0005
_START = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    "from stepmark.workflows.workers import serve; serve()"
)


def unwatched(done: int, total: int) -> None:
    """The `Advance` of a job without a progress bar."""


def chunked(items: Sequence[Task], size: int) -> list[Sequence[Task]]:
    return [items[start : start + size] for start in range(0, len(items), size)]


def default_jobs() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_BY_DEFAULT)


class _Worker:
    def __init__(self, warm_up: Callable[[], object]) -> None:
        # In a group of its own, Ctrl-C reaches it only through the caller.
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-c", _START],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        self.ready = threading.Thread(target=self._start, args=(warm_up,), daemon=True)
        self.ready.start()

    def _start(self, warm_up: Callable[[], object]) -> None:
        with suppress(*_LOST):
            assert self.process.stdin
            pickle.dump(sys.path, self.process.stdin)
            self.call(warm_up)

    def call(self, *call: Any) -> tuple[bool, Any]:
        assert self.process.stdin and self.process.stdout
        _send(self.process.stdin, call)
        succeeded, outcome = pickle.load(self.process.stdout)
        return succeeded, outcome

    def stop(self) -> None:
        self.process.terminate()
        try:
            self.process.wait(_STOP_SECONDS)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()
        for pipe in filter(None, (self.process.stdin, self.process.stdout)):
            with suppress(OSError):
                pipe.close()


_LOST = (OSError, EOFError, ValueError, pickle.UnpicklingError)


class Pool:
    """With no workers, `map` is a plain loop."""

    def __init__(self) -> None:
        self._workers: list[_Worker] = []

    def in_chunks(
        self,
        function: Callable[[Sequence[Task]], Sequence[Outcome]],
        chunks: Sequence[Sequence[Task]],
        advance: Advance,
    ) -> Iterator[tuple[Task, Outcome]]:
        """Each item of each chunk with its outcome, for a function that takes a whole chunk."""
        done, total = 0, sum(map(len, chunks))
        advance(done, total)
        for chunk, outcomes in zip(chunks, self.map(function, chunks), strict=True):
            advance(done := done + len(chunk), total)
            yield from zip(chunk, outcomes, strict=True)

    def map(self, function: Callable[[Task], Outcome], tasks: Sequence[Task]) -> Iterator[Outcome]:
        """The outcomes in order. The workers go on while the caller deals with each.

        If a worker dies, the caller does its task.
        """
        waiting = deque(range(len(tasks)))
        replies: SimpleQueue[tuple[int, tuple[bool, Any] | None]] = SimpleQueue()

        def take() -> int | None:
            with suppress(IndexError):
                return waiting.popleft()
            return None

        def feed(worker: _Worker) -> None:
            worker.ready.join()
            while (number := take()) is not None:
                reply = None
                try:
                    with suppress(*_LOST):
                        reply = worker.call(function, tasks[number])
                finally:
                    replies.put((number, reply))
                if reply is None:
                    return

        for worker in self._workers:
            threading.Thread(target=feed, args=(worker,), daemon=True).start()
        outcomes: dict[int, Outcome] = {}
        for wanted in range(len(tasks)):
            while wanted not in outcomes:
                number, reply = take() if replies.empty() else None, None
                if number is None:
                    try:  # on Windows, Ctrl-C does not end a wait that has no limit
                        number, reply = replies.get(timeout=0.2)
                    except Empty:
                        continue
                if reply and not reply[0]:
                    raise reply[1]
                outcomes[number] = reply[1] if reply else function(tasks[number])
            yield outcomes.pop(wanted)


_early: list[_Worker] = []


def _call_by_name(module: str, function: str, *arguments: object) -> None:
    getattr(import_module(module), function)(*arguments)


@contextmanager
def head_start(jobs: int | None, module: str, function: str, *arguments: object) -> Iterator[None]:
    """Have a worker for the next pool make this call while the caller loads and reads its files.

    The function is named, so that the worker need not wait for the caller to import it.
    """
    if (jobs or default_jobs()) > 1:
        with suppress(OSError):
            _early.append(_Worker(partial(_call_by_name, module, function, *arguments)))
    try:
        yield
    finally:
        while _early:
            _early.pop().stop()


@contextmanager
def pool(jobs: int | None, useful: int, warm_up: Callable[[], object]) -> Iterator[Pool]:
    """At most `jobs` processes, counting this one, and no more than are `useful`."""
    started, interval = Pool(), sys.getswitchinterval()
    try:
        for _ in range(min(jobs or default_jobs(), useful) - 1):
            with suppress(OSError):
                started._workers.append(_early.pop() if _early else _Worker(warm_up))
        if started._workers:
            sys.setswitchinterval(_SWITCH_SECONDS)
        yield started
    finally:
        sys.setswitchinterval(interval)
        for worker in started._workers:
            worker.stop()


def _send(pipe: IO[bytes], message: object) -> None:
    pipe.write(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))
    pipe.flush()


def serve() -> None:
    """A worker's life: it answers calls until it is stopped, or its caller is gone."""
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    slow_collector()
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    with suppress(SystemExit, *_LOST):
        while True:
            function, *arguments = pickle.load(sys.stdin.buffer)
            try:
                reply = True, function(*arguments)
            except Exception as error:
                error.add_note(traceback.format_exc())
                reply = False, error
            _send(replies, reply)
    os._exit(0)  # without taking its caches apart, which the caller would wait for
