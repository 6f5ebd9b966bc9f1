"""A preview is the truth: on random plants, the audited run of a drop is the plan that was priced."""

import random

import polars as pl
import pytest
from polars.testing import assert_frame_equal
from support.planned import planned, quick_plant
from support.random_plant import random_plant
from support.tiny import at, hours_of
from support.warehouse import QUICK
from wireplan.flows.board.journal import planned as as_edit
from wireplan.flows.board.look import rules_of
from wireplan.flows.pipeline.drafts import make_draft
from wireplan.schemas.edits import Move
from wireplan.schemas.errors import InputError
from wireplan.schemas.settings import Settings
from wireplan.tasks.board.alternatives import alternatives
from wireplan.tasks.board.bench import bench_of
from wireplan.tasks.board.effects import standing_of
from wireplan.tasks.board.preview import Key
from wireplan.tasks.board.sketch import sketch
from wireplan.tasks.in_force.edits import edits_of, with_edits
from wireplan.tasks.in_force.from_run import inputs_of
from wireplan.tasks.solve.tabulate import final_plan

SETTINGS = Settings(workers=1)


def set_up(run):
    return bench_of(run, rules_of(run, SETTINGS))


def random_move(rng, bench, shown):
    operations = shown["results.operations"].sort("machine_id", "start")
    while True:
        key = Key(*rng.choice(operations["order_id", "stage", "lot"].rows()))
        try:
            closed = bench.obstacles(key, shown)
        except InputError:
            continue
        machine_id = rng.choice([name for name in bench.shop.planning.machine_ids if name not in closed])
        others = [row for row in operations.filter(machine_id=machine_id)[Key._fields].rows() if row != key]
        after = rng.choice([None, *others])
        place = {"after": after[0], "after_lot": after[2]} if after else {"start": at(0)}
        try:
            return bench.preview(Move(order_id=key.order_id, lot=key.lot, machine_id=machine_id, **place), shown)
        except InputError as error:
            assert "ever ends" in str(error)


@pytest.mark.parametrize("seed", range(4))
def test_random_drops_give_the_plan_and_the_figures_that_were_shown(seed):
    base = planned(random_plant(seed, orders=14, goal=("cost", "balanced")[seed % 2], **QUICK))
    rng, bench, shown, edits = random.Random(seed), set_up(base), dict(base), []

    for _ in range(4):
        preview = random_move(rng, bench, shown)
        bench = bench.after(preview)
        shown = {**base, **sketch(bench, base)}
        own = shown["results.operations"].filter(order_id=preview.move.order_id, machine_id=preview.move.machine_id)
        assert (preview.start, preview.end) in own["start", "end"].rows()
        edits += [*preview.edits(edits_of(with_edits(inputs_of(base), edits))), as_edit(shown)]
    draft = make_draft(base, edits, SETTINGS)

    assert_frame_equal(final_plan(draft), final_plan(shown), check_row_order=False)
    audited, sketched = standing_of(draft), standing_of(shown)
    for name in ("late_hours", "setup_mm", "moves", "wip_tonne_days", "changeover_hours", "changeover_cost"):
        assert sketched.amounts[name] == pytest.approx(audited.amounts[name], abs=1e-3)
    assert_frame_equal(sketched.orders, audited.orders, check_row_order=False, abs_tol=1e-3)


@pytest.fixture(scope="module")
def run():
    """M1 draws A 0-2, B 2-4 and, after a changeover of an hour, C 4-7. B1 bunches A 2-6, B 6-10 and C 10-12."""
    plant = quick_plant().drawer("M1", changeover_hours=1, diameter_mm=0.2).drawer("M2").drawer("M3")
    plant.buncher("B1").buncher("B2", rollers=3).buncher("B3")
    plant.order("A", {"M1": 2, "B1": 4}, due=6).order("B", {"M1": 2, "B1": 4}, due=10)
    plant.order("C", {"M1": 2, "M2": (30, 3), "B1": 2, "B2": 2}, due=24, priority=9, diameter_mm=0.3)
    plant.order("R", {"M3": 5}, route="draw").begun("R", "M3", -1)
    plant.order("P", {"M3": 1}, route="draw").in_force("P", "M3", 4, 5, None, pinned=True)
    return planned(plant.order("Q", {"M3": 1}, route="draw"))


def test_a_preview_names_the_changeover_and_who_becomes_late(run):
    preview = set_up(run).preview(Move(order_id="C", machine_id="M1", start=at(0)), run)

    assert (hours_of(preview.start), hours_of(preview.end), preview.changeover_hours) == (0, 3, 1)
    assert [(row["order_id"], row["words"]) for row in preview.effects.paying] == [
        ("A", "becomes 4.0 h late"),
        ("B", "becomes 4.0 h late"),
    ]
    assert preview.effects.cost == pytest.approx(8 * 36 + 0.1 * 9000)


def test_lots_that_start_together_keep_the_numbers_that_the_run_gave_them():
    plant = quick_plant().drawer("M1").buncher("B1").buncher("B2")
    run = planned(plant.order("A", {"M1": 1, "B1": 8, "B2": 8}, spool_count=2, due=5))
    swapped = pl.when(stage=2).then(3 - pl.col("lot")).otherwise("lot").alias("lot")

    for operations in (run["results.operations"], run["results.operations"].with_columns(swapped)):
        bench = set_up({**run, "results.operations": operations})
        lots = operations.filter(stage=2)
        assert lots["start"].n_unique() < lots.height
        for lot, machine_id in lots["lot", "machine_id"].rows():
            machine = bench.plan.operations["machine"][bench.row_of(Key("A", 2, lot))]
            assert bench.shop.planning.machine_ids[machine] == machine_id


def test_a_lot_ahead_of_its_wire_shows_the_idle_time(run):
    preview = set_up(run).preview(Move(order_id="B", machine_id="B1", lot=1, start=at(0)), run)

    assert (hours_of(preview.start), preview.idle_hours) == (4, 4)


def test_a_drawing_that_goes_later_takes_its_lot_along_and_its_old_place_is_filled(run):
    bench = set_up(run)
    plan = final_plan(sketch(bench.after(bench.preview(Move(order_id="A", machine_id="M1", after="B"), run)), run))

    starts = plan.filter(pl.col("order_id").is_in(["A", "B"])).sort("stage", "start")
    assert [(name, hours_of(start)) for name, start in starts["order_id", "start"].rows()] == [
        *(("B", 0), ("A", 2)),
        *(("B", 2), ("A", 6)),
    ]


def test_another_line_gives_the_lots_bunchers_that_fit(run):
    preview = set_up(run).preview(Move(order_id="C", machine_id="M2"), run)

    assert preview.is_respooled
    assert preview.own["machine_id"].to_list() == ["M2", "B2"]


def test_a_machine_that_cannot_take_it_says_why(run):
    bench = set_up(run)

    assert bench.obstacles(Key("A", 1, 1), run)["M2"] == "M2 cannot take it: no routing for this order."
    assert bench.obstacles(Key("A", 2, 1), run)["M1"] == "M1 cannot take it: this is a lot to bunch."
    with pytest.raises(InputError, match="B3 cannot take it: no routing"):
        bench.preview(Move(order_id="A", machine_id="B3"), run)


def test_begun_and_pinned_work_stays_and_stays_ahead(run):
    bench = set_up(run)

    for order_id, why in (("R", "It has begun"), ("P", "It is pinned")):
        with pytest.raises(InputError, match=why):
            bench.preview(Move(order_id=order_id, machine_id="M3", after="Q"), run)
    assert bench.preview(Move(order_id="Q", machine_id="M3", after="R"), run).is_displaced


def test_alternatives_are_other_places_the_cheapest_first(run):
    offered = alternatives(set_up(run), Key("C", 1, 1))

    assert sorted(each.move.machine_id for each in offered) == ["M1", "M2"]
    assert offered[0].effects.cost < offered[1].effects.cost
