"""What `wireplan score` prints."""

from ...tasks.report import compared
from ...tasks.report.scorecard import retimed_text
from ..pipeline.results import ScoredPlan
from .terminal import aligned

BASELINES = {"unedited": "Plan before edits", "current_plan": "ERP's plan"}


def score_text(scored: ScoredPlan, most_breaches: int | None) -> str:
    parts = (_breaches(scored, most_breaches), _scorecard(scored), _costs(scored), _notes(scored))
    return "\n\n".join(filter(None, parts))


def _breaches(scored: ScoredPlan, most: int | None) -> str:
    breaches = scored.verdict.breaches
    if not breaches:
        return "The plan breaks no rule."
    lines = [f"Broken rules: {len(breaches):,}", *(f"  {breach.message}" for breach in breaches[:most])]
    if hidden := len(breaches) - len(breaches[:most]):
        lines.append(f"  and {hidden:,} more, which --all lists.")
    return "\n".join(lines)


def _scorecard(scored: ScoredPlan) -> str:
    """Changeovers are listed only if some plan has any."""
    plans = [scored.verdict, *scored.comparable.values()]
    ours = {
        term: amount
        for term, amount in scored.verdict.figures.items()
        if not term.startswith("changeover_") or any(plan.amounts[term] for plan in plans)
    }
    cards = [compared(ours, other.figures, BASELINES[name]) for name, other in scored.comparable.items()]
    columns = [list(column) for column in zip(*compared(ours, None, "").rows(), strict=True)][:2]
    for card in cards:
        columns.append([card.rival or "", *(line.text(line.to_beat) for line in card.lines)])
        columns.append(["", *(f"{line.change} {line.mark}".strip() for line in card.lines)])
    table = aligned(list(zip(*columns, strict=True)), left_columns=1)
    verdicts = [card.verdict for card in cards]
    if "current_plan" in scored.comparable and cards[-1].loses:
        verdicts.append("`wireplan run --goal balanced` aims to lose on none.")
    return "\n".join([table, *verdicts])


def _costs(scored: ScoredPlan) -> str:
    verdict = scored.verdict
    terms = list(dict.fromkeys(term for plan in (verdict, *scored.comparable.values()) for term in plan.listed_terms))
    ours = [*(verdict.costs[term] for term in terms), verdict.cost]
    columns = [["Weighted cost", *terms, "total"], ["This plan", *(f"{cost:,.2f}" for cost in ours)]]
    for name, other in scored.comparable.items():
        theirs = [*(other.costs[term] for term in terms), other.cost]
        columns.append([BASELINES[name], *(f"{cost:,.2f}" for cost in theirs)])
        columns.append(["change", *(f"{new - old:+z,.2f}" for new, old in zip(ours, theirs, strict=True))])
    return aligned(list(zip(*columns, strict=True)), left_columns=1)


def _notes(scored: ScoredPlan) -> str:
    names = {"plan": "This plan"} | BASELINES
    notes = [retimed_text(names[name], added) for name, added in (scored.retimed or {}).items()]
    for name, other in scored.baselines.items():
        if name not in scored.comparable:
            notes.append(f"{BASELINES[name]}: not compared, since it does not cover the same orders.")
        elif other.breaches:
            notes.append(f"{BASELINES[name]}: broken rules {len(other.breaches):,}.")
    if scored.set_aside_orders:
        notes.append(f"Orders that are set aside, and so need not be in the plan: {scored.set_aside_orders:,}")
    if any(breach.rule == "follows_route" for breach in scored.verdict.breaches):
        notes.append("An order that lacks an operation adds only its changeovers to these figures.")
    return "\n".join(notes)
