"""The flow behind `wireplan what-if`: each scenario is planned from the base plan, and stored beside it."""

import re
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from ..schemas.errors import InputError, WireplanError
from ..schemas.scenarios import Scenario
from ..schemas.settings import Settings
from ..sql.runner import Tables
from ..tasks.load.read import read_stored_plan
from ..tasks.studies.scenarios import apply_scenario, scenario_settings
from .pipeline import steps
from .pipeline.planning import plan_week
from .pipeline.record import describe_run
from .runtime.engine import flow, log, task

CONTROL = Scenario(name="No change")
"""The base plan is searched again too, so that what more search wins is not put down to a scenario."""


class WhatIf(NamedTuple):
    base: Tables
    control: Tables | None
    scenarios: list[Tables]
    folders: list[Path]
    warnings: list[str]


@flow(name="What-if", flow_run_name=lambda _, scenarios, base_run=None: ", ".join(s.name for s in scenarios)[:100])
def run_scenarios(settings: Settings, scenarios: Sequence[Scenario], base_run: str | None = None) -> WhatIf:
    base = read_base(settings.db, base_run)
    jobs = prepare_scenarios(base, scenarios, settings)
    planned: dict[str, Tables] = {}
    try:
        with closing(plan_scenario.map(jobs, settings.dask_address)) as finishing:
            for name, tables in finishing:
                planned[name] = tables
                if tables["results.runs"]["status"].item() == "interrupted":
                    break
    finally:  # Whatever stops the rest, the scenarios that are done are kept.
        *runs, control = (planned.get(name) for name in jobs)
        done = [tables for tables in runs if tables]
        unpublished = steps.load_warehouse(done, settings.db) if done else None
    folders = [_write_files(tables, number, settings.out) for number, tables in enumerate(runs, 1) if tables]
    stopped = any(tables["results.runs"]["status"].item() == "interrupted" for tables in planned.values())
    cut_short = "A search was interrupted, so the scenarios did not all get the same time." if stopped else None
    return WhatIf(base, control, done, folders, [warning for warning in (cut_short, unpublished) if warning])


@task(name="Read the base run", retries=3)
def read_base(db: Path, run: str | None) -> Tables:
    base = read_stored_plan(db, run)
    log.info("Read run %s.", base["results.runs"]["run_id"].item())
    return base


@task(name="Apply the scenarios")
def prepare_scenarios(
    base: Tables, scenarios: Sequence[Scenario], settings: Settings
) -> dict[str, tuple[Tables, Settings]]:
    """The inputs of each job, the control's last. Every scenario is checked before any is planned."""
    jobs, faults = {}, []
    for number, scenario in enumerate([*scenarios, CONTROL], 1):
        try:
            inputs = apply_scenario(base, scenario), scenario_settings(base, scenario, settings)
            jobs[f"Scenario {number}: {scenario.name}"] = inputs
        except InputError as fault:
            faults.append(str(fault))
    if faults:
        raise InputError("\n".join(faults))
    log.info("Ready to plan: %s.", "; ".join(jobs))
    return jobs


@task(name="Plan a scenario", after=[prepare_scenarios])
def plan_scenario(inputs: Tables, settings: Settings) -> Tables:
    try:
        tables = plan_week(inputs, settings)
    except WireplanError as error:
        raise type(error)(f'Scenario "{settings.label}": {error}') from None
    tables |= describe_run(tables, settings, "scenario", base_run_id=inputs["results.runs"]["run_id"].item())
    return tables


def _write_files(tables: Tables, number: int, out: Path) -> Path:
    words = re.findall(r"\w+", tables["results.runs"]["label"].item().lower())
    folder = out / "what-if" / "-".join([str(number), *words])[:50]
    steps.write_files(tables, folder)
    return folder
