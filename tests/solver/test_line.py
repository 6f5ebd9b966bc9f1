"""The search of one line's sequence."""

from itertools import permutations
from random import Random

import numpy as np
import pytest
from support.framed import framed
from support.tiny import Plant
from wireplan.solver import line
from wireplan.tasks.solve.improve import improve


def one_line(seed, orders=10, **settings):
    """Gives the plant, and the least cost of any sequence, by dynamic programming over the orders that have run."""
    rng, plant = Random(seed), Plant(**settings).drawer("M1", last_family="F-1")
    hours, due = ([rng.randint(1, most) for _ in range(orders)] for most in (5, 30))
    setups = {pair: rng.randint(0, 4) for pair in permutations(range(-1, orders), 2) if pair[1] >= 0}
    for order in range(orders):
        plant.order(f"O{order}", {"M1": hours[order]}, route="draw", due=due[order], family=f"F{order}")
    for (old, new), setup in setups.items():
        plant.changeover("family", f"F{old}", f"F{new}", hours=setup)
    costs = {(0, -1, 0): 0}
    for _ in range(orders):
        longer = {}
        for (done, last, now), cost in costs.items():
            for order in (order for order in range(orders) if not done >> order & 1):
                key = done | 1 << order, order, now + setups[last, order] + hours[order]
                longer[key] = min(longer.get(key, np.inf), cost + 36 * max(0, key[2] - due[order]))
        costs = longer
    return plant, min(costs.values())


@pytest.mark.parametrize("seed", range(3))
def test_it_finds_the_optimum(seed):
    plant, optimum = one_line(seed)
    case = framed(plant)
    assert line.is_one_line(case.problem)
    outcome = improve(case.aim, case.start, case.given(iterations=5000))
    verdict = case.verdict(outcome.plan)
    assert (verdict.breaches, verdict.cost, outcome.cost) == ((), pytest.approx(optimum), pytest.approx(optimum))


def test_it_leaves_what_it_cannot_price_to_the_joint_search():
    assert not line.is_one_line(framed(one_line(0, limits={"late_orders": 1})[0]).aim.planning.problem)
    assert not line.is_one_line(framed(one_line(0)[0].down("M1", 3, 4)).problem)
