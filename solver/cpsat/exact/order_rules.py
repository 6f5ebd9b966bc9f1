"""The rules that bind one order's operations: its choice, its release, the order of the stages and its lateness."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

from ortools.sat.python.cp_model import Domain, IntVar, LinearExprT

from ...core.rules import bunching_seconds, lot_seconds
from .. import Choices, fitting_bunchers
from .pruning import Pruning
from .shop import Operation, Shop


@dataclass(frozen=True)
class OrderModel:
    choices: Choices
    drawing: Operation | None
    lots: list[Operation]
    """As many as the order can have. Under a smaller lot count the last ones do not run."""
    cost: LinearExprT


def add_order(shop: Shop, index: int, pruning: Pruning | None) -> OrderModel:
    model, problem, order = shop.model, shop.problem, shop.problem.orders[index]
    rows = range(order["first_combination"], order["end_combination"])
    bunchers = {row: fitting_bunchers(problem, row) for row in rows if not (pruning and pruning.hopeless[row])}
    shop.expect(sum(map(len, bunchers.values())))
    choices, end = Choices(model, problem, bunchers), shop.new_time()
    drawing = _add_drawing(shop, index, choices) if choices.drawn_on else None
    lots = _add_lots(shop, index, choices, drawing, end) if choices.split_in else []
    if drawing:
        model.add(end >= drawing.end)
    due = min(int(order["due"]), shop.horizon)
    late_seconds = model.new_int_var(0, shop.horizon - due, "")
    model.add_max_equality(late_seconds, [0, end - due])
    cost = choices.cost + problem.weights.late_hours * float(order["priority"]) / 3600 * late_seconds
    if pruning:
        pruning.add_floor(model, choices, cost)
    return OrderModel(choices, drawing, lots, cost)


def _add_drawing(shop: Shop, index: int, choices: Choices) -> Operation:
    drawing = shop.add_operation(index, 0, dict(choices.drawn_on.keys()))
    shop.model.add(drawing.start >= int(shop.problem.orders[index]["release"]))
    for (machine, _), chosen in choices.drawn_on.items():
        shop.model.add(drawing.on[machine] == sum(chosen))
    return drawing


def _add_lots(shop: Shop, index: int, choices: Choices, drawing: Operation | None, end: IntVar) -> list[Operation]:
    model, problem, order = shop.model, shop.problem, shop.problem.orders[index]
    splits = {count: shop.new_flag(chosen) for count, chosen in choices.split_in.items()}
    lengths: dict[int, dict[int, int]] = defaultdict(dict)
    for count, machine in choices.lots_on:
        whole = bunching_seconds(problem, order, machine)
        lengths[machine][count] = lot_seconds(whole, count, problem.machines[machine])
    seconds = {machine: _lot_length(shop, splits, by_count) for machine, by_count in lengths.items()}
    lots = [shop.add_operation(index, lot, seconds) for lot in range(1, max(splits) + 1)]
    runs = [shop.new_flag([split for count, split in splits.items() if count >= lot.lot]) for lot in lots]
    for lot, does_run in zip(lots, runs, strict=True):
        model.add_exactly_one(~does_run, *lot.on.values())
        model.add(end >= lot.end).only_enforce_if(does_run)
        model.add(lot.clock_end == 0).only_enforce_if(~does_run)
    ready = int(order["release"]) if not drawing else drawing.start if problem.overlap else drawing.end
    for machine, by_count in lengths.items():
        counts = {count: sum(choices.lots_on[count, machine]) for count in by_count}
        model.add(sum(lot.on[machine] for lot in lots) == sum(counts.values()))
        # Implied, but it tells the search what a buncher's lots take together before they are placed.
        model.add(end >= ready + sum(by_count[count] * counts[count] for count in counts))

    # Lots are alike, so they may as well start in the order of their numbers. Only a pin tells them apart.
    pinned = int(((problem.pins["order"] == index) & (problem.pins["lot"] > 0)).sum())
    for lot, following in pairwise(lots[pinned:]):
        model.add(lot.start <= following.start).only_enforce_if(runs[following.lot - 1])
    for lot, does_run in zip(lots, runs, strict=True):
        model.add(lot.start >= ready).only_enforce_if(does_run)
    if drawing and problem.overlap:
        for count, split in splits.items():
            _overlap(shop, drawing, lots[:count], split, in_turn=not pinned)
    return lots


def _lot_length(shop: Shop, splits: dict[int, IntVar], by_count: dict[int, int]) -> IntVar:
    """What a lot takes on one buncher, which depends on the lot count."""
    length, shortest = (
        shop.model.new_int_var_from_domain(Domain.from_values([*by_count.values()]), ""),
        min(by_count.values()),
    )
    shop.model.add(length == sum(by_count.get(count, shortest) * split for count, split in splits.items()))
    return length


def _overlap(shop: Shop, drawing: Operation, lots: list[Operation], split: IntVar, in_turn: bool) -> None:
    """The k-th of v lots to start waits until k/v of the drawing run is done."""
    model, count = shop.model, len(lots)
    for turn, lot in enumerate(lots, 1):
        ready = shop.new_time()
        for machine, seconds in drawing.seconds.items():
            shop.expect(len(shop.clocks[machine].stops) + count)
            drawn_so_far = drawing.clock_end - seconds * (count - turn) // count
            model.add(ready == shop.clocks[machine].reaches(drawn_so_far)).only_enforce_if(drawing.on[machine])
        if in_turn:
            model.add(lot.start >= ready).only_enforce_if(split)
            continue
        waits = [model.new_bool_var("") for _ in lots]
        model.add(sum(waits) > count - turn).only_enforce_if(split)
        for other, does_wait in zip(lots, waits, strict=True):
            model.add(other.start >= ready).only_enforce_if(does_wait)
