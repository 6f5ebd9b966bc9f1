"""Each rule fires on a breach of it, and no other rule does."""

import polars as pl
import pytest
from support.tiny import Plant, plan
from wireplan.schemas.settings import Settings
from wireplan.tasks.audit import audit, rules

# A sound plan, whose parts the cases replace.
SOUND = {
    "draw A": [("A", "M1", 2, 6)],
    "bunch A": [("A", "B1", 6, 9), ("A", "B2", 6, 9)],
    "stock": [("W", "B2", 1, 3)],
    "pinned": [("P", "M2", 0, 1), ("Q", "M2", 1, 2, None), ("P", "B3", 1, 3.5)],
    "by rates": [("R", "M3", 0, 1, None)],
}


@pytest.fixture(scope="module")
def tables():
    plant = Plant().spool("S", 1, 160).spool("T", 1, 500).spool("U", 200, 500)
    plant.drawer("M1", diameter_mm=0.2, changeover_hours=1).drawer("M2").drawer("M3", channels=8)
    plant.drawer("M4", diameter_mm=0.3, changeover_hours=0.5, changeover_hours_per_mm=5)
    plant.buncher("B1", takes=["S", "U"], portable_rollers=1).buncher("B2", available_from=1)
    plant.buncher("B3", changeover_hours=0.5).down("B1", 20, 22).down("B1", 21, 23)
    plant.order("A", {"M1": 4, "M3": (4, 2), "M4": 4, "B1": 6, "B2": 6}, spool_count=3, release=2)
    plant.order("W", {"B1": 2, "B2": 2}, route="bunch", spool_count=2, wip_spool_type="S", wip_lots=1)
    plant.order("P", {"M1": 1, "M2": 1, "B1": 2, "B3": 2}, spool_count=2, spool_kg=50).order(
        "Q", {"M2": 1}, route="draw"
    )
    # 60 km of strand, drawn twice over at 2,000 m/min.
    plant.order("R", route="draw", wire_count=16, diameter_mm=0.25, spool_kg=418.931).rate("M3", 2000)
    plant.in_force("P", "M2", 0, 1).in_force("P", "B3", 1, 3.5, pinned=True).in_force("A", "M1", 2, 6)
    return plant.order("Unmakeable", {"M1": 1}).order("Faulty", {"M1": 1}, route="draw", spool_kg=-1).tables()


def changed(parts):
    return plan(*(operation for operations in (SOUND | parts).values() for operation in operations))


def case(rule, says, parts, **settings):
    return pytest.param(rule, says, parts, settings, id=f"{rule}: {says}")


def a_on(spool_type):
    return {part: [(*operation, spool_type) for operation in SOUND[part]] for part in ("draw A", "bunch A")}


def lots_of_a(*spans):
    return {"bunch A": [("A", machine_id, start, end) for machine_id, start, end in spans]}


BREACHES = [
    case("order_is_known", "not among the snapshot's orders", {"more": [("Z", "M1", 30, 31)]}),
    case("machine_is_known", "machine M9", {"more": [("A", "M9", 30, 31)]}),
    case("machine_has_routing", "B3, which has no routing", {"more": [("A", "B3", 30, 31)]}),
    case("follows_route", "Order Unmakeable has 1 drawing", {"more": [("Unmakeable", "M1", 30, 31)]}),
    case("follows_route", "Order W is not planned", {"stock": []}),
    case("follows_route", "has 0 drawing operations and 2 lots", {"draw A": []}),
    case("follows_route", "has 2 drawing operations", {"draw A": [("A", "M1", 2, 4), ("A", "M1", 4, 6)]}),
    case("waits_for_release", "before its release at 2026-11-09 08:00", {"draw A": [("A", "M1", 1, 5)]}),
    case("no_more_lots_than_spools", "4 lots", lots_of_a(*(("B1", 6 + 2 * n, 7.5 + 2 * n) for n in range(4)))),
    case("lots_hold_whole_spools", "3 customer spools, which 2 lots", {}, whole_spools=True),
    case(
        "no_more_lots_than_allowed",
        "3 lots, but max_lots is 2",
        lots_of_a(("B1", 6, 8), ("B1", 8, 10), ("B2", 6, 8)),
        max_lots=2,
    ),
    case(
        "changeovers_have_a_setter",
        "B3 at 2026-11-09 07:00, when its crew is not at work",
        {},
        crews=[{"size": 1, "days": "tue"}],
    ),
    case("one_spool_type", "S and T", {"draw A": [("A", "M1", 2, 6, "T")]}),
    case("weight_fits_spool", "puts 300.0 kg", lots_of_a(("B1", 6, 12))),
    case("weight_fits_spool", "holds 200 to 500 kg", a_on("U")),
    case("spool_type_is_known", "has no spool type", a_on(None)),
    case("spool_type_is_known", "X, which the snapshot does not list", {"by rates": [("R", "M3", 0, 1, "X")]}),
    case("machines_take_spool", "T, which B1 does not take", a_on("T")),
    case("enough_rollers", "needs 2 rollers, but B2 has 1", {"draw A": [("A", "M3", 2, 6)]}),
    case("drawn_before_bunched", "before its drawing ends", lots_of_a(("B1", 4, 7), ("B2", 6, 9))),
    case("drawn_before_bunched", "before 1/2 of it", lots_of_a(("B1", 3.9, 6.9), ("B2", 6, 9)), overlap=True),
    case("drawn_before_bunched", "before 2/2 of it", lots_of_a(("B1", 4, 7), ("B2", 5, 8)), overlap=True),
    case("stock_keeps_spool_type", "its wip_spool_type is S", {"stock": [("W", "B2", 1, 3, "T")]}),
    case("stock_keeps_lots", "in stock as 1", {"stock": [("W", "B2", 1, 2), ("W", "B2", 2, 3)]}),
    case("one_at_a_time", "before the machine is available", {"stock": [("W", "B2", 0, 2)]}),
    case("one_at_a_time", "before order W ends there", {"stock": [("W", "B2", 5, 7)]}),
    case("takes_its_time", "would end at 2026-11-09 09:00", {"stock": [("W", "B2", 1, 2.9)]}),
    case("takes_its_time", "would end at 2026-11-10 06:00", {"stock": [("W", "B1", 19, 21)]}),
    case("takes_its_time", "5 h of work and changeover", {"draw A": [("A", "M4", 2, 6)]}),
    case("takes_its_time", "2 h 30 min of work", {"pinned": [*SOUND["pinned"][:2], ("P", "B3", 1, 3)]}),
    case("takes_its_time", "its 1 h of work", {"by rates": [("R", "M3", 0, 0.5, None)]}),
    case("takes_its_time", "would end at 2026-11-10 01:00", {}, shifts=[{"machine": "B1", "end": "14:00"}]),
    case("pins_run_first", "pinned to B3, but", {"pinned": [*SOUND["pinned"][:2], ("P", "B1", 1, 3)]}),
    case("pins_run_first", "number 1 on M2", {"pinned": [("Q", "M2", 0, 1), ("P", "M2", 1, 2), ("P", "B3", 2, 4.5)]}),
    case(
        "pins_run_first",
        "A is pinned to M1",
        {"draw A": [("A", "M4", 2, 7)]} | lots_of_a(("B1", 7, 10), ("B2", 7, 10)),
        freeze_hours=3,
    ),
    case(
        "pinned_lot_keeps_split",
        "1 lot, not 2",
        {"pinned": [*SOUND["pinned"][:2], ("P", "B3", 1, 2.5), ("P", "B1", 1, 2)]},
    ),
    case(
        "pinned_lot_keeps_split",
        "stay on spool type S",
        {"pinned": [("P", "M2", 0, 1, "T"), ("Q", "M2", 1, 2), ("P", "B3", 1, 3.5, "T")]},
    ),
]


@pytest.mark.parametrize(("rule", "says", "parts", "settings"), BREACHES)
def test_a_breach_is_caught(tables, rule, says, parts, settings):
    breaches = audit(tables, changed(parts), Settings(**settings)).breaches
    assert [breach.rule for breach in breaches] == [rule]
    assert says in breaches[0].message


@pytest.fixture(scope="module")
def midweek():
    """A has a quarter of its second lot behind it. F is fixed, and takes an hour to change over to."""
    plant = Plant().spool("S", 1, 500).spool("T", 1, 500).drawer("M1", last_tinned=True).drawer("M2").down("M2", 3)
    plant.buncher("B1").buncher("B2", "L2").changeover("tinned", True, False, hours=1, cost=70)
    plant.order("A", {"M1": 2, "B1": 12, "B2": 12}, spool_count=3).order(
        "F", {"M1": 2, "M2": 2}, route="draw", tinned=False
    )
    plant.begun("A", "M1", -9, -7, lots=3, spool_type="S").begun("A", "B1", -7, -3).begun("A", "B1", -1, done_kg=25)
    return plant.in_force("F", "M1", 5, 8, None, fixed_start=True).tables()


RUNS, LAST, FIXED = ("A", "B1", 0, 3), ("A", "B2", 1, 5), ("F", "M1", 5, 8, None)
MIDWEEK_BREACHES = [
    case(["running_work_goes_on"], "must go on from 2026-11-09 06:00", [("A", "B1", 1, 4), LAST, FIXED]),
    case(["running_work_goes_on"], "must go on first on B1", [("A", "B2", 5, 9), LAST, FIXED]),
    case(["takes_its_time"], "its 3 h of work", [("A", "B1", 0, 4), LAST, FIXED]),
    case(["takes_its_time"], "3 h of work and changeover", [RUNS, LAST, ("F", "M1", 5, 7)]),
    case(["follows_route", "takes_its_time"], "was begun in 3 lots", [RUNS, FIXED]),
    case(["begun_keeps_spool_type"], "was begun on S", [(*RUNS, "T"), (*LAST, "T"), FIXED]),
    case(["carried_before_bunched"], "less than 2 h to carry it from L1", [RUNS, LAST, FIXED], transport_hours=2),
    case(["fixed_starts_are_kept"], "fixed to start on M1 at 2026-11-09 11:00", [RUNS, LAST, ("F", "M1", 0, 3)]),
    case(["fixed_starts_are_not_put_off"], "and could, but starts at", [RUNS, LAST, ("F", "M1", 6, 9)]),
    case(["fixed_starts_are_kept", "takes_its_time"], "fixed to start on M1", [RUNS, LAST, ("F", "M2", 2, 4)]),
]


@pytest.mark.parametrize(("broken", "says", "operations", "settings"), MIDWEEK_BREACHES)
def test_a_breach_is_caught_in_midweek(midweek, broken, says, operations, settings):
    breaches = audit(midweek, plan(*operations), Settings(**settings)).breaches
    assert [breach.rule for breach in breaches] == broken
    assert says in breaches[0].message


def test_what_has_begun_is_spent_and_counts_in_no_measure(midweek):
    verdict = audit(midweek, plan(RUNS, LAST, FIXED), Settings(transport_hours=1))
    assert verdict.breaches == ()
    # The last lot, 100 kg, is carried and has waited for an hour since as_of.
    expected = {"moves": 1, "finish_days": 8 / 24, "wip_tonne_days": 0.1 / 24, "changeover_hours": 1}
    assert {term: amount for term, amount in verdict.amounts.items() if amount} == pytest.approx(
        expected | {"changeover_cost": 70}
    )


def test_a_missing_time_is_caught(tables):
    blanked = changed({}).with_columns(pl.when(pl.col("order_id") != "Q").then("start"))
    assert [breach.rule for breach in audit(tables, blanked, Settings()).breaches] == [
        "times_are_given",
        "follows_route",
    ]


def test_another_count_than_the_fixed_lots_is_caught():
    plant = Plant().spool("S", 1, 500).drawer("M1").buncher("B1")
    fixed = plant.order("A", {"M1": 1, "B1": 2}, spool_count=2, fixed_lots=2).tables()
    (breach,) = audit(fixed, plan(("A", "M1", 0, 1), ("A", "B1", 1, 3)), Settings()).breaches
    assert breach.rule == "fixed_lots_are_kept"
    assert "1 lot, but its fixed_lots is 2" in breach.message


def test_every_rule_has_a_case():
    listed = [
        rules.ROUTE_RULE,
        *(rule for name in dir(rules) if name.endswith("_RULES") for rule in getattr(rules, name)),
    ]
    tried = {case.values[0] for case in BREACHES} | {case.values[0][0] for case in MIDWEEK_BREACHES}
    tried_apart = {"times_are_given", "paused_work_is_taken_up", "fixed_lots_are_kept"}
    assert {rule.__name__ for rule in listed} == tried | tried_apart


@pytest.mark.parametrize(
    ("parts", "settings"),
    [
        ({}, {}),
        ({"set aside": [("Faulty", "M1", 30, 31)]}, {}),
        ({"stock": [("W", "B1", 19, 24)]}, {}),
        (lots_of_a(("B1", 4, 7), ("B2", 6, 9)), {"overlap": True}),
        ({"stock": [("W", "B2", 1, 3 + 2 / 3600)]}, {}),
        # Sunday's night shift runs on until Monday 12:00, and then B2 works again from 12:00.
        ({}, {"shifts": [{"machine": "B2", "days": ["sun", "mon"], "start": "12:00", "end": "12:00"}]}),
    ],
)
def test_a_sound_plan_passes(tables, parts, settings):
    assert audit(tables, changed(parts), Settings(**settings)).breaches == ()


@pytest.mark.parametrize(
    ("spool_type", "broken"),
    [(None, []), ("S", []), ("T", ["machines_take_spool"]), ("X", ["spool_type_is_known", "machines_take_spool"])],
)
def test_stock_on_no_stated_spool_type_may_be_planned_on_any_that_its_bunchers_take(spool_type, broken):
    plant = Plant().spool("S", 1, 160).spool("T", 1, 500).drawer("M1").buncher("B1", takes=["S"])
    tables = plant.order("W", {"B1": 2}, route="bunch", wip_spool_type=None).tables()
    breaches = audit(tables, plan(("W", "B1", 0, 2, spool_type)), Settings()).breaches
    assert [breach.rule for breach in breaches] == broken


def test_only_a_warning_releases_a_pin(tables):
    moved = changed({"pinned": [*SOUND["pinned"][:2], ("P", "B1", 1, 3)]})
    silently = tables | {"derived.pins": tables["derived.pins"].filter(stage=1)}
    finding = {"severity": "warning", "check_name": "pin_released", "order_id": "P", "message": "", "remedy": ""}
    warning = pl.DataFrame([finding], tables["results.findings"].schema)
    assert len(audit(silently, moved, Settings()).breaches) == 1
    assert audit({**silently, "results.findings": warning}, moved, Settings()).breaches == ()


@pytest.mark.parametrize(
    ("misreading", "left"),
    [
        ({"share_left": 0.25}, [("A", "M1", 0, 1, None)]),
        ({"share_left": 1.0}, [("A", "M1", 0, 4, None)]),
        ({"state": pl.lit("finished")}, []),
    ],
    ids=["more done", "less done", "finished"],
)
def test_a_plan_that_follows_from_a_misread_confirmation_is_broken(misreading, left):
    tables = Plant().drawer("M1").order("A", {"M1": 4}, route="draw").begun("A", "M1", -1, done_kg=25).tables()
    sound = plan(("A", "M1", 0, 3, None))
    assert audit(tables, sound, Settings()).breaches == ()
    tables["derived.progress"] = tables["derived.progress"].with_columns(**misreading)
    breaches = audit(tables, plan(*left) if left else sound.clear(), Settings()).breaches
    assert [breach.rule for breach in breaches] == ["kilograms_balance"]


def test_the_rest_of_a_paused_lot_stays_on_its_buncher():
    plant = Plant().buncher("B1").buncher("B2").order("A", {"B1": 4, "B2": 4}, route="bunch", wip_lots=1)
    tables = plant.begun("A", "B1", -3, -2, done_kg=25).tables()
    assert audit(tables, plan(("A", "B1", 5, 8)), Settings()).breaches == ()
    rules = [breach.rule for breach in audit(tables, plan(("A", "B2", 0, 4)), Settings()).breaches]
    assert rules == ["kilograms_balance", "paused_work_is_taken_up"]
