"""The search beside `exact`, on plants of four orders whose waiting copper has a price."""

import pytest
from support.framed import framed
from support.random_plant import random_plant
from support.tiny import Plant
from wireplan.tasks.solve.cpsat import solve_exact
from wireplan.tasks.solve.improve import improve


def gap_to_the_optimum(plant):
    """None if `exact` proves none."""
    case = framed(plant)
    brief, settings = case.brief, case.given(iterations=30_000)
    exact = solve_exact(brief, case.start, settings)
    return improve(brief, case.start, settings).cost / exact.cost - 1 if exact.status == "optimal" else None


def test_nearly_all_are_solved():
    """With no pins: `exact` may put a pinned drawing off, and the search starts it as soon as it can."""
    gaps = []
    for seed in range(24):
        weights = {"wip_tonne_days": (500, 4200, 20_000)[seed % 3], "late_hours": (36, 300)[seed % 4 // 2]}
        plant = random_plant(seed, orders=4, max_spools=2, without=("pins", "freeze"), weights=weights)
        gaps += [gap] if (gap := gap_to_the_optimum(plant)) is not None else []
    assert len(gaps) >= 12
    assert sum(gap > 1e-7 for gap in gaps) <= 1
    assert min(gaps) > -1e-7
    assert max(gaps) < 0.03


def test_a_late_order_is_drawn_only_when_its_buncher_is_free():
    plant = Plant(weights={"wip_tonne_days": 500, "late_hours": 300}).drawer("M1").buncher("B1", available_from=30)
    assert gap_to_the_optimum(plant.order("A", {"M1": 2, "B1": 4}, due=1)) == pytest.approx(0)
