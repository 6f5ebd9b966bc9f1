"""Searches for the prices and fees that give the highest bound. Any prices and fees give a valid one."""

import numpy as np

from ..core.problem import NONE, Problem, Records
from .alone import Alone
from .offers import OFFER, STANDING, add_load, collect_offers
from .priced_plant import MARKS, PricedPlant, marks_of, set_prices
from .setups import BID, raise_fees

MOST_ROUNDS = 300
FIRST_STEP, LAST_STEP = 0.6, 0.05
MOMENTUM = 0.6
SAMPLE = 2000
MOST_TURNS = 17
"""A round looks at about SAMPLE combinations, and at least one in MOST_TURNS. The last looks at all."""
PRECISION = 0.005
"""The share of what an order pays for time by which its offers may miss their least cost in the last round."""
LAST_ROUND_EFFORT = 12
"""In usual rounds."""
FEE_GROWTH, REACH_OF_PRICES, LEAST_REACH = 1.2, 0.05, 0.001
"""An order's fee may grow by this factor in a round, plus this share of what it pays for time, and by this at least."""


def lagrangian_bound(plant: PricedPlant, alone: Alone, effort: float) -> float:
    """A bound with setups and the capacity of both stages. It stops when `plant.effort` nears `effort`."""
    relaxation, problem = Relaxation(plant, alone), plant.problem
    # Prices grow by factors, since their size is unknown beforehand. This much is added so that they can leave 0.
    price_unit = 0.01 * problem.weights.late_hours * problem.orders["priority"].mean() / 3600
    prices = np.zeros((len(problem.machines), MARKS))
    best, best_prices, trend = -np.inf, prices, prices
    for turn in range(MOST_ROUNDS):
        spent = plant.effort[0]
        step = FIRST_STEP * (LAST_STEP / FIRST_STEP) ** max(turn / MOST_ROUNDS, spent / effort)
        value = relaxation.evaluate(prices, relaxation.sample(turn), precision=step / 3, fee_steps=np.full(8, step / 3))
        if value > best:
            best, best_prices = value, prices
        if plant.effort[0] + LAST_ROUND_EFFORT * (plant.effort[0] - spent) > effort:
            break
        trend = MOMENTUM * trend + (1 - MOMENTUM) * np.minimum(3, relaxation.overload())
        prices = np.maximum(0, (prices + price_unit) * np.exp(step * np.minimum(1, trend)) - price_unit)
    value = relaxation.evaluate(
        best_prices, np.ones(len(problem.combinations), bool), PRECISION, fee_steps=np.geomspace(0.1, 0.002, 200)
    )
    return value - float(relaxation.standings["slack"].sum())


class Relaxation:
    """The orders' answer to prices on machine time, and the fees that they pay towards setups."""

    def __init__(self, plant: PricedPlant, alone: Alone) -> None:
        problem = plant.problem
        self.plant, self.alone = plant._replace(first_mark=_last_mark(problem, alone) / MARKS**2), alone
        self.marks = marks_of(self.plant)
        self.fees = np.zeros(len(problem.orders))
        self.fee_unit = 0.005 * problem.weights.setup_mm * _diameter_range(problem)
        self.drawn = problem.combinations["machine"][alone.choice] != NONE
        self.standings = np.zeros(len(problem.orders), STANDING)
        self.standings["choice"], self.standings["end"] = alone.choice, alone.end
        self.buffer = np.zeros(len(problem.combinations) + len(problem.orders), OFFER)
        self.offers = self.buffer[:0]

    def evaluate(self, prices: Records, tried: Records, precision: float, fee_steps: Records) -> float:
        """Collect offers at these prices, then adjust the fees. If all are `tried`, this less the slack is a bound."""
        plant, standings = self.plant, self.standings
        set_prices(plant, prices)
        paid = np.maximum(0, standings["least"] - self.alone.floors[self.alone.choice])
        # No fee may pass the reach, or an offer that was left out would have counted.
        reach = FEE_GROWTH * self.fees + self.fee_unit + REACH_OF_PRICES * paid + LEAST_REACH
        reach = standings["reach"] = reach * self.drawn
        self.offers = self.buffer[: collect_offers(plant, self.alone, standings, self.buffer, precision, tried)]
        rows, bids = self._bids()
        setups = raise_fees(plant.problem, bids, self.fees, reach, fee_steps, self.fee_unit)
        self._share_out(rows, bids)
        plant.effort[0] += len(bids) * len(fee_steps) // 2 + 4 * (len(self.offers) + prices.size)
        return float(standings["least"].sum() + setups - (prices * self.marks).sum())

    def sample(self, turn: int) -> Records:
        """The combinations for one round: those that made last round's offers, and the others by turns."""
        tried = np.zeros(len(self.plant.problem.combinations), bool)
        turns = min(MOST_TURNS, 1 + len(tried) // SAMPLE)
        tried[turn % turns :: turns] = True
        tried[self.offers["choice"]] = True
        return tried

    def overload(self) -> Records:
        """By machine and mark, the share by which the work before the mark exceeds the time before it."""
        load = np.zeros((len(self.plant.problem.machines), MARKS))
        add_load(self.plant, self.offers, load)
        return load / self.marks - 1

    def _bids(self) -> tuple[Records, Records]:
        """The rows of the offers within reach, by machine and diameter, and their bids."""
        offers, standings = self.offers, self.standings[self.offers["order"]]
        extra = offers["cost"] - standings["least"]
        diameters = self.plant.problem.orders["diameter_mm"][offers["order"]]
        rows = np.flatnonzero(extra < standings["reach"])
        rows = rows[np.lexsort((diameters[rows], offers["machine"][rows]))]
        bids = np.zeros(len(rows), BID)
        bids["extra"], bids["diameter_mm"] = extra[rows], diameters[rows]
        bids["order"], bids["machine"] = offers["order"][rows], offers["machine"][rows]
        return rows, bids

    def _share_out(self, rows: Records, bids: Records) -> None:
        """An order goes to the machines that wanted it, or else to its best offers. Sharing keeps prices steady."""
        orders = self.offers["order"]
        shares = 1e-9 * (self.offers["choice"] == self.standings["choice"][orders])
        shares[rows] += bids["won"] + 0.01 * (1 - bids["extra"] / self.standings["reach"][bids["order"]]) ** 2
        self.offers["share"] = shares / np.bincount(orders, shares)[orders]


def _last_mark(problem: Problem, alone: Alone) -> float:
    """Twice what the busier stage takes if its machines share the work evenly."""
    chosen = problem.combinations[alone.choice]
    rows = problem.orders[["first_routing", "end_routing"]][chosen["lots"] > 0].tolist()
    bunching = sum(problem.routings["seconds"][first:end].min() for first, end in rows)
    machines = np.maximum(1, np.bincount(problem.machines["stage"], minlength=3))
    return 2.0 * max(1.0, chosen["draw_seconds"].sum() / machines[1], bunching / machines[2])


def _diameter_range(problem: Problem) -> float:
    set_up = problem.machines["diameter_mm"]
    return float(np.ptp(np.concatenate([problem.orders["diameter_mm"], set_up[set_up > 0]])))
