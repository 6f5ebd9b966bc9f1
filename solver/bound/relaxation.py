"""The orders' answer to prices on machine time, and what they pay towards setups and changeovers."""

import numpy as np

from ..core.problem import NEVER, NONE, Problem, Records
from .least_amounts import even_loads
from .load import load_of
from .offers import OFFER, STANDING, OfferBook, collect_offers
from .priced_plant import MARKS, PricedPlant, marks_of, set_prices
from .surcharges import Surcharges
from .tours import best_tours, possible_tours

LAST_MARK = 3
"""In times what the busier stage takes if its machines share the work evenly."""
PHASED_SHARE, PHASE_GROWTH = 0.55, 1.5
"""The phases divide this share of that time for drawing, and the last has no end. Early ones are shorter."""
FEE_UNIT = 0.005
"""Fees grow by factors, so they need a start: this share of what it costs to travel over all diameters."""
FEE_GROWTH, REACH_OF_PRICES, LEAST_REACH = 1.2, 0.05, 0.001
"""An order's fee may grow by this factor in a round, plus this share of what it pays for time, and by this at least."""
LEAST_SLACK = 1e-6
OFFER_CLAIM, LEAST_SHARE = 0.1, 0.02
"""The claim of an order's best offer, where each tour that takes an offer claims 1. Lesser shares are dropped."""
SURCHARGE_STEP = 4
ROUND_EFFORT = 20_000
"""Of the NumPy calls, however small their arrays are."""


class Relaxation:
    def __init__(self, plant: PricedPlant, alone: Records, phases: int) -> None:
        """`alone` is each order's best with the plant to itself."""
        problem = plant.problem
        drawing_seconds, bunching_seconds = even_loads(problem)
        self.plant = plant._replace(first_mark=LAST_MARK * max(1, drawing_seconds, bunching_seconds) / MARKS**2)
        self.marks, self._alone_costs = marks_of(self.plant), alone["cost"]
        is_first = np.diff(problem.combinations["order"], prepend=NONE) != 0
        is_first[1:] |= np.diff(problem.combinations["machine"]) != 0
        options = problem.combinations[is_first]
        self._order_of = options["order"].astype(np.int64)
        phase_starts = PHASED_SHARE * drawing_seconds * (np.arange(phases) / phases) ** PHASE_GROWTH
        self.book = _open_book(plant, alone, np.cumsum(is_first) - 1, phase_starts)
        self._tours = possible_tours(problem, options, phases)
        self._surcharges = Surcharges(problem, options) if len(problem.changeovers.tables) else None
        self._fees = np.zeros(len(alone))
        self._fee_unit = FEE_UNIT * self._tours.lines["cost_per_mm"].max(initial=0) * _diameter_range(problem)
        self._is_drawn = problem.combinations["machine"][alone["choice"]] != NONE
        self._shares = np.zeros(self.book.offers.shape)
        """By option and phase, how much of the order is made so."""

    def evaluate(self, prices: Records, is_tried: Records, precision: float, fee_steps: Records) -> float:
        """Collect offers at these prices, then adjust the fees. If all combinations are tried, this is a bound."""
        plant, book, standings = self.plant, self.book, self.book.standings
        set_prices(plant, prices)
        if self._surcharges:
            book.surcharges[:], plant.surcharges[:] = np.split(self._surcharges.by_use(), [len(book.offers)])
        paid = np.maximum(0, standings["least"] - self._alone_costs)
        # No fee may pass the reach, or an offer that was left out would have counted.
        reach = FEE_GROWTH * self._fees + self._fee_unit + REACH_OF_PRICES * paid + LEAST_REACH
        standings["reach"] = reach * self._is_drawn
        standings["slack"] = precision * (paid + standings["reach"]) + LEAST_SLACK
        book.earlier_offers[:] = book.offers
        book.offers["cost"], book.offers["choice"] = np.inf, NONE
        collect_offers(plant, book, is_tried)
        setups = self._raise_fees(fee_steps)
        plant.effort[0] += (
            ROUND_EFFORT + 2 * (prices.size + len(self._surcharges or ())) + len(fee_steps) * book.offers.size
        )
        return float((standings["least"] - standings["slack"]).sum() + setups - (prices * self.marks).sum())

    def respond(self, step: float) -> Records:
        """Shift the surcharges to the offers in use. Gives the overload, as a share, by machine and mark."""
        is_used = self._shares > 0
        load, routing_uses = load_of(self.plant, self.book.offers[is_used], self._shares[is_used])
        if self._surcharges:
            self._surcharges.shift_towards(SURCHARGE_STEP * step * np.append(self._shares.sum(axis=1), routing_uses))
        return load / self.marks - 1

    def _raise_fees(self, steps: Records) -> float:
        """Take subgradient steps, and return the best bound on setups that is met."""
        standings, orders = self.book.standings, self._order_of
        extras = self.book.offers["cost"] - standings["least"][orders, None]
        taken, takers, best = np.zeros(extras.shape), np.zeros(len(standings)), 0.0
        for step in steps:
            profit = best_tours(self._tours, self._fees[orders, None] - extras, taken, self.plant.effort)
            best = max(best, self._fees.sum() - profit)
            before, takers = takers, np.bincount(orders, taken @ np.ones(extras.shape[1]))
            change = step * (self._fees + self._fee_unit) * np.maximum(-2, 1 - takers + before)
            self._fees = np.clip(self._fees + change, 0, standings["reach"])
        # An order goes to the machines that wanted it, or else to its best offers. Sharing keeps prices steady.
        shares = taken + OFFER_CLAIM * np.maximum(0, 1 - extras / (standings["reach"][orders, None] + 1e-9)) ** 2
        shares[self._of_whole(shares) < LEAST_SHARE * (extras > 0)] = 0
        self._shares = self._of_whole(shares)
        return best

    def _of_whole(self, shares: Records) -> Records:
        return shares / np.bincount(self._order_of, shares @ np.ones(shares.shape[1]))[self._order_of, None]


def _open_book(plant: PricedPlant, alone: Records, option_of: Records, phase_starts: Records) -> OfferBook:
    """Each order's only offer is its plan alone."""
    starts = np.append(phase_starts, 2 * NEVER).astype(np.int64)
    offers, standings = np.zeros((option_of[-1] + 1, len(phase_starts)), OFFER), np.zeros(len(alone), STANDING)
    standings["choice"], standings["least"] = alone["choice"], alone["cost"]
    is_drawn = plant.problem.combinations["machine"][alone["choice"]] != NONE
    standings["phase"] = is_drawn * (np.searchsorted(starts, plant.ways["drawn"][alone["choice"]], "right") - 1)
    offered = option_of[alone["choice"]], standings["phase"]
    offers["choice"] = NONE
    offers["choice"][offered], offers["end"][offered] = alone["choice"], alone["end"]
    return OfferBook(offers, offers.copy(), standings, option_of, np.zeros(len(offers)), starts)


def _diameter_range(problem: Problem) -> float:
    set_up = problem.machines["diameter_mm"]
    return float(np.ptp(np.concatenate([problem.orders["diameter_mm"], set_up[set_up > 0]])))
