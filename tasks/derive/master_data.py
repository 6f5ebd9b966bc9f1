"""Warns of machines and rates that are valid, but that this week's orders show to be probably not what was meant."""

from collections.abc import Iterator

import polars as pl

from ...schemas.inputs.limits import HORIZON_HOURS
from ...sql.database import RunDatabase
from ..findings import Finding, as_frame, with_files
from ..validate.checks.plausibility import ODD_RATIO
from ..wording import counted

CHECKS = ("unusual_rate", "no_channels", "overlapping_bands", "idle_machine")


def with_master_data_warnings(tables: RunDatabase) -> pl.DataFrame:
    """The run's findings, without the warnings of an earlier deriving."""
    earlier = tables["results.findings"].filter(~pl.col("check_name").is_in(CHECKS))
    found = list(_unspooled_machines(tables))
    if tables["clean.machine_rates"].height:
        for check in (_unusual_rates, _blank_channels, _overlapping_bands, _unrated_machines):
            found += check(tables)
    return pl.concat([earlier, with_files(as_frame(found), tables)])


def _unusual_rates(tables: RunDatabase) -> Iterator[Finding]:
    """Hours from rates are held against their stage's usual ones, as given hours are."""
    odd = tables.query(
        f"""with usual as (select stage, quantile_disc(hours, 0.5) as usual from derived.routings group by stage),
        odd as (
            select order_id, machine_id, hours, usual from derived.routings join usual using (stage)
            where from_rates and hours / usual not between 1 / {4 * ODD_RATIO} and {ODD_RATIO}
            union all
            select order_id, machine_id, hours, null from derived.unusable_routings
            semi join derived.routings using (order_id, stage) where cause = 'absurd_hours'
        )
        select *, count(*) over (partition by machine_id) - 1 as others from odd
        qualify row_number() over (partition by machine_id order by hours desc, order_id) = 1 order by machine_id"""
    )
    lines = dict(tables["clean.machine_rates"].group_by("machine_id").agg(pl.min("line")).rows())
    for order_id, machine_id, hours, usual, others in odd.iter_rows():
        verdict = (
            f"far from the usual {usual:.3g}" if usual else f"past the limit of {HORIZON_HOURS:,}, so it is not used"
        )
        message = f"a rate of {machine_id} gives order {order_id} {hours:.3g} hours, {verdict}"
        message += f"; {others:,} more orders are alike" * (others > 1)
        remedy = "Check the machine's speeds, and the order's diameter, wire count and weight, with their units."
        yield Finding(
            "unusual_rate",
            "machine_rates",
            None,
            message,
            remedy,
            lines[machine_id],
            "metres_per_minute",
            more_cases=others,
        )


def _blank_channels(tables: RunDatabase) -> Iterator[Finding]:
    blank = tables.query(
        """select machine_id, machines.line, arg_max(order_id, (wire_count, order_id)), max(wire_count)
        from derived.routings join clean.machines as machines using (machine_id, stage)
        join clean.orders using (order_id)
        where from_rates and stage = 1 and channels is null and wire_count > 1 group by all order by machines.line"""
    )
    for machine_id, line, order_id, wires in blank.iter_rows():
        message = f"channels is blank, so {machine_id} is taken to draw all {wires} wires of order {order_id} at once"
        remedy = "Give the number of wires that it draws at once."
        yield Finding("no_channels", "machines", None, message, remedy, line, "channels")


def _overlapping_bands(tables: RunDatabase) -> Iterator[Finding]:
    """Like machines have like bands, so there is one warning for each stage."""
    overlaps = tables.query(
        """select order_id, wire_count, diameter_mm, machine_id, rate_line, rival_rate_line,
            count(distinct order_id) over by_stage, count(distinct machine_id) over by_stage
        from derived.routings join clean.orders as orders using (order_id) where rival_rate_line is not null
        window by_stage as (partition by stage)
        qualify row_number() over (partition by stage order by rate_line, orders.line) = 1 order by stage"""
    )
    speeds = dict(tables["clean.machine_rates"]["line", "metres_per_minute"].rows())
    for order_id, wires, diameter_mm, machine_id, line, rival, orders, machines in overlaps.iter_rows():
        message = (
            f"{wires} x {diameter_mm:g} mm (order {order_id}) lies in two bands of {machine_id}; the faster is taken: "
            f"{speeds[line]:,g} m/min, not the {speeds[rival]:,g} of line {rival}"
        )
        if orders * machines > 1:
            message += f". That concerns {counted(orders, 'order')} and {counted(machines, 'machine')}"
        remedy = "A band includes both its limits. End one before the next begins, as 0.25 and 0.251 do."
        yield Finding("overlapping_bands", "machine_rates", None, message, remedy, line)


def _unrated_machines(tables: RunDatabase) -> Iterator[Finding]:
    """Where the routings are given, or a band lies apart from this week's products, an idle machine is usual."""
    unrated = tables.query(
        """with rated as (from derived.routings union all by name from derived.unusable_routings),
        bands as (
            select machine_id, bool_or(coalesce(rates.mode = machines.mode, true)) as has_mode
            from clean.machine_rates as rates join clean.machines as machines using (machine_id) group by all
        )
        select machine_id, line, mode, has_mode is null from clean.machines
        anti join rated using (machine_id) left join bands using (machine_id)
        where stage in (select stage from rated where from_rates) and has_mode is not true order by line"""
    )
    for machine_id, line, mode, has_none in unrated.iter_rows():
        rates = "row in machine_rates" if has_none else f"rate for its mode, {mode},"
        message = f"{machine_id} has no {rates} and no routing, so it can make nothing"
        yield Finding(
            "idle_machine", "machines", None, message, "Give its speeds in machine_rates.", line, "machine_id"
        )


def _unspooled_machines(tables: RunDatabase) -> Iterator[Finding]:
    """Those that could run an order of both stages, but share no spool type with the other stage."""
    unspooled = tables.query(
        """with takers as (
            select machine_id, stage, spool_type from clean.machine_spools join clean.machines using (machine_id)
        ),
        shared as (from takers qualify count(distinct stage) over (partition by spool_type) = 2)
        select machine_id, line, stage, machine_id in (select machine_id from takers) from clean.machines
        anti join shared using (machine_id)
        semi join (from derived.routings semi join (from clean.orders where route = 'both') using (order_id))
        using (machine_id) order by line"""
    )
    for machine_id, line, stage, has_some in unspooled.iter_rows():
        other = "buncher" if stage == 1 else "drawing machine"
        lack = f"takes no spool type that a {other} takes" if has_some else "has no row in machine_spools"
        message = f"{machine_id} {lack}, so it can make nothing that is both drawn and bunched"
        remedy = "List the spool types that it takes in machine_spools."
        yield Finding("idle_machine", "machines", None, message, remedy, line, "machine_id")
