"""Holds a plan to each rule in turn, and prices it."""

from collections.abc import Callable

import polars as pl

from ...schemas.settings import Settings
from ...sql.runner import Tables
from . import rules
from .cost import amounts_of, finished_tonne_days, late_hours
from .plant import Plant
from .schedule import Row, arrange, readable
from .verdict import Breach, Verdict


def audit(
    tables: Tables, plan: pl.DataFrame, settings: Settings, *, with_pins: bool = True, of_a_run: bool = False
) -> Verdict:
    """Judge any plan. `with_pins` is off for the plan in force itself, whose pins bind only its successors."""
    plan = readable(plan)
    plant = Plant(tables, settings, plan)
    breaches = []
    sound_rows = []
    for row in map(Row._make, plan.iter_rows()):
        # An order that was set aside for faulty data has no facts to be judged by.
        if row.order_id in plant.set_aside and row.order_id not in plant.orders:
            continue
        faults = (
            _breach(rule, row.order_id, row.machine_id, why) for rule in rules.ROW_RULES for why in rule(row, plant)
        )
        if fault := next(faults, None):
            breaches.append(fault)
        else:
            sound_rows.append(row)

    jobs, queues = arrange(sound_rows, plant)
    balance = rules.BALANCE_RULE
    breaches += (_breach(balance, order_id, None, why) for order_id, why in balance(jobs, tables, plant))
    order_rules = rules.ORDER_RULES + rules.PIN_ORDER_RULES * with_pins
    for job in jobs:
        if job.operations or not (job.is_whole or job.order.order_id in plant.set_aside):
            for rule in order_rules if job.is_whole else [rules.ROUTE_RULE]:
                breaches += (_breach(rule, job.order.order_id, None, why) for why in rule(job, plant))
    pin_rules = rules.PIN_MACHINE_RULES + rules.WARNING_RULES * (not of_a_run)
    for queue in queues:
        for rule in rules.MACHINE_RULES + pin_rules * with_pins:
            breaches += (_breach(rule, order_id, queue.machine.machine_id, why) for order_id, why in rule(queue, plant))
    for rule in rules.CREW_RULES:
        found = rule((each for queue in queues for each in queue.operations), plant)
        breaches += (_breach(rule, each.order.order_id, each.machine.machine_id, why) for each, why in found)

    whole_jobs = [job for job in jobs if job.is_whole and job.operations]
    late_orders = sum(late_hours(job) > 0 for job in whole_jobs)
    warnings = tuple(
        f"Order {operation.order.order_id} follows a forbidden change on {queue.machine.machine_id}."
        for queue in queues
        for operation in queue.operations
        if operation.changeover.forbidden
    )
    amounts, finished = amounts_of(whole_jobs, queues, plant), sum(map(finished_tonne_days, whole_jobs))
    return Verdict(tuple(breaches), amounts, late_orders, settings.weights, warnings, finished)


def _breach(rule: Callable[..., object], order_id: str | None, machine_id: str | None, why: str) -> Breach:
    return Breach(rule.__name__, order_id, machine_id, f"Order {order_id or '(blank)'} {why}.")
