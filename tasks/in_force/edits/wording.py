"""Each edit as a planner reads it."""

from datetime import datetime

from ....schemas import edits
from ....schemas.inputs.machine_time import NO_END
from ...wording import counted, due_text, moment_text


def in_words(edit: edits.Edit, as_of: datetime) -> str:
    if isinstance(edit, edits.NewOrder):
        size = (
            f"{counted(edit.spool_count, 'spool')} of {edit.spool_kg:g} kg"
            if edit.spool_count and edit.spool_kg
            else ""
        )
        facts = (edit.customer, edit.material, size, edit.due and f"due {due_text(edit.due, as_of)}")
        return ", ".join(filter(None, [f"New order {edit.order_id}", *facts]))
    if isinstance(edit, edits.OrderEdit):
        return f"Order {edit.order_id}: {_of_an_order(edit, as_of)}"
    match edit:
        case edits.Span():
            where = edit.machine_id if edit.machine_id and edit.machine_id.lower() != "all" else edit.location
            start = f" from {moment_text(edit.start, as_of)}" * bool(edit.start)
            end = f" until {moment_text(edit.end, as_of)}" if edit.end and edit.end < NO_END else " with no end"
            return f"{'Stop' if edit.verb == 'stop' else 'No stop'} at {where or 'the whole plant'}{start}{end}"
        case edits.AddOvertime():
            start, end = (at if isinstance(at, str) else moment_text(at, as_of) for at in (edit.start, edit.end))
            days = f" every {', '.join(map(str.capitalize, edit.days))}" if edit.days else ""
            return f"Overtime at {edit.machine or edit.location or 'the whole plant'}{days} from {start} until {end}"
        case edits.MachineChange():
            changes = (
                edit.mode and f"{edit.mode} mode",
                f"{factor:g} times as fast" if (factor := edit.speed_factor) else "",
            )
            return f"Machine {edit.machine_id}: {', '.join(filter(None, changes)) or 'no change'}"
        case edits.NewMachine():
            where = f" at {edit.location}" * bool(edit.location)
            when = f" from {moment_text(edit.available_from, as_of)}" if edit.available_from else ""
            return f"New machine {edit.machine_id}, like {edit.like}{where}{when}"
        case edits.Planned():
            return "The plan that a search found"
        case edits.TakeBack():
            return " ".join(filter(None, ["Take back", edit.of.replace("_", " "), edit.order_id, edit.machine_id]))


def _of_an_order(edit: edits.OrderEdit, as_of: datetime) -> str:
    match edit:
        case edits.SetDue(value=due, snapshot_value=before):
            instead = f", not {due_text(datetime.fromisoformat(before), as_of)}" if before else ""
            return (f"due {due_text(due, as_of)}" if due else "no due date") + instead
        case edits.SetRelease():
            return f"released {moment_text(edit.value, as_of)}"
        case edits.SetPriority(value=priority, snapshot_value=before):
            return f"priority {priority:g}" + (f", not {float(before):g}" if before else "")
        case edits.MustBeOnTime():
            return "must be on time" if edit.value else "need not be on time"
        case edits.Split():
            return f"in {counted(edit.value, 'lot')}"
        case edits.RunNext():
            return f"runs next on {edit.machine_id}"
        case edits.FixStart():
            return f"starts {moment_text(edit.start, as_of)}" + f" on {edit.machine_id}" * bool(edit.machine_id)
        case edits.Keep():
            return f"stays on {', '.join(edit.among or [edit.machine_id])}"
        case edits.Move():
            return f"moved to {edit.machine_id}" + f", after {edit.after}" * bool(edit.after)
    return "on hold" if isinstance(edit, edits.Hold) else "cancelled"
