"""The plan beside the plan to beat, measure by measure. Every output leads with this."""

from typing import Any, NamedTuple

from ...schemas.measures import FINISHED_GOODS, IN_READING_ORDER, SHOWN, Measure
from ...sql.runner import Row
from ..wording import counted, figure_text

BASE_PLAN = "Base plan"
_IN_JSON = ("amount", "to_beat", "carried_on", "limit", "is_worse", "is_over_limit")


class Line(NamedTuple):
    measure: Measure
    amount: float
    to_beat: float | None
    """None if the plan is not held against another on this measure."""
    carried_on: float | None = None
    limit: float | None = None
    is_worse: bool = False
    is_over_limit: bool = False
    no_change: float | None = None
    is_noise: bool = False
    """Whether a scenario differs from its base plan, but by no more than searching again would make it."""

    def text(self, figure: float | None) -> str:
        return figure_text(figure, self.decimals)

    @property
    def decimals(self) -> int:
        """A figure that is marked must not look the same as the one that it is held against."""
        passed = [
            other for other, is_past in ((self.to_beat, self.is_worse), (self.limit, self.is_over_limit)) if is_past
        ]
        places = range(self.measure.decimals, 5)
        return next((n for n in places if all(round(self.amount, n) != round(other or 0, n) for other in passed)), 5)

    @property
    def is_compared(self) -> bool:
        return self.to_beat is not None and self.measure.is_on_scorecard

    @property
    def is_better(self) -> bool:
        differs = self.text(self.amount) != self.text(self.to_beat)
        return self.is_compared and differs and not (self.is_worse or self.is_noise)

    @property
    def has_a_limit_of_its_own(self) -> bool:
        return self.limit is not None and self.text(self.limit) not in map(self.text, (self.to_beat, self.carried_on))

    @property
    def change(self) -> str:
        if self.is_noise:
            return "noise"
        if not self.to_beat or not (self.is_better or self.is_worse):
            return self.aside
        share = self.amount / self.to_beat - 1
        return f"×{share + 1:,.1f}" if share > 1 else f"{share:+.{int(abs(share) < 0.01)}%}".replace("-", "−")

    @property
    def aside(self) -> str:
        return "" if self.to_beat is None or self.is_compared else "not judged"

    @property
    def mark(self) -> str:
        return ", ".join(["worse"] * self.is_worse + ["over its limit"] * self.is_over_limit)


class Scorecard(NamedTuple):
    lines: list[Line]
    rival: str | None
    """What a reader calls the plan to beat. None if there is none that covers the same orders."""
    goal: str = "cost"
    why_this_rival: str | None = None
    added_orders: int | None = None
    """How many the plan to beat gained when it was retimed. None if it was not."""
    remark: str = ""

    @property
    def columns(self) -> dict[str, str]:
        """The fields of a line that are worth a column, with their titles."""
        titles = {"amount": "This plan", "to_beat": self.rival}
        if any(line.carried_on is not None for line in self.lines):
            titles["carried_on"] = "Carried on"
        if any(line.no_change is not None for line in self.lines):
            titles["no_change"] = "No change"
        if any(line.has_a_limit_of_its_own for line in self.lines):
            titles["limit"] = "Limit"
        return {field: title for field, title in titles.items() if title}

    @property
    def loses(self) -> bool:
        return any(line.is_worse for line in self.lines)

    @property
    def verdict(self) -> str:
        if not self.rival:
            return "There is no other plan for the same orders to compare with."
        rival = f"the {self.rival if self.rival.startswith('ERP') else self.rival.lower()}"
        compared = [line for line in self.lines if line.is_compared]
        if worse := [line.measure.topic.lower() for line in compared if line.is_worse]:
            return f"Worse than {rival} on {len(worse)} of {len(compared)} measures: {', '.join(worse)}."
        better = sum(line.is_better for line in compared)
        if better == len(compared):
            return f"Better than {rival} on all {better} measures."
        return f"No worse than {rival} on any of {len(compared)} measures{f', and better on {better}' * (better > 0)}."

    @property
    def advice(self) -> str:
        can_be_mended = self.loses and self.goal == "cost" and self.rival != BASE_PLAN
        return "Plan with --goal balanced, which aims to lose on none." * can_be_mended

    @property
    def note(self) -> str:
        notes = []
        if self.why_this_rival:
            rule = "orders by due date, each on the machine that ends it first"
            notes.append(f"{self.why_this_rival} So the plan to beat is the due-date rule's: {rule}.")
        if self.added_orders is not None:
            notes.append(retimed_text(f"The {self.rival}", self.added_orders))
        if "carried_on" in self.columns:
            notes.append("Carried on is the plan in force, left as it is, with new orders behind it.")
            notes += ["A replan is held to the looser of the two figures."] * (self.goal == "balanced")
        if "no_change" in self.columns:
            notes.append("No change is the base plan searched again.")
        if any(line.is_noise for line in self.lines):
            notes.append("Noise is a difference that searching again, or another seed, would give too.")
        return " ".join(filter(None, [*notes, self.remark]))

    def rows(self) -> list[list[str]]:
        """As a table of text, with a header."""
        body = [
            [line.measure.label, *(line.text(getattr(line, field)) for field in self.columns), line.mark or line.aside]
            for line in self.lines
        ]
        return [["Scorecard", *self.columns.values(), ""], *body]

    def as_json(self) -> dict[str, Any]:
        def rounded(value: object) -> object:
            return round(value, 3) if isinstance(value, float) else value

        return {line.measure.name: {field: rounded(getattr(line, field)) for field in _IN_JSON} for line in self.lines}


def retimed_text(plan: str, added_orders: int) -> str:
    retimed = f"{plan} was retimed by wireplan's rules, on its own machines and in its own order."
    if not added_orders:
        return f"{retimed} No order was added."
    added = counted(added_orders, "order")
    return f"{retimed} The due-date rule added {added} that it lacks or puts where the rules forbid."


def compared(ours: dict[str, float], theirs: dict[str, float] | None, rival: str) -> Scorecard:
    """From two plans' amounts alone."""
    known = (SHOWN[term] for term in IN_READING_ORDER if ours.get(term) is not None)
    shown = [measure for measure in known if measure.is_on_scorecard or measure == FINISHED_GOODS]
    if not theirs:
        return Scorecard([Line(measure, ours[measure.name], None) for measure in shown], None)
    lines = (Line(measure, ours[measure.name], theirs[measure.name]) for measure in shown)
    return Scorecard([line._replace(is_worse=_is_worse(line)) for line in lines], rival)


def against_the_base(card: Scorecard, figures: dict[str, Row]) -> Scorecard:
    """A scenario's scorecard, held against the plan that it was made from. `figures` has `kpi.comparison` by `kpi`."""
    lines = []
    for own in card.lines:
        row = figures.get(own.measure.name, {})
        limit = own.limit if own.is_over_limit else None
        line = Line(own.measure, own.amount, row.get("base_value"), None, limit, False, own.is_over_limit)
        differs = line.is_compared and line.text(line.amount) != line.text(line.to_beat)
        is_noise = differs and row["is_within_noise"]
        is_worse = differs and _is_worse(line) and not is_noise
        lines.append(line._replace(is_worse=is_worse, is_noise=is_noise, no_change=row.get("no_change_value")))
    orders, in_base = (figures["planned_orders"][name] for name in ("value", "base_value"))
    remark = f"It plans {orders:,.0f} orders and the base plan {in_base:,.0f}, so the totals are not like for like."
    return Scorecard(lines, BASE_PLAN, card.goal, remark=remark * (orders != in_base))


def _is_worse(line: Line) -> bool:
    return line.is_compared and line.amount > (line.to_beat or 0) + 1e-6
