"""What `wireplan what-if` prints."""

from pathlib import Path
from typing import Any

import polars as pl

from ...schemas.results.findings import GRAVEST_FIRST
from ...sql.runner import Tables
from ...tasks.measure.figures import cost_at_weights_of, kpis_of
from ...tasks.studies.compare import CHANGES, OF_CHANGES, changes_between, count_changes, coverage_of, within_noise
from ...tasks.studies.promise import PROMISES, answers_of
from ...tasks.validate import describe_findings
from ...tasks.wording import hours_text, moment_text
from ..pipeline.results import WhatIf
from .promises import NAMED_ORDERS, promise_lines, promises_json
from .side_by_side import coverage_json, coverage_lines, figures_of, run_json, run_row, with_a_gap_after_the_scorecard
from .terminal import aligned

FINDINGS_SHOWN = 5


def what_if_text(result: WhatIf) -> str:
    parts = [_table(result), _legend(result)]
    for runs, folders in result.scenarios:
        parts += [_consequences(result.base, run, folder) for run, folder in zip(runs, folders, strict=True)]
    return "\n\n".join(parts + ["\n".join(lines) for runs, _ in result.scenarios if (lines := promise_lines(runs))])


def what_if_json(result: WhatIf) -> dict[str, Any]:
    scenarios = []
    for runs, folders in result.scenarios:
        first, *others = (_json(result.base, run, folder) for run, folder in zip(runs, folders, strict=True))
        own_runs = {answers_of(run)[0]: other for run, other in zip(runs[1:], others, strict=True)}
        scenarios.append(first | {"promises": promises_json(runs), "at_any_price": None, "likely": None} | own_runs)
    return {
        "base": run_json(result.base),
        "no_change": kpis_of(result.control) if result.control else None,
        "no_change_run_id": run_row(result.control)["run_id"] if result.control else None,
        "scenarios": scenarios,
    }


def _json(base: Tables, run: Tables, folder: Path) -> dict[str, Any]:
    return run_json(run) | {
        "cost_at_base_weights": cost_at_weights_of(base, run),
        "coverage": coverage_json(coverage_of(base, run)),
        "changes": count_changes(changes_between(base, run)),
        "within_noise": within_noise(run),
        "findings": _new_findings(base, run).to_dicts(),
        "folder": folder,
    }


def _table(result: WhatIf) -> str:
    replanned = [*filter(None, [result.control]), *(run for runs, _ in result.scenarios for run in runs)]
    runs, yardstick = [result.base, *replanned], int(bool(result.control))
    is_alike = [coverage_of(result.base, run).is_like_for_like for run in runs]
    figures = figures_of(runs, with_bound=False)
    noise = [[], *map(within_noise, replanned)]
    rows = []
    for row in figures:
        values = [None, *row.values[1:]] if row.name in OF_CHANGES else row.values
        is_worse = [run > yardstick and is_alike[run] and row.is_worse(run, yardstick) for run in range(len(runs))]
        marks = ["~" if row.name in names else "*" * worse for names, worse in zip(noise, is_worse, strict=True)]
        rows.append([row.kpi.label, *map(_marked, map(row.kpi.text, values), marks)])
    counts = [count_changes(changes_between(result.base, run)) for run in replanned]
    changes = [
        [label, "", *(_marked(f"{count[name]:,}") for count in counts)]
        for name, label in CHANGES.items()
        if any(count[name] for count in counts)
    ]
    labels = ["Base", *(run_row(run)["label"] for run in replanned)]
    header = ["", *(label + ("  " if alike else " †") for label, alike in zip(labels, is_alike, strict=True))]
    gap = [[""] * len(header)] * bool(changes)
    return aligned([header, *with_a_gap_after_the_scorecard(rows, figures), *gap, *changes], left_columns=1)


def _marked(figure: str, mark: str = "") -> str:
    return f"{figure} {mark:1}"


def _legend(result: WhatIf) -> str:
    lines = [f"The base is run {run_row(result.base)['run_id']}."]
    if result.control:
        lines.append('"No change" is its plan searched again, as each scenario was. * marks what is worse than that.')
    if any(within_noise(run) for runs, _ in result.scenarios for run in runs):
        lines.append('~ differs from "No change" by no more than another seed would make it.')
    if not all(coverage_of(result.base, run).is_like_for_like for runs, _ in result.scenarios for run in runs):
        lines.append("† Plans other orders than the base, so its totals are not like for like.")
    return "\n".join(lines)


def _consequences(base: Tables, run: Tables, folder: Path) -> str:
    changes = changes_between(base, run)
    lines = [f"{run_row(run)['label']}: run {run_row(run)['run_id']}, files in {folder}"]
    lines += coverage_lines(coverage_of(base, run), "the base", "this run")
    promised = set(run[PROMISES]["order_id"]) if PROMISES in run else set()
    lines += [
        f"New order {row['order_id']}: done {moment_text(row['end'], run_row(run)['as_of'])}, "
        + (f"{hours_text(row['late_hours'])} h late." if row["late_hours"] else "on time.")
        for row in changes.filter("added").to_dicts()
        if row["order_id"] not in promised
    ]
    if late := changes.filter(pl.col("became_late") & ~pl.col("added")).to_dicts():
        named = ", ".join(f"{row['order_id']} ({hours_text(row['late_hours'])} h)" for row in late[:NAMED_ORDERS])
        lines.append(f"Became late: {named}" + (f" and {len(late) - NAMED_ORDERS} more" * (len(late) > NAMED_ORDERS)))
    findings = _new_findings(base, run)
    lines += [line.strip() for line in describe_findings(findings.head(FINDINGS_SHOWN))]
    if findings.height > FINDINGS_SHOWN:
        lines.append(f"{findings.height - FINDINGS_SHOWN:,} more findings are in its report.html.")
    return "\n  ".join(lines)


def _new_findings(base: Tables, run: Tables) -> pl.DataFrame:
    """Such as an order that is set aside, or overtime that adds nothing. They come of no line of the snapshot."""
    findings = run["results.findings"].join(base["results.findings"], on="message", how="anti", maintain_order="left")
    return findings.with_columns(file=None, line=None).sort(GRAVEST_FIRST, maintain_order=True)
