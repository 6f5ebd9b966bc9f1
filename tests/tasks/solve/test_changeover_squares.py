from support.tiny import Plant
from wireplan.solver.core.problem import OUT_OF_SERVICE
from wireplan.solver.core.rules import ruled_changeover
from wireplan.tasks.solve.problem import frame_problem


def with_orders(plant, **columns_by_order):
    for order_id, columns in columns_by_order.items():
        plant.order(order_id, {"M1": 1}, route="draw", **columns)
    return plant


def test_the_rule_with_the_fewest_blanks_holds_and_attributes_add_up():
    plant = Plant().drawer("M1", last_family="gone").drawer("M2").buncher("B1")
    with_orders(plant, A={"family": "a"}, B={"family": "b"}, C={"family": "c", "tinned": True}, D={"family": "d"}, E={})
    plant.changeover("family", hours=9).changeover("family", "a", "b", hours=1)
    plant.changeover("family", "a", None, hours=2, cost=50).changeover("family", None, "c", hours=3)
    plant.changeover("family", "a", "b", hours=0, machine_id="M2").changeover("tinned", False, True, cost=7, stage=1)
    planning = frame_problem(plant.tables(), plant.settings)
    subjects = planning.order_ids + planning.machine_ids

    def change(machine_id, earlier, later):
        machine = planning.problem.machines[planning.machine_ids.index(machine_id)]
        seconds, cost = ruled_changeover(planning.problem, machine, subjects.index(earlier), subjects.index(later))
        return seconds / 3600, cost

    assert [change("M1", "A", later) for later in "ABCDE"] == [(0, 0), (1, 0), (3, 7), (2, 50), (0, 0)]
    assert change("M1", "B", "A") == change("M1", "M1", "D") == (9, 0)
    assert change("M2", "A", "B") == change("M2", "M2", "C") == (0, 0)
    assert change("B1", "A", "C") == (3, 0)


def test_like_machines_share_squares_of_only_the_values_that_matter():
    plant = Plant().drawer("M1").drawer("M2").buncher("B1").down("M2", 5)
    with_orders(plant, **{f"O{number}": {"family": number} for number in range(30)})
    plant.changeover("order_id", hours=1).changeover("family", 1, 2, hours=1).changeover("family", 1, 99, hours=1)
    problem = frame_problem(plant.tables(), plant.settings).problem
    assert len(problem.changeovers.rules) == 2 * 2 + 4 * 4
    assert problem.stops.tolist() == [(5 * 3600, OUT_OF_SERVICE)]
