"""Reads the status of orders, confirmations and stops, and leaves out the rows that no longer count.

That comes before the cells are read, so that nobody is asked to mend a cancelled row.
"""

import json
from functools import partial

import polars as pl

from ...schemas.ids import id_key
from ...schemas.inputs.status import STRONGEST_FIRST, statuses_in
from ...schemas.settings.inputs import WITH_STATUS, InputSettings, Status
from ...sql.runner import Tables
from .cells import ids
from .report import Report

LEFT_OUT: dict[str, tuple[Status, ...]] = {"orders": ("void", "closed"), "progress": ("void",), "downtime": ("void",)}
ON_HOLD = "it is on hold"
"""How the reason begins for which a held order is set aside."""
MAX_NAMED = 5


class Statuses:
    def __init__(self, tables: Tables, settings: InputSettings) -> None:
        self._unknown: list[tuple[str, str, list[str], int]] = []
        self._read = {table: self._of_rows(table, tables[f"raw.{table}"], settings) for table in WITH_STATUS}
        self.live: Tables = {}
        """The raw tables that lose rows, without them."""
        for table, read in self._read.items():
            if (is_out := read["status"].is_in(LEFT_OUT[table])).any():
                self.live[f"raw.{table}"] = tables[f"raw.{table}"].filter(~is_out)
        self.is_order_gone = self._read["orders"]["status"].is_in(LEFT_OUT["orders"])
        """For each raw order."""
        if "raw.orders" in self.live:
            gone = set(_keys(tables["raw.orders"]).values()) - set(_keys(self.live["raw.orders"]).values())
            for name in ("raw.routings", "raw.current_plan"):
                theirs = [written for written, key in _keys(tables[name]).items() if key in gone]
                self.live[name] = tables[name].filter(~pl.col("order_id").is_in(theirs).fill_null(False))

    def of(self, table: str, *, left_out: bool = False) -> pl.DataFrame:
        """`row`, `status` and what it is `said_by`, for the rows that stay: or else for the others."""
        rows = self._read[table].filter(pl.col("status").is_in(LEFT_OUT[table]) == left_out)
        return rows.select("status", "said_by").with_row_index("row")

    def add_findings(self, report: Report) -> None:
        for table, header, values, line in self._unknown:
            named = ", ".join(map(repr, values[:MAX_NAMED])) + " and more" * (len(values) > MAX_NAMED)
            message = f"the column {header!r} says {named}, which is no known status; such rows are taken as open"
            key, value = (json.dumps(text, ensure_ascii=False) for text in (header, values[0]))
            remedy = (
                f"Say whether each is open, held, closed or void, as inputs.tables.{table}.status.{key} = {{ {value} = "
                '"held" }. If the column is no status, list it in inputs.ignored.'
            )
            report.table(table, "unknown_status", message, remedy, "warning", line=line, value=values[0])
        for table, read in self._read.items():
            for status in LEFT_OUT[table]:
                if (rows := read.filter(status=status)).height:
                    more = f", like {rows.height - 1:,} more" * (rows.height > 1)
                    message = f"{rows['said_by'][0]}, so the row is left out as {status}{more}"
                    remedy = f"If that is not what it means, say so in inputs.tables.{table}.status."
                    place = {"line": rows["line"][0], "more_cases": rows.height - 1}
                    report.table(table, f"{status}_rows", message, remedy, "note", None, **place)

    def _of_rows(self, table: str, raw: pl.DataFrame, settings: InputSettings) -> pl.DataFrame:
        others = raw["other_columns"]
        firsts = others.filter(raw["file"].is_first_distinct()).drop_nulls()
        rows = raw.select("line").with_columns(status=pl.lit("open"), said_by=pl.lit(None, pl.String))
        for header in dict.fromkeys(header for cells in firsts for header in json.loads(cells)):
            if not (meanings := statuses_in(table, header, partial(_values, others, header), settings)):
                continue
            cells = _cells(others, header)
            if unknown := [cell for cell, status in meanings.items() if not status]:
                self._unknown.append((table, header, unknown, raw["line"].filter(cells == unknown[0])[0]))
            said = cells.replace_strict(meanings, default=None, return_dtype=pl.String).fill_null("open")
            is_stronger = said.cast(pl.Enum(STRONGEST_FIRST)) < rows["status"].cast(pl.Enum(STRONGEST_FIRST))
            rows = rows.with_columns(
                status=pl.when(is_stronger).then(said).otherwise("status"),
                said_by=pl.when(is_stronger).then(f"{header} is '" + cells + "'").otherwise("said_by"),
            )
        return rows


def _cells(other_columns: pl.Series, header: str) -> pl.Series:
    return other_columns.str.json_decode(pl.Struct({header: pl.String})).struct.unnest().to_series()


def _values(other_columns: pl.Series, header: str) -> pl.Series:
    return _cells(other_columns, header).drop_nulls().unique(maintain_order=True)


def _keys(raw: pl.DataFrame) -> dict[str, str]:
    """Each order id as it is written, with what all its spellings share."""
    written = raw.select(pl.col("order_id").unique().drop_nulls())
    plain = written.select(ids.spelling(ids.unwrapped(pl.col("order_id"))))
    return dict(zip(written.to_series(), map(id_key, plain.to_series()), strict=True))
