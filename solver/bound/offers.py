"""What each order costs on each drawing machine in each phase when it must pay for machine time."""

import math
from typing import NamedTuple

import numpy as np

from ..compiling import kernel, kernel_argument, kernel_part
from ..core.problem import NEVER, NONE, Record, Records, record
from ..core.rules import rewind, still_to_draw
from .alone import earliest_end, first_ready
from .lots import late_cost, latest_end, place_lots, placed_lots, take_in_hand
from .priced_plant import PricedPlant, clock, price

OFFER = record(
    cost=np.float64,  # prices included, setups not; infinite if it is out of reach
    ready=np.int64,  # the window of its lots
    end=np.int64,
    drawn=np.int64,  # on the drawing machine's clock
    choice=np.int64,
)
STANDING = record(
    least=np.float64,  # the cost of the order's best offer
    reach=np.float64,  # offers that cost this much more than the best are left out
    slack=np.float64,  # by how much an offer may miss its true least cost
    choice=np.int64,  # of the best offer
    phase=np.int64,
)


@kernel_argument
class OfferBook(NamedTuple):
    """An *option* is an order on one drawing machine, or on none. A drawing belongs to the *phase* in which it ends."""

    offers: Records
    """By option and phase."""
    earlier_offers: Records
    """The same, at the prices before."""
    standings: Records
    """By order."""
    option_of: Records
    """By combination."""
    surcharges: Records
    """By option."""
    phase_starts: Records
    """And the end of the last phase."""


class _Trial(NamedTuple):
    """One combination in one phase."""

    choice: int
    ready: int
    latest_drawn: int
    fixed_cost: float
    least_late_cost: float
    ceiling: float
    """A dearer offer is out of reach."""


@kernel
def collect_offers(plant: PricedPlant, book: OfferBook, is_tried: Records) -> None:
    """Make the offers, which must be infinite, anew: from the earlier ones' combinations, and those that are tried."""
    problem, phases = plant.problem, book.offers.shape[1]
    for index in range(len(problem.orders)):
        order, standing = problem.orders[index], book.standings[index]
        take_in_hand(plant, order)
        # Last round's best is likely to be good again, and a good cost prunes the rest.
        standing.least, last_best, last_phase = math.inf, standing.choice, standing.phase
        _make_offer(plant, book, last_best, last_phase)
        for choice in range(order.first_combination, order.end_combination):
            if plant.ways[choice].floor < standing.least + standing.reach - standing.slack:
                for phase in range(1 if problem.combinations[choice].machine == NONE else phases):
                    was_offered = book.earlier_offers[book.option_of[choice], phase].choice == choice
                    if (was_offered or is_tried[choice]) and not (choice == last_best and phase == last_phase):
                        _make_offer(plant, book, choice, phase)
        plant.effort[0] += (order.end_combination - order.first_combination) // 2


@kernel_part
def _make_offer(plant: PricedPlant, book: OfferBook, choice: int, phase: int) -> None:
    """Search all ends under one combination and phase for a cost that is lower by more than the slack.

    An earlier end never pays less for its time. So after trying one end, the next that is worth trying is the latest
    whose lateness could make up the difference.
    """
    problem, combination, way = plant.problem, plant.problem.combinations[choice], plant.ways[choice]
    option, order = book.option_of[choice], problem.orders[combination.order]
    offer, standing = book.offers[option, phase], book.standings[combination.order]
    drawn, latest_drawn = max(way.drawn, book.phase_starts[phase]), book.phase_starts[phase + 1]
    if combination.machine != NONE and drawn > latest_drawn:
        return
    first_end = max(earliest_end(order, way, drawn), latest_end(problem, order, 0.0))
    trial = _Trial(
        choice,
        first_ready(problem, combination, drawn),
        latest_drawn,
        fixed_cost=way.choice_cost + book.surcharges[option],
        least_late_cost=late_cost(problem, order, first_end),
        ceiling=standing.least + standing.reach,
    )
    plant.effort[0] += 3
    cost = trial.fixed_cost + way.least_lots_cost + _drawing_price(plant, choice, _reading(plant, choice, latest_drawn))
    if min(offer.cost, trial.ceiling) - standing.slack - cost <= trial.least_late_cost:
        return
    earlier = book.earlier_offers[option, phase]
    guess, end = max(first_end, earlier.end) if earlier.choice == choice else first_end, 2 * NEVER
    _try_end(plant, trial, guess, offer)
    while True:
        budget = min(offer.cost, trial.ceiling) - standing.slack - cost
        end = min(end - 1, latest_end(problem, order, budget))
        if budget <= trial.least_late_cost or end < first_end + (guess == first_end):
            break
        cost = _try_end(plant, trial, end, offer)
        if offer.choice == choice and offer.end == end:
            # Where earlier ends keep paying, a leap finds the best one sooner than the steps would.
            _try_end(plant, trial, (first_end + end) // 2, offer)
    if offer.cost < standing.least:
        standing.least, standing.choice, standing.phase = offer.cost, choice, phase


@kernel_part
def _try_end(plant: PricedPlant, trial: _Trial, end: int, offer: Record) -> float:
    """The least cost, lateness aside, of ending by `end`, as far as it matters. It may better the offer."""
    problem, choice, combination = plant.problem, trial.choice, plant.problem.combinations[trial.choice]
    late, ready = late_cost(problem, problem.orders[combination.order], end), trial.ready
    latest = _reading(plant, choice, min(trial.latest_drawn, end - plant.ways[choice].lot_seconds))
    least_drawing, limit = _drawing_price(plant, choice, latest), min(offer.cost, trial.ceiling) - trial.least_late_cost
    plant.effort[0] += 8
    # Dearer lots that start later may leave cheaper time for drawing.
    while True:
        cost = trial.fixed_cost + place_lots(plant, choice, ready, end, limit - trial.fixed_cost - least_drawing)
        if cost == math.inf:
            return limit
        needed = _first_needed(plant, combination, end)
        ahead = still_to_draw(problem, combination, 1) if combination.lots else 0
        drawn = min(latest, _reading(plant, choice, needed) + ahead)
        drawing = _drawing_price(plant, choice, drawn)
        limit = min(limit, cost + drawing)
        if cost + drawing + late < min(offer.cost, trial.ceiling):
            offer.cost, offer.choice = cost + drawing + late, choice
            offer.ready, offer.end, offer.drawn = ready, end, drawn
        if drawing <= least_drawing:
            return limit
        ready = needed + 1


@kernel_part
def _first_needed(plant: PricedPlant, combination: Record, end: int) -> int:
    """When the wire for the first of the placed lots must be ready."""
    needed = end
    for lot in range(placed_lots(combination)):
        slot = plant.slots[lot]
        start = rewind(plant.problem.stops, plant.problem.machines[slot.machine], end, slot.span)
        needed = min(needed, start - slot.carrying_seconds)
    return needed


@kernel_part
def _reading(plant: PricedPlant, choice: int, time: int) -> int:
    """Of the drawing machine's clock."""
    machine = plant.problem.combinations[choice].machine
    return 0 if machine == NONE else clock(plant, machine, time)


@kernel_part
def _drawing_price(plant: PricedPlant, choice: int, drawn: int) -> float:
    combination = plant.problem.combinations[choice]
    return 0.0 if combination.machine == NONE else price(plant, combination.machine, drawn, combination.draw_seconds)
