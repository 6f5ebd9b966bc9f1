import pytest
from support.planned import planned, quick_plant, random_run
from wireplan.flows.console.explanation import explanation_text
from wireplan.schemas.errors import InputError
from wireplan.tasks.explain import TABLES_READ, explain_order


def only_what_explain_reads(tables):
    return {name: tables[name] for name in TABLES_READ}


@pytest.fixture(scope="module")
def run():
    """Order 0042 weighs 400 kg. The one plan that costs nothing draws it on M1, in 2 lots on type mid, for B1."""
    plant = quick_plant(whole_spools=True, iterations=3000)
    plant.spool("small", 10, 60).spool("mid", 150, 250).spool("odd", 150, 250).spool("rare", 150, 250)
    plant.drawer("M1", takes=["small", "mid", "odd"]).drawer("M2", "L2").drawer("M3", takes=["small"])
    plant.drawer("M4").drawer("M5", takes=["small"])
    plant.buncher("B1", takes=["mid"]).buncher("B2", takes=["mid"], rollers=3).buncher("B3", takes=["small"])
    plant.buncher("B4", takes=["mid"])
    routings = {"M1": 2, "M2": 1, "M3": 2, "M5": (2, 8), "B1": 4, "B2": 4, "B3": 4}
    plant.order("0042", routings, spool_count=4, spool_kg=100)
    plant.order("pinned", {"M2": 1, "M4": 1}, route="draw").in_force("pinned", "M4", 0, 1, None, pinned=True)
    plant.order("stock", {"B1": 1, "B2": 1}, route="bunch", spool_count=3, wip_lots=2, wip_components=3)
    return only_what_explain_reads(planned(plant.order("unmakeable")))


def topics(run, order_id):
    return {topic.name: topic for topic in explain_order(run, order_id).choices}


def test_why_this_drawing_machine(run):
    topic = topics(run, "0042")["Drawing machine"]

    assert topic.why == "M1: of the 2 machines allowed, none is cheaper in setup, moves and rollers."
    assert [(option["machine_id"], option["cost"]) for option in topic.allowed] == [("M1", 0), ("M2", 2000)]
    assert topic.excluded == {
        "in 1 component, no lot count gives a weight that fits a spool type it takes": ["M3"],
        "no routing for this order": ["M4"],
        "no buncher of the order takes 8 components on a spool type that fits": ["M5"],
    }


def test_why_this_lot_count_and_spool_type(run):
    lots, spool_type = (topics(run, "0042")[name] for name in ("Lots", "Spool type"))

    assert lots.why == "2 lots, the only count that the rules allow."
    assert lots.excluded == {
        "no spool type that M1 takes holds the resulting weight": ["1", "4"],
        "`whole_spools` is on, and the order has 4 customer spools": ["3"],
    }
    assert spool_type.why == "mid, the only type that holds 200.0 kg and that both stages take."
    assert spool_type.excluded == {
        "200.0 kg a spool is too heavy": ["small"],
        "taken by no buncher that can run the order": ["odd"],
        "not taken by M1": ["rare"],
    }


def test_why_these_bunchers(run):
    topic = topics(run, "0042")["Bunchers"]

    assert [(option["machine_id"], option["lot_cost"]) for option in topic.allowed] == [("B1", 0), ("B2", 2000)]
    assert topic.excluded == {"spool type mid does not fit": ["B3"], "no routing for this order": ["B4"]}


def test_a_pin_and_stock_leave_no_choice(run):
    [drawing], stock = topics(run, "pinned").values(), topics(run, "stock")

    assert drawing.why == "M4, because the plan in force pins it there."
    assert drawing.excluded["the order is pinned to its machine"] == ["M2"]
    assert stock["Lots"].excluded == {"it is stocked in 2 lots": ["1", "3"]}
    assert stock["Bunchers"].excluded["fewer than 3 rollers, portable ones included"] == ["B1"]


def test_an_order_that_is_set_aside_has_its_reason(run):
    assert "Set aside, and not planned: no drawing machine" in explanation_text(explain_order(run, "unmakeable"), False)


def test_an_id_may_lose_its_zeros_and_a_slip_gets_the_nearest(run):
    assert explain_order(run, "42").order["order_id"] == "0042"
    with pytest.raises(InputError, match=r"has no order `stokc`. Did you mean `stock`"):
        explain_order(run, "stokc")


@pytest.mark.parametrize("seed", range(3))
def test_every_option_is_either_allowed_or_excluded_and_the_chosen_one_is_allowed(seed):
    run = only_what_explain_reads(random_run(seed))
    machines = run["clean.machines"]
    for order_id, spool_count in run["clean.orders"].select("order_id", "spool_count").rows():
        explanation = explain_order(run, order_id)
        option_counts = {
            "Drawing machine": machines.filter(stage=1).height,
            "Lots": spool_count,
            "Spool type": run["clean.spool_types"].height,
            "Bunchers": machines.filter(stage=2).height,
        }
        for topic in explanation.choices:
            if topic.name != "Spool type" or explanation.order["route"] != "bunch":
                assert len(topic.allowed) + sum(map(len, topic.excluded.values())) == option_counts[topic.name]
                assert any(option["chosen"] for option in topic.allowed)
        assert "None" not in explanation_text(explanation, in_full=True)
