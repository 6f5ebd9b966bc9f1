"""When an order's lots may start: once their share of the wire is drawn, and has been carried to the buncher."""

from itertools import pairwise
from typing import Any, NamedTuple

from ortools.sat.python.cp_model import IntVar, LinearExprT

from ...core.problem import NONE
from ...core.rules import lot_ready
from ..choices import Choices, is_carried
from .shop import Operation, Shop


class Start(NamedTuple):
    time: IntVar
    is_carried: Any
    """A variable, or 0 where carrying takes no time."""


def add_lot_starts(
    shop: Shop,
    choices: Choices,
    splits: dict[int, IntVar],
    drawing: Operation | None,
    lots: list[Operation],
    runs: list[IntVar],
) -> None:
    model, problem = shop.model, shop.problem
    starts = [Start(lot.start, _is_carried(shop, choices, lot) if problem.transport_seconds else 0) for lot in lots]
    # Lots are alike, so they may as well start in the order of their numbers. Only locked ones are told apart.
    locked = sum(((some["order"] == lots[0].order) & (some["lot"] > 0)).sum() for some in (problem.pins, problem.fixed))
    if locked and problem.overlap:
        starts, locked = _sorted(shop, starts), 0
    for (first, second), does_run in zip(pairwise(starts[locked:]), runs[locked + 1 :], strict=True):
        model.add(first.time <= second.time).only_enforce_if(does_run)
        if problem.overlap and problem.transport_seconds:
            # Of two lots that start together, either may count as the later.
            model.add(first.time + first.is_carried <= second.time + second.is_carried).only_enforce_if(does_run)
    for count, split in splits.items():
        for turn, start in enumerate(starts[:count], 1):
            ready = _ready(shop, choices, drawing, turn, count)
            model.add(start.time >= ready + problem.transport_seconds * start.is_carried).only_enforce_if(split)


def _is_carried(shop: Shop, choices: Choices, lot: Operation) -> IntVar:
    flag = shop.model.new_bool_var("")
    for choice, chosen in choices.chosen.items():
        away = sum(is_on for machine, is_on in lot.on.items() if is_carried(shop.problem, choice, machine))
        shop.model.add(flag == away).only_enforce_if(chosen)
    return flag


def _sorted(shop: Shop, starts: list[Start]) -> list[Start]:
    """The same starts, in any order. All must take place, as they do where a locked lot settles the lot count."""
    model = shop.model
    shop.expect(len(starts) ** 2)
    turns = [Start(shop.new_time(), model.new_bool_var("")) for _ in starts]
    takes = [[model.new_bool_var("") for _ in turns] for _ in starts]
    for flags in (*takes, *zip(*takes, strict=True)):
        model.add_exactly_one(flags)
    for start, flags in zip(starts, takes, strict=True):
        for turn, is_taken in zip(turns, flags, strict=True):
            model.add(turn.time == start.time).only_enforce_if(is_taken)
            model.add(turn.is_carried == start.is_carried).only_enforce_if(is_taken)
    return turns


def _ready(shop: Shop, choices: Choices, drawing: Operation | None, turn: int, count: int) -> LinearExprT:
    """When the wire is there for the lot that has this turn. Under overlap, once its share of the run is done."""
    problem = shop.problem
    if not drawing:
        combination = next(row for row in problem.combinations[list(choices.chosen)] if row["lots"] == count)
        order = problem.orders[combination["order"]]
        drawn = int(order["drawn"])
        return drawn if order["running_on"] == NONE else lot_ready(problem, combination, drawn, turn)
    if not problem.overlap:
        return drawing.end
    ready = shop.new_time()
    for machine, seconds in drawing.seconds.items():
        shop.expect(len(shop.clocks[machine].stops) + count)
        drawn_so_far = drawing.clock_end - seconds * (count - turn) // count
        shop.model.add(ready == shop.clocks[machine].reaches(drawn_so_far)).only_enforce_if(drawing.on[machine])
    return ready
