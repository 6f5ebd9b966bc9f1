"""The workbook's sheets of figures: the scorecard, and the other KPIs with the costs."""

import textwrap
from collections.abc import Sequence

from xlsxwriter.worksheet import Worksheet

from ...sql.runner import Tables
from ..measure.figures import KPIS, Kpi, kpis_of
from ..measure.warnings import plan_warnings
from .costs import cost_table, shows_gap
from .headlines import on_time_text, orders_text, scorecard_of
from .sheet import ALARM, HEADER, Sheets


def add_scorecard(sheets: Sheets, tables: Tables) -> None:
    sheet, card = sheets.add_page("Scorecard"), scorecard_of(tables)
    _write_header(sheets, sheet, "Measure", [*card.columns.values(), "Change", "Warning"])
    for row, line in enumerate(card.lines, 1):
        marked = ALARM if line.mark else {}
        style = sheets.book.add_format(
            marked | {"num_format": _number_format(Kpi("", line.decimals)), "align": "right"}
        )
        sheet.write_string(row, 0, line.measure.label, sheets.book.add_format(marked))
        sheet.write_row(row, 1, [getattr(line, field) for field in card.columns], style)
        for place, text in enumerate((line.change, line.mark), len(card.columns) + 1):
            sheet.write_string(row, place, text, style)
    remarks = (card.verdict, card.advice, card.note, orders_text(tables), on_time_text(tables), *plan_warnings(tables))
    lines = (
        text
        for remark in (*remarks, sheets.caption)
        for text in textwrap.wrap(remark, break_on_hyphens=False, width=120)
    )
    for row, text in enumerate(lines, len(card.lines) + 2):
        sheet.write_string(row, 0, text)


def add_kpis(sheets: Sheets, tables: Tables) -> None:
    sheet, costs = sheets.add_page("KPIs"), cost_table(tables)
    totals = {row["plan"]: row for row in tables["kpi.totals"].iter_rows(named=True)}
    known = {plan: totals.get(plan, {}) for plan in costs.plans}
    for line in scorecard_of(tables).lines if "to_beat" in known else ():
        known["to_beat"][line.measure.name] = line.to_beat
    own = {name: value for name, value in kpis_of(tables).items() if value is not None}
    if not shows_gap(tables):
        own = {name: value for name, value in own.items() if name not in ("lower_bound", "gap_share")}
    known["final"] |= own
    for plan, figures in known.items():
        figures |= {term.measure.name: term.amounts[plan] for term in costs.terms} | {"cost": costs.total(plan)}
    rows = [(kpi, [figures.get(name) for figures in known.values()]) for name, kpi in KPIS.items() if name in own]
    rows += [(Kpi(f"Cost of {term.measure.topic.lower()}"), [*map(term.cost, known)]) for term in costs.terms]

    _write_header(sheets, sheet, "KPI", list(costs.plans.values()))
    for row, (kpi, values) in enumerate(rows, 1):
        sheet.write_string(row, 0, kpi.label)
        sheet.write_row(row, 1, values, sheets.book.add_format({"num_format": _number_format(kpi)}))


def _write_header(sheets: Sheets, sheet: Worksheet, corner: str, titles: Sequence[str]) -> None:
    sheet.write_string(0, 0, corner, sheets.book.add_format(HEADER))
    sheet.write_row(0, 1, titles, sheets.book.add_format(HEADER | {"align": "right"}))
    sheet.set_column(0, 0, 34)
    sheet.set_column(1, len(titles), 20)
    sheet.freeze_panes(1, 1)


def _number_format(kpi: Kpi) -> str:
    return f"#,##0.{'0' * kpi.decimals}".rstrip(".") + "%" * kpi.is_share
