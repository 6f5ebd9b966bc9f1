"""Every rule that a plan must keep. A breach is reported under its function's name."""

from . import confirmations, crew_rules, machine_rules, order_rules, row_rules

BALANCE_RULE = confirmations.kilograms_balance
ROW_RULES = (
    row_rules.order_is_known,
    row_rules.machine_is_known,
    row_rules.times_are_given,
    row_rules.machine_has_routing,
)
ROUTE_RULE = order_rules.follows_route
"""An order that breaks this one is not held to `ORDER_RULES`."""
ORDER_RULES = (
    order_rules.waits_for_release,
    order_rules.no_more_lots_than_spools,
    order_rules.lots_hold_whole_spools,
    order_rules.one_spool_type,
    order_rules.spool_type_is_known,
    order_rules.weight_fits_spool,
    order_rules.no_more_lots_than_allowed,
    order_rules.fixed_lots_are_kept,
    order_rules.machines_take_spool,
    order_rules.enough_rollers,
    order_rules.drawn_before_bunched,
    order_rules.carried_before_bunched,
    order_rules.stock_keeps_spool_type,
    order_rules.stock_keeps_lots,
    order_rules.begun_keeps_spool_type,
)
MACHINE_RULES = (
    machine_rules.running_work_goes_on,
    machine_rules.paused_work_is_taken_up,
    machine_rules.one_at_a_time,
    machine_rules.takes_its_time,
)
CREW_RULES = (crew_rules.changeovers_have_a_setter,)
PIN_ORDER_RULES = (order_rules.pinned_lot_keeps_split,)
PIN_MACHINE_RULES = (machine_rules.pins_run_first, machine_rules.fixed_starts_are_kept)

WARNING_RULES = (machine_rules.fixed_starts_are_not_put_off,)
"""A run may have had to choose between a fixed start and another promise. It warns of that, and still publishes."""
