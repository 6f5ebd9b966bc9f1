"""What a run takes over from the one before it, and what it must not lose in silence."""

from pathlib import Path

from ...schemas.errors import InputError
from ...schemas.settings import Settings
from ...schemas.settings.rules import PLANT_RULES, stored_settings
from ...sql.runner import Tables
from ...tasks import load
from ...tasks.extract.plan import written_by
from ...tasks.in_force.edits import edits_of, in_words, without_overtime
from ...tasks.wording import counted
from .history import for_comparison, newest_run

EDIT_TABLES = ("results.runs", "results.edits", "clean.edits")
EDITS_NAMED = 3


def run_to_carry(settings: Settings, plan_file: Path | None) -> str | None:
    """A workbook of this warehouse goes on from the plan in force, or from the draft that it shows."""
    from_run = settings.from_run
    if not (written := plan_file and written_by(plan_file)):
        return from_run
    runs = load.list_runs(settings.db)
    kind = dict(runs["run_id", "kind"].rows()).get(written.run_id)
    is_adopted = written.run_id in _adopted_drafts(settings.db)
    if not is_adopted and written.is_scenario:
        raise InputError(
            f"{plan_file} shows a scenario, which is not in force and may rest on other hours, orders or rules. "
            f"Put it in force with `wireplan adopt {written.run_id}`, and edit the plan.xlsx that this writes."
        )
    if not is_adopted and kind == "draft":
        return from_run or written.run_id
    return from_run or (kind and (newest_run(settings.db) or {}).get("run_id"))


def is_outdated(plan_file: Path, carried: str | None, db: Path) -> bool:
    """Whether it is the workbook of an older run than the one that is carried over."""
    if not (carried and (written := written_by(plan_file))):
        return False
    newest_first = load.list_runs(db)["run_id"].to_list()
    return written.run_id in newest_first[newest_first.index(carried) + 1 :]


def _adopted_drafts(db: Path) -> list[str]:
    in_force = for_comparison(db, ["results.adoptions"])
    return in_force["results.adoptions"]["draft_run_id"].to_list() if in_force else []


def with_inherited_rules(settings: Settings, run: str) -> tuple[Settings, str | None, str | None]:
    """The settings with that run's plant rules where they say nothing; a note on that, and a warning on its goal."""
    base = load.read_run(settings.db, run, EDIT_TABLES)
    run_id, theirs = (
        base["results.runs"]["run_id"].item(),
        without_overtime(stored_settings(base["results.runs"]), base),
    )
    rules = {
        name: value
        for name, value in theirs
        if name in PLANT_RULES - settings.model_fields_set and value != getattr(settings, name)
    }
    note = f"With no --config, the plant's rules are those of run {run_id}: {', '.join(rules)}."
    warning = f"Run {run_id} had the goal {theirs.goal}, and this one has {settings.goal}. Give --goal to choose."
    has_other_goal = theirs.goal != settings.goal and "goal" not in settings.model_fields_set
    return settings.model_copy(update=rules), note if rules else None, warning if has_other_goal else None


def lost_shifts(earlier: Tables, settings: Settings) -> list[str]:
    run = earlier["results.runs"]
    if settings.shifts or not stored_settings(run).shifts:
        return []
    return [
        f"Run {run['run_id'].item()} had shifts, and these settings have none, so the machines work day and night. "
        "Add its [[shifts]] if they still hold."
    ]


def lost_edits(tables: Tables, db: Path) -> list[str]:
    """Those of the plan in force, if this run is about to replace it without having started from it."""
    in_force, run = for_comparison(db, EDIT_TABLES), tables["results.runs"].row(0, named=True)
    if not in_force or (run_id := in_force["results.runs"]["run_id"].item()) == run["base_run_id"]:
        return []
    ours = edits_of(tables)
    if not (lost := [in_words(edit, run["as_of"]) for edit in edits_of(in_force) if edit not in ours]):
        return []
    named = "; ".join(lost[:EDITS_NAMED]) + "; and more" * (len(lost) > EDITS_NAMED)
    return [
        f"This plan did not start from run {run_id}, and lacks {counted(len(lost), 'edit')} of it ({named}). "
        f"To keep them, plan again with --from-run {run_id}."
    ]
