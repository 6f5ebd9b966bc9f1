"""The flow behind `wireplan what-if`: each scenario is planned from the base plan, and stored beside it."""

import re
from collections.abc import Sequence
from contextlib import closing
from functools import partial
from pathlib import Path

from ..schemas.errors import InputError, WireplanError
from ..schemas.scenarios import Scenario
from ..schemas.settings import Settings
from ..solver.core.outcome import Outcome
from ..solver.due_date import plan_by_due_date
from ..sql.database import RunDatabase
from ..sql.runner import Tables
from ..tasks.explain.changes import find_changes
from ..tasks.load.read import read_stored_plan
from ..tasks.solve.goal import Brief
from ..tasks.solve.tabulate import final_plan
from ..tasks.studies.compare import compare_with_base
from ..tasks.studies.promise import answers_of
from ..tasks.studies.scenarios import apply_scenario, scenario_settings
from .pipeline import steps
from .pipeline.planning import plan_week
from .pipeline.promising import plan_promises
from .pipeline.record import describe_run
from .pipeline.results import Answered, WhatIf, is_interrupted
from .runtime.engine import flow, log, task

CONTROL = Scenario(name="No change")
"""The base plan is searched again too, so that what more search wins is not put down to a scenario."""
OTHER_SEEDS = tuple(Scenario(name=f"{CONTROL.name}, another seed") for _ in range(2))
"""And again, to see how much of a difference is luck. These runs are not stored."""
ANSWER_NAMES = {"delaying_nobody": "", "at_any_price": ", at any price", "likely": ", likely"}


@flow(name="What-if", flow_run_name=lambda _, scenarios, base_run=None: ", ".join(s.name for s in scenarios)[:100])
def run_scenarios(settings: Settings, scenarios: Sequence[Scenario], base_run: str | None = None) -> WhatIf:
    base = read_base(settings.db, base_run)
    controls = [] if all(scenario.only_asks_for_a_date for scenario in scenarios) else [CONTROL, *OTHER_SEEDS]
    jobs = prepare_scenarios(base, [*scenarios, *controls], settings)
    planned: dict[str, list[RunDatabase]] = {}
    cut_short = None
    try:
        with closing(plan_scenario.map(jobs, settings.dask_address)) as finishing:
            for name, runs in finishing:
                planned[name] = runs
                if any(map(is_interrupted, runs)):
                    cut_short = "A search was interrupted, so the scenarios did not all get the same time."
                    break
    finally:  # Whatever stops the rest, the scenarios that are done are kept.
        in_order = [planned.get(name, []) for name in jobs]
        again = [runs[0] for runs in in_order[len(scenarios) :] if runs]
        control = again[0] if controls and in_order[len(scenarios)] else None
        in_order = in_order[: len(scenarios)]
        done = [*filter(None, [control]), *(run for runs in in_order for run in runs)]
        for run in done:
            run |= compare_with_base(run, base, again if control else ())
        unpublished = steps.load_warehouse(done, settings.db) if done else None
    answered = [_with_files(runs, number, settings.out) for number, runs in enumerate(in_order, 1) if runs]
    return WhatIf(base, control, answered, [warning for warning in (cut_short, unpublished) if warning])


@task(name="Read the base run", retries=3)
def read_base(db: Path, run: str | None) -> Tables:
    base = read_stored_plan(db, run)
    log.info("Read run %s.", base["results.runs"]["run_id"].item())
    return base


@task(name="Apply the scenarios")
def prepare_scenarios(
    base: Tables, scenarios: Sequence[Scenario], settings: Settings
) -> dict[str, tuple[Tables, Scenario, Settings]]:
    """The arguments of each job. Every scenario is checked before any is planned."""
    jobs, faults = {}, []
    for number, scenario in enumerate(scenarios, 1):
        try:
            apply_scenario(base, scenario)
            own = scenario_settings(base, scenario, settings)
            if scenario in OTHER_SEEDS:
                own = own.model_copy(update={"seed": (own.seed + 1000 * number) % 2**31})
            jobs[f"Scenario {number}: {scenario.name}"] = base, scenario, own
        except InputError as fault:
            faults.append(str(fault))
    if faults:
        raise InputError("\n".join(faults))
    log.info("Ready to plan: %s.", "; ".join(jobs))
    return jobs


@task(name="Plan a scenario", after=[prepare_scenarios])
def plan_scenario(base: Tables, scenario: Scenario, settings: Settings) -> list[RunDatabase]:
    try:
        if scenario.orders_to_promise:
            return _plan_with_promises(base, scenario, settings)
        solve = partial(_search_on, settings) if scenario in OTHER_SEEDS and settings.solver == "joint" else None
        return [_as_scenario(plan_week(apply_scenario(base, scenario), settings, solve=solve), base, settings)]
    except WireplanError as error:
        raise type(error)(f'Scenario "{scenario.name}": {error}') from None


def _search_on(settings: Settings, brief: Brief) -> Outcome:
    """With no news a replan would forgo a small gain, which a scenario takes."""
    steady = brief._replace(replan=brief.replan and brief.replan._replace(is_nothing_new=False))
    return steps.improve_plan(steady, brief.carried_on or plan_by_due_date(brief.planning.problem), settings)


def _plan_with_promises(base: Tables, scenario: Scenario, settings: Settings) -> list[RunDatabase]:
    """The scenario's other changes are planned first, so that their price is not put down to the new orders."""
    before = base
    if not scenario.only_asks_for_a_date:
        before = plan_week(apply_scenario(base, scenario.without_promises()), settings)
        if is_interrupted(before):
            return [_as_scenario(before, base, settings)]
    settings = settings.model_copy(update={"solver": "joint"})
    runs = plan_promises(before, scenario.orders_to_promise, settings)
    for run in runs.values() if before is not base else ():
        find_changes(run, final_plan(base))
    return [
        _as_scenario(run, base, settings.model_copy(update={"label": scenario.name + ANSWER_NAMES[answer]}))
        for answer, run in runs.items()
    ]


def _as_scenario(run: RunDatabase, base: Tables, settings: Settings) -> RunDatabase:
    run |= describe_run(run, settings, "scenario", base_run_id=base["results.runs"]["run_id"].item())
    return run


def _with_files(runs: Sequence[Tables], number: int, out: Path) -> Answered:
    words = re.findall(r"\w+", runs[0]["results.runs"]["label"].item().lower())
    name = "-".join([str(number), *words])[:50]
    endings = ["", *(f"-{answers_of(run)[0]}".replace("_", "-") for run in runs[1:])]
    folders = [out / "what-if" / (name + ending) for ending in endings]
    for run, folder in zip(runs, folders, strict=True):
        steps.write_files(run, folder)
    return Answered(list(runs), folders)
