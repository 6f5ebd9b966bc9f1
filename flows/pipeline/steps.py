"""The tasks that the flows share, in the order of a run. Each adds to the run's tables and logs what it found."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import polars as pl

from ...schemas.errors import WireplanError
from ...schemas.settings import Settings
from ...solver.core.measures import cost_of
from ...solver.core.outcome import Outcome, Watch
from ...solver.core.plan import Plan
from ...solver.sequential.anneal import Drawing
from ...sql.database import RunDatabase
from ...sql.runner import Tables
from ...tasks import audit, explain, extract, inbox, load, report, validate
from ...tasks.derive import feasibility
from ...tasks.in_force import carry_over, plan_file
from ...tasks.measure import kpis, warnings
from ...tasks.solve import bound, forecast, goal, improve, problem, sequential, tabulate
from ...tasks.solve.forbidden import avoiding_forbidden
from ...tasks.solve.goal import Brief
from ...tasks.solve.hurrying import hurried
from ...tasks.solve.laying_out import laid_out
from ...tasks.solve.problem import Planning
from ...tasks.solve.stated import as_stated
from ...tasks.validate.outcome.verdict import count_orders
from ...tasks.wording import counted
from ..runtime.engine import log, task
from ..runtime.messages import printable


@task(name="Wait for the export", retries=3)
def choose_snapshot(settings: Settings) -> inbox.Choice:
    choice = inbox.choose_snapshot(settings)
    log.info("Chose %s.", choice.snapshot)
    return choice


@task(name="Extract the snapshot", after=[choose_snapshot], retries=3)
def extract_snapshot(tables: RunDatabase, source: str, settings: Settings) -> None:
    tables |= extract.extract(source, settings)
    tables.checkpoint()  # So that the raw rows can be looked at if the run is killed.
    rows = tables["raw.files"].group_by("table_name", maintain_order=True).agg(pl.sum("row_count")).rows()
    log.info("Rows read: %s.", ", ".join(f"{table} {count:,}" for table, count in rows))


@task(name="Validate the data", after=[extract_snapshot])
def validate_data(tables: RunDatabase, settings: Settings, previous_files: pl.DataFrame | None) -> None:
    with _new_findings_logged(tables):
        tables |= validate.validate(tables, settings, previous_files)
    log.info("Validated, with %s.", counted(tables["results.findings"].height, "finding"))


@task(name="Stop on a stale snapshot", after=[validate_data])
def refuse_stale(tables: RunDatabase, settings: Settings) -> None:
    inbox.refuse_stale(tables, settings)
    log.info("The snapshot is as of %s.", tables["clean.snapshot"]["as_of"].item())


@task(name="Stop on bad data", after=[validate_data])
def refuse_bad_data(tables: RunDatabase, settings: Settings) -> None:
    validate.enforce(tables, settings)
    log.info("Orders read: %d, set aside: %d.", *count_orders(tables))


@task(name="Read an earlier run", retries=3)
def read_earlier_run(db: Path, run: str) -> Tables:
    earlier = load.read_run(db, run, carry_over.EARLIER_TABLES)
    log.info("Read run %s.", earlier["results.runs"]["run_id"].item())
    return earlier


@task(name="Carry over the earlier plan", after=[refuse_bad_data])
def carry_over_plan(tables: RunDatabase, earlier: Tables, settings: Settings) -> None:
    with _new_findings_logged(tables):
        tables |= carry_over.carry_over(tables, earlier, settings)
    log.info("Carried over %s.", counted(tables["in_force.plan"].height, "operation"))


@task(name="Read the planner's plan", after=[refuse_bad_data, carry_over_plan], retries=3)
def read_plan_file(tables: RunDatabase, file: Path, settings: Settings, is_outdated: bool) -> None:
    with _new_findings_logged(tables):
        tables |= plan_file.with_plan_file(file, tables, settings, is_outdated)
    plan = tables["in_force.plan"]
    log.info("Read %s, %d of them pinned.", counted(plan.height, "operation"), plan["pinned"].sum())


@task(name="Derive what is feasible", after=[refuse_bad_data, refuse_stale, carry_over_plan, read_plan_file])
def derive(tables: RunDatabase, settings: Settings) -> None:
    """Raises if the orders that no machine can make bring too many to be set aside."""
    with _new_findings_logged(tables):
        feasibility.derive(tables, settings)
    validate.enforce(tables, settings)
    log.info("Orders that no machine can make: %d.", tables["derived.unmakeable_orders"].height)


@task(name="Frame the problem", after=[derive])
def frame_problem(tables: RunDatabase, settings: Settings) -> Planning:
    planning = problem.frame_problem(tables, settings)
    sizes = len(planning.order_ids), len(planning.machine_ids), len(planning.problem.combinations)
    log.info("Orders: %d, machines: %d, feasible combinations: %d.", *sizes)
    return planning


@task(name="Set the goal")
def set_goal(tables: RunDatabase, planning: Planning, settings: Settings) -> Brief:
    brief = goal.make_brief(tables, laid_out(tables, planning, settings), settings)
    brief = as_stated(tables, brief) or hurried(tables, brief, settings)
    tables |= brief.tables
    log.info("Goal %s, with %s.", settings.goal, counted(tables["results.limits"].height, "limit"))
    return brief


@task(name="Stage 1: plan drawing")
def plan_drawing(planning: Planning, settings: Settings) -> Drawing:
    drawing = sequential.plan_drawing(planning, settings)
    log.info("Planned the drawing, with %s of annealing.", counted(settings.sequential.iterations, "move"))
    return drawing


@task(name="Stage 2: plan bunching")
def plan_bunching(planning: Planning, drawing: Drawing) -> Plan:
    plan = sequential.plan_bunching(planning, drawing)
    log.info(f"The sequential plan costs {cost_of(planning.problem, plan):,.0f}.")
    return plan


@task(name="Bound the cost")
def bound_cost(brief: Brief, settings: Settings) -> Tables:
    bounds = bound.bound(brief.planning, settings)
    log.info(f"No plan costs less than {bounds['results.bounds']['lower_bound'].max():,.0f}.")
    return bounds


@task(name="Improve both stages")
def improve_plan(brief: Brief, start: Plan, settings: Settings, watch: Watch | None = None) -> Outcome:
    return _logged(
        avoiding_forbidden(brief, watch, lambda brief, watch: improve.improve(brief, start, settings, watch))
    )


@task(name="Keep the best search")
def keep_best(outcomes: list[Outcome], interrupted: bool) -> Outcome:
    best = min(outcomes, key=lambda outcome: (outcome.shortfall, outcome.cost))
    moves = sum(outcome.iterations for outcome in outcomes)
    return _logged(best._replace(status="interrupted" if interrupted else best.status, iterations=moves))


@task(name="Solve exactly")
def solve_exact(brief: Brief, start: Plan, settings: Settings, watch: Watch | None) -> Outcome:
    from ...tasks.solve import cpsat  # OR-Tools is slow to import, and most runs need none of it.

    outcome = avoiding_forbidden(brief, watch, lambda brief, watch: cpsat.solve_exact(brief, start, settings, watch))
    return _logged(outcome)


@task(name="Solve the period model")
def solve_period(tables: RunDatabase, brief: Brief, start: Plan, settings: Settings, watch: Watch | None) -> Outcome:
    from ...tasks.solve import cpsat

    outcome, allocation = cpsat.solve_period(brief.planning, start, settings, watch)
    tables |= allocation
    return _logged(outcome)


@task(name="Tabulate the plans")
def tabulate_plans(
    tables: RunDatabase, brief: Brief, drawing: Drawing, start: Plan, outcome: Outcome, settings: Settings
) -> None:
    tables |= tabulate.tabulate(brief.planning, brief.rivals, drawing, start, outcome, settings)
    log.info("The final plan has %s.", counted(tabulate.final_plan(tables).height, "operation"))


@task(name="Forecast the floor", after=[tabulate_plans])
def forecast_floor(tables: RunDatabase, brief: Brief, outcome: Outcome, settings: Settings) -> None:
    plan = tabulate.as_released(brief.planning, outcome.plan, settings)
    tables["results.forecast"] = outlook = forecast.forecast(
        brief.planning, plan, brief.noise, settings.forecast.likely_chance
    )
    log.info("Orders expected to be late: %.0f.", (1 - outlook["on_time_chance"]).sum())


@task(name="Audit the plan", after=[tabulate_plans])
def audit_plan(tables: RunDatabase, settings: Settings) -> audit.Verdict:
    """Raises if the final plan breaks a rule, so that it is never published."""
    verdict = audit.audit(tables, tabulate.final_plan(tables), settings, of_a_run=True)
    if verdict.breaches:
        first = "\n".join(verdict.as_json()["first_broken"])
        raise WireplanError(
            f"The plan failed its audit, with {len(verdict.breaches)} broken rules, and is not published.\n{first}\n"
            "This is a fault in wireplan. Another --seed or --solver may avoid it."
        )
    log.info(f"The plan breaks no rule, and costs {verdict.cost:,.0f}.")
    return verdict


@task(name="Measure the KPIs", after=[forecast_floor, bound_cost])
def measure_kpis(tables: RunDatabase) -> None:
    kpis.measure(tables)
    summary = tables["kpi.summary"].row(0, named=True)
    log.info("Cost {cost:,.0f}, lower bound {lower_bound:,.0f}, late orders {late_orders:,}.".format_map(summary))


@task(name="Explain lateness", after=[measure_kpis])
def explain_lateness(tables: RunDatabase) -> None:
    explain.find_reasons(tables)
    log.info("Found the reasons for %s.", counted(tables["results.late_reasons"].height, "late order"))


@task(name="Check the plan against its aims", after=[explain_lateness])
def check_aims(tables: RunDatabase, outcome: Outcome, settings: Settings) -> None:
    with _new_findings_logged(tables):
        tables["results.findings"] = warnings.with_plan_findings(tables, outcome, settings)
    log.info(
        "Worse than the plan to beat on %s.", counted(tables["kpi.scorecard"].filter("is_worse").height, "measure")
    )


@task(name="Load the warehouse", after=[audit_plan, check_aims], retries=3)
def load_warehouse(runs: Tables | Sequence[Tables], db: Path) -> str | None:
    """Why the runs are only kept, if they are."""
    unpublished = load.load(runs, db)
    log.info("%s", unpublished or f"Published to {db}.")
    return unpublished


@task(name="Write the plan's files", after=[audit_plan, check_aims], retries=3)
def write_files(tables: Tables, out: Path) -> list[Path]:
    files = report.write_files(tables, out)
    log.info("Wrote %s to %s.", ", ".join(file.name for file in files), out)
    return files


def write_draft(draft: Tables, out: Path) -> list[Path]:
    """Beside the files of the plan in force, which stay."""
    return write_files(draft, out / "draft")


@contextmanager
def _new_findings_logged(tables: RunDatabase) -> Iterator[None]:
    known = tables.get("results.findings")
    yield
    found = tables["results.findings"]
    new = found if known is None else found.join(known, found.columns, "anti", nulls_equal=True, maintain_order="left")
    for line in validate.describe_findings(new):
        log.warning("%s", printable(line.strip()))


def _logged(outcome: Outcome) -> Outcome:
    log.info(f"Cost {outcome.cost:,.0f} ({outcome.status}) after {outcome.iterations:,} moves.")
    return outcome
