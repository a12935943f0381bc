import os
import subprocess
import sys
import time
from functools import partial

import pytest

from stepmark.errors import Fault, InputError
from stepmark.workflows.workers import pool


def in_turn(act, caller, flag, task):
    """The caller waits until a worker has had a task, so that both take part."""
    if os.getpid() != caller:
        flag.touch()
        act()
    for _ in range(3000):
        if flag.exists():
            break
        time.sleep(0.01)
    return task * task, os.getpid()


def refuse():
    raise InputError(Fault("No."))


def squares(act, tmp_path):
    with pool(2, 2, int) as workers:
        return list(workers.map(partial(in_turn, act, os.getpid(), tmp_path / "flag"), range(6)))


def test_outcomes_keep_their_order(tmp_path):
    values, processes = zip(*squares(partial(print, "noise"), tmp_path), strict=True)
    assert values == (0, 1, 4, 9, 16, 25) and len(set(processes)) == 2


def test_a_workers_fault_reaches_the_caller(tmp_path):
    with pytest.raises(InputError) as raised:
        squares(refuse, tmp_path)
    assert raised.value.faults == (Fault("No."),)


def test_the_task_of_a_worker_that_died_is_still_done(tmp_path):
    assert squares(partial(os._exit, 9), tmp_path) == [(n * n, os.getpid()) for n in range(6)]


def test_a_script_needs_no_main_guard(tmp_path):
    (tmp_path / "script.py").write_text(
        "import time\nfrom stepmark.workflows.workers import pool\nprint('once', flush=True)\n"
        "with pool(2, 2, int) as workers:\n    print(len([*workers.map(time.sleep, [0.2] * 4)]))\n"
    )
    done = subprocess.run([sys.executable, tmp_path / "script.py"], capture_output=True, text=True)
    assert (done.stdout.split(), done.stderr) == (["once", "4"], "")
