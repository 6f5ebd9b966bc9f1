"""The rules that bind one order's operations: its choice, its release and the order of the stages."""

from collections import defaultdict
from dataclasses import dataclass

from ortools.sat.python.cp_model import Domain, IntVar

from ...core.problem import Records
from ...core.rules import bunching_seconds, lot_seconds
from .. import Choices, fitting_bunchers
from .lot_starts import add_lot_starts
from .shop import Operation, Shop


@dataclass(frozen=True)
class OrderModel:
    index: int
    choices: Choices
    drawing: Operation | None
    lots: list[Operation]
    """As many as the order can have. Under a smaller lot count the last ones do not run."""
    splits: dict[int, IntVar]
    """By lot count, whether it is chosen."""
    end: IntVar

    def operations(self, lots: int) -> list[Operation]:
        return [self.drawing, *self.lots[:lots]] if self.drawing else self.lots[:lots]


def add_order(shop: Shop, index: int, is_hopeless: Records) -> OrderModel:
    """`is_hopeless` marks the combinations to leave out."""
    model, problem, order = shop.model, shop.problem, shop.problem.orders[index]
    rows = range(order["first_combination"], order["end_combination"])
    bunchers = {row: fitting_bunchers(problem, row) for row in rows if not is_hopeless[row]}
    shop.expect(sum(map(len, bunchers.values())))
    choices, end = Choices(model, problem, bunchers), shop.new_time()
    splits = {count: shop.new_flag(chosen) for count, chosen in choices.split_in.items()}
    drawing = _add_drawing(shop, index, choices) if choices.drawn_on else None
    lots = _add_lots(shop, index, choices, splits, drawing, end) if splits else []
    model.add(end >= (drawing.end if drawing else int(order["begun_end"])))
    return OrderModel(index, choices, drawing, lots, splits, end)


def _add_drawing(shop: Shop, index: int, choices: Choices) -> Operation:
    drawing = shop.add_operation(index, 0, dict(choices.drawn_on.keys()))
    shop.model.add(drawing.start >= int(shop.problem.orders[index]["release"]))
    for (machine, _), chosen in choices.drawn_on.items():
        shop.model.add(drawing.on[machine] == sum(chosen))
    return drawing


def _add_lots(
    shop: Shop, index: int, choices: Choices, splits: dict[int, IntVar], drawing: Operation | None, end: IntVar
) -> list[Operation]:
    model, problem, order = shop.model, shop.problem, shop.problem.orders[index]
    lengths: dict[int, dict[int, int]] = defaultdict(dict)
    for count, machine in choices.lots_on:
        whole = bunching_seconds(problem, order, machine)
        lengths[machine][count] = lot_seconds(whole, count, problem.machines[machine])
    seconds = {machine: _lot_length(shop, splits, by_count) for machine, by_count in lengths.items()}
    lots = [shop.add_operation(index, lot, seconds) for lot in range(1, max(splits) + 1)]
    runs = [shop.new_flag([split for count, split in splits.items() if count >= lot.lot]) for lot in lots]
    ready = int(order["release"]) if not drawing else drawing.start if problem.overlap else drawing.end
    for lot, does_run in zip(lots, runs, strict=True):
        model.add_exactly_one(~does_run, *lot.on.values())
        model.add(lot.start >= ready).only_enforce_if(does_run)
        model.add(end >= lot.end).only_enforce_if(does_run)
        model.add(lot.clock_end == 0).only_enforce_if(~does_run)
    for machine, by_count in lengths.items():
        counts = {count: sum(choices.lots_on[count, machine]) for count in by_count}
        model.add(sum(lot.on[machine] for lot in lots) == sum(counts.values()))
        # Implied, but it tells the search what a buncher's lots take together before they are placed.
        model.add(end >= ready + sum(by_count[count] * counts[count] for count in counts))
    add_lot_starts(shop, choices, splits, drawing, lots, runs)
    return lots


def _lot_length(shop: Shop, splits: dict[int, IntVar], by_count: dict[int, int]) -> IntVar:
    """What a lot takes on one buncher, which depends on the lot count."""
    length = shop.model.new_int_var_from_domain(Domain.from_values([*by_count.values()]), "")
    shortest = min(by_count.values())
    shop.model.add(length == sum(by_count.get(count, shortest) * split for count, split in splits.items()))
    return length
