"""Makes a list of edits. Those that stand are made anew each time, on the tables as validation made them."""

from collections import ChainMap
from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Any, cast

import polars as pl

from ....schemas import edits as verbs
from ....schemas.edits import Edit, Keeping, Placing, Planned, TakeBack, as_asked, to_json
from ....schemas.errors import InputError
from ....schemas.ids import id_key
from ....schemas.inputs.limits import HORIZON_DAYS
from ....schemas.inputs.machine_time import NO_END, as_stored_text
from ....sql.runner import Tables
from ...findings import Finding, as_frame, with_files
from . import machines, orders, places, stops
from .lasting import dropped, has_ended, is_dormant, with_held_locks
from .listing import as_table, edits_of
from .news import with_news
from .rows import AlreadySoError
from .undo import edited_rows, unedited

MAKERS: dict[type, Any] = {
    verbs.NewOrder: orders.add_order,
    verbs.CellEdit: orders.set_cell,
    verbs.Hold: orders.take_out,
    verbs.Cancel: orders.take_out,
    verbs.Stop: stops.add_stop,
    verbs.LiftStop: stops.lift_stops,
    verbs.MachineChange: machines.change_machine,
    verbs.NewMachine: machines.add_machine,
    verbs.AddOvertime: machines.check_working_hours,
}
"""For each edit of the snapshot's tables, the function that gives the tables that change."""


def with_edits(
    tables: Tables, added: Sequence[Edit] = (), *, lenient: bool = False, placed: bool = False
) -> dict[str, pl.DataFrame]:
    """The tables that change when the edits that stand, and then those `added`, are made.

    An added edit that cannot be made raises InputError, with all such faults, or if `lenient` gets a warning.
    With `placed`, the plan in force shows the added edits already, as a planner's own file does.
    """
    if not (standing := edits_of(tables)) and not added:
        return {}
    work = _Work(tables, lenient)
    listed, added = work.respelled(standing), work.respelled(added)
    new = set(map(id, added))
    for edit in added:
        listed = work.joined(listed, edit)
    # An order stays open to other edits until last, so that they hold again when its hold is lifted.
    last = [edit for edit in listed if isinstance(edit, verbs.Hold | verbs.Cancel)]
    made = {id(edit): work.make(edit, id(edit) in new) for edit in listed if edit not in last}
    for edit in added:
        if isinstance(edit, Placing | Planned | TakeBack) and made.get(id(edit), edit) and not placed:
            made[id(edit)] = work.change_plan(edit)
    made |= {id(edit): work.make(edit, id(edit) in new) for edit in last}
    if work.faults:
        raise InputError("\n".join(work.faults))
    news = [done for edit in added if (done := made.get(id(edit), edit))]
    return work.finished([done for edit in listed if (done := made[id(edit)])], news)


class _Work:
    def __init__(self, tables: Tables, lenient: bool) -> None:
        self._restored, self._changed = unedited(tables), {}
        self._unedited: Tables = ChainMap(self._restored, cast(Any, tables))
        self._tables: Tables = ChainMap(self._changed, cast(Any, self._unedited))
        self._as_of: datetime = tables["clean.snapshot"]["as_of"].item()
        self._lenient, self._warnings = lenient, list[Finding]()
        self.faults: list[str] = []
        self._as_placed: dict[str, pl.DataFrame] = {}
        """By order, the plan right after the last edit that placed it."""

    def respelled(self, edits: Sequence[Edit]) -> list[Edit]:
        """With ids as the snapshot spells them, and as copies, which can be told apart."""
        order_ids = pl.concat(self._tables[name]["order_id"] for name in ("valid.orders", "clean.set_aside_orders"))
        known = {"order_id": order_ids.drop_nulls(), "machine_id": self._tables["clean.machines"]["machine_id"]}
        spellings = {name: {id_key(own): own for own in ids} for name, ids in known.items()}

        def ids(edit: Edit) -> dict[str, str]:
            typed = {name: own.strip() for name in known if (own := getattr(edit, name, None))}
            return {name: spellings[name].get(id_key(own), own) for name, own in typed.items()}

        return [edit.model_copy(update=ids(edit)) for edit in edits]

    def joined(self, listed: list[Edit], edit: Edit) -> list[Edit]:
        """The list with one more edit, and without those that it replaces or takes back."""
        if isinstance(edit, Planned):
            return listed
        if not isinstance(edit, TakeBack):
            return [*(other for other in listed if not _replaces(edit, other)), edit]
        ended = [other for other in listed if _takes_back(edit, other)]
        if not ended and edit.of not in places.LOCKS:
            self._refuse(edit, InputError(f"there is no such edit `{edit.of}` to take back. See results.edits."))
        gone = {other.order_id for other in ended if isinstance(other, verbs.NewOrder)}
        for name in orders.PLANS if gone else ():
            if name in self._tables:
                self._changed[name] = self._tables[name].filter(~pl.col("order_id").is_in(gone))
        return [other for other in listed if other not in ended and getattr(other, "order_id", None) not in gone]

    def make(self, edit: Edit, is_new: bool) -> Edit | None:
        """Make it in the snapshot's tables. Return it as it is to stand, if it is."""
        try:
            if is_new:
                _check_times(edit, self._as_of)
                edit = self._completed(edit)
            elif has_ended(edit, self._tables, self._warnings):
                return None
            elif is_dormant(edit, self._tables):
                return edit
            for kind, make in MAKERS.items():
                self._changed |= make(self._tables, edit) if isinstance(edit, kind) else {}
        except InputError as fault:
            if not isinstance(fault, AlreadySoError) or is_new:
                self._refuse(edit, fault, is_new)
            return None
        is_no_change = isinstance(edit, verbs.CellEdit) and as_stored_text(edit.value) == edit.snapshot_value
        return None if is_no_change else edit

    def change_plan(self, edit: Placing | Planned | TakeBack) -> Any:
        try:
            if isinstance(edit, Placing):
                self._changed["in_force.plan"], edit = places.place(self._tables, edit)
                self._as_placed[edit.order_id] = self._changed["in_force.plan"]
            elif isinstance(edit, Planned):
                self._changed["in_force.plan"] = places.replace_plan(self._tables, edit)
            elif edit.of in places.LOCKS:
                self._changed["in_force.plan"] = places.unlock(self._tables, edit)
        except InputError as fault:
            return self._refuse(edit, fault)
        return edit

    def finished(self, listed: list[Edit], news: list[Edit]) -> dict[str, pl.DataFrame]:
        if "in_force.plan" in self._tables and news:
            plan = self._tables["in_force.plan"]
            listed = with_held_locks(listed, plan.filter("pinned"), plan.filter("fixed_start"))
            placed = {edit.order_id: plan for edit in news if isinstance(edit, Placing)}
            listed = _with_open_machines(listed, placed | self._as_placed)
        findings = pl.concat([self._tables["results.findings"], with_files(as_frame(self._warnings), self._tables)])
        return {
            **self._restored,
            **self._changed,
            "clean.edited_rows": edited_rows(self._unedited, self._changed),
            "in_force.edits": as_table(listed, self._as_of),
            "in_force.news": with_news(self._tables, news),
            "results.findings": findings.unique(maintain_order=True),
        }

    def _completed(self, edit: Any) -> Any:
        if isinstance(edit, verbs.NewOrder):
            return orders.spelled_out(self._tables, edit)
        if isinstance(edit, verbs.LiftStop):
            return stops.with_stop_ends(self._tables, edit)
        return orders.with_snapshot_value(self._tables, edit) if isinstance(edit, verbs.CellEdit) else edit

    def _refuse(self, edit: Any, fault: InputError, is_new: bool = True) -> None:
        if is_new and not self._lenient:
            self.faults.append(str(fault))
        else:
            self._warnings.append(dropped(edit, self._as_of, str(fault)))


def _replaces(edit: Edit, other: Edit) -> bool:
    if isinstance(edit, verbs.CellEdit | verbs.Hold | verbs.Cancel):
        return edit.verb == other.verb and edit.order_id == getattr(other, "order_id", None)
    return isinstance(edit, verbs.Span | verbs.AddOvertime) and as_asked(edit) == as_asked(other)


def _takes_back(edit: TakeBack, other: Edit) -> bool:
    ids = ((getattr(edit, name), getattr(other, name, None)) for name in ("order_id", "machine_id"))
    is_named = all(own in (None, theirs) for own, theirs in ids)
    return edit.of == other.verb and is_named and edit.edit in (None, to_json(other), to_json(as_asked(other)))


def _with_open_machines(listed: list[Edit], plans: dict[str, pl.DataFrame]) -> list[Edit]:
    """Those orders are kept on the machines that their plans give them, and on none that they have left."""
    kept: dict[object, Edit] = {}
    for edit in listed:
        if not (isinstance(edit, Keeping) and edit.order_id in plans):
            kept[id(edit)] = edit
            continue
        own = plans[edit.order_id].filter(order_id=edit.order_id)
        own = own.filter((pl.col("machine_id") == edit.machine_id).any().over("stage"))
        if among := tuple(own["machine_id"].unique().sort()):
            kept[edit.verb, edit.order_id, edit.machine_id] = edit.model_copy(update={"among": among})
    return list(kept.values())


def _check_times(edit: Edit, as_of: datetime) -> None:
    for name, moment in edit:
        if not isinstance(moment, datetime) or (isinstance(edit, verbs.Span) and name == "end" and moment >= NO_END):
            continue
        if abs(moment - as_of) > timedelta(days=HORIZON_DAYS):
            name = edit.column if isinstance(edit, verbs.CellEdit) else name
            raise InputError(f"`{name}` is {moment}, over {HORIZON_DAYS} days from the plan's {as_of}. Check the year.")
        if name == "end" and moment <= as_of:
            raise InputError(f"`end` is {moment}, before the plan begins at {as_of}. Check the date.")
