"""Changeover crews: in the timetable, the audit, the search and the forecast."""

import numpy as np
import polars as pl
import pytest
from support.planned import planned, quick_plant
from support.random_plant import random_plant
from support.solving import solve
from support.tiny import Plant, hours_of, plan
from wireplan.flows.pipeline.planning import plan_week
from wireplan.schemas.errors import InputError
from wireplan.schemas.scenarios import Scenario
from wireplan.solver.core.measures import ends_of
from wireplan.solver.due_date import plan_by_due_date
from wireplan.solver.forecast import Noise
from wireplan.solver.forecast.sampling import sample_ends
from wireplan.tasks.audit import audit
from wireplan.tasks.explain import late_orders
from wireplan.tasks.solve.crew_work import crew_work
from wireplan.tasks.solve.forecast import running_work
from wireplan.tasks.solve.problem import frame_problem
from wireplan.tasks.solve.retiming import retime
from wireplan.tasks.studies.scenarios import apply_scenario, scenario_settings

ONE_SETTER = [{"size": 1}]


def hall(plant, *orders):
    """Each order is stock with a buncher of its own: 2 h of changeover, and then 3 h to run."""
    for number, (order_id, columns) in enumerate(orders, 1):
        plant.buncher(f"B{number}", changeover_hours=2).order(order_id, {f"B{number}": 3}, route="bunch", **columns)
    return plant


def three(crews, **settings):
    return hall(Plant(crews=crews, **settings), ("A", {"due": 30}), ("B", {"due": 20}), ("C", {"due": 10}))


def calls(plant):
    """Each order's start and wait in the due-date rule's plan."""
    planning = frame_problem(plant.tables(), plant.settings)
    work = crew_work(planning, plan_by_due_date(planning.problem))
    return {
        order: (hours_of(start), wait) for order, start, wait in work["order_id", "start", "setter_wait_hours"].rows()
    }


def broken(plant, *operations):
    return [breach.message for breach in audit(plant.tables(), plan(*operations), plant.settings).breaches]


def test_the_most_urgent_changeover_gets_the_setter():
    plant = hall(Plant(crews=ONE_SETTER), ("A", {"due": 4}), ("B", {"due": 4, "priority": 3}), ("C", {"release": 9}))
    assert calls(plant) == {"B": (0, 0), "A": (2, 2), "C": (9, 0)}


def test_a_setter_is_kept_free_for_urgent_work_that_is_about_to_come():
    plant = hall(Plant(crews=ONE_SETTER), ("A", {}), ("B", {"release": 1, "due": 6}), ("C", {"release": 50}))
    assert calls(plant) == {"B": (1, 0), "A": (3, 3), "C": (50, 0)}


def test_sizes_add_up_and_a_changeover_is_finished_past_the_crews_hours():
    # From 07:00 there is one setter, from 07:30 a second, and from 08:00 none until the next day.
    crews = [{"size": 1, "start": "07:00", "end": "08:00"}, {"size": 1, "start": "07:30", "end": "08:00"}]
    assert sorted(calls(three(crews)).values()) == [(1, 1), (1.5, 1.5), (25, 25)]


def test_sunday_nights_crew_works_on_into_monday():
    crews = [{"size": 1, "days": "sun", "start": "22:00", "end": "09:00"}]
    assert sorted(calls(three(crews)).values()) == [(0, 0), (2, 2), (160, 160)]


def test_the_most_specific_crew_covers_a_machine():
    crews = [{"size": 9, "stage": 2}, {"size": 1, "location": "L1"}, {"size": 9, "location": "L1", "stage": 1}]
    plant = three(crews).drawer("M1", "L2").buncher("B4", "L2")
    tables = plant.tables()
    assert dict(tables["derived.crew_machines"].rows()) == {
        **dict.fromkeys(["B1", "B2", "B3"], "Both stages at L1"),
        "B4": "Bunching everywhere",
    }
    idle = tables["results.findings"].filter(check_name="crew_covers_nothing")["message"]
    assert list(idle) == ['the crew "Drawing at L1" has no machine of its own']
    assert len(broken(plant, ("A", "B1", 0, 5), ("B", "B2", 0, 5), ("C", "B3", 0, 5))) == 2


def test_a_crew_for_an_unknown_location_is_refused():
    with pytest.raises(InputError, match=r"A crew in the settings is for a location .* `L9`"):
        three([{"size": 1, "location": "L9"}]).tables()


def test_the_audit_says_why_there_is_no_setter():
    plant = three([{"size": 1, "start": "06:00", "end": "12:00"}]).down("B1", 1, 3)
    assert broken(plant, ("A", "B1", 0, 7), ("B", "B2", 4, 9), ("C", "B3", 24, 29)) == []
    assert broken(plant, ("A", "B1", 0, 7), ("B", "B2", 3, 8), ("C", "B3", 6, 11)) == [
        "Order B needs a changeover on B2 at 2026-11-09 09:00, when its crew of 1 setter is busy on B1.",
        "Order C needs a changeover on B3 at 2026-11-09 12:00, when its crew is not at work.",
    ]


def test_a_fixed_start_has_the_first_call():
    plant = three(ONE_SETTER).in_force("A", "B1", 1, 6, fixed_start=True)
    assert calls(plant)["A"] == (1, 0)


def test_paused_work_takes_a_setter_before_the_plan_does():
    plant = three(ONE_SETTER).order("D", {"B1": 1, "B2": 1}, route="bunch", spool_count=2, wip_lots=2)
    for order_id, machine_id in (("A", "B1"), ("B", "B2")):
        plant.begun(order_id, machine_id, -9, -8, done_kg=50, lots=1).begun("D", machine_id, -5, -4, done_kg=100)
    assert calls(plant) == {"B": (0, 0), "A": (2, 2), "C": (4, 4)}


def test_the_plan_to_beat_waits_for_the_same_crew():
    plant = three(ONE_SETTER)
    tables = plant.tables()
    own = plan(("A", "B1", 0, 5), ("B", "B2", 0, 5), ("C", "B3", 0, 5))
    retimed = retime(tables, frame_problem(tables, plant.settings), own, plant.settings).plan
    assert {order: hours_of(start) for order, start in retimed["order_id", "start"].rows()} == {"C": 0, "B": 2, "A": 4}


def test_the_search_saves_the_crew_a_changeover():
    # With no crew, two lots side by side end at 7. One setter makes that 11, and so one lot is better: it ends at 10.
    def lots(**settings):
        plant = Plant(**settings).buncher("B1", changeover_hours=4).buncher("B2", changeover_hours=4)
        plant.order("A", {"B1": 6, "B2": 6}, route="bunch", spool_count=2, due=7)
        return solve(plant.tables(), plant.settings, "joint").plan().height

    assert (lots(), lots(crews=ONE_SETTER)) == (2, 1)


@pytest.mark.parametrize("seed", range(8))
def test_every_plan_can_be_staffed_whatever_the_other_rules(seed):
    crews = [*ONE_SETTER, {"size": 1, "stage": 2, "start": "05:00", "end": "17:00"}][: 1 + seed % 2]
    plant = random_plant(seed, orders=14, crews=crews, goal=("cost", "balanced")[seed // 2 % 2])
    for machine in plant.rows["machines"]:
        machine["changeover_hours"] = 0.75
    tables = plant.tables()
    solved = solve(tables, plant.settings, "joint")
    assert solved.made["results.crew_work"]["setter_wait_hours"].sum() > 0
    for name in ("final", "sequential"):
        assert audit(tables, solved.plan(name), plant.settings, of_a_run=True).breaches == (), name
    searched = solved.plan("searched" if plant.settings.just_in_time else "final")
    assert solved.cost == pytest.approx(audit(tables, searched, plant.settings).cost)

    planning = frame_problem(tables, plant.settings)
    problem, by_rule = planning.problem, plan_by_due_date(planning.problem)
    calm = Noise(0.0, np.ones(len(problem.machines)), 1e15, 0.0)
    ends = sample_ends(problem, by_rule, running_work(planning), calm, 1)["time"][0]
    # Under overlap a lot that overtakes another at the setter may take its earlier share of the wire too.
    early = (ends_of(problem, by_rule) - ends).clip(max=0 if problem.overlap else None)
    assert early == pytest.approx(0, abs=len(by_rule.operations))


def test_the_forecast_knows_that_a_slow_run_makes_another_machine_wait():
    def chance(crews):
        # A's second lot is to get the setter at 5, and give it back at 7, just as B needs it.
        plant = Plant(crews=crews).buncher("B1", changeover_hours=2).buncher("B2", changeover_hours=2)
        plant.order("A", {"B1": 6}, route="bunch", spool_count=2, wip_lots=2, due=10)
        planning = frame_problem(plant.order("B", {"B2": 0.01}, route="bunch", release=7).tables(), plant.settings)
        by_rule, noise = plan_by_due_date(planning.problem), Noise(0.2, np.ones(2), 1e15, 0.0)
        return (
            sample_ends(planning.problem, by_rule, running_work(planning), noise, 200)["time"][:, 1] < 32_460
        ).mean()

    assert (chance([]), chance(ONE_SETTER)) == (pytest.approx(1, abs=0.02), pytest.approx(0.5, abs=0.15))


@pytest.mark.parametrize("solver", ["exact", "period"])
def test_the_exact_models_refuse_crews_by_name(solver):
    with pytest.raises(InputError, match=rf"--solver {solver} has no way to state `\[\[crews\]\]`"):
        planned(hall(quick_plant(crews=ONE_SETTER, solver=solver), ("A", {})))


def test_lost_time_is_given_back_when_a_crew_grows():
    # B gains too little for a search to be worth a replan, so only the plan that is carried on can show it.
    plant = quick_plant(crews=ONE_SETTER, goal="balanced")
    base = planned(hall(plant, ("A", {"due": -90, "priority": 2}), ("B", {"due": -90})))
    for crews, ends in (([], [5, 7]), (ONE_SETTER, [5, 5])):
        asked = Scenario(name="S", crews=crews)
        answer = plan_week(apply_scenario(base, asked), scenario_settings(base, asked, plant.settings))
        assert [hours_of(end) for end in answer["results.orders"]["end"]] == ends


def test_a_scenarios_setter_joins_the_base_runs_crew():
    plant = hall(quick_plant(crews=ONE_SETTER), ("A", {"due": 5}), ("B", {"due": 5}))
    base, asked = planned(plant), Scenario(name="S", crews=[{"size": 1, "start": "22:00", "end": "07:00"}])
    answer = plan_week(apply_scenario(base, asked), scenario_settings(base, asked, plant.settings))
    assert [run["results.orders"]["late_hours"].sum() for run in (base, answer)] == [2, 0]
    with pytest.raises(InputError, match=r'Scenario "S": .*L9'):
        apply_scenario(base, Scenario(name="S", crews=[{"size": 1, "location": "L9"}]))


def test_a_run_gives_the_wait_as_a_reason_and_each_shifts_load():
    crews = [{"size": 1, "start": "06:00", "end": "09:00"}, {"size": 2, "start": "09:00", "end": "10:00"}]
    run = planned(hall(quick_plant(crews=crews), ("A", {"due": 5, "priority": 2}), ("B", {"due": 5})))
    assert run["results.delays"].filter(cause="setter")["order_id", "delay_hours"].rows() == [("B", 2)]
    assert "B2 waited for a setter for 2.0 h." in late_orders(run)["reason"].item()
    assert run["results.operations"]["setter_wait_hours"].to_list() == [0, 2]
    load = run["kpi.crews"].select(pl.col("start").dt.hour(), "changeovers", "utilisation_share", "setter_wait_hours")
    assert load.rows() == [(6, 2, 1, 2), (9, 0, 0.5, 0)]
