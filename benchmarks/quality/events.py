"""What may happen to a snapshot of CSV files after it has been planned. Each function edits a copy in place."""

from datetime import datetime, timedelta
from pathlib import Path
from random import Random

import polars as pl

TUESDAY_NOON = timedelta(hours=30)
REPAIR = timedelta(hours=48)
RUSH_NOTICE = timedelta(days=3)


def nothing_new(folder: Path, plan: pl.DataFrame, rng: Random) -> None:
    pass


def rush_order(folder: Path, plan: pl.DataFrame, rng: Random) -> None:
    """A copy of an order of usual weight, with a high priority and three days' notice."""
    orders, routings = _read(folder, "orders"), _read(folder, "routings")
    kg = pl.col("spool_count").cast(pl.Float64) * pl.col("spool_kg").cast(pl.Float64)
    model = rng.choice(orders.filter(kg <= kg.median(), route="both")["order_id"].to_list())
    name, due = pl.lit(f"RUSH{orders.height}"), pl.lit(str((_as_of(folder) + RUSH_NOTICE).date()))
    rush = orders.filter(order_id=model).with_columns(order_id=name, due=due, priority=pl.lit("5"))
    _write(folder, "orders", pl.concat([orders, rush], how="diagonal"))
    _write(folder, "routings", pl.concat([routings, routings.filter(order_id=model).with_columns(order_id=name)]))


def two_pins(folder: Path, plan: pl.DataFrame, rng: Random) -> None:
    """Two drawings of the first three days are to run first on their machines."""
    early = plan.filter(pl.col("start") < _as_of(folder) + RUSH_NOTICE, stage=1)
    pinned = rng.sample(early["order_id"].to_list(), 2)
    _write(folder, "current_plan", plan.with_columns(pinned=pl.col("order_id").is_in(pinned) & (pl.col("stage") == 1)))


def tuesday(folder: Path, plan: pl.DataFrame, rng: Random) -> None:
    """The plan has run on time until noon. Then a drawing machine fails for two days, and three rush orders come."""
    now, orders = _as_of(folder) + TUESDAY_NOON, _read(folder, "orders")
    is_over, is_lot = pl.col("end") <= now, pl.col("stage") == 2
    facts = orders.select(
        "order_id", "diameter_mm", kg=pl.col("spool_count").cast(pl.Float64) * pl.col("spool_kg").cast(pl.Float64)
    )
    work = plan.join(facts, on="order_id").with_columns(lots=is_lot.sum().over("order_id").replace(0, None))
    share = ((now - pl.col("start")) / (pl.col("end") - pl.col("start"))).clip(upper_bound=1)
    begun = work.filter(pl.col("start") < now).with_columns(
        done_kg=(share * pl.col("kg") / pl.when(is_lot).then("lots").otherwise(1)).round(1),
        end=pl.when(is_over).then("end"),
    )
    is_open = pl.col("order_id").is_in(plan.filter(~is_over)["order_id"].implode())
    columns = "order_id", "machine_id", "start", "end", "done_kg", "lots", "spool_type"
    _write(folder, "progress", begun.filter(is_open).select(columns))
    for table in ("orders", "routings"):
        _write(folder, table, _read(folder, table).filter(is_open))
    drawn_last = begun.filter(stage=1).sort("start").unique("machine_id", keep="last", maintain_order=True)
    _write(folder, "machines", _read(folder, "machines").update(drawn_last["machine_id", "diameter_mm"], "machine_id"))
    failed = rng.choice(drawn_last["machine_id"].to_list())
    _write(folder, "downtime", pl.DataFrame({"machine_id": [failed], "start": [now], "end": [now + REPAIR]}))
    _write(folder, "snapshot", pl.DataFrame({"as_of": [now]}))
    (folder / "current_plan.csv").unlink(missing_ok=True)
    for _ in range(3):
        rush_order(folder, plan, rng)


def tinned_rules(folder: Path) -> None:
    rules = [("tinned", "true", "false", 4, 2000, 1), ("tinned", "false", "true", 2, 1000, 1)]
    columns = ["attribute", "from_value", "to_value", "hours", "cost", "stage"]
    _write(folder, "changeovers", pl.DataFrame(rules, columns, orient="row"))


def _as_of(folder: Path) -> datetime:
    return datetime.fromisoformat(_read(folder, "snapshot")["as_of"].item())


def _read(folder: Path, table: str) -> pl.DataFrame:
    return pl.read_csv(folder / f"{table}.csv", infer_schema=False)


def _write(folder: Path, table: str, rows: pl.DataFrame) -> None:
    rows.write_csv(folder / f"{table}.csv", datetime_format="%Y-%m-%d %H:%M:%S")
