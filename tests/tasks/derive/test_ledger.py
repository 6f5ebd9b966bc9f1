"""Confirmations as a ledger: quantity decides what is done, and the rest is planned."""

import csv
from collections import Counter
from datetime import datetime
from itertools import pairwise
from random import Random

import polars as pl
import pytest
from support.planned import planned, quick_plant
from support.reference import reference
from support.tiny import AS_OF, Plant, at, hours_of
from wireplan.solver.due_date import plan_by_due_date
from wireplan.sql.database import RunDatabase
from wireplan.tasks.audit import audit
from wireplan.tasks.derive.feasibility import derive
from wireplan.tasks.derive.run_times import run_times
from wireplan.tasks.in_force.from_run import AS_INPUT
from wireplan.tasks.in_force.locks import with_locks_of
from wireplan.tasks.solve.problem import frame_problem
from wireplan.tasks.solve.tabulate import plan_frame


def audited_plan(tables, settings):
    planning = frame_problem(tables, settings)
    plan = plan_frame(planning, plan_by_due_date(planning.problem))
    assert [breach.message for breach in audit(tables, plan, settings).breaches] == []
    return plan


def plant_of(cases, **settings):
    """Each case is an order of 1,000 kg that takes 10 hours on either of two machines of its own, a and b.

    It is stock if it has a lot count, and otherwise only drawn. A row is (machine, start, end, kg[, other cells]).
    """
    plant = Plant(inputs={"stale_after_days": 0} | settings)
    for name, (lots, rows, *_) in cases.items():
        for machine in "ab":
            (plant.buncher if lots else plant.drawer)(f"{name} {machine}")
        route = {"route": "bunch", "wip_lots": lots} if lots else {"route": "draw"}
        plant.order(name, {f"{name} a": 10, f"{name} b": 10}, spool_count=10, **route)
        for machine, start, end, kg, *cells in rows:
            plant.begun(name, f"{name} {machine}", start, end, done_kg=kg, **{"lots": lots} | dict(*cells))
    return plant


def outcome(tables, name):
    """Each operation's state, machine and kilograms left, and the checks that have warned."""
    rows = tables["derived.progress"].filter(order_id=name)["state", "machine_id", "share_left", "lots"].rows()
    left = [f"{state} {machine[-1]} {share * 1000 / (lots or 1):.0f}" for state, machine, share, lots in rows]
    return ", ".join(left), " ".join(tables["results.findings"].filter(order_id=name)["check_name"])


FINAL = {"final": True}
PIECES = {
    "short": (None, [("a", -6, -3, 300)], "paused a 700", ""),
    "within tolerance": (None, [("a", -12, -3, 950)], "finished a 0", ""),
    "beyond tolerance": (None, [("a", -12, -3, 949)], "paused a 51", ""),
    "final": (None, [("a", -6, -3, 300, FINAL)], "finished a 0", ""),
    "final with no end": (None, [("a", -6, None, 300, FINAL)], "finished a 0", ""),
    "not final": (None, [("a", -6, -3, None, {"final": False})], "paused a 700", ""),
    "setup": (None, [("a", -9, -1, 0)], "paused a 1000", ""),
    "shifts": (None, [("a", -10, -7, 300), ("a", -6, -3, 300), ("a", -2, None, 200)], "running a 200", ""),
    "moved": (None, [("a", -8, -4, 400), ("b", -2, None, 200)], "running b 400", ""),
    "at once": (None, [("a", -4, None, 400), ("b", -3, None, 300)], "running b 300", "running_twice"),
    "time log": (None, [("a", -10, -7, None), ("a", -2, None, None)], "running a 500", ""),
    "weighed, then timed": (None, [("a", -10, -4, 300), ("a", -2, None, None)], "running a 500", ""),
    "weighed, then ended": (None, [("a", -10, -4, 300), ("a", -2, -1, None)], "finished a 0", "finished_short"),
    "operator left": (None, [("a", -6, -4, None), ("a", -6, None, None)], "running a 400", ""),
    "operator came and left": (None, [("a", -6, None, None), ("a", -5, -4, None)], "running a 400", ""),
    "never closed": (None, [("a", -11, None, None), ("a", -11, -1, 1000)], "finished a 0", ""),
    "told again": (None, [("a", -6, None, 200), ("a", -6, None, 500)], "running a 500", "repeated_row"),
    "told on": (None, [("a", -6, -4, 200), ("a", -6, None, 500)], "running a 500", ""),
    "two ends": (None, [("a", -6, -4, 200), ("a", -6, -3, 300)], "paused a 500", ""),
    "corrected": (None, [("a", -12, -2, 1000), ("a", -1, None, -400)], "paused a 400", ""),
    "reversed": (None, [("a", -12, -2, 1000, FINAL), ("a", -1, -1, -1000)], "", ""),
    "booked anew": (None, [("a", -6, -3, 900), ("a", -6, -3, -900), ("a", -6, -3, 250)], "paused a 750", ""),
    "totals": (None, [("a", -9, -6, 600), ("a", -6, None, 800)], "running a 0", "more_than_ordered"),
    "not begun": (None, [("a", None, None, 0)], "", ""),
    "to come": (None, [("a", 5, 9, 0)], "", "confirmed_ahead"),
    "void": (None, [("a", -12, -2, 1000, {"status": "Cancelled"})], "", ""),
    "held": (None, [("a", -12, None, 200, {"status": "Paused"})], "paused a 800", ""),
    "held, untold": (None, [("a", -12, None, None, {"status": "Paused"})], "paused a 1000", "unconfirmed_end"),
    "closed short": (None, [("a", -12, None, 200, {"status": "Completed"})], "paused a 800", ""),
    "a row a lot": (4, [("a", -9, -8, None), ("a", -8, None, 50)], "finished a 0, running a 200", ""),
    "lots in one row": (4, [("a", -6, None, 600)], "finished a 0, finished a 0, running a 150", ""),
    "filled first": (2, [("a", -9, -4, 480), ("a", -4, None, 120)], "finished a 0, running a 400", ""),
    "rounded": (3, [("a", -9, -4, 333.3), ("a", -4, None, 0)], "finished a 0, running a 333", ""),
    "overrun": (2, [("a", -9, -4, 500), ("a", -4, -3, 10)], "finished a 0", ""),
    "unequal": (2, [("a", -16, -2, 700), ("b", -2, None, 100)], "finished a 0, running b 200", ""),
    "unequal, then ended": (
        2,
        [("a", -16, -4, 700), ("a", -4, -3, None), ("b", -2, None, 100)],
        "finished a 0, running b 200",
        "",
    ),
    "lot moved": (1, [("a", -9, -4, 400), ("b", -3, -2, 100)], "paused b 500", ""),
    "started twice": (2, [("a", -2, None, None), ("a", -1.999, None, None)], "running a 300", ""),
}
ZEROS = {
    "whole": (None, [("a", -11, -1, 0)], "finished a 0", "nothing_confirmed"),
    "brief": (None, [("a", -2, -1, 0)], "paused a 1000", "nothing_confirmed"),
    "running": (None, [("a", -5, None, 0)], "running a 1000", ""),
    "borne out": (2, [("a", -6, -5, 0), ("a", -5, None, 0)], "finished a 0, running a 500", ""),
}
EACH = {"nothing": (None, [("a", -11, -1, 0)], "paused a 1000", "")}
IGNORED = {
    "ended": (None, [("a", -2, -1, 7)], "finished a 0", ""),
    "cut": (None, [("a", -5, None, 0)], "running a 1000", ""),
}
TOTALS = {
    "rising": (None, [("a", -9, -6, 300), ("a", -6, -3, 600), ("b", -3, None, 800)], "running b 200", ""),
    "lowered": (None, [("a", -9, -6, 600), ("a", -6, -3, 550)], "paused a 450", ""),
    "by lot": (
        4,
        [("a", -9, -8, 100), ("a", -8, -6, 250), ("a", -6, -3, 250), ("a", -3, None, 50)],
        "finished a 0, finished a 0, running a 200",
        "",
    ),
}


@pytest.mark.parametrize(
    ("cases", "done_kg"), [(PIECES, None), (ZEROS, None), (EACH, "each"), (IGNORED, "ignored"), (TOTALS, "total")]
)
def test_rows_add_up_to_operations_that_a_scenario_reads_alike(cases, done_kg):
    plant = plant_of(cases, done_kg=done_kg)
    tables = plant.tables()
    assert {name: outcome(tables, name) for name in cases} == {name: case[2:] for name, case in cases.items()}
    audited_plan(tables, plant.settings)
    derive(
        again := RunDatabase({**tables, **{new: tables[old] for old, new in AS_INPUT.items() if old in tables}}),
        plant.settings,
    )
    assert again["derived.progress"].equals(tables["derived.progress"])


def test_paused_work_is_planned_with_a_changeover_only_if_other_work_came_between():
    plant = quick_plant().drawer("M1", changeover_hours=1).changeover("family", hours=2, stage=2)
    plant.order("Drawing", {"M1": 10}, route="draw").begun("Drawing", "M1", -6, -3, done_kg=30)
    plant.order("Rush", {"M1": 2}, route="draw", due=3, priority=100, diameter_mm=0.3)
    for name, buncher in (("Left alone", "B1"), ("Put back", "B2")):
        plant.buncher(buncher, changeover_hours=0.5).order(name, {buncher: 10}, route="bunch", wip_lots=1, family="X")
        plant.begun(name, buncher, -9, -5, done_kg=40)
    plant.order("Between", {"B2": 3}, route="bunch", wip_lots=1, family="Y").begun("Between", "B2", -4, -1, done_kg=100)
    tables = planned(plant)
    rows = tables["results.operations"]["order_id", "start", "end", "changeover_hours", "kg_left", "paused", "running"]
    assert [(name, hours_of(start), hours_of(end), *rest) for name, start, end, *rest in rows.rows()] == [
        ("Rush", 0, 3, 1, 100, False, False),
        ("Drawing", 3, 11, 1, 70, True, False),
        ("Left alone", 0, 6, 0, 60, True, False),
        ("Put back", 0, 8.5, 2.5, 60, True, False),
    ]
    assert tables["derived.progress"].filter(~pl.col("interrupted"))["order_id"].to_list() == ["Between"]


def test_the_last_order_that_a_machine_ran_is_its_set_up_unless_machines_says():
    plant = Plant().drawer("M1").drawer("M2", last_family="Said").drawer("M3")
    plant.order("Open", {"M1": 1}, route="draw", family="Hard").begun("Open", "M1", -2, -1)
    plant.order("007", route="draw", family="Soft", diameter_mm=0.4, status="Closed")
    plant.begun("7", "M1", -9, -8).begun("7", "M2", -7, -6).begun("7", "M3", -5, -4)
    machines = plant.tables()["clean.machines"]["last_order_id", "last_family", "diameter_mm"]
    assert machines.rows() == [("Open", "Hard", 0.2), ("007", "Said", 0.4), ("007", "Soft", 0.4)]


def test_the_rows_of_an_order_that_has_left_add_up_to_its_operations():
    plant = Plant().drawer("M1").buncher("B1").order("A", {"M1": 1}, route="draw")
    for machine_id, start, end, kg in (("M1", -20, -16, 60), ("M1", -15, -12, 40), ("B1", -12, -9, 30)):
        plant.begun("Gone", machine_id, start, end, done_kg=kg, lots=2)
    plant.begun("Gone", "B1", -9, -7, done_kg=20, lots=2).begun("Gone", "B1", -7, -2, done_kg=50, lots=2)
    assert plant.tables()["clean.closed_progress"]["machine_id", "start", "end", "done_kg", "interrupted"].rows() == [
        ("M1", at(-20), at(-12), 100, True),
        ("B1", at(-12), at(-7), 50, False),
        ("B1", at(-7), at(-2), 50, False),
    ]


def test_many_rows_of_one_lot_release_no_pin_of_the_next():
    plant = Plant().buncher("B1").order("A", {"B1": 10}, route="bunch", spool_count=2, wip_lots=2)
    plant.begun("A", "B1", -3, -2, done_kg=20).begun("A", "B1", -2, done_kg=40)
    tables = plant.in_force("A", "B1", -3, 2, pinned=True).in_force("A", "B1", 2, 7, pinned=True).tables()
    own = tables["valid.current_plan"]
    assert with_locks_of(own.with_columns(pinned=False), own, tables, 0.05)["pinned"].to_list() == [False, True]


def test_only_whole_unbroken_operations_tell_a_machines_pace():
    cases = {
        "unbroken": (None, [("a", -12, -6, 500), ("a", -6, -1, 500)]),
        "with a pause": (None, [("a", -22, -16, 500), ("a", -6, -1, 500)]),
        "cut short": (None, [("a", -6, -3, 300, FINAL)]),
    }
    plant = plant_of(cases)
    assert run_times(plant.tables(), plant.settings)["order_id", "up_hours"].rows() == [("unbroken", 11)]


def floor_cut_by(seed, cutter):
    """The same work for each seed. A `cutter` confirms it in random pieces, shuffled, with slips taken back."""
    rng, plant, rows = Random(seed), Plant(), []
    clocks = dict.fromkeys(["M1", "M2", "M3", "B1", "B2", "B3", "B4"], -900)
    for machine_id in clocks:
        (plant.drawer if machine_id[0] == "M" else plant.buncher)(machine_id, changeover_hours=0.5)
    for order_id in map("O{}".format, range(14)):
        lots, hours = rng.randint(1, 4), {machine_id: rng.randint(4, 20) for machine_id in clocks}
        plant.order(order_id, hours, spool_count=12, due=rng.randint(5, 90), diameter_mm=rng.choice([0.2, 0.3]))
        drawn = rng.choice([1200, 1200, 1200, 1170, rng.randint(1, 1100)])
        for machines, kg in ((["M1", "M2", "M3"], drawn), (["B1", "B2", "B3", "B4"], rng.randint(0, drawn))):
            for machine_id, share in zip(
                rng.sample(machines, 2), (first := rng.randint(0, kg), kg - first), strict=True
            ):
                if share and clocks[machine_id] < 0:
                    start = max(clocks[name] for name in clocks if clocks[name] < 0) + 1
                    is_running = rng.random() < 0.06
                    clocks[machine_id] = 0 if is_running else start + 8
                    rows.append((order_id, machine_id, start, None if is_running else start + 8, share, lots))
    pieces = [piece for row in rows for piece in (cut(row, cutter) if cutter else [row])]
    for *cells, kg, lots in cutter.sample(pieces, len(pieces)) if cutter else pieces:
        plant.begun(*cells, done_kg=kg, lots=lots, spool_type="S")
    return plant


def cut(row, rng):
    order_id, machine_id, start, end, kg, lots = row
    count = rng.randint(0, 4)
    times = [start, *(start + hour for hour in sorted(rng.sample(range(1, 8), count))), end]
    totals = [0, *sorted(rng.randrange(kg) for _ in range(count)), kg]
    for (begin, until), (before, after) in zip(pairwise(times), pairwise(totals), strict=True):
        yield order_id, machine_id, begin, until, after - before, lots
        if until and rng.random() < 0.2:
            yield from ((order_id, machine_id, begin, until, slip, lots) for slip in (5000, -5000))


@pytest.mark.parametrize("seed", range(3))
def test_however_the_same_work_is_cut_into_rows_the_plan_is_the_same(seed):
    plants = [floor_cut_by(seed, cutter) for cutter in (None, Random(seed))]
    whole, in_pieces = (plant.tables() for plant in plants)
    assert in_pieces["raw.progress"].height > 2 * whole["raw.progress"].height
    assert {"finished", "paused"} <= set(whole["derived.progress"]["state"])
    assert audited_plan(in_pieces, plants[1].settings).equals(audited_plan(whole, plants[0].settings))


def public_log_at(moment):
    """A piece is 10 kg and takes 6 minutes. A row that is under way has confirmed nothing yet."""
    with reference("public/confirmations/turning.csv").open(encoding="utf-8") as file:
        log = [
            row | {name: datetime.fromisoformat(row[name]) for name in ("start", "end")} for row in csv.DictReader(file)
        ]
    plant, machines = Plant(), sorted({row["machine"] for row in log})
    ordered, done, told = {row["order"]: int(row["ordered"]) * 10 for row in log}, Counter(), {}
    for machine_id in machines:
        plant.drawer(machine_id)
    for order_id, kg in ordered.items():
        plant.order(order_id, dict.fromkeys(machines, kg / 100), route="draw", spool_kg=kg)
    for row in (row for row in log if row["start"] < moment):
        end, kg = (row["end"] - moment + AS_OF, int(row["completed"]) * 10) if row["end"] <= moment else (None, 0)
        plant.begun(row["order"], row["machine"], row["start"] - moment + AS_OF, end, done_kg=kg)
        same = row["order"], row["machine"], row["start"], end
        told[same] = max(told.get(same, 0), kg)
    for (order_id, *_), kg in told.items():
        done[order_id] += kg
    return plant, {order_id: (kg - done[order_id], kg) for order_id, kg in ordered.items()}


@pytest.mark.parametrize("moment", ["2012-01-17 10:00", "2012-03-07 15:30"])
def test_a_real_log_cut_at_any_moment_leaves_just_the_rest_to_plan(moment):
    plant, left = public_log_at(datetime.fromisoformat(moment))
    plan = audited_plan(plant.tables(), plant.settings)
    kg_planned = {
        name: (end - start).total_seconds() / 36 for name, start, end in plan["order_id", "start", "end"].rows()
    }
    for order_id, (kg, whole) in left.items():
        is_let_off = order_id not in kg_planned and kg <= 0.05 * whole
        assert is_let_off or kg_planned[order_id] == pytest.approx(max(0, kg), abs=0.1), order_id
