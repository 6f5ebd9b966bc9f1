"""How fast the two annealers run, on one core."""

import time
from collections.abc import Iterator
from datetime import timedelta
from pathlib import Path
from statistics import median

import polars as pl
from wireplan.schemas.settings import Settings
from wireplan.tasks.samples.synthetic import PlantOptions
from wireplan.tasks.solve.improve import improve
from wireplan.tasks.solve.sequential import plan_bunching, plan_drawing

from .bench import Bench, table
from .trial import brief_of, warm_up

ALL_RULES = {
    "overlap": True,
    "whole_spools": True,
    "freeze_hours": 4,
    "weights": {"reassignment": 200},
    "shifts": [{"days": ["mon", "tue", "wed", "thu", "fri", "sat"], "start": "06:00", "end": "02:00"}],
}
ALL_DATA = {"changeovers": True, "downtime": True, "releases": True, "priorities": True}


def speed(bench: Bench) -> Iterator[str]:
    warm_up()
    yield _published_iterations(bench)
    yield _rules(bench)


def _published_iterations(bench: Bench) -> str:
    settings, rows = Settings(), []
    for week in bench.weeks():
        planning = brief_of(week, settings).planning
        began = time.perf_counter()
        plan_drawing(planning, settings)
        seconds = time.perf_counter() - began
        bench.save(instance=week.name, stage_1_seconds=seconds)
        rows.append([week.name, f"{seconds:.2f}"])
    return table([f"the published {settings.sequential.iterations:,} iterations", "s"], rows)


def _rules(bench: Bench) -> str:
    cases = {
        "none": (bench.synthetic("no rules"), {}),
        "present but unused": (_with_idle_rules(bench.synthetic("idle rules")), {}),
        "all on": (bench.synthetic("all rules", **ALL_DATA), ALL_RULES),
    }
    searches = {}
    for name, (snapshot, rules) in cases.items():
        settings = Settings(seconds=bench.seconds(2), workers=1, max_set_aside_share=1, **rules)
        brief = brief_of(snapshot, settings)
        searches[name] = brief, plan_bunching(brief.planning, plan_drawing(brief.planning, settings)), settings
    rates: dict[str, list[float]] = {name: [] for name in cases}
    # In turns, so that a slow spell of the machine hits all alike.
    for _ in bench.some(range(7)):
        for name, search in searches.items():
            outcome = improve(*search)
            rates[name].append(outcome.iterations / outcome.seconds)
            bench.save(rules=name, moves_per_second=rates[name][-1])
    plain = median(rates["none"])
    rows = [[name, f"{median(found):,.0f}", f"{median(found) / plain:.2f}"] for name, found in rates.items()]
    return table(["rules in a synthetic week", "joint's moves/s on one core", "against none"], rows)


def _with_idle_rules(snapshot: Path) -> Path:
    """Every machine stops, but only long after the plan has ended. Every order has a release, at `as_of`."""
    as_of, form = PlantOptions().as_of, "%Y-%m-%d %H:%M:%S"
    stops = pl.read_csv(snapshot / "machines.csv", infer_schema=False).select(
        "machine_id", start=as_of + timedelta(days=360), end=as_of + timedelta(days=361)
    )
    stops.write_csv(snapshot / "downtime.csv", datetime_format=form)
    orders = pl.read_csv(snapshot / "orders.csv", infer_schema=False).with_columns(release=as_of)
    orders.write_csv(snapshot / "orders.csv", datetime_format=form)
    return snapshot
