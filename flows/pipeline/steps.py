"""Every step of a run, under the name that Prefect's UI shows."""

from pathlib import Path

from ...schemas.errors import WireplanError
from ...schemas.settings import Settings
from ...solver.core.outcome import Outcome, Watch
from ...solver.core.plan import Plan
from ...sql.runner import Tables
from ...tasks import audit as _audit
from ...tasks import explain, report
from ...tasks import extract as _extract
from ...tasks import load as _load
from ...tasks import validate as _validate
from ...tasks.derive import carry_over as _carry_over
from ...tasks.derive import feasibility as _derive
from ...tasks.measure import kpis as _measure
from ...tasks.solve import bound as _bound
from ...tasks.solve import improve as _improve
from ...tasks.solve import problem, sequential
from ...tasks.solve import tabulate as _tabulate
from ..runtime.engine import step

read_run = step("Read an earlier run", retried=True)(_load.read_run)
extract = step("Extract the snapshot", retried=True)(_extract.extract)
validate = step("Validate the data")(_validate.validate)
enforce = step("Stop on bad data")(_validate.enforce)
carry_over = step("Carry over the earlier plan")(_carry_over.carry_over)
derive = step("Derive what is feasible")(_derive.derive)
frame_problem = step("Frame the problem")(problem.frame_problem)
plan_drawing = step("Stage 1: plan drawing")(sequential.plan_drawing)
plan_bunching = step("Stage 2: plan bunching")(sequential.plan_bunching)
improve = step("Improve both stages")(_improve.improve)
bound = step("Bound the cost")(_bound.bound)
tabulate = step("Tabulate the plans")(_tabulate.tabulate)
measure = step("Measure the KPIs")(_measure.measure)
find_reasons = step("Explain lateness")(explain.find_reasons)
load = step("Load the warehouse", retried=True)(_load.load)
load_failure = step("Record the failed run", retried=True)(_load.load)
write_files = step("Write the plan's files", retried=True)(report.write_files)


@step("Read the planner's plan", retried=True)
def adopt_plan(file: Path, tables: Tables, settings: Settings) -> Tables:
    adopted = _validate.adopt_plan(file, tables, settings)
    timed = _audit.fill_blank_ends(tables | adopted, adopted["clean.current_plan"], settings)
    return adopted | {"clean.current_plan": timed}


@step("Solve exactly")
def solve_exact(planning: problem.Planning, start: Plan, settings: Settings, watch: Watch | None) -> Outcome:
    from ...tasks.solve import cpsat as exact  # OR-Tools is slow to import, and most runs need none of it.

    return exact.solve_exact(planning, start, settings, watch)


@step("Solve the period model")
def solve_period(
    planning: problem.Planning, start: Plan, settings: Settings, watch: Watch | None
) -> tuple[Outcome, Tables]:
    from ...tasks.solve import cpsat as period

    return period.solve_period(planning, start, settings, watch)


@step("Audit the plan")
def audit(tables: Tables, settings: Settings) -> _audit.Verdict:
    """Raises if the final plan breaks a rule, so that it is never published."""
    verdict = _audit.audit(tables, _tabulate.final_plan(tables), settings)
    if verdict.breaches:
        first = "\n".join(verdict.as_json()["first_broken"])
        raise WireplanError(
            f"The plan failed its audit, with {len(verdict.breaches)} broken rules, and is not published.\n{first}\n"
            "This is a fault in wireplan. Another --seed or --solver may avoid it."
        )
    return verdict
