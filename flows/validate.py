"""What a run would say of a snapshot before it plans."""

import json
from dataclasses import dataclass
from typing import Any

import polars as pl

from ..schemas.errors import InputError
from ..schemas.inputs import MODELS, empty
from ..schemas.results.findings import Findings
from ..schemas.settings import Settings
from ..sql.database import RunDatabase
from ..tasks.derive.feasibility import derive
from ..tasks.extract import extract
from ..tasks.validate import validate
from ..tasks.validate.outcome.verdict import count_orders, describe_findings, stop_cause
from ..tasks.wording import counted


@dataclass(frozen=True)
class Inspection:
    stop_cause: str | None
    files: pl.DataFrame
    findings: pl.DataFrame
    read_orders: int = 0
    set_aside_orders: int = 0

    def as_json(self) -> dict[str, Any]:
        return {
            "valid": self.stop_cause is None,
            "cause": self.stop_cause,
            "read_orders": self.read_orders,
            "rejected": self.set_aside_orders,
            "errors": self._count("error"),
            "warnings": self._count("warning"),
            "files": self._files(),
            "findings": self.findings.to_dicts(),
        }

    def describe(self) -> list[str]:
        """How each table was read, the findings, and the tally."""
        if self.files.is_empty():
            return []
        lines = []
        for file in self._files():
            form = ", ".join(filter(None, (file["form"] or "unreadable", file["encoding"])))
            lines.append(f"{file['table_name']:<14} {file['row_count']:>9,}  {file['file']} ({form})")
            joined = (f"{name} from {' and '.join(parts)}" for name, parts in file["headers"].items() if len(parts) > 1)
            for label, items in (("joined", "; ".join(joined)), ("ignored", ", ".join(file["ignored_columns"]))):
                lines += [f"{'':<26}{label}: {items}"] if items else []
        lines = [f"{'table':<14} {'rows':>9}  read from", *lines]
        if self.findings.height:
            lines += ["", "Findings:", *describe_findings(self.findings)]
        tally = (
            f"{counted(self.read_orders, 'order')} read, {self.set_aside_orders:,} set aside; "
            f"{counted(self._count('error'), 'error')}, {counted(self._count('warning'), 'warning')}."
        )
        return [*lines, "", tally if self.stop_cause else f"{tally} The snapshot can be planned."]

    def _files(self) -> list[dict[str, Any]]:
        return [
            file
            | {
                "headers": json.loads(file["headers"] or "{}"),
                "ignored_columns": json.loads(file["ignored_columns"] or "[]"),
            }
            for file in self.files.iter_rows(named=True)
        ]

    def _count(self, severity: str) -> int:
        return self.findings.filter(severity=severity).height


def inspect_snapshot(source: str, settings: Settings) -> Inspection:
    """Extract, validate and derive, so that unmakeable orders and released pins are among the findings."""
    try:
        tables = RunDatabase(extract(source, settings))
        tables |= validate(tables, settings)
        if "error" not in tables["results.findings"]["severity"]:
            derive(tables, settings)
    except InputError as error:
        return Inspection(str(error), empty(MODELS["raw.files"]), empty(Findings))
    cause = stop_cause(tables, settings)
    return Inspection(cause, tables["raw.files"], tables["results.findings"], *count_orders(tables))
