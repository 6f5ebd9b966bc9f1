import threading

import pytest
from wireplan.sql.agenda import EVERYTHING, Agenda

PATIENCE = 30


def test_jobs_that_only_share_what_they_read_run_at_once():
    agenda, meeting = Agenda(), threading.Barrier(2)
    jobs = [agenda.submit(lambda: meeting.wait(PATIENCE), ["a"], [written]) for written in "bc"]
    assert {job.result() for job in jobs} == {0, 1}


@pytest.mark.parametrize(
    ("earlier", "later"),
    [(("", "a"), ("a", "")), (("a", ""), ("", "a")), (("", "a"), ("", "a")), (("a", ""), ("", EVERYTHING))],
    ids=["read after write", "write after read", "write after write", "everything after anything"],
)
def test_a_job_waits_for_an_earlier_one_that_it_clashes_with(earlier, later):
    agenda, gate, order = Agenda(), threading.Event(), []
    agenda.submit(lambda: gate.wait(PATIENCE) and order.append("earlier"), *earlier)
    last = agenda.submit(lambda: order.append("later"), *later)
    with pytest.raises(TimeoutError):
        last.result(timeout=0.02)
    gate.set()
    last.result()
    assert order == ["earlier", "later"]


def test_a_thread_that_is_alone_runs_its_own_jobs_after_all_others():
    agenda = Agenda()
    earlier = agenda.submit(threading.current_thread, "a", "")
    with agenda.alone():
        assert earlier.done()
        assert agenda.submit(threading.current_thread, "a", "").result() is threading.current_thread()
