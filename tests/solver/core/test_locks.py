from support.framed import framed
from support.tiny import Plant
from wireplan.solver.core.locks import fixed_rows
from wireplan.solver.core.plan import untimed


def test_a_fixed_lot_whose_wire_is_late_is_told_from_a_free_lot_on_its_buncher():
    plant = Plant().drawer("M1").buncher("B1").order("A", {"M1": 20, "B1": 4}, spool_count=2)
    plant.in_force("A", "M1", 0, 1).in_force("A", "B1", 2, 4, fixed_start=True).in_force("A", "B1", 4, 6)
    problem = framed(plant).problem
    [(order, _, buncher, _)] = problem.fixed[problem.fixed["lot"] > 0].tolist()
    lots = untimed([(order, 1, buncher), (order, 2, buncher)])
    lots["not_before"] = 0, 20 * 3600
    assert fixed_rows(problem._replace(fixed=problem.fixed[problem.fixed["lot"] > 0]), lots).tolist() == [1]
