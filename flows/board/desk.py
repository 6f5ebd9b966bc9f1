"""The board's one draft, and all that can be done to it. Changes take turns; reading never waits for one."""

import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from datetime import datetime
from threading import Lock
from typing import NamedTuple

from ...schemas.edits import Edit, Move, NewOrder
from ...schemas.errors import InputError, WireplanError
from ...schemas.results.promises import Answer
from ...schemas.settings import Settings
from ...sql.runner import Tables
from ...tasks.board.sketch import sketch
from ...tasks.in_force.edits import edits_of, in_words, with_edits
from ...tasks.in_force.from_run import inputs_of
from ...tasks.load.paths import WarehousePaths
from ...tasks.load.read import read_stored_plan
from ...tasks.wording import counted
from ..pipeline import steps
from ..pipeline.drafts import Adopted, adopt, make_draft
from ..pipeline.history import newest_run
from . import searches
from .journal import Journal, Step, planned, read_journal
from .look import LABEL, Frames, Look, Shown, rules_of

LOOKS_KEPT = 8
PAUSE_SECONDS = 0.5
"""Before work in the background, so that the page is drawn first, and in case another move follows."""


class ConflictError(WireplanError):
    """The draft is not as the planner last saw it, or is busy. Nothing was changed."""


class Now(NamedTuple):
    journal: Journal
    base: Look
    look: Look


@dataclass
class Work:
    """A change that takes seconds."""

    words: str
    share: float | None = None
    """How far a search is, while it can be stopped."""
    gain: float = 0
    """The share of the cost that it has saved."""
    is_stopped: bool = False


class Desk:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings.model_copy(update={"label": LABEL})
        self.work: Work | None = None
        self._file = WarehousePaths(settings.db).pending / "board.jsonl"
        self._turn, self._background = Lock(), ThreadPoolExecutor(1)
        self._looks: dict[Step, Look] = {}
        self._offer: tuple[int, searches.Offer] | None = None
        self._begin_on_the_plan_in_force(self._stored_journal())

    def close(self) -> None:
        self.stop()
        self._background.shutdown(cancel_futures=True)

    @property
    def is_outdated(self) -> bool:
        """Whether another plan has been put in force."""
        in_force = newest_run(self.settings.db)
        return bool(in_force and in_force["run_id"] != self.now.journal.base_run_id)

    def catch_up(self) -> None:
        with self._changing():
            self._catch_up()

    def dismiss_notice(self) -> None:
        with self._changing():
            self._show(self.now.journal.with_notice(None), self.now.base)

    def edit(self, edit: Edit) -> Look:
        """Make it on the draft as it now is, whichever the planner saw. Gives that."""
        with self._changing():
            self._catch_up()
            before = self.now.look
            if isinstance(edit, Move):
                self._move(edit)
            else:
                self._remake(edit)
            return before

    def go_to(self, done: int, revision: int) -> None:
        """Undo or redo, until that many steps stand."""
        with self._changing(revision):
            journal = self.now.journal
            if not 0 <= done <= len(journal.steps):
                raise InputError(f"The draft has {counted(len(journal.steps), 'step')}, so there is no step {done}.")
            self._show(journal.at(done), self.now.base)

    def improve(self, seconds: float, machine_ids: Sequence[str], start: datetime | None, end: datetime | None) -> Look:
        with self._changing(), self._working("Preparing the search") as work:
            self._catch_up()
            journal, base, before = self.now
            order_ids = searches.orders_within(before.shown.tables, machine_ids, start, end)
            settings = self.settings.model_copy(update={"seconds": seconds, "solver": "joint"})
            costs: list[float] = []

            def watch(share: float, cost: float) -> bool:
                costs.append(cost)
                work.words, work.share, work.gain = "Searching", share, 1 - cost / costs[0] if costs[0] else 0
                if share >= 1 or work.is_stopped:
                    work.words, work.share = "Checking the plan that was found", None
                return work.is_stopped

            work.share = 0
            rules = rules_of(base.shown.run, settings)
            solve = searches.improving(
                order_ids, rules.model_copy(update={"seed": rules.seed + journal.revision}), watch
            )
            run = Frames(make_draft(base.shown.run, journal.edits, settings, search=True, lenient=True, solve=solve))
            if (plan := planned(run)) != planned(before.shown.tables):
                words = f"Improved {counted(len(order_ids), 'order') if order_ids else 'the whole plan'}"
                self._add(Step(words, (), plan), Look(Shown(run), self.settings))
            return before

    def stop(self) -> None:
        if work := self.work:
            work.is_stopped = True

    def quote(self, order: NewOrder, answer: Answer) -> tuple[searches.Offer, Tables]:
        """And the run that it was made on. The draft changes only if it is accepted."""
        with self._changing(), self._working(f"Finding a date for order {order.order_id}"):
            self._catch_up()
            self._require_possible(order)
            before = self.now.look.checked()
            self._offer = self.now.journal.revision, searches.quote(before, order, answer, self.settings)
            return self._offer[1], before

    def accept(self, order_id: str) -> Look:
        with self._changing():
            self._catch_up()
            revision, offer = self._offer or (None, None)
            if not offer or revision != self.now.journal.revision or offer.order.order_id != order_id:
                raise ConflictError("The draft has changed since that date was found. Ask for the date again.")
            before = self.now.look
            self._add(Step(self._words(offer.order), (offer.order,), planned(offer.run)))
            return before

    def release(self, by: str, reason: str, revision: int) -> Adopted:
        with self._changing(revision), self._working("Releasing the plan"):
            journal = self.now.journal
            if not journal.done:
                raise InputError("The draft is the plan in force, so there is nothing to release.")
            adopted = None
            if not self.is_outdated:
                run = self.now.look.checked()
                run_id = run["results.runs"]["run_id"].item()
                self._show(replace(journal, stored_as=run_id), self.now.base)
                steps.load_warehouse(run, self.settings.db)
                adopted = adopt(self.settings, run_id, by, reason)
            self._catch_up()
            if not isinstance(adopted, Adopted):
                raise ConflictError("Nothing was released, since a new plan has been published. Look the draft over.")
            return adopted

    def _move(self, move: Move) -> None:
        journal, base, look = self.now
        bench, shown = look.bench(), look.shown
        preview = bench.preview(move, shown.tables)
        after = bench.after(preview)
        tables = Frames(sketch(after, shown.run))
        standing = edits_of(self._inputs()) if preview.is_respooled else []
        step = Step(self._words(preview.move), tuple(preview.edits(standing)), planned(tables))
        edits = journal.with_step(step).edits
        self._add(step, Look(Shown(shown.run, tables), self.settings, after, lambda: self._made(base, edits)))

    def _remake(self, edit: Edit) -> None:
        self._require_possible(edit)
        self._add(Step(self._words(edit), (edit,), None))

    def _require_possible(self, edit: Edit) -> None:
        """Earlier edits that a new base has made impossible only get a warning. A new one is refused."""
        with_edits(self._inputs(), [edit])

    def _inputs(self) -> Tables:
        inputs = inputs_of(self.now.base.shown.run)
        return inputs | with_edits(inputs, self.now.journal.edits, lenient=True)

    def _words(self, edit: Edit) -> str:
        return in_words(edit, self.now.base.shown.run["clean.snapshot"]["as_of"].item())

    def _made(self, base: Look, edits: list[Edit]) -> Tables:
        return Frames(make_draft(base.shown.run, edits, self.settings, lenient=True))

    def _add(self, step: Step, look: Look | None = None) -> None:
        self._show(self.now.journal.with_step(step), self.now.base, look)

    def _show(self, journal: Journal, base: Look, look: Look | None = None) -> None:
        """Every change ends here. It is on disk before anyone sees it, and a fault leaves the draft as it was."""
        look = look or (self._looks.get(journal.last) if journal.last else base)
        if not look:
            with self._working("Making the edits, and checking the plan"):
                look = Look(Shown(self._made(base, journal.edits)), self.settings)
            journal = journal.with_last_plan(planned(look.shown.run))
        journal.save(self._file)
        if journal.last:
            others = [pair for pair in self._looks.items() if pair[0] in journal.steps and pair[0] is not journal.last]
            self._looks = dict([*others[1 - LOOKS_KEPT :], (journal.last, look)])
        self.now = Now(journal, base, look)
        self._background.submit(self._get_ready, look)

    def _get_ready(self, look: Look) -> None:
        """For the next move, and for a release. A fault shows when the planner asks for either."""
        with suppress(Exception):
            if look is self.now.look:
                time.sleep(PAUSE_SECONDS)
            if look is self.now.look:
                look.checked()
                look.bench()

    def _catch_up(self) -> None:
        if self.is_outdated:
            self._begin_on_the_plan_in_force(self.now.journal)

    def _begin_on_the_plan_in_force(self, journal: Journal) -> None:
        base = Frames(read_stored_plan(self.settings.db))
        run_id = base["results.runs"]["run_id"].item()
        if journal.stored_as in base["results.adoptions"]["draft_run_id"].to_list() or not journal.base_run_id:
            journal = Journal(run_id, revision=journal.revision + 1, notice=None if journal.steps else journal.notice)
        elif journal.base_run_id != run_id:
            journal = journal.on_base(run_id, _new_base_notice(journal, run_id))
        look = Look(Shown(base), self.settings)
        try:
            self._show(journal, look)
        except WireplanError as error:  # A draft must never keep the planner from the plan in force.
            notice = f"The draft cannot be made on run {run_id}. {error} Its steps are undone: redo those that you can."
            self._show(journal.at(0).with_notice(notice), look)

    def _stored_journal(self) -> Journal:
        try:
            return read_journal(self._file)
        except FileNotFoundError:
            return Journal("")
        except ValueError:
            aside = self._file.replace(self._file.with_suffix(f".{time.time_ns()}.damaged"))
            return Journal("", notice=f"The stored draft could not be read, and a new one is begun. It is in {aside}.")

    @contextmanager
    def _changing(self, revision: int | None = None) -> Iterator[None]:
        """With a `revision`, only on the draft that the planner has seen."""
        if work := self.work:
            raise ConflictError(f"The board is busy. {work.words}: try again when that is done.")
        with self._turn:
            if revision not in (None, self.now.journal.revision):
                raise ConflictError("The draft has changed since this tab showed it, so that was not done. Look again.")
            yield

    @contextmanager
    def _working(self, words: str) -> Iterator[Work]:
        outer, self.work = self.work, Work(words)
        try:
            yield self.work
        finally:
            self.work = outer


def _new_base_notice(journal: Journal, run_id: str) -> str:
    done = journal.steps[: journal.done]
    edits = sum(bool(step.edits) for step in done)
    remade = f" The draft's {counted(edits, 'edit')} {'is' if edits == 1 else 'are'} made again on it." * bool(edits)
    dropped = " What Improve had found is dropped: run it again." * (edits < len(done))
    return f"A new plan is in force: run {run_id}.{remade}{dropped}"
