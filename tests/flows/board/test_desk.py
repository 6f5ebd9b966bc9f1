"""The draft behind the board: exact undo, nothing lost and nothing overwritten."""

import signal
from concurrent.futures import ThreadPoolExecutor
from subprocess import PIPE
from unittest import mock

import duckdb
import polars as pl
import pytest
from support.processes import WIREPLAN, eventually, started
from support.tiny import hours_of
from support.warehouse import query
from wireplan.schemas.errors import InputError, WireplanError

B_FIRST = {"order_id": "A", "machine_id": "M1", "after": "B"}


def test_undo_and_redo_are_exact_through_moves_edits_and_searches(folder):
    with folder.board() as tab:
        plans = [tab.plan()]
        for step in (
            lambda: tab.edit("move", order_id="C", machine_id="M2"),
            lambda: tab.edit("move", **B_FIRST),
            lambda: tab.edit("stop", machine_id="B1", end="2026-11-09T16:00"),
            lambda: tab.do("improve"),
        ):
            step()
            plans.append(tab.plan())
        assert len(set(map(tuple, plans))) == 5
        assert tab.queue("M2") == ["C"]  # The search leaves C on its new machine.
        for done in (2, 0, 3):
            tab.go(done)
            assert tab.plan() == plans[done]

    with folder.board() as tab:  # It has only the file to go by.
        assert tab.plan() == plans[3]
        for done in (4, 1):
            tab.go(done)
            assert tab.plan() == plans[done]
        tab.edit("move", order_id="C", machine_id="M1", after="A")
        assert tab.view()["steps"] == ["Order C: moved to M2", "Order C: moved to M1, after A"]
        assert tab.queue("M1") == ["A", "C", "B"]


def test_a_release_adopts_the_very_plan_beside_an_analyst(folder, tab):
    tab.edit("due", order_id="C", value="2026-11-20")
    tab.edit("move", **B_FIRST)
    shown = tab.plan()
    assert query(folder.db, "select count(*) from results.runs") == [(1,)]

    with duckdb.connect(folder.db, read_only=True):
        answer = tab.release()

    delivered = pl.read_csv(folder.path / "out/plan.csv", try_parse_dates=True)[
        "machine_id", "order_id", "start", "end"
    ]
    assert sorted((*row[:2], *map(hours_of, row[2:])) for row in delivered.rows()) == sorted(shown)
    assert query(folder.db, "select adopted_by, reason from results.adoptions") == [("A. Kaya", "Customer called")]
    assert query(folder.db, "select verb from latest.edits order by position") == [("due",), ("move",)]
    assert "Order C: due Fri 20 Nov" in answer["html"]
    assert (tab.view()["steps"], tab.plan()) == ([], shown)
    assert "nothing to release" in tab.release(400)["error"]


def test_a_run_that_is_published_meanwhile_gets_the_edits_and_is_not_overwritten(folder, tab):
    tab.edit("move", order_id="C", machine_id="M2")
    tab.edit("move", **B_FIRST)
    tab.do("improve")
    tab.edit("hold", order_id="L")
    plant = folder.plant().order("N", {"M2": 1}, route="draw", due=5)
    for table in ("orders", "routings"):
        plant.rows[table] = [row for row in plant.rows[table] if row["order_id"] != "L"]
    folder.run(plant, "--from-run", "latest")
    assert tab.get("pulse").json()["is_outdated"]

    assert "Nothing was released" in tab.release(409)["error"]

    view = tab.view()
    assert "3 edits are made again on it. What Improve had found is dropped" in view["notice"]
    assert "Order L: on hold&#34; is not made" in view["panels"]["today"]
    assert (tab.queue("M1"), sorted(tab.queue("M2"))) == (["B", "A"], ["C", "N"])
    tab.release()
    assert query(folder.db, "select count(*) from results.runs where kind = 'plan'") == [(3,)]


def test_a_second_tab_adds_to_the_draft_but_cannot_undo_or_release_it_unseen(tab):
    seen = tab.view()["revision"]
    assert "notice" not in tab.edit("move", revision=seen, **B_FIRST)

    assert "made on top" in tab.edit("move", revision=seen, order_id="C", machine_id="M2")["notice"]
    tab.do("go", 409, done=0, revision=seen)
    tab.do("release", 409, by="A. Kaya", reason="None", revision=seen)

    assert (tab.queue("M1"), tab.queue("M2")) == (["B", "A"], ["C"])


def test_a_quote_changes_nothing_until_it_is_accepted(tab):
    order = {"verb": "new_order", "order_id": "Q", "like": "A"}
    assert "can be promised for" in tab.do("quote", edit=order)["html"]
    assert tab.view()["steps"] == []
    tab.edit("move", order_id="C", machine_id="M2")
    assert "Ask for the date again" in tab.do("accept", 409, order_id="Q")["error"]

    assert "Tue 10 Nov" in tab.do("quote", edit=order)["html"]
    tab.do("accept", order_id="Q")

    assert tab.view()["steps"][-1].endswith("due Tue 10 Nov 24:00")
    assert "Q" in tab.queue("M1")


def test_a_search_on_chosen_machines_shows_progress_and_can_be_stopped(folder):
    with folder.board(iterations=None) as tab, ThreadPoolExecutor(1) as pool:
        tab.edit("move", **B_FIRST)
        assert "no work in that time" in tab.do("improve", 400, machine_ids=["M2"])["error"]
        search = pool.submit(tab.do, "improve", seconds=100, machine_ids=["M1"], end="2026-11-10")
        work = eventually(lambda: (work := tab.get("pulse").json()["work"]) and work["gain"] > 0.1 and work)
        assert 0 < work["share"] < 1
        assert "busy" in tab.edit("hold", 409, order_id="A")["error"]

        tab.do("stop")

        assert "no longer late" in search.result(timeout=50)["html"]
        assert tab.view()["steps"][-1] == "Improved 3 orders"


def test_the_draft_survives_a_kill_and_a_warehouse_has_one_board(folder, process_environment):
    command = [*WIREPLAN, "board", "--db", folder.db, "--no-browser"]
    with started(command, stdout=PIPE, env=process_environment) as process:
        with folder.tab(process.stdout.readline().strip()) as tab:
            tab.edit("move", **B_FIRST)
            shown = tab.plan()
        with pytest.raises(InputError, match="A board is open"), folder.board():
            pass
        process.send_signal(signal.SIGKILL)
        process.wait()

    with folder.board() as tab:
        assert (tab.view()["done"], tab.plan()) == (1, shown)


def test_a_release_that_is_cut_off_after_adopting_is_not_made_twice(folder):
    with folder.board() as tab:
        tab.edit("new_order", order_id="N", like="A", due="2026-11-20")
        with mock.patch("wireplan.flows.board.desk.Desk._catch_up", side_effect=OSError("cut off")):
            tab.release(500)

    with folder.board() as tab:
        assert (tab.view()["steps"], tab.queue("M1").count("N")) == ([], 1)


def test_a_draft_that_cannot_be_made_any_more_is_undone_and_not_lost(folder):
    with folder.board() as tab:
        tab.edit("move", **B_FIRST)

    failing = mock.patch("wireplan.flows.board.desk.make_draft", side_effect=WireplanError("It failed its audit."))
    with failing, folder.board() as tab:
        view = tab.view()
    assert (view["done"], len(view["steps"])) == (0, 1)
    assert "It failed its audit. Its steps are undone" in view["notice"]


def test_a_damaged_draft_is_kept_aside_and_the_planner_is_told(folder):
    pending = folder.path / "wireplan.duckdb.pending"
    (pending / "board.jsonl").write_text('{"base_run_id": "x", "done": 3}\n')

    with folder.board() as tab:
        assert "could not be read" in tab.view()["notice"]
    assert len(list(pending.glob("board.*.damaged"))) == 1


def test_with_no_plan_the_command_says_how_to_make_one(wireplan):
    result = wireplan("board", "--no-browser")

    assert (result.exit_code, "Make one with `wireplan run`" in result.output) == (2, True)
