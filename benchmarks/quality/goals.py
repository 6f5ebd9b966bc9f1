"""What a plant gains: the scorecard beside the ERP's plan, steady replans, and fewer changeovers."""

import shutil
from collections.abc import Iterator
from pathlib import Path
from random import Random
from typing import Any

import polars as pl
from wireplan.flows.api import Result, Settings, plan
from wireplan.schemas.measures import MEASURES

from . import events
from .bench import Bench, own_settings, table

EVENTS = (events.nothing_new, events.rush_order, events.two_pins, events.tuesday)
FIRST_PLAN, REPLAN = 2_000_000, 500_000
"""Moves of one worker, which give the same plan on a busy machine too."""


def scorecard(bench: Bench) -> Iterator[str]:
    terms = [name for name, measure in MEASURES.items() if measure.is_on_scorecard and "changeover" not in name]
    rows = []
    for week in [*bench.weeks(), bench.tight_week()]:
        runs = (_run(bench, week, **_balanced(bench, FIRST_PLAN), seed=seed) for seed in bench.some(range(3)))
        cards = [run.tables["kpi.scorecard"] for run in runs]
        ours, theirs = (
            dict(pl.concat(cards).group_by("term").agg(pl.mean(column)).rows())
            for column in ("amount", "to_beat_amount")
        )
        figures = [f"{ours[t]:,.{MEASURES[t].decimals}f} / {theirs[t]:,.{MEASURES[t].decimals}f}" for t in terms]
        late = [card.filter(term="late_orders")["amount"].item() for card in cards]
        figures.append(f"{min(late):.0f} to {max(late):.0f}")
        worse = sum(card["is_worse"].sum() for card in cards)
        rows.append([week.name, *figures, f"{_published_cost(ours) / _published_cost(theirs):.3f}", str(worse)])
    yield table(["ours / the ERP's", *terms, "late orders by seed", "published cost, ratio", "measures worse"], rows)


def replans(bench: Bench) -> Iterator[str]:
    rows = []
    for seed, week in enumerate(bench.weeks()):
        monday = _run(bench, week, **_balanced(bench, FIRST_PLAN))
        for event in EVENTS:
            folder = shutil.copytree(
                week, bench.scratch / f"{week.name} {event.__name__}", copy_function=shutil.copyfile
            )
            folder.chmod(0o755)
            event(folder, monday.plan, Random(seed))
            tables = _run(bench, folder, **_balanced(bench, REPLAN), from_run=monday.run_id).tables
            card = tables["kpi.scorecard"].rows_by_key("term", named=True, unique=True)
            changed, late = card["changed_orders"]["amount"], card["late_hours"]
            share = changed / tables["kpi.summary"]["planned_orders"].item()
            hours = [f"{late[column]:,.0f}" for column in ("amount", "carried_on_amount")]
            unmet = str(tables["kpi.scorecard"]["is_over_limit"].sum())
            rows.append(
                [f"{week.name}, {event.__name__.replace('_', ' ')}", f"{changed:.0f}", f"{share:.1%}", *hours, unmet]
            )
    yield table(["replan", "orders changed", "share", "late hours", "if carried on", "limits not met"], rows)


def changeovers(bench: Bench) -> Iterator[str]:
    rows = []
    for week in bench.weeks():
        ruled = shutil.copytree(week, bench.scratch / f"{week.name} ruled", copy_function=shutil.copyfile)
        ruled.chmod(0o755)
        events.tinned_rules(ruled)
        without, with_rules = (_run(bench, folder, seconds=bench.seconds(10)) for folder in (week, ruled))
        speed = _moves_a_second(with_rules) / _moves_a_second(without)
        rows.append([week.name, str(_switches(without)), str(_switches(with_rules)), f"{speed:.2f}"])
    yield table(["switches between tinned and plain", "with no rule", "with the rules", "speed, ratio"], rows)


def _balanced(bench: Bench, moves: int) -> dict[str, Any]:
    return {"goal": "balanced", "iterations": round(bench.seconds(moves)), "workers": 1, "seconds": 0}


def _run(bench: Bench, snapshot: Path, **given: Any) -> Result:
    places = {"db": bench.scratch / "goals.duckdb", "out": bench.scratch / "out", "inputs": {"stale_after_days": 0}}
    result = plan(snapshot, Settings(**own_settings(snapshot) | places | given, untracked=True))
    bench.save(instance=snapshot.name, **given, **dict(result.tables["kpi.scorecard"]["term", "amount"].rows()))
    return result


def _published_cost(amounts: dict[str, float]) -> float:
    return sum(measure.default_weight * amounts[name] for name, measure in MEASURES.items())


def _switches(result: Result) -> int:
    drawings = result.plan.filter(stage=1).join(result.tables["clean.orders"], on="order_id").sort("start")
    return drawings.select((pl.col("tinned") != pl.col("tinned").shift().over("machine_id")).sum()).item()


def _moves_a_second(result: Result) -> float:
    return result.tables["results.runs"].select(pl.col("iterations") / pl.col("search_seconds")).item()
