import errno
import os
import pickle
import threading

import pytest
from wireplan.flows.runtime import engine
from wireplan.flows.runtime.engine import task
from wireplan.schemas.errors import InputError


@task(name="Meet")
def meet(barrier, answer):
    barrier.wait(timeout=30)
    return answer


@pytest.mark.parametrize(
    ("fault", "retries", "tries"),
    [
        (ConnectionResetError(), 3, 4),
        (OSError(errno.EIO, "Input/output error"), 2, 3),
        (ConnectionResetError(), 0, 1),
        (OSError(errno.ENOSPC, "No space left on device"), 3, 1),
        (OSError(f"{os.strerror(errno.ENOSPC)} (os error 28)"), 3, 1),
        (FileNotFoundError(), 3, 1),
        (InputError("Bad data."), 3, 1),
    ],
)
def test_only_a_passing_fault_is_tried_again(monkeypatch, fault, retries, tries):
    monkeypatch.setattr(engine, "RETRY_DELAYS_SECONDS", (0, 0, 0))
    calls = []

    @task(name="Fail", retries=retries)
    def fail():
        calls.append(1)
        raise fault

    with pytest.raises(type(fault)):
        fail()
    assert len(calls) == tries


def test_mapped_jobs_run_side_by_side():
    barrier = threading.Barrier(2)
    assert dict(meet.map({"b": (barrier, 1), "a": (barrier, 2)}, None, threads=2)) == {"b": 1, "a": 2}


def test_a_submitted_task_runs_beside_the_flow():
    barrier = threading.Barrier(2)
    beside = meet.submit(barrier, 1)
    assert (meet(barrier, 2), beside.result()) == (2, 1)


def test_a_task_travels_by_name():
    assert pickle.loads(pickle.dumps(meet)) is meet
