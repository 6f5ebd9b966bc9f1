import errno
import os
import pickle
import threading

import pytest
from wireplan.flows.pipeline import steps
from wireplan.flows.runtime import retries
from wireplan.flows.runtime.engine import fan_out, step
from wireplan.schemas.errors import InputError
from wireplan.schemas.settings import Settings


@step("Meet")
def meet(barrier, answer):
    barrier.wait(timeout=30)
    return answer


@pytest.mark.parametrize(
    ("fault", "retried", "tries"),
    [
        (ConnectionResetError(), True, 3),
        (OSError(errno.EIO, "Input/output error"), True, 3),
        (ConnectionResetError(), False, 1),
        (OSError(errno.ENOSPC, "No space left on device"), True, 1),
        (OSError(f"{os.strerror(errno.ENOSPC)} (os error 28)"), True, 1),
        (FileNotFoundError(), True, 1),
        (InputError("Bad data."), True, 1),
    ],
)
def test_only_a_passing_fault_is_tried_again(monkeypatch, fault, retried, tries):
    monkeypatch.setattr(retries, "DELAYS_SECONDS", (0, 0))
    calls = []

    @step("Fail", retried)
    def fail():
        calls.append(1)
        raise fault

    with pytest.raises(type(fault)):
        fail()
    assert len(calls) == tries


def test_jobs_run_side_by_side_and_come_back_in_their_order():
    barrier = threading.Barrier(2)
    results = fan_out(meet, {"b": (barrier, 1), "a": (barrier, 2)}, Settings(), threads=2)
    assert list(results.items()) == [("b", 1), ("a", 2)]


@pytest.mark.parametrize("travelling", [steps.improve, steps.audit], ids=["wrapped", "decorated"])
def test_a_step_travels_by_name(travelling):
    assert pickle.loads(pickle.dumps(travelling)) == travelling
