"""Collects the findings, and remembers which rows are faulty."""

import json
from typing import Any

import polars as pl

from ...schemas.inputs import INPUTS, empty
from ...schemas.inputs.tables import Severity
from ...schemas.results.findings import Findings
from ...sql.runner import Tables

SCHEMA = empty(Findings).schema
MAX_LISTED = 10_000
"""Findings of one check in one column. Past it, only each order's first is listed."""
MAX_SHOWN = 60


class Report:
    """Checks name rows by `row`, their index in the raw table, which gives the file, the line and the cell."""

    def __init__(self, tables: Tables) -> None:
        lean = pl.exclude("other_columns", "file"), pl.col("file").cast(pl.Categorical)  # Rows may run to millions.
        self.raw: dict[str, pl.DataFrame] = {}
        self.other_columns: dict[str, pl.Series] = {}
        for table in INPUTS:
            rows = tables[f"raw.{table}"]
            self.raw[table], self.other_columns[table] = rows.select(lean), rows["other_columns"]
        self.files = tables["raw.files"]
        self._findings = [tables["raw.findings"].clear()]
        self._faults: dict[tuple[str, str | None], list[pl.Series]] = {}
        self._adopt(tables["raw.findings"])

    def rows(
        self,
        table: str,
        rows: pl.DataFrame,
        check_name: str,
        column: str | None,
        message: str,
        remedy: str,
        severity: Severity | None = None,
        more_cases: int | None = None,
    ) -> None:
        """A finding for each row. The texts are templates over `column`, `value` and the rows' own columns.

        Without a severity the rows are faulty, and the table decides what follows.
        """
        if rows.is_empty():
            return
        if severity not in ("warning", "note"):
            self._faults.setdefault((table, column), []).append(rows["row"])
        raw, severity = self.raw[table], severity or INPUTS[table].row_fault
        order_ids = raw["order_id"].gather(rows["row"]) if "order_id" in raw.columns else None
        listed = pl.int_range(rows.height, eager=True) < MAX_LISTED
        if order_ids is not None and severity == "set_aside":
            listed |= order_ids.is_first_distinct()
        findings = []
        shown = rows.filter(listed)
        for row, source in zip(shown.iter_rows(named=True), raw[shown["row"]].iter_rows(named=True), strict=True):
            value = source.get(column or "")
            fields = row | {"column": column, "value": _quoted(value)}
            where = (table, source["file"], source["line"], column, value, source.get("order_id"))
            words = message.format(**fields), remedy.format(**fields)
            findings.append((severity, check_name, *where, *words, more_cases))
        self._findings.append(pl.DataFrame(findings, schema=SCHEMA, orient="row"))
        if unlisted := rows.height - shown.height:
            more = f"{unlisted:,} more rows have this finding"
            remedy = "Mend the listed ones, and check again."
            self.table(table, check_name, more, remedy, severity, column, more_cases=unlisted - 1)

    def first(
        self,
        table: str,
        rows: pl.DataFrame,
        check_name: str,
        column: str | None,
        message: str,
        remedy: str,
        severity: Severity | None,
    ) -> None:
        """Like `rows`, with one finding that stands for all."""
        self.rows(table, rows.head(1), check_name, column, message, remedy, severity, rows.height - 1)

    def question(self, table: str, rows: pl.DataFrame, check_name: str, column: str, message: str, remedy: str) -> None:
        """One finding for cells that a setting would settle. No order is set aside for want of a setting."""
        more = f", as may {rows.height - 1:,} more" if rows.height > 1 and "ambiguous" in check_name else ""
        severity = None if table == "current_plan" else "error"
        self.first(table, rows, check_name, column, message + more, remedy, severity)
        self._faults.setdefault((table, column), []).append(rows["row"])

    def table(
        self,
        table: str | None,
        check_name: str,
        message: str,
        remedy: str,
        severity: Severity | None = None,
        column: str | None = None,
        **place: Any,
    ) -> None:
        """A finding on a whole table. Without a severity it is an error, unless a run can do without the table."""
        severity = severity or ("warning" if table == "current_plan" else "error")
        file = self._of_file(table, "file")
        finding = {"severity": severity, "check_name": check_name, "table_name": table, "file": file}
        finding |= {"column_name": column, "message": message, "remedy": remedy} | place
        self._findings.append(pl.DataFrame([finding], schema=SCHEMA))

    def headers(self, table: str, column: str) -> list[str]:
        """The file's own headers for a column."""
        return json.loads(self._of_file(table, "headers") or "{}").get(column, [column])

    def columns(self, table: str) -> list[str]:
        """Those that the file has."""
        return (self._of_file(table, "column_names") or "").split()

    def ignored(self, table: str) -> list[str]:
        return json.loads(self._of_file(table, "ignored_columns") or "[]")

    def _of_file(self, table: str | None, column: str) -> str | None:
        return next((value for name, value in self.files["table_name", column].rows() if name == table), None)

    def forget(self, table: str) -> None:
        """Leave a table unchecked, as if the snapshot did not have it."""
        self.raw[table] = self.raw[table].clear()
        self.files = self.files.filter(pl.col("table_name") != table)
        self._findings = [found.filter(pl.col("table_name").ne_missing(table)) for found in self._findings]

    def mark_whole_rows(self, table: str, rows: pl.DataFrame) -> None:
        """No cell of these rows can be trusted, so that none needs a finding of its own."""
        self._faults.setdefault((table, None), []).append(rows["row"])

    def mark_cells(self, table: str, rows: pl.DataFrame, *columns: str) -> None:
        """These cells follow from others, which have the finding."""
        for column in columns:
            self._faults.setdefault((table, column), []).append(rows["row"])

    def faulty(self, table: str, column: str | None = None) -> pl.Expr:
        """Whether a row has a fault: any, or one in this column or in the row as a whole."""
        found = [
            rows
            for (name, faulty_column), faults in self._faults.items()
            for rows in faults
            if name == table and (column is None or faulty_column in (column, None))
        ]
        return pl.col("row").is_in(pl.concat(found).implode()) if found else pl.col("row").is_null()

    def findings(self) -> pl.DataFrame:
        return pl.concat(self._findings)

    def _adopt(self, findings: pl.DataFrame) -> None:
        """Take over the readers' findings, and tie those on a line to its row."""
        is_row_fault = pl.col("check_name").is_in(["long_row", "misaligned_row"])
        self._findings.append(findings.filter(~is_row_fault))
        for (table, check_name), found in findings.filter(is_row_fault).group_by("table_name", "check_name"):
            places = self.raw[table].select(pl.col("file").cast(pl.String), "line")
            rows = places.with_row_index("row").join(found, on=["file", "line"])
            self.rows(table, rows.sort("row"), check_name, None, "{message}", "{remedy}")


def _quoted(value: str | None) -> str:
    text = value or ""
    return repr(text if len(text) <= MAX_SHOWN else f"{text[:MAX_SHOWN]}…")
