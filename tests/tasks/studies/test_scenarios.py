import re
import tomllib
from pathlib import Path

import pytest
from support.planned import planned, quick_plant, with_plan
from support.tiny import at, hours_of
from wireplan.flows.pipeline.planning import plan_week
from wireplan.schemas.errors import InputError
from wireplan.schemas.measures import CHANGED_ORDER_IN_A_REPLAN
from wireplan.schemas.scenarios import Scenario, ScenarioFile
from wireplan.schemas.settings import Settings
from wireplan.schemas.settings.loading import load_toml
from wireplan.sql.database import RunDatabase
from wireplan.tasks.derive.feasibility import derive
from wireplan.tasks.in_force.edits import with_overtime
from wireplan.tasks.studies.scenarios import apply_scenario, scenario_settings


@pytest.fixture(scope="module")
def base():
    """007 has routings. R is drawn by M2's rates, which are twice as quick in fast mode."""
    plant = (
        quick_plant(overlap=True, weights={"moves": 5}, seed=3, freeze_hours=5).drawer("M1").drawer("M2").buncher("B1")
    )
    plant.rate("M2", 100, mode="normal").rate("M2", 200, mode="fast").rate("B1", 50, mode="fast")
    plant.order("007", {"M1": (2, 1), "B1": 4}, spool_count=2, tinned=True, customer="Meriç")
    plant.order("R", route="draw", wire_count=7)
    return planned(plant.in_force("007", "M1", 0, 2).in_force("R", "M2", 9, 10, None, pinned=True))


@pytest.fixture
def scenario(tmp_path):
    def read(text):
        (tmp_path / "s.toml").write_text(f'[[scenario]]\nname = "S"\n{text}\n')
        return load_toml(tmp_path / "s.toml", ScenarioFile).scenario[0]

    return read


def replanned(base, scenario):
    return plan_week(apply_scenario(base, scenario), scenario_settings(base, scenario, Settings(workers=1)))


def hours(tables):
    derive(tables := RunDatabase(tables), Settings())
    routings = tables["derived.routings"]
    return {row[:2]: row[2] for row in routings.select("order_id", "machine_id", "hours").rows()}


def test_the_base_plan_is_in_force_and_the_tables_keep_their_form(base, scenario):
    tables = apply_scenario(base, scenario('downtime = [{machine_id="M1", start=2026-11-10, end=2026-11-10T06:00:00}]'))
    columns = ("order_id", "machine_id", "start", "end")

    assert tables["in_force.plan"].select(columns).equals(base["results.operations"].select(columns))
    assert tables["clean.downtime"].select("machine_id", "start", "end").rows() == [("M1", at(18), at(24))]
    assert all(frame.schema == base[name].schema for name, frame in tables.items() if name in base)


@pytest.mark.parametrize(("text", "pinned"), [("", {"007", "R"}), ("freeze_hours = 0", {"R"})])
def test_a_scenario_may_thaw_frozen_work_but_pins_hold(base, scenario, text, pinned):
    assert set(replanned(base, scenario(text))["derived.pins"]["order_id"]) == pinned


def test_a_due_date_means_the_end_of_its_day_and_a_cancelled_order_is_gone(base, scenario):
    changes = 'orders = [{order_id=7, due=2026-11-09, priority=3}, {order_id="R", cancelled=true}]'
    tables = apply_scenario(base, scenario(changes))

    assert tables["valid.orders"].select("order_id", "due", "priority").rows() == [("007", at(18), 3)]
    assert set(tables["in_force.plan"]["order_id"]) == {"007"}


def test_a_rush_order_takes_its_routings_from_its_like_its_own_list_or_the_rates(base, scenario):
    product = 'due=2026-11-10, route="draw", diameter_mm=0.2, wire_count=7, spool_count=1, spool_kg=100'
    orders = f"""new_orders = [
        {{order_id="like", like="007", due=2026-11-10, spool_count=6}},
        {{order_id="own", {product}, routings=[{{machine_id="M1", hours=9}}]}},
        {{order_id="rates", {product}}},
    ]"""
    tables = apply_scenario(base, scenario(orders))
    routed = hours(tables)

    assert (routed["like", "M1"], routed["like", "B1"], routed["own", "M1"]) == (6, 12, 9)
    assert routed["rates", "M2"] == routed["R", "M2"]
    assert tables["valid.orders"].filter(order_id="like").select("tinned", "customer").row(0) == (True, "Meriç")


def test_fast_mode_and_a_speed_factor_shorten_run_times(base, scenario):
    machines = 'machines = [{machine_id="M2", mode="fast", speed_factor=2}, {machine_id="M1", speed_factor=4}]'
    before = hours(apply_scenario(base, scenario("")))
    after = hours(apply_scenario(base, scenario(machines)))

    assert after == pytest.approx(before | {("R", "M2"): before["R", "M2"] / 4, ("007", "M1"): 0.5})


def test_rules_and_search_are_the_base_runs_unless_changed(base, scenario):
    changed = scenario("whole_spools = true\nweights = {late_hours = 100}")
    settings = scenario_settings(base, changed, Settings(weights={"moves": 77}))
    timed = scenario_settings(base, changed, Settings(seconds=2))

    assert (settings.overlap, settings.whole_spools, settings.seed, settings.iterations) == (True, True, 3, 200)
    assert (settings.weights.moves, settings.weights.late_hours) == (5, 100)
    assert (timed.seconds, timed.iterations) == (2, None)


def test_goal_limits_and_calendar_are_inherited_and_overtime_adds_up(scenario):
    rules = {"goal": "balanced", "transport_hours": 2, "safety_hours": 3, "timezone": "Europe/Istanbul"}
    plant = quick_plant(**rules, limits={"moves": 9}, shifts=[{"days": ["mon"]}]).overtime(20, 21)
    base = planned(plant.drawer("M1").order("A", {"M1": 1}, route="draw"))
    changed = scenario('overtime = [{days=["sun"]}]\nlimits = {late_orders = 4}')
    settings = scenario_settings(base, changed, Settings())

    assert settings.model_dump(include=set(rules)) == rules
    assert (settings.limits.moves, settings.limits.late_orders) == (9, 4)
    overtime = with_overtime(settings, apply_scenario(base, changed)).overtime
    assert overtime == (*plant.settings.overtime, changed.overtime[0].setting)
    assert settings.weights.changed_orders == CHANGED_ORDER_IN_A_REPLAN


@pytest.mark.parametrize(("first", "then"), [("cost", "balanced"), ("balanced", "cost")])
def test_another_goal_brings_its_weights_but_the_users_own_stay(scenario, first, then):
    base = planned(quick_plant(goal=first, weights={"moves": 5}).drawer("M1").order("A", {"M1": 1}, route="draw"))
    by_flag = scenario_settings(base, scenario(""), Settings(goal=then))
    by_scenario = scenario_settings(base, scenario(f'goal = "{then}"'), Settings(goal=first))

    expected = Settings(goal=then, weights={"moves": 5}).for_a_replan().weights
    assert dict(by_flag.weights) == dict(by_scenario.weights) == dict(expected)


def test_the_snapshots_plan_stays_the_one_to_beat_through_scenarios_of_scenarios(base, scenario):
    first = replanned(base, scenario(""))
    assert first["results.goal"]["is_replan"].item()
    assert apply_scenario(first, scenario(""))["clean.snapshot_plan"].equals(base["clean.current_plan"])


@pytest.mark.parametrize(("goal", "machine_id"), [("cost", "M2"), ("balanced", "M1")])
def test_under_balanced_an_order_moves_only_if_that_earns_its_price(scenario, goal, machine_id):
    """A quicker M2 would save one late hour."""
    base = planned(quick_plant(goal=goal).drawer("M1").drawer("M2").order("A", {"M1": 5, "M2": 8}, route="draw", due=1))
    tables = replanned(base, scenario('machines = [{machine_id="M2", speed_factor=2}]'))
    assert tables["results.operations"]["machine_id"].item() == machine_id


def test_sunday_work_brings_an_order_forward(scenario):
    plant = quick_plant(shifts=[{"days": ["mon"]}]).drawer("M1").order("A", {"M1": 2}, route="draw", release=100)
    ends = [
        hours_of(replanned(planned(plant), scenario(text))["results.orders"]["end"].item())
        for text in ("", 'overtime = [{days=["sun"], start="06:00", end="14:00"}]')
    ]
    assert ends == [7 * 24 - 6 + 2, 6 * 24 + 2]


@pytest.mark.parametrize(("text", "machine_id"), [("", "M1"), ('overtime = [{machine="M1", days=["tue"]}]', "M2")])
def test_a_small_gain_changes_a_plan_only_where_there_is_news(scenario, text, machine_id):
    """A is hopelessly late, and waits out M1's Tuesday. M2 would save B's move: next to nothing beside that."""
    shifts = [{"machine": "M1", "days": ["mon", "wed"]}]
    plant = quick_plant(goal="balanced", shifts=shifts, weights={"changed_orders": 1}).drawer("M1").drawer("M2", "L2")
    plant.buncher("B1", "L2").order("A", {"M1": 20}, route="draw", due=-5000).order("B", {"M1": 1, "M2": 1, "B1": 1})
    plant.in_force("B", "M1", 0, 1).in_force("B", "B1", 1, 2).in_force("A", "M1", 1, 45, None)
    base = planned(plant)
    base["results.operations"] = with_plan(base, final=base["clean.current_plan"])["results.operations"]
    assert replanned(base, scenario(text))["results.orders"]["drawing_machine_id"][1] == machine_id


def test_a_plant_that_stops_for_good_sets_its_orders_aside(base, scenario):
    tables = replanned(base, scenario('downtime = [{machine_id="all", end=9999-12-31}]'))
    assert set(tables["results.orders"]["status"]) == {"set_aside"}


@pytest.mark.parametrize(
    ("change", "operation"),
    [
        ('order_id="007"', ("007", "M1")),
        ('order_id="007", machine_id="B1"', ("007", "B1")),
        ('order_id="N", machine_id="M1"', ("N", "M1")),
    ],
)
def test_a_fixed_start_holds_in_later_scenarios_until_it_is_freed(base, scenario, change, operation):
    def start(tables):
        order_id, machine_id = operation
        return hours_of(tables["results.operations"].filter(order_id=order_id, machine_id=machine_id)["start"].max())

    new = 'new_orders = [{order_id="N", like="007", due=2026-11-09}]'
    fixed = replanned(base, scenario(f"{new}\norders = [{{{change}, fixed_start=2026-11-11T06:00:00}}]"))
    freed = scenario(f'orders = [{{order_id="{operation[0]}", fixed_start=false}}]')

    assert at(48) in fixed["derived.fixed_starts"]["start"]
    assert start(fixed) == start(replanned(fixed, scenario(""))) == 48
    assert start(replanned(fixed, freed)) < 48


def test_an_order_that_must_be_on_time_goes_first(scenario):
    plant = quick_plant().drawer("M1").order("A", {"M1": 2}, route="draw", due=2, priority=9)
    base = planned(plant.order("B", {"M1": 2}, route="draw", due=2))
    tables = replanned(base, scenario('orders = [{order_id="B", must_be_on_time=true}]'))
    assert [run["results.orders"].filter(status="late")["order_id"].item() for run in (base, tables)] == ["B", "A"]


def test_running_work_goes_on_unless_its_order_is_cancelled(scenario):
    plant = quick_plant().drawer("M1").order("A", {"M1": 8}, route="draw").order("B", {"M1": 1}, route="draw", due=1)
    base = planned(plant.begun("A", "M1", -2))
    ends = [
        replanned(base, scenario(text))["results.operations"]["end"].to_list()
        for text in ("", 'orders = [{order_id="A", cancelled=true}]')
    ]
    assert ends == [[at(6), at(7)], [at(1)]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("downtme = []", r"s.toml, line 3: .*Did you mean `downtime`"),
        ('downtime = [{machine_id="M1", start=2026-11-10, end=2026-11-10}]', "an `end` after the `start`"),
        ('downtime = [{machine_id="M1", start=2025-11-10, end=2025-11-11}]', "before the plan begins"),
        ('downtime = [{machine_id="M11", start=2026-11-10, end=2026-11-11}]', "no machine `M11`. Did you mean `M1`"),
        ('orders = [{order_id="007", due=20261110}]', "line 3: .*as 2026-11-09"),
        ('orders = [{order_id="007", due=2026-11-10T06:00:00Z}]', "with no zone"),
        ('orders = [{order_id="007", due=2206-11-10}]', "Check the year"),
        ('orders = [{order_id="Q"}, {order_id="Z"}]', "no order `Q`.*\n.*no order `Z`"),
        ('new_orders = [{order_id="7", like="R", due=2026-11-10}]', "there is an order `007` already"),
        ('new_orders = [{order_id="N", due=2026-11-10, spool_kg=5}]', "or give its diameter_mm, spool_count"),
        ('new_orders = [{order_id="N", like="R", due=2026-11-10, diameter_mm=1}]', "leave out `diameter_mm`"),
        ('machines = [{machine_id="M1", mode="fast"}]', "no fast speed for M1. Give its `speed_factor`"),
        ('machines = [{machine_id="B1", mode="fast"}]', "every order has its hours from routings"),
        ("downtime = [{start=2026-11-10}]", 'or write machine_id = "all"'),
        ('downtime = [{machine_id="M1", location="L9"}]', "no location `L9`"),
        ('lift_downtime = [{machine_id="all"}]', "no downtime to lift.*add `overtime`"),
        ('overtime = [{machine="M9", days=["sun"]}]', "no machine `M9`"),
        ("overtime = [{start=2026-11-01, end=2026-11-02}]", "before the plan begins"),
        ('orders = [{order_id="R", fixed_start=true}]', "line 3: .*as 2026-11-09"),
        ('orders = [{order_id="R", fixed_start=2026-11-09}]', "A date alone means 00:00"),
        ('orders = [{order_id="R", fixed_start=2026-11-10, machine_id="B1"}]', "no operation of order `R`"),
        ('orders = [{order_id="R", machine_id="M1"}]', "give that time too"),
        ('new_orders = [{order_id="N", like="R", must_be_on_time=true}]', "needs a `due`"),
        ('edits = [{verb="new_order", order_id="N", like="R"}]', "give it a `due`, or .* `new_orders`"),
        ('shifts = [{location="L9"}]', "no location `L9`"),
        ('[[scenario]]\nname = "S"', '2 scenarios are named "S"'),
    ],
)
def test_a_faulty_scenario_is_refused_with_its_cause(base, scenario, text, message):
    with pytest.raises(InputError, match=message):
        apply_scenario(base, scenario(text))


@pytest.mark.parametrize(("tolerance", "done_kg", "state"), [(0, 97, "paused"), (0.2, 85, "finished")])
def test_work_is_as_done_as_in_the_base_run(tolerance, done_kg, state):
    plant = quick_plant(inputs={"done_tolerance": tolerance, "stale_after_days": 0}).drawer("M1").buncher("B1")
    base = planned(plant.order("A", {"M1": 4, "B1": 4}).begun("A", "M1", -5, -1, done_kg=done_kg))
    same = Scenario(name="Same")

    run = plan_week(apply_scenario(base, same), scenario_settings(base, same, Settings(workers=1)))

    assert run["derived.progress"]["state"].to_list() == base["derived.progress"]["state"].to_list() == [state]


def test_the_documented_scenarios_are_valid():
    page = (Path(__file__).parents[3] / "docs" / "scenarios.md").read_text(encoding="utf-8")
    files = [ScenarioFile(**tomllib.loads(text)) for text in re.findall(r"```toml\n(.*?)```", page, re.DOTALL)]
    assert files
    assert all(f"`{key}`" in page for key in Scenario.model_fields)
