"""`wireplan score`."""

import json
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ..console.terminal import aligned, printable, warn
from .options import json_option, settings_options

if TYPE_CHECKING:
    from ...schemas.settings import Settings
    from ..score import Score

BREACHES_SHOWN = 20
BASELINE_TITLES = {"unedited": "before edits", "current_plan": "current plan"}


@click.command()
@click.argument("snapshot")
@click.argument("plan", required=False, type=click.Path(path_type=Path))
@click.option("--all", "show_all", is_flag=True, help=f"List every broken rule, not the first {BREACHES_SHOWN}.")
@settings_options("as_of", "strict")
@json_option
def score(snapshot: str, plan: Path | None, show_all: bool, settings: "Settings", as_json: bool) -> None:
    """List the rules that a plan breaks, and give its cost.

    PLAN is a plan.csv or an edited plan.xlsx; by default, the snapshot's current_plan. Give the --config that the plan
    was made with. Exits 1 if a rule is broken. Nothing is written.
    """
    from ..score import score_plan

    scored = score_plan(snapshot, plan, settings)
    if scored.findings:
        warn("\n".join(["The snapshot has findings:", *scored.findings]))
    if as_json:
        click.echo(json.dumps(scored.as_json()))
    else:
        click.echo(printable(f"{_breaches(scored, show_all)}\n\n{_costs(scored)}"))
    if scored.verdict.breaches:
        raise click.exceptions.Exit(1)


def _breaches(scored: "Score", show_all: bool) -> str:
    breaches = scored.verdict.breaches
    if not breaches:
        return "The plan breaks no rule."
    shown = breaches if show_all else breaches[:BREACHES_SHOWN]
    lines = [f"Broken rules: {len(breaches):,}", *(f"  {breach.message}" for breach in shown)]
    if hidden := len(breaches) - len(shown):
        lines.append(f"  and {hidden:,} more, which --all lists.")
    return "\n".join(lines)


def _costs(scored: "Score") -> str:
    verdict = scored.verdict
    terms = verdict.listed_terms
    ours = [*(verdict.costs[term] for term in terms), verdict.cost]
    columns = [
        ["", *terms, "total", "late orders"],
        ["amount", *(f"{verdict.amounts[term]:,.3f}".removesuffix(".000") for term in terms), "", ""],
        ["cost", *(f"{cost:,.2f}" for cost in ours), f"{verdict.late_orders:,}"],
    ]
    for name, other in scored.baselines.items():
        theirs = [*(other.costs[term] for term in terms), other.cost]
        changes = (f"{new - old:+z,.2f}" for new, old in zip(ours, theirs, strict=True))
        columns.append([BASELINE_TITLES[name], *(f"{cost:,.2f}" for cost in theirs), f"{other.late_orders:,}"])
        columns.append(["change", *changes, f"{verdict.late_orders - other.late_orders:+,}"])
    notes = [
        f"Broken rules in the {BASELINE_TITLES[name].replace('before', 'plan before')}: {len(other.breaches):,}"
        for name, other in scored.baselines.items()
        if other.breaches
    ]
    if scored.set_aside_orders:
        notes.append(f"Orders that are set aside, and so need not be in the plan: {scored.set_aside_orders:,}")
    if any(
        breach.rule == "follows_route" for judged in (verdict, *scored.baselines.values()) for breach in judged.breaches
    ):
        notes.append("An order that lacks an operation adds only its setups to a cost.")
    return "\n".join([aligned(list(zip(*columns, strict=True)), left_columns=1), *notes])
