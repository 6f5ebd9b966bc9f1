"""The warnings that the steps after validation raise outside SQL."""

from collections.abc import Iterable
from typing import NamedTuple

import polars as pl

from ..schemas.inputs import empty
from ..schemas.results.findings import Findings
from ..sql.runner import Tables


class Finding(NamedTuple):
    check_name: str
    table_name: str | None
    order_id: str | None
    message: str
    remedy: str
    line: int | None = None
    column_name: str | None = None
    severity: str = "warning"
    more_cases: int | None = None


def as_frame(warnings: Iterable[Finding]) -> pl.DataFrame:
    return pl.DataFrame([found._asdict() for found in warnings], empty(Findings).schema)


def with_files(findings: pl.DataFrame, tables: Tables) -> pl.DataFrame:
    """Each finding with the file of its table, and the columns of `results.findings`."""
    files = tables["raw.files"].select("table_name", "file").unique("table_name", keep="first")
    located = findings.drop("file", strict=False).join(files, on="table_name", how="left", maintain_order="left")
    return pl.concat([empty(Findings), located], how="diagonal_relaxed").select(empty(Findings).columns)
