"""One function for each of the problem's arrays."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from ....schemas.settings import Settings
from ....solver.core.plan import Plan
from ....solver.core.problem import (
    COMBINATION,
    MACHINE,
    NEVER,
    NO_LIMITS,
    NONE,
    ORDER,
    OUT_OF_SERVICE,
    ROUTING,
    ByMeasure,
    Problem,
    Records,
)
from ....solver.core.rules import ROUNDING_SECONDS
from ....sql.database import RunDatabase
from ....sql.runner import Tables, source
from ...in_force.framing import frame_in_force
from ...numbering import Numbering, row_ranges, to_records
from .begun import begun_operations, machines_after, what_is_left
from .crews import frame_crews
from .machine_time import frame_machine_time

LOAD = ["components", "spool_type"]


@dataclass(frozen=True)
class Planning(Numbering):
    """A problem, and the ids and the clock that turn its plans back into tables."""

    problem: Problem
    in_force: Plan | None
    """What can stay of the plan in force."""
    begun: pl.DataFrame
    """The operations that the problem leaves out, since they have begun."""
    forbidden: Records
    """For each of the problem's changeover rules, whether the plant forbids that change."""
    crew_machines: pl.DataFrame


def frame_problem(tables: RunDatabase, settings: Settings, *, with_locks: bool = True) -> Planning:
    """Without locks, the pins and fixed starts of the plan in force bind nothing."""
    spool_types = tables.query("select distinct spool_type from derived.combinations")["spool_type"]
    numbering = Numbering(
        as_of=tables["clean.snapshot"]["as_of"][0],
        order_ids=tables["derived.due_bounds"]["order_id"].to_list(),
        machine_ids=tables["clean.machines"]["machine_id"].sort().to_list(),
        spool_types=spool_types.drop_nulls().sort().to_list(),
        locations=tables["derived.location_bunchers"]["location"].to_list(),
    )
    begun = begun_operations(tables)
    orders, machines = _orders_left(tables, begun), machines_after(tables, begun)
    loads = tables["derived.buncher_fits"].select(LOAD).unique().sort(LOAD).with_row_index("fit")
    locked = pl.concat(tables[name]["order_id", "stage"] for name in ("derived.pins", "derived.fixed_starts"))
    combinations = _combinations(tables, numbering, orders, loads, locked if with_locks else locked.clear())
    routings = _routings(tables, numbering, orders)
    lost = frame_machine_time(tables, numbering, machines)
    in_force = frame_in_force(tables, numbering, combinations)
    problem = Problem(
        orders=_orders(orders, numbering, combinations, routings, in_force.order_fields),
        machines=_machines(machines, numbering, lost.machine_fields),
        combinations=to_records(combinations, COMBINATION, lots=pl.col("lots_left")),
        routings=to_records(routings, ROUTING),
        roller_mismatch=_roller_mismatch(tables, numbering, loads),
        stops=lost.stops,
        pins=in_force.pins if with_locks else in_force.pins[:0],
        fixed=in_force.fixed if with_locks else in_force.fixed[:0],
        changeovers=lost.changeovers,
        location_bunchers=np.array(tables["derived.location_bunchers"]["bunchers"], np.int64),
        weights=ByMeasure(*(float(getattr(settings.weights, term)) for term in ByMeasure._fields)),
        limits=NO_LIMITS,
        overlap=settings.overlap,
        transport_seconds=round(settings.transport_hours * 3600),
        crews=frame_crews(tables, numbering),
    )
    rest = {"begun": begun, "forbidden": lost.forbidden, "crew_machines": tables["derived.crew_machines"]}
    return Planning(**vars(numbering), problem=problem, in_force=in_force.plan, **rest)


def _orders_left(tables: Tables, begun: pl.DataFrame) -> pl.DataFrame:
    """The orders in the solver's order. `share_left` is the share of an order's lots that has not begun."""
    return (
        tables["derived.due_bounds"]
        .join(tables["clean.orders"], on="order_id", maintain_order="left")
        .join(
            tables["derived.kept_choices"]["order_id", "machine_id"], on="order_id", how="left", maintain_order="left"
        )
        .update(tables["derived.releases"], on="order_id")
        .join(what_is_left(tables, begun), on="order_id", how="left", maintain_order="left")
        .with_columns(pl.col("share_left").fill_null(1), has_begun=pl.col("lots_left").is_not_null())
        .with_columns(share_to_draw=pl.when("has_begun").then("share_to_draw").otherwise(1))
    )


def _routings(tables: RunDatabase, numbering: Numbering, orders: pl.DataFrame) -> pl.DataFrame:
    """There may be millions, so they leave the database as numbers."""
    return tables.query(
        """select orders.index as "order", machines.index as machine, hours * 3600 * share_left as seconds
        from derived.routings join orders using (order_id) join machines using (machine_id)
        where stage = 2 and share_left > 0 order by all""",
        orders=orders.select("order_id", "share_left").with_row_index(),
        machines=pl.Series("machine_id", numbering.machine_ids, pl.String).to_frame().with_row_index(),
    )


def _combinations(
    tables: RunDatabase, numbering: Numbering, orders: pl.DataFrame, loads: pl.DataFrame, locked: pl.DataFrame
) -> pl.DataFrame:
    """There may be millions of these too."""
    wip_location, spool_types = numbering.location("wip_location"), pl.Series(numbering.spool_types, dtype=pl.String)
    combinations = tables.query(
        source("problem.combinations"),
        orders=orders.select("order_id", "share_to_draw", "lots_left", wip_location, number=numbering.order()),
        machines=tables["clean.machines"].select("machine_id", numbering.location(), number=numbering.machine()),
        spool_types=spool_types.to_frame("spool_type").with_columns(number=numbering.spool_type()),
        loads=loads,
        locked=locked,
    )
    draw_seconds = (pl.col("draw_hours") * 3600 - ROUNDING_SECONDS).ceil().clip(1).fill_null(0)
    return combinations.with_columns(draw_seconds=draw_seconds).drop("draw_hours")


def _orders(
    orders: pl.DataFrame,
    numbering: Numbering,
    combinations: pl.DataFrame,
    routings: pl.DataFrame,
    in_force: dict[str, Records],
) -> Records:
    first_combination, end_combination = row_ranges(combinations["order"].to_numpy(), orders.height)
    first_routing, end_routing = row_ranges(routings["order"].to_numpy(), orders.height)
    left, is_new = pl.col("share_left"), ~pl.col("has_begun")
    return to_records(
        orders,
        ORDER,
        mean_bunching_seconds=pl.col("mean_bunching_hours") * 3600 * left,
        release=pl.when(is_new).then(numbering.seconds("release")).fill_null(0).clip(0),
        due=numbering.seconds("due").fill_null(NEVER),
        d_min=numbering.seconds("d_min").fill_null(NEVER),
        d_max=numbering.seconds("d_max").fill_null(NEVER),
        tonnes=pl.when(route="both").then(pl.col("spool_count") * pl.col("spool_kg") / 1000 * left).otherwise(0),
        begun_end=numbering.seconds("begun_end").fill_null(0),
        drawn=numbering.seconds("drawn").fill_null(0),
        running_seconds=(pl.col("running_hours") * 3600 * left).round().fill_null(0),
        running_on=numbering.machine("running_on"),
        machine_in_force=pl.when(is_new).then(numbering.machine()).otherwise(NONE),
        first_combination=first_combination,
        end_combination=end_combination,
        first_routing=first_routing,
        end_routing=end_routing,
        **in_force,
    )


def _machines(machines: pl.DataFrame, numbering: Numbering, ranges: dict[str, Records]) -> Records:
    return to_records(
        machines,
        MACHINE,
        available=numbering.seconds("available_from").fill_null(0).clip(0, OUT_OF_SERVICE),
        diameter_mm=pl.col("diameter_mm").fill_null(0),
        changeover_seconds=pl.col("changeover_hours") * 3600,
        changeover_seconds_per_mm=pl.col("changeover_hours_per_mm") * 3600,
        location=numbering.location(),
        **ranges,
    )


def _roller_mismatch(tables: Tables, numbering: Numbering, loads: pl.DataFrame) -> Records:
    fits = tables["derived.buncher_fits"].join(loads, on=LOAD, nulls_equal=True)
    fit, machine, mismatch = fits.select("fit", numbering.machine(), "roller_mismatch")
    table = np.full((loads.height, len(numbering.machine_ids)), NONE, np.int32)
    table[fit.to_numpy(), machine.to_numpy()] = mismatch.to_numpy()
    return table
