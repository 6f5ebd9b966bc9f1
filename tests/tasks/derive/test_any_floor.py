"""However the confirmations and the plan in force contradict the plant, what is left can be planned."""

from random import Random

import pytest
from support.solving import solve
from support.tiny import Plant
from wireplan.solver.core.measures import amounts_of
from wireplan.solver.due_date import carry_on, plan_by_due_date
from wireplan.sql.database import RunDatabase
from wireplan.tasks.audit import audit
from wireplan.tasks.derive.feasibility import derive
from wireplan.tasks.in_force.from_run import AS_INPUT
from wireplan.tasks.measure.kpis import measure
from wireplan.tasks.solve.problem import frame_problem
from wireplan.tasks.solve.tabulate import plan_frame

DRAWERS, BUNCHERS = [f"M{n}" for n in range(6)], [f"B{n}" for n in range(10)]
SEEDS = 4


def muddled_plant(seed):
    rng = Random(seed)
    is_confirmed = seed % 3 > 0
    plant = Plant(overlap=seed % 2 == 1, freeze_hours=rng.choice([0, 8]), on_schedule=True, transport_hours=seed % 4)
    plant.spool("S", 20, 300).spool("T", 80, 900)
    for machine_id in DRAWERS + BUNCHERS:
        columns = {"location": rng.choice(["L1", "L2"]), "takes": rng.choice([None, None, ["S"], ["T"]])}
        columns |= {"changeover_hours": rng.choice([0, 0.5]), "available_from": rng.choice([None, None, 3])}
        (plant.drawer if machine_id in DRAWERS else plant.buncher)(machine_id, **columns)
    plant.down("M0", rng.choice([-1, 2])).down("B0", rng.choice([-1, 2])).down("B1", -1, 4).down("M1", 1, 2)
    plant.changeover("diameter_mm", from_value=0.2, hours=1, cost=50).changeover("order_id", hours=0.25, stage=2)
    for order_id in map("O{}".format, range(20)):
        route, spools = rng.choice(["both", "both", "both", "draw", "bunch"]), rng.randint(1, 4)
        drawers, bunchers = rng.sample(DRAWERS, 4), rng.sample(BUNCHERS, 7)
        stock = {"wip_lots": rng.choice([None, 1, spools]), "wip_spool_type": rng.choice([None, "S"])}
        routings = {machine_id: rng.uniform(1, 9) for machine_id in drawers[1:] + bunchers[1:]}
        columns = {
            "diameter_mm": rng.choice([0.2, 0.3]),
            "due": rng.randint(2, 17),
            **(stock if route == "bunch" else {}),
        }
        plant.order(order_id, routings, route=route, spool_count=spools, **columns)
        start, spool_type = rng.uniform(-9, 9), rng.choice("ST")
        for machine_id in [rng.choice(drawers), *rng.choices(bunchers, k=rng.randint(1, spools))]:
            holds = {"pinned": rng.random() < 0.1, "fixed_start": rng.random() < 0.1}
            plant.in_force(order_id, machine_id, start, start := start + rng.uniform(1, 4), spool_type, **holds)
            if is_confirmed and rng.random() < 0.4:
                began, cells = (
                    rng.uniform(-9, 0.5),
                    {"done_kg": [0, 30, 30, 120, 900, -30], "lots": [1, 2, 5], "spool_type": "STX"},
                )
                told = {name: rng.choice([None, None, *values]) for name, values in cells.items()}
                ran_on = rng.choice([machine_id, machine_id, rng.choice(DRAWERS + BUNCHERS)])
                plant.begun(order_id, ran_on, began, rng.choice([None, began + rng.uniform(-1, 3)]), **told)
    return plant


@pytest.mark.parametrize("seed", range(SEEDS))
def test_what_is_left_makes_a_plan_that_passes_the_audit_and_derives_alike_again(seed):
    plant = muddled_plant(seed)
    tables = plant.tables()
    derive(
        again := RunDatabase({**tables, **{new: tables[old] for old, new in AS_INPUT.items() if old in tables}}),
        plant.settings,
    )
    for name in ("clean.progress", "derived.progress", "derived.kept_operations", "derived.combinations"):
        assert sorted(again[name].rows(), key=str) == sorted(tables[name].rows(), key=str), name

    planning = frame_problem(tables, plant.settings)
    plan = carry_on(planning.problem, planning.in_force) if planning.in_force else plan_by_due_date(planning.problem)
    verdict = audit(tables, plan_frame(planning, plan), plant.settings)
    assert [breach.message for breach in verdict.breaches] == []
    assert verdict.amounts == pytest.approx(amounts_of(planning.problem, plan)._asdict(), abs=1e-3)


@pytest.mark.parametrize("seed", range(SEEDS))
def test_search_audit_and_sql_agree_on_every_measure(seed):
    plant = muddled_plant(seed)
    settings = plant.settings.model_copy(update={"goal": ["cost", "balanced"][seed // 2 % 2]})
    tables = plant.tables()
    solved = solve(tables, settings, "joint", iterations=2000)
    verdict = audit(tables, solved.plan(), settings)
    assert [breach.message for breach in verdict.breaches] == []
    assert solved.cost == pytest.approx(verdict.cost)
    measure(solved.tables)
    assert dict(solved.tables["kpi.scorecard"]["term", "amount"].rows()) == pytest.approx(verdict.figures)
