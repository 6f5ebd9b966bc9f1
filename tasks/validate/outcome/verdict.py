"""Decides whether the findings stop a run, and words them for a terminal."""

from collections.abc import Mapping
from typing import Any

import polars as pl

from ....schemas.errors import InputError
from ....schemas.results.findings import GRAVEST_FIRST, IS_NOTE
from ....schemas.settings import Settings
from ....sql.runner import Tables
from ...wording import counted
from ..status import ON_HOLD

EXAMPLES_OF_A_KIND = 5
MAX_LINES = 60
HARMLESS = [
    *("guessed_encoding", "mixed_decimal_marks", "repeated_row", "short_row", "similar_header"),
    *("ignored_qualifier", "stale_formula", "struck_cells", "swapped_dates", "unread_column", "doubtful_time_of_day"),
]
"""The findings that do not stop a planner's own file from being read."""


def enforce(tables: Tables, settings: Settings) -> None:
    """Raise InputError, with the cause in its first line and the findings below, if no plan may be made."""
    if cause := stop_cause(tables, settings):
        raise InputError("\n".join([cause, *describe_findings(tables["results.findings"])]))


def stop_cause(tables: Tables, settings: Settings) -> str | None:
    findings = tables["results.findings"].filter(~IS_NOTE)
    errors = findings.filter(severity="error")
    if errors.height:
        return f"The snapshot has {counted(errors.height, 'error')}: {_summary(errors)}"
    read, set_aside = count_orders(tables)
    if set_aside < read:
        set_aside -= _without_a_machine_in_service(tables)
    set_aside -= int(tables["clean.set_aside_orders"]["reason"].str.starts_with(ON_HOLD).sum())
    if read and set_aside / read > settings.max_set_aside_share:
        return (
            f"{set_aside:,} of {counted(read, 'order')} ({set_aside / read:.1%}) would be set aside, and "
            f"max_set_aside_share allows {settings.max_set_aside_share:.1%}. Mend them, or raise the setting."
        )
    if settings.strict and findings.height:
        return f"--strict allows no finding, and the snapshot has {findings.height:,}: {_summary(findings)}"
    return None


def count_orders(tables: Tables) -> tuple[int, int]:
    """How many orders were read, and how many of them are set aside so far."""
    faulty = tables["clean.set_aside_orders"]
    return tables["valid.orders"].height + faulty.height, tables.get("results.set_aside_orders", faulty).height


def _without_a_machine_in_service(tables: Tables) -> int:
    """The share guards against a bad export. A breakdown is none, and the other orders need their plan all the more."""
    if "derived.unusable_routings" not in tables:
        return 0
    lost = tables["derived.unusable_routings"].filter(pl.col("cause") != "absurd_hours")
    return tables["derived.unmakeable_orders"].join(lost, on="order_id", how="semi").height


def describe_findings(findings: pl.DataFrame) -> list[str]:
    """A line for each finding, the gravest first. Of many of one kind, the first few and a count."""
    lines = []
    kinds = findings.sort(GRAVEST_FIRST, maintain_order=True).group_by(
        "severity", "table_name", "check_name", "column_name", maintain_order=True
    )
    for _, kind in kinds:
        is_brief = findings.height > MAX_LINES or kind["severity"][0] == "note"
        shown = kind.head(EXAMPLES_OF_A_KIND) if is_brief else kind
        for finding in shown.iter_rows(named=True):
            order = (
                f" order {finding['order_id']}" if finding["severity"] == "set_aside" and finding["order_id"] else ""
            )
            lines.append(f"  {finding['severity'].replace('_', ' ')}{order}: {_sentence(finding)} {finding['remedy']}")
        if kind.height > shown.height:
            lines.append(
                f"    and {kind.height - shown.height:,} more like these; `wireplan validate --json` lists them"
            )
    return lines


def _summary(findings: pl.DataFrame) -> str:
    first = _sentence(findings.row(0, named=True))
    return first if findings.height == 1 else f"{first.rstrip('.')}, and more."


def _sentence(finding: Mapping[str, Any]) -> str:
    line = f" line {finding['line']}" if finding["line"] is not None else ""
    place = finding["file"] or (finding["table_name"] if line else None)
    return (f"{place}{line}: " if place else "") + f"{finding['message'].rstrip('.')}."
