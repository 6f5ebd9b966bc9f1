"""Searches for the prices that give the highest bound. Any prices give a valid one."""

import numpy as np

from ..core.measures import HOUR
from ..core.problem import Records
from .priced_plant import MARKS, PricedPlant
from .relaxation import Relaxation

MOST_ROUNDS = 300
FIRST_STEP, LAST_STEP = 0.5, 0.02
"""The most by which a price changes in a round, as a share of itself."""
FULL_STEP_OVERLOAD, MOST_OVERLOAD, MOMENTUM = 0.25, 3, 0.6
PRICE_UNIT = 0.0025
"""Prices grow by factors, since their size is unknown beforehand. They start from this share of lateness's."""
PRECISION_PER_STEP, LAST_PRECISION = 0.7, 0.0015
"""The share of what an order pays for time by which its offers may miss their least cost."""
FEE_STEPS, LAST_FEE_STEPS = np.full(2, 0.4), np.geomspace(0.05, 0.002, 60)
SAMPLE, MOST_TURNS = 1000, 25
"""A round tries about SAMPLE combinations, and at least one in MOST_TURNS. The first and the last try all."""
LAST_ROUND_EFFORT = 10
"""In usual rounds."""
PHASES, PHASED_EFFORT = 4, 3000
"""Phases double the effort of a round, which pays only with this much effort for each combination."""


def lagrangian_bound(plant: PricedPlant, alone: Records, effort: float) -> float:
    """A bound with setups, changeovers and the capacity of both stages. It stops when `plant.effort` nears `effort`."""
    problem, count = plant.problem, len(plant.problem.combinations)
    relaxation = Relaxation(plant, alone, PHASES if effort > PHASED_EFFORT * count else 1)
    unit = PRICE_UNIT * problem.weights.late_hours * problem.orders["priority"].mean() / HOUR
    prices = trend = np.zeros((len(problem.machines), MARKS))
    turns = min(MOST_TURNS, 1 + count // SAMPLE)
    for turn in range(MOST_ROUNDS):
        spent, is_tried = plant.effort[0], np.full(count, turn == 0)
        step = FIRST_STEP * (LAST_STEP / FIRST_STEP) ** max(turn / MOST_ROUNDS, spent / effort)
        is_tried[turn % turns :: turns] = True
        relaxation.evaluate(prices, is_tried, step * PRECISION_PER_STEP, step * FEE_STEPS)
        if plant.effort[0] + LAST_ROUND_EFFORT * (plant.effort[0] - spent) > effort:
            break
        trend = MOMENTUM * trend + (1 - MOMENTUM) * np.minimum(MOST_OVERLOAD, relaxation.respond(step))
        prices = np.maximum(0, (prices + unit) * np.exp(step * np.clip(trend / FULL_STEP_OVERLOAD, -1, 1)) - unit)
    return relaxation.evaluate(prices, np.ones(count, bool), LAST_PRECISION, LAST_FEE_STEPS)
