"""The board's draft as it is kept on disk: a base run, a list of steps, and how many of them stand."""

import json
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Self

from ...schemas.edits import Edit, Operation, Planned, as_edit, to_json
from ...sql.runner import Tables
from ...tasks.files import replace_together
from ...tasks.solve.tabulate import final_plan


@dataclass(frozen=True, eq=False)
class Step:
    """What one undo takes back."""

    words: str
    edits: tuple[Edit, ...]
    """None for a search."""
    plan: Planned | None
    """The plan that it gave, which makes undo exact. None until it has been made again on a new base."""

    @cached_property
    def line(self) -> str:
        edits, plan = ", ".join(map(to_json, self.edits)), to_json(self.plan) if self.plan else "null"
        return f'{{"words": {json.dumps(self.words)}, "edits": [{edits}], "plan": {plan}}}'


@dataclass(frozen=True)
class Journal:
    base_run_id: str
    steps: tuple[Step, ...] = ()
    done: int = 0
    """The steps after these are undone, and can be redone."""
    revision: int = 0
    notice: str | None = None
    """What the planner must hear of, until they dismiss it."""
    stored_as: str | None = None
    """The run that it is being released as. If that is in force after a kill, the draft is spent."""

    @property
    def last(self) -> Step | None:
        return self.steps[self.done - 1] if self.done else None

    @property
    def edits(self) -> list[Edit]:
        """The one list that gives the draft from its base."""
        return [edit for step in self.steps[: self.done] for edit in (*step.edits, step.plan) if edit]

    def at(self, done: int) -> Self:
        return replace(self, done=done, revision=self.revision + 1, stored_as=None)

    def with_notice(self, notice: str | None) -> Self:
        return replace(self, notice=notice, revision=self.revision + 1)

    def with_step(self, step: Step) -> Self:
        return replace(self, steps=(*self.steps[: self.done], step)).at(self.done + 1)

    def with_last_plan(self, plan: Planned) -> Self:
        """As it is shown, so that the next edit's lot numbers mean the same lots."""
        last = self.last
        return replace(self, steps=tuple(replace(step, plan=plan) if step is last else step for step in self.steps))

    def on_base(self, run_id: str, notice: str | None) -> "Journal":
        """The edits alone: plans and searches hold only on the base that they were made on."""
        steps = tuple(replace(step, plan=None) for step in self.steps if step.edits)
        done = sum(bool(step.edits) for step in self.steps[: self.done])
        return Journal(run_id, steps, done, self.revision + 1, notice)

    def save(self, file: Path) -> None:
        head = json.dumps({name: value for name, value in vars(self).items() if name != "steps"})
        text = "\n".join([head, *(step.line for step in self.steps), ""])
        replace_together({file: lambda draft: draft.write_text(text, encoding="utf-8")})


def read_journal(file: Path) -> Journal:
    """Raises ValueError if the file is damaged."""
    try:
        head, *rows = map(json.loads, file.read_bytes().splitlines())
        steps = tuple(
            Step(row["words"], tuple(map(as_edit, row["edits"])), row["plan"] and Planned(**row["plan"]))
            for row in rows
        )
        journal = Journal(**head, steps=steps)
        if not 0 <= journal.done <= len(steps):
            raise ValueError("steps are missing")
    except (KeyError, TypeError) as error:
        raise ValueError(error) from None
    return journal


def planned(run: Tables) -> Planned:
    return Planned(operations=tuple(final_plan(run).select(Operation._fields).rows()))  # pyright: ignore[reportArgumentType]
