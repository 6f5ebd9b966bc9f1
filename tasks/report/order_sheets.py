"""The workbook's sheets with a row for each order."""

import polars as pl

from ...sql.runner import Tables
from ..explain import LATE_PARTS, late_orders, orders_at_risk
from ..extract.plan import ORDER_SHEETS
from ..in_force.edits import snapshot_orders
from .order_lists import changed_orders, finish_dates, lists_to_reprint
from .sheet import DUE, GENERAL, SHARE, TENTHS, TENTHS_OR_BLANK, TEXT, TIME, WHOLE, WHOLE_OR_BLANK, Column, Sheets

_WHOSE = (Column("order_id", 13), Column("customer", 20))
_DUE, _DONE = Column("due", 18, DUE), Column("end", 18, TIME, "Done")
_FORECAST = (Column("on_time_chance", 9, SHARE, "Chance on time"), Column("sales_date", 14, DUE, "Date for sales"))
EDITABLE = (
    _DUE._replace(is_editable=True),
    Column("priority", 10, GENERAL, is_editable=True),
    Column("must_be_on_time", 10, is_editable=True),
)
ORDERS = (
    *_WHOSE,
    *EDITABLE,
    _DONE,
    Column("outlook", 24),
    Column("late_hours", 9, TENTHS_OR_BLANK, is_alarming=True),
    Column("spare_hours", 9, TENTHS, "Hours to spare"),
    *_FORECAST,
    Column("material", 16, is_optional=True),
    Column("construction", 21),
    Column("order_kg", 9, WHOLE, "Order, kg"),
    Column("cause", 70, title="Cause of delay", is_printed=False),
)
LATE = (
    *_WHOSE,
    _DUE,
    _DONE,
    Column("late_hours", 9, TENTHS),
    *_FORECAST,
    *(Column(name, 16, TENTHS_OR_BLANK, f"{part.label}, h", is_optional=True) for name, part in LATE_PARTS.items()),
    Column("reason", 70, is_prose=True),
)
AT_RISK = (
    *_WHOSE,
    _DUE,
    _DONE,
    Column("spare_working_hours", 9, TENTHS, "Hours to spare"),
    *_FORECAST,
    Column("risk_words", 60, title="Risk", is_prose=True),
)
SET_ASIDE = (*_WHOSE, _DUE, Column("set_aside_reason", 90, title="Reason", is_prose=True))


def _before_and_now(name: str, title: str, width: int, number_format: str = TEXT) -> tuple[Column, Column]:
    return Column(f"{name}_before", width, number_format, f"{title}, before"), Column(name, width, number_format, title)


CHANGED = (
    *_WHOSE,
    Column("kind", 25, title="Change"),
    Column("overtakes", 30, title="Order of work", is_optional=True),
    Column("reason", 60, title="Why", is_prose=True),
    *_before_and_now("drawing_machine_id", "Drawing", 11),
    *_before_and_now("bunchers", "Bunching", 20),
    *_before_and_now("spool_type", "Spool type", 9),
    *_before_and_now("start", "Start", 18, TIME),
    *_before_and_now("end", "Done", 18, TIME),
    *_before_and_now("late_hours", "Late hours", 9, TENTHS_OR_BLANK),
)
REPRINTS = (
    Column("machine_id", 12),
    Column("location", 12),
    Column("first_change", 18, TIME, "Differs from"),
    *(Column(f"{kind}_operations", 12, WHOLE_OR_BLANK) for kind in ("added", "removed", "altered")),
)


def add_order_sheets(sheets: Sheets, tables: Tables) -> None:
    # `--plan` reads this sheet back, so an order with faulty data must not stand on it.
    is_sound = pl.col("order_id").is_in(tables["clean.orders"]["order_id"].implode())
    orders = finish_dates(tables).filter(is_sound).unique("order_id", keep="first", maintain_order=True)
    sheets.add_table(ORDER_SHEETS[0], orders.with_columns(cause=pl.coalesce("reason", "risk_words")), ORDERS)
    sheets.add_table("Changes", changed_orders(tables), CHANGED)
    sheets.add_table("Reprint", lists_to_reprint(tables), REPRINTS)
    sheets.add_table("Late orders", late_orders(tables), LATE)
    sheets.add_table("At risk", orders_at_risk(tables), AT_RISK)
    set_aside = tables["results.orders"].filter(status="set_aside").sort("order_id", "set_aside_reason")
    sheets.add_table("Set aside", set_aside, SET_ASIDE)


def add_snapshot_orders(sheets: Sheets, tables: Tables) -> None:
    """An edit is a cell of Orders that differs from this."""
    sheets.add_table(ORDER_SHEETS[1], snapshot_orders(tables).sort("order_id"), (_WHOSE[0], *EDITABLE)).hide()
