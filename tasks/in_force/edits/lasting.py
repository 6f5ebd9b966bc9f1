"""When an edit ends: because its work is done, the snapshot has it or overrules it, or a later edit undoes it."""

from collections import Counter
from collections.abc import Collection, Sequence
from datetime import datetime

import polars as pl

from ....schemas.edits import (
    AddOvertime,
    Cancel,
    CellEdit,
    Edit,
    FixStart,
    Hold,
    Keeping,
    MachineChange,
    Move,
    NewOrder,
    OrderEdit,
    RunNext,
    Span,
    Split,
    Stop,
)
from ....schemas.inputs.machine_time import as_stored_text
from ....sql.runner import Tables
from ...findings import Finding
from ...validate.status import ON_HOLD
from .stops import is_stopped
from .wording import in_words

KEPT_ON = {"order_id": pl.String, "stage": pl.Int64, "machine_id": pl.String}


def is_dormant(edit: Edit, tables: Tables) -> bool:
    """An order that is set aside for now keeps its edits for when it is back."""
    set_aside = tables["clean.set_aside_orders"]["order_id"]
    return isinstance(edit, OrderEdit) and not isinstance(edit, NewOrder) and edit.order_id in set_aside


def has_ended(edit: Edit, tables: Tables, warnings: list[Finding]) -> bool:
    """Whether the snapshot has made an edit needless, or overruled it."""
    as_of, set_aside = tables["clean.snapshot"]["as_of"].item(), tables["clean.set_aside_orders"]
    if is_dormant(edit, tables):
        if isinstance(edit, RunNext | FixStart):
            warnings.append(dropped(edit, as_of, "the order is set aside."))
            return True
        is_held = set_aside.filter(order_id=getattr(edit, "order_id", ""))["reason"].str.starts_with(ON_HOLD).any()
        return isinstance(edit, Hold) and is_held
    if isinstance(edit, Span | AddOvertime):
        has_passed = isinstance(edit.end, datetime) and edit.end <= as_of
        return has_passed or (isinstance(edit, Stop) and is_stopped(tables, edit))
    if isinstance(edit, MachineChange):
        modes = tables["clean.machines"].filter(machine_id=edit.machine_id)["mode"]
        return not edit.speed_factor and edit.mode in modes.to_list()
    if not isinstance(edit, OrderEdit) or isinstance(edit, NewOrder):
        return False
    order = tables["valid.orders"].filter(order_id=edit.order_id)
    if order.is_empty() or not isinstance(edit, CellEdit):
        return order.is_empty()
    now = as_stored_text(order[edit.column].item())
    if now not in (edit.snapshot_value, value := as_stored_text(edit.value)):
        message = (
            f"order {edit.order_id} had its {edit.column} edited to {value}, but the snapshot has since changed it "
            f"from {edit.snapshot_value or 'none'} to {now or 'none'}, which now holds"
        )
        remedy, line = "To keep the edit, make it again in this run's plan.xlsx.", order["line"].item()
        warnings.append(Finding("edit_overruled", "orders", edit.order_id, message, remedy, line, edit.column))
    return now != edit.snapshot_value


def dropped(edit: Edit, as_of: datetime, cause: str) -> Finding:
    message = f'the edit "{in_words(edit, as_of)}" is not made: {cause.rstrip(".")}'
    return Finding(
        "edit_dropped", None, getattr(edit, "order_id", None), message, "Make it another way, or do without."
    )


def with_held_locks(edits: Sequence[Edit], pinned: pl.DataFrame, fixed: pl.DataFrame) -> list[Edit]:
    """Without the pins and fixed starts that no operation has. Of several that are alike, the earlier go."""
    held = Counter([*pinned["order_id", "machine_id"].rows(), *fixed["order_id", "machine_id", "start"].rows()])
    kept = []
    for edit in reversed(edits):
        if isinstance(edit, RunNext | FixStart):
            lock = (edit.order_id, edit.machine_id, *([edit.start] if isinstance(edit, FixStart) else []))
            held[lock] -= 1
            if held[lock] < 0:
                continue
        kept.append(edit)
    return kept[::-1]


def kept_machines(edits: Sequence[Edit], tables: Tables) -> pl.DataFrame:
    """For each order and stage that an edit keeps on its machines, those machines."""
    stages = dict(tables["clean.machines"]["machine_id", "stage"].rows())
    keeping = (edit for edit in edits if isinstance(edit, Keeping))
    rows = {(edit.order_id, stages[name], name) for edit in keeping for name in edit.among if name in stages}
    return pl.DataFrame(sorted(rows), KEPT_ON, orient="row")


def without_spent(edits: Sequence[Edit], tables: Tables, stranded: Collection[str]) -> tuple[list[Edit], list[Finding]]:
    """Once a run is derived: the edits that go on, and a warning for each that would have `stranded` its order."""
    as_of, begun = tables["clean.snapshot"]["as_of"].item(), tables["derived.begun_orders"]
    done, lots_left = set(begun.filter("is_done")["order_id"]), dict(begun["order_id", "lots_left"].rows())
    stages = dict(tables["clean.machines"]["machine_id", "stage"].rows())
    in_stock = set(tables["clean.orders"].filter(route="bunch")["order_id"])
    begun_on = set(tables["derived.progress"]["order_id", "machine_id"].rows())
    to_do = set(tables["derived.kept_operations"]["order_id", "machine_id"].rows())

    def is_spent(edit: Edit) -> bool:
        if isinstance(edit, Split):
            return edit.order_id in lots_left
        if isinstance(edit, Keeping) and stages.get(edit.machine_id) == 1:
            return edit.order_id in lots_left or edit.order_id in in_stock
        if isinstance(edit, Keeping):
            has_begun = isinstance(edit, Move) and (edit.order_id, edit.machine_id) in begun_on - to_do
            return has_begun or lots_left.get(edit.order_id) == 0
        return isinstance(edit, OrderEdit) and not isinstance(edit, NewOrder | Hold | Cancel) and edit.order_id in done

    by_hand = tables["derived.pins"].join(
        tables["clean.current_plan"].filter("pinned"), on=["order_id", "stage", "lot"]
    )
    edits = [edit for edit in with_held_locks(edits, by_hand, tables["derived.fixed_starts"]) if not is_spent(edit)]
    released = [edit for edit in edits if isinstance(edit, Keeping) and edit.order_id in stranded]
    cause = "the order cannot be made there, for want of a routing, a spool type, rollers or a machine in service"
    return [edit for edit in edits if edit not in released], [dropped(edit, as_of, cause) for edit in released]
