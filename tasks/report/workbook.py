"""plan.xlsx: the scorecard, the dispatch lists, the lists of orders, and what reading an edit back needs."""

from io import BytesIO
from pathlib import Path

from xlsxwriter import Workbook

from ...sql.runner import Tables
from ..extract.plan import EDITS, HOW_TO, UNEDITED
from ..in_force.edited_orders import CODE, TAKE_BACK
from .crew_lists import add_crew_lists
from .dispatch import add_dispatch_lists
from .figure_sheets import add_kpis, add_scorecard
from .order_lists import edits_in_words
from .order_sheets import add_order_sheets, add_snapshot_orders
from .sheet import HEADER, TIME, WHOLE, Column, Sheets
from .standing import warning_of

AS_WRITTEN = (
    Column("order_id", 15),
    Column("stage", 9, WHOLE),
    Column("lot", 7, WHOLE),
    Column("machine_id", 12),
    Column("start", 19, TIME),
    Column("end", 19, TIME),
    Column("spool_type", 9),
    Column("pinned", 9),
    Column("fixed_start", 9),
)
EDIT_LIST = (
    Column("description", 70, title="Edit", is_prose=True),
    Column("erp_lacks", 12, title="The ERP lacks it"),
    Column("take_back", 10, title=TAKE_BACK, is_editable=True),
    Column("edit", 10, title=CODE),
)
HOW_TO_EDIT = (
    "Edit the columns with yellow headings, and save. You may sort and filter the rows, but keep the headings.",
    "",
    "On the sheets Drawing and Bunching:",
    "To move an operation, type another machine or another start, and clear its end. It then stays on that machine.",
    "If the new machine needs another spool type, change it in all of the order's rows.",
    "To keep its machine and its start, set Fixed start to yes. Other work goes around it.",
    "To have it run next on its machine, set Pinned to yes. Its time is worked out anew.",
    "To split an order into more or fewer lots, type their number under Of, in any of its rows.",
    "To put an order on hold, delete all its rows.",
    "",
    "On the sheet Orders:",
    "Type another Due or Priority, or set Must be on time to yes or no. A date alone means the end of that day.",
    "",
    "Edits last through later replans. To end one, clear its cell, or set Take back to yes on the sheet Edits.",
    "",
    "To see the rules that your moves break, and what they cost:    wireplan score SNAPSHOT plan.xlsx",
    "To plan everything else around your edits:    wireplan run SNAPSHOT --plan plan.xlsx",
)


def write_workbook(tables: Tables, path: Path) -> None:
    run = tables["results.runs"].row(0, named=True)
    kind = f"{warning}," if (warning := warning_of(run["kind"])) else "Plan"
    caption = f"{kind} as of {run['as_of']:%a %d %b %Y %H:%M}, run {run['run_id']}"
    with Workbook(content := BytesIO(), {"in_memory": True, "nan_inf_to_errors": True}) as book:
        book.set_properties({"title": caption, "author": "wireplan", "created": run["started_utc"]})
        sheets = Sheets(book, caption, run["as_of"])
        add_scorecard(sheets, tables)
        add_dispatch_lists(sheets, tables)
        add_crew_lists(sheets, tables)
        add_order_sheets(sheets, tables)
        _add_edits(sheets, tables)
        add_kpis(sheets, tables)
        _add_instructions(sheets)
        sheets.add_table(UNEDITED, tables["results.operations"], AS_WRITTEN).hide()  # Edits are measured against it.
        add_snapshot_orders(sheets, tables)
    path.write_bytes(content.getvalue())  # XlsxWriter would hide a full disk in an error of its own.


def _add_edits(sheets: Sheets, tables: Tables) -> None:
    sheet = sheets.add_table(EDITS, edits_in_words(tables).with_columns(take_back=False), EDIT_LIST)
    sheet.set_column(len(EDIT_LIST) - 1, len(EDIT_LIST) - 1, None, None, {"hidden": True})


def _add_instructions(sheets: Sheets) -> None:
    sheet = sheets.add_page(HOW_TO)
    sheet.write_string(0, 0, sheets.caption, sheets.book.add_format(HEADER))
    sheet.write_column(1, 0, HOW_TO_EDIT)
    sheet.set_column(0, 0, 110)
    sheet.freeze_panes(1, 0)
