"""Drafts: a base run, a list of edits and the plan that they gave. Adopting one makes it the plan in force."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import polars as pl

from ...schemas.edits import Edit, taking_back
from ...schemas.errors import InputError
from ...schemas.inputs import empty
from ...schemas.results.edits import Adoptions
from ...schemas.scenarios import Scenario
from ...schemas.settings import Settings
from ...schemas.settings.rules import PLANT_RULES, stored_settings
from ...solver.core.outcome import Outcome
from ...solver.due_date import plan_by_due_date
from ...sql.database import RunDatabase
from ...sql.runner import Tables
from ...tasks import load
from ...tasks.explain.changes import find_changes
from ...tasks.in_force.carry_over import carry_over
from ...tasks.in_force.edits import edits_lacking, edits_of, with_edits, without_overtime
from ...tasks.in_force.from_run import inputs_of
from ...tasks.load.migrate import run_tables
from ...tasks.load.paths import WarehousePaths
from ...tasks.load.read import read_stored_plan
from ...tasks.solve.goal import Brief
from ...tasks.solve.tabulate import final_plan
from ...tasks.studies.promise import DELAYS, PROMISES, RISKS
from ...tasks.studies.scenarios import scenario_settings
from ..runtime.clock import utc_now
from . import steps
from .delivery import Reconciled, put_in_force
from .history import DRAFTS, Run, newest_run
from .planning import Solve, plan_week, unimproved
from .promising import is_one_plan, with_promised_dates
from .record import describe_run, new_run_id

RAW = [name for name in run_tables() if name.startswith("raw.")]
OF_THE_QUOTE = ("results.runs", "results.changes", "results.reprints", PROMISES, DELAYS, RISKS)


class Adopted(NamedTuple):
    run: Tables
    to_tell: list[str]
    """What the ERP and the settings lack."""
    unpublished: str | None
    reconciled: Reconciled


class Reapplied(NamedTuple):
    """Nothing was adopted, since the draft's base is no longer in force."""

    draft: Tables
    """A new one, which is stored: the same edits on the plan that is in force now."""
    was_searched: bool


def make_draft(
    base: Tables,
    edits: Sequence[Edit],
    settings: Settings,
    *,
    search: bool = False,
    lenient: bool = False,
    solve: Solve | None = None,
) -> RunDatabase:
    """An audited run under the base's rules, which `steps.load_warehouse` can store.

    With no `search` only what the edits require changes, and a `Planned` at their end gives exactly that sequence.
    A `search` is the settings' own, unless `solve` stands in for it.
    An edit that cannot be made raises InputError, or if `lenient` gets a warning in the draft's findings.
    """
    inputs = inputs_of(base)
    inputs |= with_edits(inputs, edits, lenient=lenient)
    own = scenario_settings(base, Scenario(name=(settings.label or "Draft")[:80]), settings)
    return _planned(inputs, base, own, search, solve)


def adopt(settings: Settings, run: str, by: str, reason: str | None) -> Adopted | Reapplied:
    """Put a stored draft or scenario in force as it is, and deliver it."""
    named = load.list_runs(settings.db).filter(pl.col("kind").is_in(DRAFTS), label=run)["run_id"]
    draft = read_stored_plan(settings.db, next(iter(named), run))  # A plan that was adopted may have that name too.
    if draft[PROMISES].height:
        draft = _dated(draft, settings)
    with WarehousePaths(settings.db).locked("adopt"):  # Of two planners, the second then finds the base replaced.
        in_force, lineage = newest_run(settings.db), _lineage(settings.db, draft)
        _refuse_unfit(settings.db, lineage[0], in_force)
        base_id = lineage[-1]["base_run_id"]
        base = read_stored_plan(settings.db, base_id) if base_id in load.list_runs(settings.db)["run_id"] else None
        is_current = not in_force or (
            in_force["run_id"] == base_id if base_id else in_force["finished_utc"] < lineage[-1]["started_utc"]
        )
        if is_current:
            adopted = _as_a_plan(settings.db, draft, lineage, in_force, by, reason)
            return Adopted(adopted, _to_tell(draft, base), *put_in_force(adopted, settings))
    if base_id and not base:
        raise InputError(f"Run {run} started from run {base_id}, which has been pruned. Make the draft again.")
    reapplied = _reapplied(draft, base, read_stored_plan(settings.db), settings)
    steps.load_warehouse(reapplied.draft, settings.db)
    return reapplied


def _dated(quote: Tables, settings: Settings) -> Tables:
    """The quote's own run and plan, in which its orders are due on the dates that it promised."""
    own = scenario_settings(quote, Scenario(name=quote["results.runs"]["label"].item()[:80]), settings)
    run = with_promised_dates(quote, own)
    if is_one_plan(run, quote):
        return run | {name: quote[name] for name in OF_THE_QUOTE}
    run |= describe_run(run, own, "draft", base_run_id=quote["results.runs"]["run_id"].item())
    steps.load_warehouse(run, settings.db)
    page, run_id = steps.write_draft(run, settings.out)[2], run["results.runs"]["run_id"].item()
    raise InputError(
        "Nothing is adopted: once the new orders have their due dates, a rule such as max_early_days moves the quoted "
        f"plan. {page} shows the result. If it suits you: wireplan adopt {run_id}"
    )


def _planned(inputs: Tables, base: Tables, settings: Settings, search: bool, solve: Solve | None = None) -> RunDatabase:
    if search:
        run = plan_week(inputs, settings, solve=solve)
    else:
        run = plan_week(inputs, settings.model_copy(update={"seconds": 0, "iterations": 0}), solve=_as_it_stands)
    run |= describe_run(run, settings, "draft", base_run_id=base["results.runs"]["run_id"].item())
    return run


def _as_it_stands(brief: Brief) -> Outcome:
    plan = brief.carried_on or brief.by_due_date or plan_by_due_date(brief.planning.problem)
    return unimproved(brief, plan)


def _lineage(db: Path, draft: Tables) -> list[Run]:
    """The draft, and then each draft that the one before was made from."""
    drafts = {run["run_id"]: run for run in load.list_runs(db).filter(pl.col("kind").is_in(DRAFTS)).to_dicts()}
    lineage = [draft["results.runs"].row(0, named=True)]
    while parent := drafts.get(lineage[-1]["base_run_id"]):
        lineage.append(parent)
    return lineage


def _refuse_unfit(db: Path, draft: Run, in_force: Run | None) -> None:
    run_id = draft["run_id"]
    if draft["kind"] not in DRAFTS:
        remedy = f"`wireplan withdraw {run_id} --undo` restores it." * (draft["kind"] == "withdrawn")
        raise InputError(f"Run {run_id} is no draft or scenario. {remedy or '`wireplan runs` lists those.'}")
    if json.loads(draft["settings"]).keys() != Settings.model_fields.keys():
        raise InputError(f"Run {run_id} was made by another release of wireplan. Make it again, and adopt that.")
    adoption = in_force and load.read_run(db, in_force["run_id"], ["results.adoptions"])["results.adoptions"]
    if in_force and adoption is not None and run_id in adoption["draft_run_id"]:
        raise InputError(f"Run {run_id} is in force already, as run {in_force['run_id']}.")


def _as_a_plan(
    db: Path, draft: Tables, lineage: list[Run], in_force: Run | None, by: str, reason: str | None
) -> RunDatabase:
    """A copy with a new id, and with the raw rows of the run that read its snapshot."""
    replaced, now = in_force["run_id"] if in_force else None, utc_now()
    sources = filter(None, [*(run["run_id"] for run in lineage), lineage[-1]["base_run_id"]])
    raws = (load.read_run(db, run_id, RAW) for run_id in sources)
    run = RunDatabase({**draft, **next((raw for raw in raws if raw["raw.orders"].height), {})})
    if replaced and replaced != lineage[0]["base_run_id"]:
        find_changes(run, final_plan(load.read_run(db, replaced, ["results.plans"])))
    row = {"run_id": new_run_id(now), "kind": "plan", "base_run_id": lineage[-1]["base_run_id"], "finished_utc": now}
    adoption = {"draft_run_id": lineage[0]["run_id"], "replaced_run_id": replaced, "adopted_by": by, "reason": reason}
    run["results.runs"] = pl.DataFrame([lineage[0] | row], draft["results.runs"].schema)
    run["results.adoptions"] = pl.DataFrame([adoption], empty(Adoptions).schema)
    return run


def _to_tell(draft: Tables, base: Tables | None) -> list[str]:
    changed = _changed_settings(draft, base) if base else {}
    return edits_lacking(draft) + [
        f"The setting `{name}`, as this run has it" for name in changed if name in PLANT_RULES
    ]


def _changed_settings(draft: Tables, base: Tables) -> dict[str, object]:
    ours, theirs = (without_overtime(stored_settings(run["results.runs"]), run).for_a_replan() for run in (draft, base))
    names = PLANT_RULES | Scenario.model_fields.keys()
    return {name: value for name, value in ours if name in names and value != getattr(theirs, name)}


def _reapplied(draft: Tables, base: Tables | None, in_force: Tables, settings: Settings) -> Reapplied:
    """What the draft did to its base, on the plan in force. Of their snapshots, the later one holds."""
    ours, theirs, standing = edits_of(draft), edits_of(base) if base else [], edits_of(in_force)
    ended = [edit for edit in theirs if edit not in ours and edit in standing]
    edits = [*map(taking_back, ended), *(edit for edit in ours if edit not in theirs and edit not in standing)]
    run = draft["results.runs"].row(0, named=True)
    own = scenario_settings(in_force, Scenario(name=(run["label"] or "Draft")[:80]), settings)
    if run["as_of"] > in_force["results.runs"]["as_of"].item():
        inputs = inputs_of(draft)
        inputs["in_force.plan"] = inputs["clean.snapshot_plan"]
        inputs |= carry_over(inputs, in_force, own)
    else:
        inputs = inputs_of(in_force)
    inputs |= with_edits(inputs, edits, lenient=True)
    own = own.model_copy(update=_changed_settings(draft, base or in_force))
    return Reapplied(_planned(inputs, in_force, own, search=bool(run["iterations"])), bool(run["iterations"]))
