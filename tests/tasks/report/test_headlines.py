"""The scorecard, and what else every output leads with."""

import polars as pl
import pytest
from support.planned import planned, quick_plant, random_run
from wireplan.flows.console.headlines import headlines
from wireplan.tasks.report import compared, cost_table, scorecard_of, shows_gap
from wireplan.tasks.report.waiting_copper import waiting_tonnes


def thrifty(**settings):
    """The ERP's plan pays for a move to end A on time. The cheapest plan ends it ten hours late."""
    plant = quick_plant(**settings).drawer("M1").buncher("B1").buncher("B2", "L2")
    plant.order("A", {"M1": 1, "B1": 11, "B2": 1}, due=2)
    return plant.in_force("A", "M1", 0, 1).in_force("A", "B2", 1, 2)


def test_a_plan_that_loses_is_marked_and_names_the_remedy():
    run = planned(thrifty())
    lines = [" ".join(line.split()) for line in headlines(run).splitlines()]

    assert {"Scorecard This plan ERP's plan", "Orders late 1 0 worse", "Lots moved 0 1"} <= set(lines)
    assert "Worse than the ERP's plan on 4 of 8 measures: late orders, lateness, worst lateness, finish." in lines
    assert "--goal balanced" in lines[-1]
    assert shows_gap(run)


def test_a_balanced_plan_has_no_advice_and_no_gap():
    run = planned(thrifty(goal="balanced"))
    card = scorecard_of(run)
    assert (card.verdict, card.advice) == ("No worse than the ERP's plan on any of 8 measures.", "")
    assert not shows_gap(run)


def test_a_plan_that_lacks_an_order_is_retimed_and_says_so():
    run = planned(thrifty().order("new", {"M1": 1}, route="draw"))

    assert run["results.goal"]["to_beat", "why", "is_retimed", "added_orders"].row(0) == ("snapshot", None, True, 1)
    assert scorecard_of(run).note.startswith("The ERP's plan was retimed")
    assert "The due-date rule added 1 order " in scorecard_of(run).note


def test_a_plan_that_lacks_most_orders_is_never_compared_with():
    run = planned(thrifty().order("new", {"M1": 1}, route="draw").order("newer", {"M1": 1}, route="draw"))

    assert "current_plan lacks, or puts where the rules forbid, 2 of 3 orders." in scorecard_of(run).note
    assert list(cost_table(run).plans.values()) == ["This plan", "Due-date rule", "Sequential method"]
    assert "ERP" not in headlines(run)


def test_orders_of_later_weeks_do_not_flatter_this_weeks_share():
    plant = quick_plant().drawer("M1").drawer("M2").order("late", {"M1": 2}, route="draw", due=1)
    plant.order("close", {"M2": 1}, route="draw", due=8.5).order("far", {"M1": 1}, route="draw", due=500)
    expected = "On time: 50.0% of the 2 due this week, 66.7% of all orders."
    assert expected in headlines(planned(plant))


def test_a_figure_that_is_worse_never_looks_equal():
    [line] = compared({"finish_days": 14.32}, {"finish_days": 14.3}, "ERP's plan").lines
    assert (line.text(line.amount), line.text(line.to_beat), line.change) == ("14.32", "14.30", "+0.1%")


def test_two_sums_of_the_same_steps_are_shown_alike():
    [line] = compared({"setup_mm": 6.965 + 1e-14}, {"setup_mm": 6.965 - 1e-14}, "ERP's plan").lines
    assert line.text(line.amount) == line.text(line.to_beat)


@pytest.mark.parametrize("seed", range(3))
def test_the_area_under_the_waiting_copper_is_the_scorecards_figure(seed):
    run = random_run(seed)
    line = waiting_tonnes(run, run["results.plans"].filter(plan="final"))
    days = (pl.col("time").shift(-1) - pl.col("time")).dt.total_seconds() / 86_400

    area = line.select((days * pl.col("tonnes")).sum()).item()
    assert area == pytest.approx(run["kpi.summary"]["wip_tonne_days"].item(), abs=1e-3)
