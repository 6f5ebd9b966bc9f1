"""One function for each of the problem's arrays."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from ....schemas.settings import Settings
from ....solver.core.plan import Plan
from ....solver.core.problem import (
    COMBINATION,
    FIXED,
    MACHINE,
    NEVER,
    NO_LIMITS,
    NONE,
    ORDER,
    OUT_OF_SERVICE,
    ROUTING,
    Problem,
    Records,
    Terms,
)
from ....solver.core.rules import ROUNDING_SECONDS
from ....sql.database import RunDatabase
from ....sql.runner import Tables
from .in_force import kept_operations, partial_plan, pins_of, unpinned_or_kept
from .machine_time import frame_machine_time
from .numbering import Numbering, row_ranges, to_records

LOAD = ["components", "spool_type"]


@dataclass(frozen=True)
class Planning(Numbering):
    """A problem, and the ids and the clock that turn its plans back into tables."""

    problem: Problem
    in_force: Plan | None
    """What can stay of the plan in force."""


def frame_problem(tables: RunDatabase, settings: Settings) -> Planning:
    numbering = Numbering(
        as_of=tables["clean.snapshot"]["as_of"][0],
        order_ids=tables["derived.due_bounds"]["order_id"].to_list(),
        machine_ids=tables["clean.machines"]["machine_id"].sort().to_list(),
        spool_types=tables["derived.combinations"]["spool_type"].drop_nulls().unique().sort().to_list(),
        locations=tables["derived.location_bunchers"]["location"].to_list(),
    )
    loads = tables["derived.buncher_fits"].select(LOAD).unique().sort(LOAD).with_row_index("fit")
    combinations = _combinations(tables, numbering, loads)
    routings = _routings(tables, numbering)
    machines = tables["clean.machines"].sort("machine_id")
    lost = frame_machine_time(tables, numbering, machines)
    operations = kept_operations(tables, numbering)
    problem = Problem(
        orders=_orders(tables, numbering, combinations, routings),
        machines=_machines(machines, numbering, lost.machine_fields),
        combinations=to_records(
            combinations, COMBINATION, lots=pl.col("lots").fill_null(0), spool_type=numbering.spool_type()
        ),
        routings=to_records(routings, ROUTING),
        roller_mismatch=_roller_mismatch(tables, numbering, loads),
        stops=lost.stops,
        pins=pins_of(operations),
        fixed=np.zeros(0, FIXED),
        changeovers=lost.changeovers,
        location_bunchers=np.array(tables["derived.location_bunchers"]["bunchers"], np.int64),
        weights=Terms(*(float(getattr(settings.weights, term)) for term in Terms._fields)),
        limits=NO_LIMITS,
        overlap=settings.overlap,
        transport_seconds=round(settings.transport_hours * 3600),
    )
    in_force = partial_plan(tables, operations, combinations, len(problem.orders))
    return Planning(**vars(numbering), problem=problem, in_force=in_force)


def _routings(tables: RunDatabase, numbering: Numbering) -> pl.DataFrame:
    """There may be millions, so they leave the database as numbers."""
    return tables.query(
        """select orders.index as "order", machines.index as machine, hours * 3600 as seconds
        from derived.routings join orders using (order_id) join machines using (machine_id)
        where stage = 2 order by all""",
        orders=pl.Series("order_id", numbering.order_ids, pl.String).to_frame().with_row_index(),
        machines=pl.Series("machine_id", numbering.machine_ids, pl.String).to_frame().with_row_index(),
    )


def _combinations(tables: Tables, numbering: Numbering, loads: pl.DataFrame) -> pl.DataFrame:
    is_drawn, is_bunched = pl.col("machine_id").is_not_null(), pl.col("lots").is_not_null()
    return (
        unpinned_or_kept(tables)
        .join(loads.lazy(), on=LOAD, how="left", nulls_equal=True)
        .join(tables["clean.machines"].select("machine_id", "location").lazy(), on="machine_id", how="left")
        .join(tables["clean.orders"].select("order_id", "wip_location").lazy(), on="order_id")
        .with_columns(
            order=numbering.order(),
            machine=numbering.machine(),
            draw_seconds=(pl.col("draw_hours") * 3600 - ROUNDING_SECONDS).ceil().clip(1).fill_null(0),
            location=pl.when(is_drawn).then(numbering.location()).otherwise(numbering.location("wip_location")),
            fit=pl.when(is_bunched).then(pl.col("fit").cast(pl.Int32)).otherwise(NONE),
            flexibility=pl.col("close_bunchers").max().over("order_id", "machine_id").fill_null(0),
        )
        .drop("wip_location", "draw_hours", "close_bunchers")
        .sort("order", "machine", "lots", "spool_type")
        .collect()
    )


def _orders(tables: Tables, numbering: Numbering, combinations: pl.DataFrame, routings: pl.DataFrame) -> Records:
    orders = (
        tables["derived.due_bounds"]
        .join(tables["clean.orders"], on="order_id", maintain_order="left")
        .join(tables["derived.kept_choices"], on="order_id", how="left", maintain_order="left")
    )
    first_combination, end_combination = row_ranges(combinations["order"].to_numpy(), orders.height)
    first_routing, end_routing = row_ranges(routings["order"].to_numpy(), orders.height)
    return to_records(
        orders,
        ORDER,
        mean_bunching_seconds=pl.col("mean_bunching_hours") * 3600,
        release=numbering.seconds("release").fill_null(0).clip(0),
        due=numbering.seconds("due").fill_null(NEVER),
        d_min=numbering.seconds("d_min").fill_null(NEVER),
        d_max=numbering.seconds("d_max").fill_null(NEVER),
        tonnes=pl.when(route="both").then(pl.col("spool_count") * pl.col("spool_kg") / 1000).otherwise(0),
        begun_end=0,
        drawn=0,
        running_seconds=0,
        running_on=NONE,
        bunchers_in_force=0,
        combination_in_force=NONE,
        machine_in_force=numbering.machine(),
        first_combination=first_combination,
        end_combination=end_combination,
        first_routing=first_routing,
        end_routing=end_routing,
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
