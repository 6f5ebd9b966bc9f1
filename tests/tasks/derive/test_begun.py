"""Work that has begun: what is left of it, and what becomes of untidy confirmations."""

import pytest
from support.snapshots import read
from support.tiny import Plant, hours_of
from wireplan.sql.database import RunDatabase
from wireplan.tasks.derive.feasibility import derive
from wireplan.tasks.in_force.from_run import AS_INPUT


def shop(**settings):
    return Plant(**settings).drawer("M1").drawer("M2").buncher("B1").buncher("B2")


def begun(tables, order_id, *columns):
    rows = tables["derived.progress"].filter(order_id=order_id).select(columns or ("machine_id", "state", "end")).rows()
    return [tuple(hours_of(cell) if hasattr(cell, "hour") else cell for cell in row) for row in rows]


def checks(tables, order_id):
    findings = tables["results.findings"]
    return sorted(findings.filter(findings["order_id"].eq_missing(order_id))["check_name"])


@pytest.fixture(scope="module")
def untidy():
    """One order for each kind of confirmation. Each has machines of its own, named after it."""
    plant = Plant().spool("Big", 150, 400).spool("S", 40, 120)

    def order(name, machines, routed=None, **columns):
        for machine_id in machines:
            (plant.drawer if machine_id.startswith("M") else plant.buncher)(machine_id)
        plant.order(name, routed or dict.fromkeys(machines, 10), **columns)

    order("Weighed", ["M1"], route="draw", release=50)
    plant.begun("Weighed", "M1", -1, done_kg=75)
    order("Timed", ["M2"], route="draw")
    plant.begun("Timed", "M2", -6).down("M2", -4, -2).down("M2", 1, 4)
    order("Followed", ["M3"], route="draw")
    plant.begun("Followed", "M3", -9).begun("Gone", "M3", -2)
    order("Overdone", ["M4"], route="draw")
    plant.begun("Overdone", "M4", -1, done_kg=500)
    order("Unrouted", ["M5", "M6"], {"M5": 8}, route="draw")
    plant.begun("Unrouted", "M6", -2)
    order("Unspooled", ["M7", "B7"], spool_count=6)
    plant.begun("Unspooled", "M7", -10, -1)
    order("Planned", ["M8", "B8"], spool_count=6)
    plant.begun("Planned", "M8", -10, -1).in_force("Planned", "M8", -10, 0).in_force("Planned", "B8", 0, 10)
    order("Undrawn", ["M9", "B9"], spool_count=2)
    plant.begun("Undrawn", "B9", -1, lots=2, spool_type="S")
    order("Shortened", ["B10"], route="bunch", wip_lots=1)
    plant.begun("Shortened", "B10", -30, -20, lots=2)
    order("Cut", ["M11", "M12", "M13"], {"M11": 10, "M12": 2, "M13": 20}, route="draw")
    plant.begun("Cut", "M11", -5, done_kg=50).down("M11", 1)
    plant.order("Ahead", {"M12": 10}, route="draw").begun("Ahead", "M12", -7)
    order("Stranded", ["M14"], route="draw")
    plant.begun("Stranded", "M14", -5).down("M14", -1)
    order("Twice", ["M15", "B15", "B16"], spool_count=2)
    plant.begun("Twice", "M15", -20, -10, lots=1, spool_type="S").begun("Twice", "B15", -9, -4).begun(
        "Twice", "B16", -1
    )
    order("Ended", ["M17"], route="draw")
    plant.begun("Ended", "M17", -1, -3).begun("Ended", "M99", -8)
    return plant.tables(), plant.settings


@pytest.mark.parametrize(
    ("order_id", "operations", "findings"),
    [
        ("Weighed", [("M1", "running", 2.5)], []),
        # Up for 4 of the last 6 hours, so 6 are left, and a stop of 3 is to come.
        ("Timed", [("M2", "running", 9)], []),
        ("Followed", [("M3", "paused", None)], ["unconfirmed_end"]),
        ("Gone", [], ["unknown_order"]),
        ("Overdone", [("M4", "running", 1 / 3600)], ["more_than_ordered"]),
        ("Unrouted", [("M6", "running", 6)], ["begun_without_routing"]),
        ("Undrawn", [("M9", "finished", -1), ("B9", "running", 4)], ["unconfirmed_drawing"]),
        ("Shortened", [], ["shortened_already"]),
        # M12 is busy for 3 hours and then needs 1; M13 is free, but needs 10.
        ("Cut", [("M12", "resumed", 4)], ["resumed_elsewhere"]),
        ("Stranded", [("M14", "stranded", None)], ["unmakeable"]),
        # Its one lot has had 5 hours on B15 and 1 on B16, of 10.
        ("Twice", [("M15", "finished", -10), ("B16", "running", 4)], []),
        ("Ended", [("M17", "finished", -1)], ["times_reversed", "unknown_machine"]),
    ],
)
def test_the_floors_word_wins(untidy, order_id, operations, findings):
    assert (begun(untidy[0], order_id), checks(untidy[0], order_id)) == (operations, findings)


def test_blank_spooling_comes_from_the_plan_in_force_or_is_chosen_to_fit(untidy):
    tables, _ = untidy
    assert begun(tables, "Planned", "lots", "spool_type") == [(1, "S")]  # Though S holds no 600 kg.
    assert begun(tables, "Unspooled", "lots", "spool_type") == [(2, "Big")]
    assert (checks(tables, "Planned"), checks(tables, "Unspooled")) == ([], ["spooling_assumed"])


def test_a_done_order_is_neither_planned_nor_set_aside(untidy):
    tables, _ = untidy
    assert tables["derived.begun_orders"].filter("is_done")["order_id"].to_list() == ["Ended"]
    assert "Ended" not in set(tables["derived.due_bounds"]["order_id"])
    assert tables["results.set_aside_orders"]["order_id"].to_list() == ["Stranded"]


def test_deriving_changes_no_earlier_table_but_the_findings(tmp_path):
    plant = Plant().drawer("M1").drawer("M2").order("A", {"M1": 4}, route="draw").begun("A", "M2", -1)
    validated = read(plant.write(tmp_path), plant.settings)
    derive(tables := RunDatabase(validated), plant.settings)
    assert [name for name, rows in validated.items() if not tables[name].equals(rows)] == ["results.findings"]
    assert [tables[f"{layer}.routings"].height for layer in ("valid", "clean")] == [1, 2]
    assert [tables[f"{layer}.progress"]["done_kg"].item() for layer in ("valid", "clean")] == [None, 25]


def test_deriving_again_changes_nothing(untidy):
    tables, settings = untidy
    derive(
        again := RunDatabase({**tables, **{new: tables[old] for old, new in AS_INPUT.items() if old in tables}}),
        settings,
    )
    for name in ("clean.progress", "clean.routings", "derived.progress", "derived.combinations", "results.findings"):
        assert sorted(again[name].rows(), key=str) == sorted(tables[name].rows(), key=str), name


def unconfirmed(**settings):
    plant = shop(**settings).drawer("M3").buncher("B3")
    plant.order("Whole", {"M1": 10}, route="draw").in_force("Whole", "M1", -8, 2)
    plant.order("Shortened", {"M2": 2}, route="draw").in_force("Shortened", "M2", -8, 2)
    plant.order("Overdue", {"M3": 10, "B3": 5}).in_force("Overdue", "M3", -72, -62).in_force("Overdue", "B3", -62, -57)
    for name, hours, buncher in (("Stock", 10, "B1"), ("Less stock", 5, "B2")):
        plant.order(name, {buncher: hours}, route="bunch", spool_count=2)
        plant.in_force(name, buncher, -9, -4).in_force(name, buncher, -4, 1)
    return plant.tables()


def test_a_plan_that_has_begun_with_no_progress_table_gets_one_warning():
    tables = unconfirmed()
    (message,) = tables["results.findings"].filter(table_name="current_plan")["message"]
    assert "starts 8 operations before as_of, but there is no progress table" in message
    assert tables["derived.progress"].is_empty()


def test_on_schedule_takes_the_plan_at_its_word_and_subtracts_nothing_twice():
    tables = unconfirmed(on_schedule=True)
    assert begun(tables, "Whole") == [("M1", "running", 2)]
    assert begun(tables, "Shortened") == [("M2", "running", 2)]
    assert begun(tables, "Stock") == [("B1", "finished", -4), ("B1", "running", 1)]
    assert begun(tables, "Less stock") == [("B2", "running", 1)]
    assert begun(tables, "Overdue") == [("M3", "finished", -62)]
    assert tables["results.findings"].filter(table_name="current_plan")["check_name", "order_id"].rows() == [
        ("still_open", "Overdue")
    ]
