"""The sweep finds the same best tour as trying them all."""

from itertools import product

import numpy as np
import pytest
from wireplan.solver.bound.tours import best_tours, possible_tours
from wireplan.solver.core.example import example
from wireplan.solver.core.problem import COMBINATION, NO_WEIGHTS, ORDER

PHASES = 3
DIAMETERS = np.array([1.0, 2.0, 2.0, 4.0, 7.0])


def best_of_all(present, gains):
    """In each phase a tour goes to one end of a stretch, then to the other, and then to where it stays."""
    places = np.unique([*DIAMETERS, present or DIAMETERS[0]])
    tours = {(start, (0.0,) * len(gains)): 0.0 for start in ([present] if present else places)}
    for phase in range(PHASES):
        earlier, tours = tours, {}
        for ((start, earned), travel), (one, other, end) in product(earlier.items(), product(places, repeat=3)):
            is_met = (min(start, one, other, end) <= DIAMETERS) & (max(start, one, other, end) >= DIAMETERS)
            key = end, tuple(np.maximum(earned, is_met * gains[:, phase]))
            length = travel + abs(start - one) + abs(one - other) + abs(other - end)
            tours[key] = min(length, tours.get(key, np.inf))
    return max(sum(earned) - travel for (_, earned), travel in tours.items())


@pytest.mark.parametrize(("seed", "present"), list(enumerate([0.0, 1.0, 3.0, 4.0, 9.0])))
def test_against_every_tour(seed, present):
    problem, orders, options = example()[0], np.zeros(len(DIAMETERS), ORDER), np.zeros(len(DIAMETERS), COMBINATION)
    orders["diameter_mm"], options["order"], problem.machines["diameter_mm"][0] = DIAMETERS, range(len(orders)), present
    tours = possible_tours(problem._replace(orders=orders, weights=NO_WEIGHTS._replace(setup_mm=1.0)), options, PHASES)
    gains, taken = np.random.default_rng(seed).uniform(-8, 8, (len(orders), PHASES)), np.zeros((len(orders), PHASES))

    profit = best_tours(tours, gains, taken, np.zeros(1, np.int64))

    assert profit == pytest.approx(best_of_all(present, gains))
    assert taken.sum(axis=1).max() == 1
    assert (taken * gains).sum() >= profit > 0
