"""plan.xlsx: the dispatch lists, the orders that need attention, and the KPIs."""

import re
from pathlib import Path
from zipfile import BadZipFile, ZipFile

import polars as pl
from xlsxwriter import Workbook

from ...sql.runner import Tables
from ..explain import LATE_PARTS, late_orders
from ..studies.compare import KPIS, Kpi, kpis_of
from .costs import cost_terms, plan_names
from .dispatch import add_dispatch_lists
from .sheet import HEADER, TENTHS, TENTHS_OR_BLANK, TIME, WHOLE, Column, add_page, add_table

_ORDER = (Column("order_id", 13), Column("customer", 20), Column("due", 18, TIME))
LATE = (
    *_ORDER,
    Column("end", 18, TIME, "Done"),
    Column("late_hours", 9, TENTHS),
    *(Column(name, 11, TENTHS_OR_BLANK, f"{label}, h") for name, label in LATE_PARTS.items()),
    Column("reason", 70, is_prose=True),
)
SET_ASIDE = (*_ORDER, Column("set_aside_reason", 90, title="Reason", is_prose=True))
UNEDITED = (
    Column("order_id", 15),
    Column("stage", 9, WHOLE),
    Column("lot", 7, WHOLE),
    Column("machine_id", 12),
    Column("start", 19, TIME),
    Column("end", 19, TIME),
    Column("spool_type", 9),
)
HOW_TO_EDIT = (
    "Edit the columns with yellow headings on the sheets Drawing and Bunching, and save.",
    "To move an operation, type another machine or another start, and clear its end: wireplan works that out.",
    "If the new machine needs another spool type, change it in all of the order's rows.",
    "To see the rules that your edit breaks, and what it costs:    wireplan score SNAPSHOT plan.xlsx",
    "To hold an operation on its machine, ahead of all unpinned work there, set Pinned to yes.",
    "To plan everything else anew around the pins:    wireplan run SNAPSHOT --plan plan.xlsx",
    "An edit that is not pinned may be undone by that run. You may sort and filter the rows, but keep the headings.",
)


def write_workbook(tables: Tables, path: Path) -> None:
    run = tables["results.runs"].row(0, named=True)
    kind = "Scenario, not for release" if run["kind"] == "scenario" else "Plan"
    caption = f"{kind} as of {run['as_of']:%a %d %b %Y %H:%M}, run {run['run_id']}"
    operations = tables["results.operations"]
    set_aside = tables["results.orders"].filter(pl.col("status") == "set_aside")
    # Opened here, so that a full disk is an OSError and not the library's own.
    with path.open("wb") as file, Workbook(file, {"in_memory": True}) as book:
        book.set_properties({"title": caption, "author": "wireplan", "created": run["started_utc"]})
        add_dispatch_lists(book, operations, caption)
        add_table(book, "Late orders", late_orders(tables), LATE, caption)
        add_table(book, "Set aside", set_aside, SET_ASIDE, caption)
        _add_kpis(book, tables, caption)
        _add_instructions(book, caption)
        add_table(book, "Unedited", operations, UNEDITED, caption).hide()  # `score` measures an edit against it.


def was_edited(path: Path) -> bool:
    """Whether another program has saved the workbook since it was written."""
    try:
        with ZipFile(path) as archive:
            properties = archive.read("docProps/core.xml")
    except (BadZipFile, KeyError):
        return True
    times = re.findall(rb"<dcterms:(?:created|modified)[^>]*>([^<]+)", properties)
    return len(times) != 2 or times[0] != times[1] or b">wireplan</cp:lastModifiedBy>" not in properties


def _add_kpis(book: Workbook, tables: Tables, caption: str) -> None:
    sheet = add_page(book, "KPIs", caption)
    names = plan_names(tables)
    plans = list(reversed(names))
    terms = cost_terms(tables)
    known = {row["plan"]: row for row in tables["kpi.totals"].iter_rows(named=True)}
    for term in terms:
        for plan, cost in term.by_plan.items():
            known[plan][term.measure.name] = cost.amount
    own = kpis_of(tables)
    known["final"] |= own
    rows = [(kpi, [known[plan].get(name) for plan in plans]) for name, kpi in KPIS.items() if own[name] is not None]
    for measure, _, by_plan in terms:
        rows.append((Kpi(f"Cost of {measure.topic.lower()}"), [by_plan[plan].cost for plan in plans]))

    sheet.write_string(0, 0, "KPI", book.add_format(HEADER))
    sheet.write_row(0, 1, [names[plan] for plan in plans], book.add_format(HEADER | {"align": "right"}))
    for row, (kpi, values) in enumerate(rows, 1):
        number_format = f"#,##0.{'0' * kpi.decimals}".rstrip(".") + "%" * kpi.is_share
        sheet.write_string(row, 0, kpi.label)
        sheet.write_row(row, 1, values, book.add_format({"num_format": number_format}))
    sheet.set_column(0, 0, 34)
    sheet.set_column(1, len(plans), 20)
    sheet.freeze_panes(1, 1)


def _add_instructions(book: Workbook, caption: str) -> None:
    sheet = add_page(book, "How to edit", caption)
    sheet.write_string(0, 0, caption, book.add_format(HEADER))
    sheet.write_column(1, 0, HOW_TO_EDIT)
    sheet.set_column(0, 0, 110)
    sheet.freeze_panes(1, 0)
