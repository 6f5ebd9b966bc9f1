import polars as pl
from support.planned import planned, quick_plant
from support.tiny import at, plan
from wireplan.flows.console.comparison import comparison_json, comparison_text
from wireplan.tasks.measure.figures import Kpi
from wireplan.tasks.report import cost_table, scorecard_of
from wireplan.tasks.studies.compare import CHANGES, changes_between, compare_with_base, within_noise


def run(*operations, **due_hours):
    order_ids = sorted({order_id for order_id, *_ in operations})
    due = [at(due_hours.get(order_id, 10)) for order_id in order_ids]
    orders = pl.DataFrame({"order_id": order_ids, "customer": "Meriç", "due": due})
    return {"results.operations": plan(*operations), "results.orders": orders}


def flags(before, after):
    rows = changes_between(before, after).to_dicts()
    return [(row["order_id"], *(name for name in CHANGES if row[name])) for row in rows]


def test_each_change_is_flagged_and_the_newly_late_come_first():
    before = run(
        *[("same", "M1", 0, 1), ("redrawn", "M1", 1, 2), ("split", "B1", 0, 2), ("gone", "M1", 2, 3)],
        *[("slipped", "M1", 8, 9.9), ("saved", "M1", 10, 12)],
    )
    after = run(
        *[("same", "M1", 0.5, 1.5), ("redrawn", "M2", 1, 2), ("split", "B1", 0, 1), ("split", "B1", 1, 2)],
        *[("slipped", "M1", 8, 10.1), ("saved", "M1", 2, 4), ("new", "M2", 2, 3)],
    )
    assert flags(before, after) == [
        ("slipped", "became_late"),
        ("saved", "no_longer_late", "retimed"),
        ("redrawn", "drawing_moved"),
        ("split", "bunching_moved"),
        ("new", "added"),
        ("gone", "dropped"),
    ]


def test_an_earlier_due_date_alone_makes_an_order_late():
    assert flags(run(("A", "M1", 0, 5)), run(("A", "M1", 0, 5), A=4)) == [("A", "became_late")]


def test_an_order_that_has_since_been_drawn_has_not_moved():
    assert flags(run(("A", "M1", 0, 1), ("A", "B1", 1, 2)), run(("A", "B1", 1, 2))) == []


def test_a_change_is_written_only_if_it_can_be_seen():
    share, cost = Kpi("On time", 1, is_share=True), Kpi("Cost")

    assert (share.text(0.956), share.change_text(0.956, 0.95)) == ("95.6%", "-0.6 pt")
    assert (cost.change_text(1, 2001), cost.change_text(1, 1.2), cost.change_text(None, 1)) == ("+2,000", "", "")


def one_line(hours, **others):
    plant = quick_plant().drawer("M1").order("A", {"M1": hours}, route="draw", due=1)
    for order_id, own_hours in others.items():
        plant.order(order_id, {"M1": own_hours}, route="draw")
    return planned(plant)


def test_a_comparison_leads_with_the_scorecard_and_marks_what_is_worse():
    lines = [" ".join(line.split()) for line in comparison_text(one_line(1), one_line(3), 0).splitlines()]
    labels = [line.measure.label for line in scorecard_of(one_line(1)).lines]

    assert all(map(str.startswith, lines[1:], labels))
    assert "Orders late 0 1 +1 worse" in lines


def test_plans_of_other_orders_are_not_held_against_each_other():
    before, after = one_line(1), one_line(3, B=1)
    text = comparison_text(before, after, 0)

    assert text.startswith("Not like for like: only ")
    assert "Of the 1 order in both: 0 -> 1 late" in text
    assert "worse" not in text
    assert not comparison_json(before, after)["coverage"]["like_for_like"]


def test_a_scenario_is_held_against_its_base_and_what_other_seeds_give_is_noise():
    base, near, far = one_line(3), one_line(4), one_line(9)
    for scenario in (near, far):
        scenario["results.runs"] = scenario["results.runs"].with_columns(kind=pl.lit("scenario"))
        scenario |= compare_with_base(scenario, base, [base, near])
    lines = [next(line for line in scorecard_of(run).lines if line.measure.name == "late_hours") for run in (near, far)]

    assert [(line.amount, line.to_beat, line.change) for line in lines] == [(3, 2, "noise"), (8, 2, "×4.0")]
    assert ("late_hours" in within_noise(near), "late_hours" in within_noise(far)) == (True, False)
    assert scorecard_of(far).verdict.startswith("Worse than the base plan on 3 of 8 measures")
    assert cost_table(far).total("to_beat") == base["kpi.summary"]["cost"].item()
