"""Whole runs of tiny plants, for the tests of what a planner reads."""

from functools import cache
from tempfile import TemporaryDirectory

import polars as pl
from support.random_plant import random_plant
from support.tiny import Plant
from support.warehouse import QUICK
from wireplan.flows.pipeline.planning import plan_week, read_snapshot
from wireplan.tasks.explain import find_reasons
from wireplan.tasks.measure.kpis import measure

MARKUP = '</script><img src=x onerror="document.title=1">&amp; <b>Ltd</b>'


def quick_plant(**settings):
    return Plant(**QUICK | settings)


def planned(plant):
    """All the tables of a run of the plant."""
    with TemporaryDirectory() as folder:
        return plan_week(read_snapshot(str(plant.write(folder)), plant.settings), plant.settings)


@cache
def random_run(seed):
    """A run under a random mix of the rules."""
    return planned(random_plant(seed, orders=25, **QUICK))


def with_plan(tables, **plans):
    """The run as if its solver had found the given plans, such as `final`."""
    solvers = tables["results.plans"].filter(pl.col("plan").is_in(["constructive", "sequential"]))
    given = [plan.with_columns(plan=pl.lit(name)).select(solvers.columns) for name, plan in plans.items()]
    tables = tables | {"results.plans": pl.concat([solvers, *given])}
    measure(tables)
    find_reasons(tables)
    return tables


def small_plant(**settings):
    """Every order has one way to be made, and M1 has one good sequence: 007, then 12.

    007 is drawn 0-2 and bunched 2-7 around a stop, 2 hours late in any plan. Its two components need a portable roller.
    12 is drawn 2-5 and carried to L2, on time. =A1 is only drawn. No machine can make 99.
    """
    plant = quick_plant(**settings).drawer("M1").drawer("<i>M2", "L2").buncher("B1", portable_rollers=1)
    plant.buncher("B2", "L2").down("B1", 3, 4)
    plant.order("007", {"M1": (2, 2), "B1": 4}, due=5, wire_count=19, customer=MARKUP)
    plant.order("12", {"M1": 3, "B2": 2}, due=42, diameter_mm=0.3, customer="Çınar Kablo")
    plant.order("=A1", {"<i>M2": 6}, route="draw", due=50, customer="<r>=1+1 & co</r>")
    plant.order("99", customer="@SUM(A1)")
    plant.in_force("12", "M1", 0, 3).in_force("12", "B2", 50, 52)
    return plant.in_force("007", "M1", 3, 5).in_force("007", "B1", 5, 9).in_force("=A1", "<i>M2", 0, 6, None)


def midweek_plant():
    """R is running on M1, with 75 kg left. F follows at its fixed start, after a cleaning, and is carried to L2.

    M2 goes out of service, B1 works overtime, D is finished, and F is due next year.
    """
    plant = quick_plant(transport_hours=2).drawer("M1").drawer("M2").buncher("B1", "L2")
    plant.down("M2", 3).overtime(1, 3, machine="B1").changeover("tinned", hours=1, cost=70, stage=1)
    plant.order("R", {"M1": 4}, route="draw", tinned=True).begun("R", "M1", -1, done_kg=25)
    plant.order("D", {"M2": 1}, route="draw").begun("D", "M2", -2, -1)
    plant.order("F", {"M1": 2, "B1": 1}, due=2000)
    return plant.in_force("F", "M1", 5, 8, fixed_start=True).in_force("F", "B1", 10, 11)
