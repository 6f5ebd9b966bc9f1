"""Turns the raw text into typed tables, with a finding for each cell that cannot be read.

Pandera would coerce 1.7 to 1 and no text to a date, so parsing comes before it.
"""

import polars as pl

from ....schemas.inputs import INPUTS, Column, empty
from ....schemas.inputs.units import UNITS
from ....schemas.settings import Settings
from ...extract.raw.unseen import RECALCULATE
from ..report import Report
from .column import Cells, as_quantity, read_cells, without_results
from .notation import Notation
from .order_book import ready_stand_ins, with_spools
from .overnight import with_nights
from .rule_words import read_rule_words, with_long_changes_forbidden
from .swapped_dates import warn_of_swapped_dates

FAULTS = {
    "number": ("not_a_number", "is not a number", "Write it as a number, such as 1234.5 or 1234,5."),
    **{
        own: (
            "not_a_number",
            f"is not a number of {own.replace('_', ' ')}",
            f"Write a number with its unit ({', '.join(units)}){', or a duration such as 4:30:00' * (own == 'hours')}.",
        )
        for own, units in UNITS.items()
    },
    "priority": (
        "not_a_number",
        "is not a number",
        "Give each word its weight, as inputs.priorities = {{ high = 3, normal = 1 }}.",
    ),
    "code": ("unknown_priority", "is not in inputs.priorities", "Add it there, with the weight that it stands for."),
    "integer": ("not_a_whole_number", "is not a whole number", "Write a whole number."),
    "time": ("not_a_time", "is not a date or a time", "Write it as 2026-11-09, or 2026-11-09 06:00:00."),
    "flag": ("not_a_flag", "is neither yes nor no", "Write yes, no, true, false, X, 1 or 0."),
    "finish": ("not_a_flag", "is neither tinned nor plain", "Write yes, tinned or Sn; or no, plain, bare or Cu."),
    "choice": ("not_a_choice", "is not one of: {choices}", "Write one of them."),
    "id": ("not_an_id", "is a spreadsheet's error, not an id", "Mend the formula, and save the workbook again."),
    "rounded_id": ("rounded_id", "has lost digits to a spreadsheet's rounding", "Export the column as text."),
}
QUESTIONS = {
    "number": (
        "ambiguous_number",
        "may have a decimal mark or a thousands mark",
        'Set inputs.decimal_mark to "." or ",".',
    ),
    "time": ("ambiguous_date", "may have the day or the month first", 'Set inputs.date_order to "dmy" or "mdy".'),
    "zone": (
        "no_timezone",
        "has a time zone, but the plant's is not set",
        'Set timezone to the plant\'s, in the form "Europe/Istanbul".',
    ),
}


class Parser:
    """Reads all the tables first, since any of them may show how the others write numbers and dates."""

    def __init__(self, report: Report, settings: Settings) -> None:
        self._report, self._settings = report, settings
        files = {file["table_name"]: file for file in report.files.iter_rows(named=True)}
        forms: dict[str, object] = {table: files.get(table, {}).get("form") for table in INPUTS}
        self._stores_numbers = {table for table, file in files.items() if file["decimal_mark"]}
        self._notations = {
            "number": Notation(settings.inputs.decimal_mark, forms),
            "time": Notation(settings.inputs.date_order, forms),
        }
        self._cells: dict[tuple[str, str], Cells] = {}
        read_rule_words(report)
        ready_stand_ins(report)
        for table, raw in report.raw.items():
            for name, column in _parsed_columns(table).items():
                if raw[name].null_count() == raw.height:
                    continue
                cells = self._cells[table, name] = read_cells(raw[name], table, column, settings)
                if cells.notations and not (column.numeric and table in self._stores_numbers):
                    self._notations[_question(column)].observe(table, cells.shown)

    def parse(self, table: str) -> pl.DataFrame:
        """`row`, `line` and the table's columns, with defaults filled and null for what is unreadable."""
        types = empty(INPUTS[table].model).schema
        frame = self._report.raw[table].select("line").with_row_index("row")
        frame = frame.with_columns(
            self._parse_column(table, name, column)
            if (table, name) in self._cells
            else pl.lit(column.default, types.get(name, pl.Float64)).alias(name)
            for name, column in _parsed_columns(table).items()
        )
        if len(self._notations["number"].shown.get(table, ())) > 1:
            message = "some numbers have a decimal point and others a decimal comma; each is read as it stands"
            self._report.table(table, "mixed_decimal_marks", message, "Use one mark in the whole file.", "warning")
        warn_of_swapped_dates(self._report, table)
        if table == "changeovers":
            return with_long_changes_forbidden(self._report, frame)
        if table == "orders":
            frame = with_spools(self._report, frame, self._settings.inputs.table(table).units.get("quantity"))
        return with_nights(self._report, table, frame)

    def _parse_column(self, table: str, name: str, column: Column) -> pl.Series:
        cells, texts = self._cells[table, name], self._report.raw[table][name]
        if column.numeric and cells.notations:
            readings = as_quantity(self._numbers(table, name), column)
        else:
            readings = cells.under(self._notations["time"].of(table))
        readings = without_results(readings)
        for fault in dict.fromkeys(readings["fault"].drop_nulls().to_list()):
            self._report_fault(table, name, column, fault, readings.filter(fault=fault)["text"])
        values = _looked_up(texts, readings)
        return values if column.default is None else values.fill_null(column.default)

    def _rows_with(self, table: str, name: str, texts: pl.Series) -> pl.DataFrame:
        rows = self._report.raw[table].select(name).with_row_index("row")
        return rows.filter(pl.col(name).is_in(texts.implode()) & ~self._report.faulty(table, name)).select("row")

    def _report_fault(self, table: str, name: str, column: Column, fault: str, texts: pl.Series) -> None:
        rows = self._rows_with(table, name, texts)
        if fault == "formula":
            message = "{column} is a formula with no stored result"
            severity = "warning" if name == "customer" else None  # No plan depends on it.
            self._report.rows(table, rows, "uncalculated_formula", name, message, RECALCULATE, severity)
        elif fault in FAULTS:
            check_name, message, remedy = FAULTS[fault]
            rows = rows.with_columns(choices=pl.lit(", ".join(column.choices)))
            self._report.rows(table, rows, check_name, name, "{column} {value} " + message, remedy)
        else:
            check_name, message, remedy = QUESTIONS["zone" if fault == "zone" else _question(column)]
            self._report.question(table, rows, check_name, name, "{column} {value} " + message, remedy)

    def _numbers(self, table: str, name: str) -> pl.DataFrame:
        cells, notation = self._cells[table, name], self._notations["number"]
        if table in self._stores_numbers:
            return cells.under(".")
        mark = notation.of(table)
        readings = cells.under(mark)
        if not (mark and notation.is_borrowed(table)):
            return readings
        # SAP prints 15 kg as `15,000`, and a clean file beside its list would make that 15 tonnes.
        thousands = readings.filter(pl.col("differs") & ~pl.col("text").str.contains(mark, literal=True))
        if thousands.height == readings.height:
            return cells.under(None)
        message = "{column} {value} is read as thousands, on the evidence of files of another form"
        rows = self._rows_with(table, name, thousands["text"]).head(1)
        self._report.rows(table, rows, "assumed_thousands", name, message, QUESTIONS["number"][2], "warning")
        return readings


def _parsed_columns(table: str) -> dict[str, Column]:
    spec = INPUTS[table]
    return spec.columns | {name: column for name, (_, column) in spec.stand_ins.items() if column.numeric}


def _question(column: Column) -> str:
    return "number" if column.numeric else "time"


def _looked_up(texts: pl.Series, readings: pl.DataFrame) -> pl.Series:
    values = readings["value"]
    if values.dtype == pl.String and values.equals(readings["text"]) and len(values) == texts.drop_nulls().n_unique():
        return texts  # Nothing changes, so the clean table can share the raw one's memory.
    positions = texts.cast(pl.Enum(readings["text"]), strict=False).to_physical()
    return values.gather(positions).alias(texts.name)
