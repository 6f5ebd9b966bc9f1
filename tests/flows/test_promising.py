"""When a new order can be promised, on plants where the answers can be worked out by hand."""

import json
from datetime import date
from pathlib import Path

import pytest
from support.planned import planned, quick_plant, random_run
from support.random_plant import random_plant
from support.tiny import at, hours_of
from support.warehouse import QUICK, documented_queries, query
from wireplan.flows.pipeline.promising import plan_quote
from wireplan.flows.what_if import plan_scenario
from wireplan.schemas.scenarios import Scenario
from wireplan.schemas.settings import Settings
from wireplan.tasks.load import load
from wireplan.tasks.studies.scenarios import scenario_settings

SEARCH = Settings(workers=1, iterations=3000)


def queue(**settings):
    """A runs 0-10 and is just on time, B 10-20 and is 2 hours late, and C 20-60 with time to spare."""
    plant = quick_plant(**settings).drawer("M1").order("A", {"M1": 10}, route="draw", due=10, customer="Meriç")
    return plant.order("B", {"M1": 10}, route="draw", due=18).order("C", {"M1": 40}, route="draw", due=100)


@pytest.fixture(scope="module")
def queued():
    return planned(queue())


def ask(base, like, **changes):
    scenario = Scenario(name="Quote", new_orders=[{"order_id": "N", "like": like}], **changes)
    return plan_scenario(base, scenario, scenario_settings(base, scenario, SEARCH))


def answers(runs):
    rows = [row for run in runs for row in run["results.promises"].to_dicts()]
    return {row["answer"]: (hours_of(row["end"]), row["delayed_orders"]) for row in rows if row["answer"] != "likely"}


@pytest.mark.parametrize("settings", [{}, {"goal": "balanced"}, {"just_in_time": True}, {"solver": "due_date"}])
def test_one_date_uses_the_slack_of_others_and_one_makes_them_pay(queued, settings):
    runs = ask(planned(queue(**settings)) if settings else queued, "A")
    # Before C; or first, and then B keeps its place and only A pays.
    assert answers(runs) == {"delaying_nobody": (30, 0), "at_any_price": (10, 1)}
    assert runs[1]["results.promises"]["added_late_hours"].item() == 20


def test_one_plan_gives_both_answers_if_nobody_need_pay():
    runs = ask(planned(queue().drawer("M2").order("D", {"M2": 3}, route="draw")), "D")
    assert (len(runs), answers(runs)) == (1, {"delaying_nobody": (3, 0), "at_any_price": (3, 0)})


def test_no_price_moves_an_order_that_must_be_on_time(queued):
    runs = ask(queued, "A", orders=[{"order_id": "A", "must_be_on_time": True}])
    assert answers(runs)["at_any_price"] == (20, 1)


def test_what_a_scenarios_stop_costs_is_not_put_down_to_the_new_order(queued):
    runs = ask(queued, "A", downtime=[{"machine_id": "M1", "end": at(5)}])
    assert answers(runs) == {"delaying_nobody": (35, 0), "at_any_price": (15, 1)}


def test_the_promise_keeps_the_safety_margin_and_so_do_the_others():
    # Behind C, which would otherwise end within 35 hours of its due time. 70 + 35 hours are Friday 15:00.
    promises = ask(planned(queue(safety_hours=35)), "A")[0]["results.promises"]
    assert promises.select("end", "promise_date").row(0) == (at(70), date(2026, 11, 13))


@pytest.mark.parametrize("seed", range(3))
def test_no_order_of_a_random_plant_gets_late_or_later(seed):
    base = planned(random_plant(seed, orders=25, **QUICK))
    runs = ask(base, base["results.orders"].filter(route="both").drop_nulls("lots")["order_id"][0])
    before, after = (run["results.orders"].select("order_id", "late_hours") for run in (base, runs[0]))
    both = before.join(after, on="order_id").drop_nulls()

    assert (both["late_hours_right"] <= both["late_hours"]).all()
    assert answers(runs)["at_any_price"][0] <= answers(runs)["delaying_nobody"][0]


@pytest.mark.parametrize("goal", ["cost", "balanced"])
def test_the_likely_date_leaves_an_order_the_margin_that_delaying_nobody_takes(goal):
    plant = quick_plant(goal=goal).drawer("M1").order("A", {"M1": 30}, route="draw", due=61)
    base = planned(plant)
    hasty, likely = ask(base, "A")
    row = likely["results.promises"].row(0, named=True)

    assert answers([hasty])["delaying_nobody"] == (30, 0)
    assert hasty["results.promise_risks"]["order_id"].to_list() == ["A"]
    assert (row["answer"], hours_of(row["end"]), row["endangered_orders"]) == ("likely", 60, 0)
    # It ends on Wednesday at 18:00, which leaves too little of that day.
    assert row["promise_date"] == date(2026, 11, 12)
    assert likely["results.orders"]["on_time_chance"][0] == base["results.orders"]["on_time_chance"][0]


def test_among_crews_the_likely_date_goes_ahead_of_an_order_that_has_time():
    plant = quick_plant(crews=[{"size": 1}]).drawer("M1", diameter_mm=0.1, changeover_hours=1)
    plant.drawer("M2", diameter_mm=0.1, changeover_hours=1).order("A", {"M2": 5}, route="draw", due=1)
    base = planned(plant.order("B", {"M1": 10}, route="draw", due=30).order("C", {"M1": 200}, route="draw"))
    scenario = Scenario(name="Quote", new_orders=[{"order_id": "N", "like": "B"}])
    run = plan_quote(base, scenario.new_orders, scenario_settings(base, scenario, SEARCH))
    end, *paying = run["results.promises"].select("end", "delayed_orders", "endangered_orders").row(0)

    assert hours_of(end) <= 22
    assert paying == [0, 0]


@pytest.mark.parametrize("seed", range(4))
def test_the_likely_date_costs_no_order_of_a_random_plant_its_chance_or_its_date(seed):
    base = random_run(seed)
    like = base["results.orders"].filter(route="both").drop_nulls("lots")["order_id"][0]
    scenario = Scenario(name="Quote", new_orders=[{"order_id": "N", "like": like}])
    run = plan_quote(base, scenario.new_orders, scenario_settings(base, scenario, SEARCH))
    both = base["results.orders"].join(run["results.orders"], on="order_id").drop_nulls("on_time_chance")

    assert (both["on_time_chance"] - both["on_time_chance_right"]).max() <= 0.05 + 1e-9
    assert (both["sales_date_right"] <= both["sales_date"]).all()
    assert (both["late_hours_right"] <= both["late_hours"]).all()


def test_the_answers_are_printed_and_stored(wireplan, queued):
    load(queued, db := Path("wireplan.duckdb"))
    unmakeable = '{order_id="X", diameter_mm=1, spool_count=1, spool_kg=9}'
    Path("s.toml").write_text(f'[[scenario]]\nname = "Quote"\nnew_orders = [{{order_id="N", like="A"}}, {unmakeable}]')
    command = "what-if", "s.toml", "--untracked", "--iterations", 3000, "--workers", 1
    lines = [" ".join(line.split()) for line in wireplan(*command).stdout.splitlines()]
    stored = "select label, answer, day(promise_date) from results.promises join results.runs using (run_id)"
    stored += " where answer != 'likely' order by 1"

    likely, harmless, dearest = lines[lines.index("Quote: order N can be promised for") + 1 :][:3]
    assert " likely done " in likely
    assert likely.endswith("90% sure nobody pays")
    assert harmless.startswith("Tue 10 Nov 2026 delaying nobody done Tue 10 Nov 12:00")
    assert dearest.startswith(
        "Mon 9 Nov 2026 at any price done Mon 9 Nov 16:00 90% sure 1 order late or later, by 20.0 h"
    )
    assert any(
        line.startswith("A Meriç Mon 9 Nov 16:00 Mon 9 Nov 16:00 -> Tue 10 Nov 12:00 0.0 -> 20.0") for line in lines
    )
    assert any(line.startswith("set aside order X") for line in lines)
    assert query(db, stored) == [("Quote", "delaying_nobody", 10), ("Quote, at any price", "at_any_price", 9)]
    assert all(query(db, sql) for sql in documented_queries("scenarios.md"))

    (scenario,) = json.loads(wireplan(*command, "--json").stdout)["scenarios"]
    (promise,) = scenario["promises"]
    assert promise["delaying_nobody"]["promise_date"] == "2026-11-10"
    assert (promise["likely"]["delays"], promise["likely"]["risks"]) == ([], [])
    assert promise["at_any_price"]["run_id"] == scenario["at_any_price"]["run_id"]
    assert [row["order_id"] for row in promise["at_any_price"]["delays"]] == ["A"]


@pytest.mark.parametrize("settings", [{"goal": "balanced"}, {"just_in_time": True}])
def test_accepting_a_quote_adopts_its_very_plan_with_the_promised_date(wireplan, settings):
    plant = queue(**settings).buncher("B1").order("D", {"M1": 2, "B1": 9}, due=200)
    load(planned(plant), db := Path("wireplan.duckdb"))
    Path("s.toml").write_text('[[scenario]]\nname = "Quote"\nnew_orders = [{order_id="N", like="D"}]')
    asked = wireplan("what-if", "s.toml", "--untracked", "--iterations", 3000, "--workers", 1, "--json")
    quote = json.loads(asked.stdout)["scenarios"][0]["promises"][0]["likely"]
    (to_tell,) = json.loads(wireplan("adopt", quote["run_id"], "--json").stdout)["to_tell"]
    plan = "select order_id, machine_id, start from {} order by all"
    ((due_date, chance),) = query(db, "select due_date, on_time_chance from latest.orders where order_id = 'N'")

    quoted = f"results.operations where run_id = '{quote['run_id']}'"
    assert query(db, plan.format("latest.operations")) == query(db, plan.format(quoted))
    assert (str(due_date), chance >= 0.9) == (quote["promise_date"], True)
    assert to_tell.startswith("New order N")
    assert f"due {due_date:%a} {due_date.day} Nov" in to_tell
    assert ("N", "new") in query(db, "select order_id, change from latest.changes")
