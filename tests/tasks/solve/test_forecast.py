"""The forecast, against chances that can be worked out by hand, and what it learns from the floor."""

import math
from datetime import timedelta
from statistics import NormalDist

import numpy as np
import polars as pl
import pytest
from support.framed import framed
from support.planned import planned, quick_plant
from support.random_plant import random_plant
from support.tiny import Plant, at
from wireplan.schemas.settings.forecast import ForecastSettings
from wireplan.solver.core.measures import ends_of
from wireplan.solver.forecast import Noise, outlook_of
from wireplan.tasks.derive.run_times import run_times
from wireplan.tasks.solve.forecast import forecast, running_work
from wireplan.tasks.solve.noise import learn_noise

NO_BREAKDOWNS = {"days_between_breakdowns": 1e6}
SAMPLING_ERROR = 0.04


def outlook(plant):
    case = framed(plant)
    return forecast(case.planning, case.start, case.brief.noise, 0.9).row(0, named=True)


def test_slow_runs_are_lognormal():
    plant = Plant(forecast=NO_BREAKDOWNS | {"run_time_spread": 0.2}).drawer("M1")
    row = outlook(plant.order("A", {"M1": 100}, route="draw", due=110))
    assert row["on_time_chance"] == pytest.approx(NormalDist(0, 0.2).cdf(math.log(1.1)), abs=SAMPLING_ERROR)
    assert abs(row["likely_end"] - at(100 * math.exp(NormalDist(0, 0.2).inv_cdf(0.9)))) < timedelta(hours=4)
    assert (row["risk"], row["risk_machine_id"]) == ("slow_runs", "M1")


@pytest.mark.parametrize("is_running", [False, True])
def test_an_order_with_no_margin_is_on_time_if_its_machine_does_not_break_down(is_running):
    plant = Plant(forecast={"run_time_spread": 0, "days_between_breakdowns": 10}).drawer("M1")
    plant.order("A", {"M1": 200 if is_running else 100}, route="draw", due=100)
    row = outlook(plant.begun("A", "M1", -100, done_kg=50) if is_running else plant)
    assert row["on_time_chance"] == pytest.approx(math.exp(-100 / 240), abs=SAMPLING_ERROR)
    assert (row["risk"], row["risk_machine_id"]) == ("breakdown", "M1")


def test_a_margin_is_working_time():
    plant = Plant(forecast=NO_BREAKDOWNS).drawer("M1").down("M1", 10.25, 60)
    row = outlook(plant.order("A", {"M1": 10}, route="draw", due=60))
    assert row["spare_working_hours"] == 0.25
    assert row["on_time_chance"] == pytest.approx(NormalDist(0, 0.12).cdf(math.log(1.025)), abs=SAMPLING_ERROR)


@pytest.mark.parametrize("seed", range(4))
def test_with_no_noise_it_is_the_timetable(seed):
    case = framed(random_plant(seed, orders=15))
    quiet = Noise(0.0, np.ones(len(case.problem.machines)), 1e15, 0.0)
    found = outlook_of(case.problem, case.start, running_work(case.planning), quiet, 0.9)
    assert found.likely_end.tolist() == ends_of(case.problem, case.start).tolist()


def learned(slowness_by_machine, **settings):
    rows = [
        (f"O{number}", machine_id, at(number), 10.0, 10 * math.exp(slowness))
        for machine_id, slownesses in slowness_by_machine.items()
        for number, slowness in enumerate(slownesses)
    ]
    runs = pl.DataFrame(rows, ["order_id", "machine_id", "end", "routed_hours", "up_hours"], orient="row")
    machines = pl.DataFrame({"machine_id": list(slowness_by_machine), "stage": 1})
    return learn_noise(runs, machines, ForecastSettings(**settings))[0]


def test_it_learns_the_spread_and_a_slow_machine_and_is_not_misled_by_a_breakdown():
    random = np.random.default_rng(0)
    history = {f"M{number}": random.normal(0, 0.04, 30) for number in range(20)}
    history["M0"] += math.log(1.3)
    history["M1"][0] = math.log(6)
    noise = learned(history)
    assert noise.spread == pytest.approx(0.04, abs=0.01)
    assert noise.paces == pytest.approx([1.3, *[1] * 19], abs=0.045)
    assert (learned(history, learn=False).paces == 1).all()


def test_a_few_confirmations_change_little_and_frequent_breakdowns_are_learned():
    assert learned({"M1": [math.log(1.3)]}).paces[0] < 1.1
    quiet, breaking = (learned({f"M{n}": [0] * 24 + [slowness] * 6 for n in range(10)}) for slowness in (0, 1))
    assert quiet.breakdown_gap_seconds == 30 * 86_400
    assert breaking.breakdown_gap_seconds == pytest.approx((10 * 30 + 3000 / 24) / (10 + 60) * 86_400)


def test_run_times_leave_out_stops_and_outlast_their_orders():
    plant = Plant().drawer("M1").buncher("B1").down("M1", -9, -7)
    tables = dict(plant.order("A", {"M1": 4, "B1": 1}).begun("A", "M1", -10, -3).tables())
    seen = run_times(tables, plant.settings)
    assert seen.rows() == [("A", "M1", at(-3), 4, 5)]
    for progress in (tables["derived.progress"], tables["derived.progress"].clear()):
        assert run_times(tables | {"in_force.run_times": seen, "derived.progress": progress}, plant.settings).equals(
            seen
        )


def test_a_run_gives_sales_the_due_date_where_it_is_likely_and_else_a_later_one():
    plant = quick_plant(forecast=NO_BREAKDOWNS | {"run_time_spread": 0.3}).drawer("M1").drawer("M2")
    plant.order("safe", {"M1": 10}, route="draw", due=100).order("tight", {"M2": 100}, route="draw", due=100)
    tables = planned(plant)
    safe, tight = tables["results.orders"].to_dicts()
    assert (safe["on_time_chance"], safe["risk"], safe["sales_date"]) == (1, None, safe["due_date"])
    assert tight["sales_date"] == tight["likely_end"].date() > tight["due_date"]
    assert tables["kpi.summary"]["expected_late_orders", "at_risk_orders"].row(0) == (pytest.approx(0.5, abs=0.04), 1)


def test_an_order_keeps_its_luck_when_another_comes_on_another_machine():
    plant = Plant().drawer("M1").order("B", {"M1": 100}, route="draw", due=110)
    alone = outlook(plant)
    case = framed(plant.drawer("M0").order("A", {"M0": 100}, route="draw"))
    assert forecast(case.planning, case.start, case.brief.noise, 0.9).row(1, named=True) == alone


def test_a_lot_that_is_carried_on_still_starts_as_soon_as_its_wire_is_there():
    case = framed(Plant().drawer("M1").buncher("B1").order("A", {"M1": 50, "B1": 50}, due=100))
    carried_on = case.start.operations.copy()
    carried_on["not_before"] = carried_on["start"]
    plans = case.start, case.start._replace(operations=carried_on)
    assert forecast(case.planning, plans[0], case.brief.noise, 0.9).equals(
        forecast(case.planning, plans[1], case.brief.noise, 0.9)
    )
