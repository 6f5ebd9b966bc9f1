import pytest
from support.planned import planned, quick_plant
from wireplan.schemas.scenarios import NewOrder
from wireplan.tasks.audit import audit
from wireplan.tasks.in_force.edits import with_edits
from wireplan.tasks.solve.tabulate import final_plan


def hard_and_soft(last_family=None, **settings):
    """A is an hour late behind B. The other way round, nothing is late, but the change is forbidden."""
    plant = quick_plant(**settings).drawer("M1", last_family=last_family)
    plant.order("A", {"M1": 2}, route="draw", family="hard", due=4, priority=1000)
    plant.order("B", {"M1": 2}, route="draw", family="soft")
    return plant.changeover("family", "soft", "hard", hours=1, cost=5).changeover(
        "family", "hard", "soft", forbidden=True
    )


def warnings_of(tables):
    return tables["results.findings"].filter(check_name="forbidden_change_made")["order_id"].to_list()


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"goal": "balanced"},
        {"weights": {"changeover_cost": 0}},
        {"limits": {"late_orders": 0}},
        {"solver": "exact"},
    ],
    ids=str,
)
def test_a_forbidden_change_is_avoided_whatever_that_costs(settings):
    tables = planned(hard_and_soft(**settings))
    assert final_plan(tables)["order_id"].to_list() == ["B", "A"]
    assert warnings_of(tables) == []


def test_one_that_cannot_be_avoided_is_warned_of_and_costs_only_what_its_rule_says():
    plant = hard_and_soft(last_family="hard")
    tables = planned(plant.changeover("family", "hard", "soft", forbidden=True, hours=2, cost=7))
    made = tables["results.operations"]["order_id", "forbidden_change", "changeover_hours", "changeover_cost"].rows()
    assert made == [("A", None, 0, 0), ("B", "family hard to soft", 2, 7)]
    assert warnings_of(tables) == ["B"]
    assert tables["kpi.summary"]["cost"].item() == tables["results.search_trace"]["cost"].max() == 7
    verdict = audit(tables, final_plan(tables), plant.settings)
    assert (verdict.breaches, verdict.warnings) == ((), ("Order B follows a forbidden change on M1.",))


def test_a_rule_for_a_location_holds_there_over_the_plants_even_if_that_forbids():
    plant = quick_plant().changeover("family", forbidden=True).changeover("family", hours=9, cost=9)
    for machine, location, hours in (("M1", "L1", 1), ("M2", "L2", 5)):
        plant.drawer(machine, location, last_family="soft").changeover("family", hours=hours, location=location)
        plant.order(machine, {machine: 2}, route="draw", family="hard")
    plant.drawer("M3", "L3", last_family="soft").order("M3", {"M3": 2}, route="draw", family="hard")
    tables = planned(plant)
    assert tables["results.operations"]["changeover_hours"].to_list() == [1, 5, 0]
    assert warnings_of(tables) == ["M3"]


def test_a_scenarios_new_order_cannot_slip_past_a_rule_by_its_letter_case():
    new = NewOrder(order_id="Q", like="A", family="SOFT", due="2026-11-20")
    added = with_edits(hard_and_soft().tables(), [new])
    assert added["valid.orders"]["family"].to_list() == ["hard", "soft", "soft"]
