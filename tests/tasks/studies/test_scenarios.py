import pytest
from support.planned import planned, quick_plant
from support.tiny import at
from wireplan.schemas.errors import InputError
from wireplan.schemas.scenarios import ScenarioFile
from wireplan.schemas.settings import Settings
from wireplan.schemas.settings.loading import load_toml
from wireplan.sql.database import RunDatabase
from wireplan.tasks.derive.feasibility import derive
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


def hours(tables):
    derive(tables := RunDatabase(tables), Settings())
    routings = tables["derived.routings"]
    return {row[:2]: row[2] for row in routings.select("order_id", "machine_id", "hours").rows()}


def test_the_base_plan_is_in_force_and_the_tables_keep_their_form(base, scenario):
    tables = apply_scenario(base, scenario('downtime = [{machine_id="M1", start=2026-11-10, end=2026-11-10T06:00:00}]'))
    columns = ("order_id", "machine_id", "start", "end")

    assert tables["clean.current_plan"].select(columns).equals(base["results.operations"].select(columns))
    assert tables["clean.downtime"].select("machine_id", "start", "end").rows() == [("M1", at(18), at(24))]
    assert all(frame.schema == base[name].schema for name, frame in tables.items())


@pytest.mark.parametrize(("text", "pinned"), [("", {"007", "R"}), ("freeze_hours = 0", {"R"})])
def test_a_scenario_may_thaw_frozen_work_but_pins_hold(base, scenario, text, pinned):
    assert set(apply_scenario(base, scenario(text))["clean.current_plan"].filter("pinned")["order_id"]) == pinned


def test_a_due_date_means_the_end_of_its_day_and_a_cancelled_order_is_gone(base, scenario):
    changes = 'orders = [{order_id=7, due=2026-11-09, priority=3}, {order_id="R", cancelled=true}]'
    tables = apply_scenario(base, scenario(changes))

    assert tables["clean.orders"].select("order_id", "due", "priority").rows() == [("007", at(18), 3)]
    assert set(tables["clean.current_plan"]["order_id"]) == {"007"}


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
    assert tables["clean.orders"].filter(order_id="like").select("tinned", "customer").row(0) == (True, "Meriç")


def test_fast_mode_and_a_speed_factor_shorten_run_times(base, scenario):
    machines = 'machines = [{machine_id="M2", mode="fast", speed_factor=2}, {machine_id="M1", speed_factor=4}]'
    before, after = hours(base), hours(apply_scenario(base, scenario(machines)))

    assert after == pytest.approx(before | {("R", "M2"): before["R", "M2"] / 4, ("007", "M1"): 0.5})


def test_rules_and_search_are_the_base_runs_unless_changed(base, scenario):
    changed = scenario("whole_spools = true\nweights = {late_hours = 100}")
    settings = scenario_settings(base, changed, Settings(weights={"moves": 77}))
    timed = scenario_settings(base, changed, Settings(seconds=2))

    assert (settings.overlap, settings.whole_spools, settings.seed, settings.iterations) == (True, True, 3, 200)
    assert (settings.weights.moves, settings.weights.late_hours) == (5, 100)
    assert (timed.seconds, timed.iterations) == (2, None)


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
        ('new_orders = [{order_id="7", like="R", due=2026-11-10}]', "there is an order `7` already"),
        ('new_orders = [{order_id="N", due=2026-11-10, spool_kg=5}]', "or give its diameter_mm, spool_count"),
        ('new_orders = [{order_id="N", like="R", due=2026-11-10, diameter_mm=1}]', "leave out `diameter_mm`"),
        ('machines = [{machine_id="M1", mode="fast"}]', "no fast speed for M1. Give its `speed_factor`"),
        ('machines = [{machine_id="B1", mode="fast"}]', "every order has its hours from routings"),
        ('shifts = [{location="L9"}]', "no location `L9`"),
        ('[[scenario]]\nname = "S"', '2 scenarios are named "S"'),
    ],
)
def test_a_faulty_scenario_is_refused_with_its_cause(base, scenario, text, message):
    with pytest.raises(InputError, match=message):
        apply_scenario(base, scenario(text))
