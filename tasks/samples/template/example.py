"""A made-up plant that shows each kind of order and each table but downtime, and can be planned as it stands."""

from datetime import date, datetime, time, timedelta

import polars as pl

from ....schemas.inputs import INPUTS


def example_tables(today: date) -> dict[str, pl.DataFrame]:
    """Every table with all its columns. A cell that the example leaves out is blank."""
    frames = {}
    for table, (names, *rows) in _rows(today).items():
        given = pl.DataFrame(rows, schema=names.split(), orient="row")
        frames[table] = given.select(
            name if name in given.columns else pl.lit(None).alias(name) for name in INPUTS[table].columns
        )
    return frames


def _rows(today: date) -> dict[str, list]:
    def day(days: int) -> date:
        return today + timedelta(days)

    def at(days: int, clock: str) -> datetime:
        return datetime.combine(day(days), time.fromisoformat(clock))

    not_in_stock = (None,) * 4
    return {
        "snapshot": ["as_of", (at(0, "06:00"),)],
        "orders": [
            "order_id route wire_count diameter_mm tinned spool_count spool_kg due priority customer family"
            " must_be_on_time wip_location wip_components wip_spool_type wip_lots",
            ("1001", "both", 19, 0.25, False, 4, 150, day(2), 2, "Example Cables", "rigid", True, *not_in_stock),
            ("1002", "both", 7, 0.3, True, 3, 100, day(3), 1, "Example Motors", "rigid", False, *not_in_stock),
            ("1003", "draw", 8, 0.2, False, 2, 200, day(3), 1, "Example Cables", None, False, *not_in_stock),
            ("1004", "bunch", 16, 0.2, False, 2, 120, day(1), 1, "Example Motors", "fine", False, "North", 2, "560", 1),
            ("1005", "both", 16, 0.25, False, 2, 150, day(4), 1, "Example Cables", "fine", False, *not_in_stock),
        ],
        "machines": [
            "machine_id stage location rollers portable_rollers diameter_mm changeover_hours channels last_tinned"
            " last_family",
            ("M1", 1, "North", None, None, 0.25, 0.5, 8, False, None),
            ("M2", 1, "South", None, None, 0.3, 0.5, 16, True, None),
            ("B1", 2, "North", 2, 1, None, 0.25, None, False, "fine"),
            ("B2", 2, "South", 1, 2, None, 0.25, None, True, "rigid"),
        ],
        "spool_types": ["spool_type min_kg max_kg", ("560", 70, 200), ("630", 180, 450)],
        "machine_spools": [
            "machine_id spool_type",
            *((machine, spool) for machine in ("M1", "M2", "B1", "B2") for spool in ("560", "630")),
        ],
        "routings": [
            "order_id machine_id hours components",
            ("1001", "M1", 4.5, 3),
            ("1001", "M2", 3.0, 2),
            ("1001", "B1", 12.0, None),
            ("1001", "B2", 14.0, None),
            ("1002", "M2", 2.5, 1),
            ("1002", "B1", 9.0, None),
            ("1002", "B2", 8.0, None),
            ("1003", "M1", 3.5, 1),
            ("1004", "B1", 6.0, None),
        ],
        "machine_rates": [
            "machine_id min_diameter_mm max_diameter_mm metres_per_minute",
            ("M1", 0.15, 0.4, 1200),
            ("B1", 0.15, 0.4, 120),
        ],
        "downtime": ["machine_id start end"],  # A forgotten example would be an error, or stop a real machine.
        "changeovers": [  # For one location, so that a forgotten rule is warned of, and slows no real machine.
            "attribute from_value to_value hours cost stage location",
            ("tinned", "tinned", "plain", 4.0, 2000, 1, "North"),
            ("tinned", "plain", "tinned", 2.0, 1000, 1, "North"),
            ("family", None, None, 0.5, 0, 2, "North"),
        ],
        "progress": [
            "order_id machine_id start done_kg lots spool_type",
            ("1002", "M2", at(0, "05:30"), 60, 1, "630"),
        ],
        "current_plan": [
            "order_id stage lot machine_id start end spool_type pinned",
            ("1001", 1, 1, "M1", at(0, "06:00"), at(0, "10:30"), "630", False),
            ("1005", 1, 1, "M1", at(0, "10:30"), at(0, "11:41:37"), "560", False),
            ("1003", 1, 1, "M1", at(0, "12:00"), at(0, "16:00"), None, False),
            ("1002", 1, 1, "M2", at(0, "06:00"), at(0, "08:00"), "630", False),
            ("1004", 2, 1, "B1", at(0, "06:00"), at(0, "12:15"), "560", True),
            ("1001", 2, 1, "B1", at(0, "12:15"), at(1, "01:00"), "630", False),
            ("1005", 2, 1, "B1", at(1, "01:00"), at(1, "07:43:04"), "560", False),
            ("1002", 2, 1, "B2", at(0, "08:00"), at(0, "16:15"), "630", False),
        ],
    }
