import pytest
from support.planned import planned, quick_plant, random_run
from wireplan.flows.console.explanation import explanation_text
from wireplan.schemas.errors import InputError
from wireplan.tasks.explain import TABLES_READ, explain_order


def only_what_explain_reads(tables):
    return {name: tables[name] for name in TABLES_READ if name in tables}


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


def test_each_time_stands_beside_the_cost_of_its_own_buncher():
    plant = quick_plant().drawer("M1").buncher("near").buncher("quick", "L2")
    run = planned(plant.order("A", {"M1": 1, "near": 10, "quick": 2}, spool_count=2))
    figures = (
        "cheapest_buncher",
        "lot_hours",
        "lots_cost",
        "quickest_buncher",
        "quickest_lot_hours",
        "quickest_lots_cost",
    )

    assert [[option[name] for name in figures] for option in topics(run, "A")["Lots"].allowed] == [
        ["near", 10, 0, "quick", 2, 1000],
        ["near", 5, 0, "quick", 1, 2000],
    ]


@pytest.fixture(scope="module")
def midweek():
    plant = quick_plant(transport_hours=2).drawer("M1").drawer("M2", last_tinned=True).drawer("M3").drawer("M4")
    plant.buncher("B1", "L2").buncher("B2", "L2").down("M3", 0).changeover("tinned", hours=3, cost=70, stage=1)
    plant.order("running", {"M1": 4, "M2": 4}, route="draw").begun("running", "M1", -1, done_kg=25)
    plant.order("drawn", {"M4": 1, "B1": 1, "B2": 1}, due=2000).begun("drawn", "M4", -3, -2, lots=1, spool_type="S")
    plant.order("done", {"M4": 1}, route="draw").begun("done", "M4", -2, -1)
    return planned(plant.order("free", {"M2": 1, "M3": 1, "M4": 1}, route="draw"))


@pytest.mark.parametrize(
    ("order_id", "words"),
    [
        ("running", "running, 75 kg left"),
        ("running", "Excluded M2: the order has begun on its machine."),
        ("drawn", "M4 finished drawing it on Mon 9 Nov 04:00."),
        ("drawn", "carried from L1"),
        ("drawn", "Due Sun 31 Jan 2027 14:00, done Mon 9 Nov 09:00"),
        ("done", "The floor finished it on Mon 9 Nov 05:00"),
        ("free", "Excluded M3: out of service."),
    ],
)
def test_it_knows_the_state_of_the_floor(midweek, order_id, words):
    assert words in explanation_text(explain_order(midweek, order_id), in_full=True)


def test_another_machine_is_priced_with_the_plants_changeover_rules(midweek):
    options = topics(midweek, "free")["Drawing machine"].allowed
    assert [(row["machine_id"], row["changeover_hours"], row["cost"]) for row in options] == [
        ("M4", 0, 0),
        ("M2", 3, 70),
    ]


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
            is_stocked = topic.name == "Spool type" and explanation.order["route"] == "bunch"
            is_drawn = topic.name == "Drawing machine" and explanation.operations[0]["stage"] == 2
            if not (is_stocked or is_drawn):
                assert len(topic.allowed) + sum(map(len, topic.excluded.values())) == option_counts[topic.name]
                assert any(option["chosen"] for option in topic.allowed)
        assert "None" not in explanation_text(explanation, in_full=True)
