from datetime import datetime
from random import Random

import pytest
from pydantic import ValidationError
from support.planned import planned, quick_plant
from support.random_plant import random_plant
from support.solving import solve
from support.tiny import NO_END, Plant, at, hours_of
from wireplan.schemas.errors import InputError
from wireplan.schemas.settings import Settings
from wireplan.tasks.audit import audit
from wireplan.tasks.audit.uptime import uptimes
from wireplan.tasks.derive.calendar import stops_since
from wireplan.tasks.validate import enforce

WEEKDAYS = {"days": ["mon", "tue", "wed", "thu", "fri"], "start": "06:00", "end": "22:00"}
SATURDAY = {"days": ["sat"], "start": "06:00", "end": "14:00"}


def stops(tables, machine_id, until=168):
    rows = tables["derived.downtime"].filter(machine_id=machine_id)["start", "end"].rows()
    return [(hours_of(start), hours_of(end)) for start, end in rows if start < at(until)]


def warnings(tables, check_name):
    return tables["results.findings"].filter(check_name=check_name)["message", "remedy"].rows()


def set_aside(tables):
    return {row[0]: row[1:] for row in tables["derived.unmakeable_orders"]["order_id", "reason", "remedy"].rows()}


def planned_times(plant):
    tables = plant.tables()
    plan = solve(tables, plant.settings, "sequential").plan()
    assert audit(tables, plan, plant.settings).breaches == ()
    return {order_id: (str(start), str(end)) for order_id, start, end in plan["order_id", "start", "end"].rows()}


def test_overtime_adds_to_the_shifts_and_downtime_wins():
    plant = Plant(shifts=[WEEKDAYS], overtime=[SATURDAY | {"location": "L2"}])
    plant.drawer("M1").drawer("M2", "L2").order("A", {"M1": 1}, route="draw")
    tables = plant.overtime(16, 20, machine="M1").overtime(39, 42).down("M1", 17, 18).tables()
    assert stops(tables, "M1", until=48) == [(17, 18), (20, 24), (42, 48)]
    assert stops(tables, "M1")[-1] == (112, 168)
    assert stops(tables, "M2") == [(16, 24), (42, 48), (64, 72), (88, 96), (112, 120), (128, 168)]
    assert stops(tables, "M2", until=336)[-1] == (296, 336)
    assert warnings(tables, "shifts_replaced") == warnings(tables, "idle_overtime") == []


def test_a_shift_that_was_meant_as_overtime_gets_a_warning():
    shifts = [WEEKDAYS, SATURDAY | {"machine": "M1"}, WEEKDAYS | {"machine": "M2", "end": "14:00"}]
    tables = Plant(shifts=shifts).drawer("M1").drawer("M2").order("A", {"M1": 1}, route="draw").tables()
    [(message, remedy)] = warnings(tables, "shifts_replaced")
    assert "M1" in message
    assert "80 hours a week become 8" in message
    assert "[[overtime]]" in remedy


def test_overtime_that_can_do_nothing_is_named():
    plant = Plant().drawer("M1").order("A", {"M1": 1}, route="draw").down("M1", 0, 8).overtime(0, 8)
    assert len(warnings(plant.tables(), "idle_overtime")) == 1
    with pytest.raises(InputError, match=r"Overtime in the settings is for a machine_id .* `M9`"):
        plant.overtime(0, 8, machine="M9").tables()


@pytest.mark.parametrize(
    "overtime",
    [
        {},
        {"start": "06:00", "end": "14:00"},
        {"start": "2026-11-14T06:00", "end": "14:00"},
        {"start": "2026-11-14", "end": "2026-11-14"},
        {"start": "2026-11-14T06:00Z", "end": "2026-11-14T14:00Z"},
        SATURDAY | {"machine": "M1", "location": "L1"},
    ],
)
def test_overtime_with_no_plain_meaning_is_refused(overtime):
    with pytest.raises(ValidationError):
        Settings(overtime=[overtime])


def test_overtime_is_read_back_from_a_stored_run():
    settings = Settings(overtime=[SATURDAY, {"start": at(0), "end": "2026-11-10"}])
    assert Settings.model_validate_json(settings.model_dump_json()).overtime == settings.overtime


def test_machines_out_of_service_lose_their_work():
    plant = Plant().drawer("M1").drawer("M2").drawer("M3", available_from=NO_END).down("M2", -900)
    tables = plant.order("A", {"M1": 4, "M2": 1, "M3": 1}, route="draw").order("B", {"M2": 4}, route="draw").tables()
    assert tables["derived.routings"]["order_id", "machine_id"].rows() == [("A", "M1")]
    assert set_aside(tables)["B"][0] == "no drawing machine can run it: M2 is out of service"
    assert stops(tables, "M2") == stops(tables, "M3") == [(0, hours_of(NO_END))]


def test_a_machines_last_hours_go_by_due_date():
    plant = Plant().drawer("M1").down("M1", 2, 4).down("M1", 12)  # 10 hours are left
    for order_id, hours, columns in [
        ("A", 11, {}),
        ("B", 6, {}),
        ("C", 4, {}),
        ("D", 1, {}),
        ("E", 1, {"release": 12}),
    ]:
        plant.order(order_id, {"M1": hours}, route="draw", due=20 + ord(order_id), **columns)
    lost = set_aside(plant.tables())
    assert list(lost) == ["A", "D", "E"]
    assert "before it goes out of service at 2026-11-09 18:00:00" in lost["D"][0]
    assert max(end for _, end in planned_times(plant).values()) == "2026-11-09 18:00:00"


def test_a_bunchers_last_hours_begin_after_the_drawing():
    plant = Plant().drawer("M1").buncher("B1", changeover_hours=1).down("B1", 10)
    assert list(set_aside(plant.order("A", {"M1": 6, "B1": 3.5}).order("B", {"M1": 6, "B1": 3}).tables())) == ["A"]


def test_an_order_that_only_a_retired_buncher_fits_names_it():
    plant = Plant().drawer("M1").buncher("B1").buncher("B2", rollers=3).down("B2", 0)
    reason, _ = set_aside(plant.order("A", {"M1": (1, 3), "B1": 1, "B2": 1}).tables())["A"]
    assert reason == "it needs 3 rollers, and none of its bunchers has more than 1; B2 is out of service"


def test_no_work_starts_between_two_holidays():
    plant = Plant().drawer("M1").order("A", {"M1": 10}, route="draw")
    for day, last_moment in [(9, "23:59:59"), (10, "23:59"), (11, "05:59:59")]:
        plant.down("M1", f"2026-11-{day:02} 00:00", f"2026-11-{day:02} {last_moment}")
    assert planned_times(plant) == {"A": ("2026-11-11 06:00:00", "2026-11-11 16:00:00")}


@pytest.mark.parametrize(
    ("as_of", "ends"),
    [
        (datetime(2026, 3, 28, 22), ["2026-03-29 03:30:00", "2026-03-29 07:00:00"]),
        (datetime(2026, 10, 24, 22), ["2026-10-25 02:30:00", "2026-10-25 06:00:00"]),
    ],
)
def test_springs_missing_hour_is_a_stop_and_autumns_counts_once(as_of, ends):
    plant = Plant(timezone="Europe/Berlin", as_of=as_of).drawer("M1")
    plant.order("A", {"M1": 4.5}, route="draw", due=as_of).order("B", {"M1": 3.5}, route="draw", release=ends[0])
    assert sorted(end for _, end in planned_times(plant).values()) == ends


def test_stops_before_as_of_are_found_for_begun_work():
    plant = Plant(shifts=[WEEKDAYS]).drawer("M1").order("A", {"M1": 1}, route="draw").overtime(-48, -40)
    earlier = {"derived.downtime": stops_since(plant.tables(), plant.settings, at(-60))}
    assert stops(earlier, "M1", until=0) == [(-56, -48), (-40, 0)]


@pytest.mark.parametrize(("seed", "timezone"), [(1, "Europe/Berlin"), (2, "America/Havana"), (3, "America/Nuuk")])
def test_the_audit_and_the_sql_agree_on_up_time(seed, timezone):
    rules = ["downtime", "shifts", "overtime", "endless_stops"]
    shifts = [WEEKDAYS, {"location": "L1", "start": "20:00", "end": "05:00"}]
    plant = random_plant(seed, 2, rules, timezone=timezone, calendar_days=200, shifts=shifts)
    tables, rng = plant.overtime(3000, 3500).tables(), Random(seed)
    assert tables["clean.clock_changes"].height == 1
    for machine_id, uptime in uptimes(tables, plant.settings).items():
        down = stops(tables, machine_id, until=5000)
        for until in [4800, *(rng.randrange(200) / 2 for _ in range(10))]:
            stopped = sum(min(end, until) - start for start, end in down if start < until)
            assert uptime.seconds(at(0), at(until)) == pytest.approx(3600 * (until - stopped), abs=0.1)


@pytest.mark.parametrize(("speed", "diameter_mm"), [(0.001, 0.2), (1e-12, 0.2), (1e-307, 0.2), (1000, 0.00002)])
def test_absurd_hours_from_rates_set_the_order_aside(speed, diameter_mm):
    plant = Plant().drawer("M1").rate("M1", speed, min_diameter_mm=0)
    reason, remedy = set_aside(plant.order("A", route="draw", wire_count=1, diameter_mm=diameter_mm).tables())["A"]
    assert "hours at its rate, past the limit" in reason
    assert "units" in remedy


def test_one_odd_rate_is_named_and_costs_no_order():
    plant = Plant().order("A", route="draw", wire_count=1)
    for number, speed in enumerate([1000, 1100, 1200, 1.2, 1e-9], 1):
        plant.drawer(f"M{number}").rate(f"M{number}", speed)
    tables = plant.tables()
    assert tables["results.findings"].filter(check_name="unusual_rate")["line"].to_list() == [5, 6]
    assert sorted(tables["derived.routings"]["machine_id"]) == ["M1", "M2", "M3", "M4"]


def test_a_plant_of_rates_is_not_told_to_add_a_routing():
    plant = Plant().drawer("M1", channels=8).buncher("B1").rate("M1", 1000).rate("B1", 100)
    lost = set_aside(plant.order("A").order("B", wire_count=7, diameter_mm=2).order("C", wire_count=19).tables())
    assert [remedy for _, remedy in lost.values()] == [
        "Give its wire_count, which rates need.",
        "Check its diameter_mm, wire_count and tinned, or add a band for them to machine_rates.",
        "Add a band in machine_rates for a buncher with enough rollers.",
    ]


def test_a_breakdown_stops_the_run_only_if_it_leaves_nothing_to_plan():
    plant = Plant(max_set_aside_share=0.05).drawer("M1").drawer("M2").down("M2", 0).order("A", {"M2": 1}, route="draw")
    with pytest.raises(InputError, match="M2 is out of service"):
        enforce(plant.tables(), plant.settings)
    enforce(tables := plant.order("B", {"M1": 1}, route="draw").tables(), plant.settings)
    assert list(set_aside(tables)) == ["A"]


@pytest.mark.parametrize("solver", ["joint", "sequential", "due_date"])
def test_orders_that_changeovers_leave_no_last_hours_for_are_set_aside(solver):
    """M1's ten hours would hold five orders, but with an hour between them they hold three."""
    plant = quick_plant(solver=solver).drawer("M1", changeover_hours=1).buncher("B1").down("M1", 10)
    for number in range(6):
        plant.order(f"O{number}", {"M1": 2, "B1": 1}, diameter_mm=0.2 + number / 100, due=10 + number)
    reasons = planned(plant)["results.orders"]["set_aside_reason"]
    assert reasons.null_count() == 3
    assert reasons.drop_nulls().str.contains("M1 has no time for it before it goes out of service").all()
