"""The measures that follow from the orders' choices and times. The machines' rules add those of changeovers."""

from ortools.sat.python.cp_model import IntVar, LinearExpr, LinearExprT

from ...core.measures import DAY, HOUR
from ...core.problem import NONE
from ...core.rules import machine_mark
from .. import Amounts
from .order_rules import OrderModel
from .shop import Shop

MARK_MODULUS = 2**32
"""CP-SAT cannot add up whole marks, and their last half tells bunchers apart as well."""


def add_measures(shop: Shop, orders: list[OrderModel]) -> list[Amounts]:
    """Also gives each order's own amounts."""
    late_seconds = [_late_seconds(shop, order) for order in orders]
    own = [_own_amounts(shop, order, late) for order, late in zip(orders, late_seconds, strict=True)]
    for amounts in own:
        shop.amounts.include(amounts)
    if orders and shop.counts("worst_late_hours"):
        shop.amounts.add(worst_late_hours=_greatest(shop, late_seconds) * (1 / HOUR))
    if orders and shop.counts("finish_days"):
        shop.amounts.add(finish_days=_greatest(shop, [order.end for order in orders]) * (1 / DAY))
    return own


def _own_amounts(shop: Shop, order: OrderModel, late_seconds: IntVar) -> Amounts:
    row, amounts = shop.problem.orders[order.index], Amounts()
    amounts.include(order.choices.amounts)
    amounts.add(late_hours=float(row["priority"]) / HOUR * late_seconds)
    if shop.counts("late_orders"):
        amounts.add(late_orders=(is_late := shop.model.new_bool_var("")))
        shop.model.add(late_seconds == 0).only_enforce_if(~is_late)
    if shop.counts("wip_tonne_days"):
        for count, split in order.splits.items():
            amounts.add(wip_tonne_days=float(row["tonnes"]) / count / DAY * _waited_seconds(shop, order, count, split))
    if shop.counts("changed_orders") and row["combination_in_force"] != NONE:
        amounts.add(changed_orders=_is_changed(shop, order))
    return amounts


def _late_seconds(shop: Shop, order: OrderModel) -> IntVar:
    due = min(int(shop.problem.orders["due"][order.index]), shop.horizon)
    late_seconds = shop.model.new_int_var(0, shop.horizon - due, "")
    shop.model.add_max_equality(late_seconds, [0, order.end - due])
    return late_seconds


def _greatest(shop: Shop, values: list[IntVar]) -> IntVar:
    greatest = shop.model.new_int_var(0, max(max(value.proto.domain) for value in values), "")
    shop.model.add_max_equality(greatest, values)
    return greatest


def _waited_seconds(shop: Shop, order: OrderModel, count: int, split: IntVar) -> LinearExpr:
    """By all lots together, if there are that many."""
    drawn = order.drawing.end if order.drawing else int(shop.problem.orders["drawn"][order.index])
    waits = [shop.new_time() for _ in range(count)]
    for lot, wait in zip(order.lots, waits, strict=False):
        shop.model.add(wait >= lot.start - drawn).only_enforce_if(split)
    return LinearExpr.sum(waits)


def _is_changed(shop: Shop, order: OrderModel) -> LinearExprT:
    model, row = shop.model, shop.problem.orders[order.index]
    if (as_before := order.choices.chosen.get(int(row["combination_in_force"]))) is None:
        return 1
    is_changed, laps = model.new_bool_var(""), model.new_int_var(0, len(order.lots), "")
    model.add_implication(~is_changed, as_before)
    lots_on = order.choices.lots_on
    marks = (machine_mark([buncher for _, buncher in lots_on]) % MARK_MODULUS).tolist()
    total = sum(mark * sum(counts) for mark, counts in zip(marks, lots_on.values(), strict=True))
    model.add(total - MARK_MODULUS * laps == int(row["bunchers_in_force"]) % MARK_MODULUS).only_enforce_if(~is_changed)
    return is_changed
