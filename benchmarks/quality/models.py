"""The joint search beside the two models on CP-SAT."""

from collections.abc import Iterator
from statistics import mean, median

from wireplan.tasks.solve.bound import bound
from wireplan.tasks.solve.cpsat import solve_exact
from wireplan.tasks.solve.improve import improve
from wireplan.tasks.solve.sequential import plan_bunching, plan_drawing

from tests.support.random_plant import random_plant

from .bench import Bench, cost_text, memory_text, table
from .trial import Trial, brief_of

SMALL_PLANTS = 40


def optima(bench: Bench) -> Iterator[str]:
    """The tests' seeded plants, of 6 to 10 orders with a random mix of the optional rules."""
    joint_seconds, exact_seconds = bench.seconds(0.5), bench.seconds(10)
    seeds, gaps, shares, proofs = bench.some(range(SMALL_PLANTS)), [], [], []
    for seed in seeds:
        plant = random_plant(seed, orders=6 + seed % 5, workers=None)
        brief = brief_of(plant.write(bench.scratch / f"small {seed}"), plant.settings)
        start = plan_bunching(brief.planning, plan_drawing(brief.planning, plant.settings))
        joint = improve(brief, start, plant.settings.model_copy(update={"seconds": joint_seconds}))
        exact = solve_exact(brief, start, plant.settings.model_copy(update={"seconds": exact_seconds}))
        lower = max(bound(brief.planning, plant.settings)["results.bounds"]["lower_bound"])
        bench.save(seed=seed, joint=joint.cost, exact=exact.cost, status=exact.status, bound=lower)
        assert lower <= min(joint.cost, exact.cost) + 1e-6, f"The bound of plant {seed} is not valid."
        if exact.status == "optimal":
            proofs.append(exact.seconds)
            gaps.append((joint.cost - exact.cost) / max(exact.cost, 1))
            shares.append(lower / exact.cost if exact.cost else 1)
    rows = [[f"proven by exact within {exact_seconds:g} s", f"{len(proofs)} of {len(seeds)}"]]
    if proofs:
        rows += [
            ["median seconds to a proof", f"{median(proofs):.1f}"],
            [f"joint at the optimum in {joint_seconds:g} s", f"{mean(gap < 1e-7 for gap in gaps):.1%}"],
            ["joint's worst gap", f"{max(gaps):z.2%}"],
            ["bound / optimum, mean", f"{mean(shares):.1%}"],
        ]
    yield table(["synthetic plants of 6 to 10 orders", ""], rows)


def period(bench: Bench) -> Iterator[str]:
    sizes = {f"synthetic, {scale:g} of a week": scale for scale in (0.02, 0.1, 0.3)}
    limits = {bench.synthetic(name, scale=scale): bench.seconds(5) for name, scale in bench.some(sizes.items())}
    limits[bench.weeks()[0]] = bench.seconds(20)
    periods, joints = (bench.run(Trial(one, name, limits[one]) for one in limits) for name in ("period", "joint"))
    rows = [
        [f"{one.name}, {limits[one]:g} s", f"{joint.sequential_cost:,.0f}", cost_text(allocated), cost_text(joint)]
        for one, allocated, joint in zip(limits, periods, joints, strict=True)
    ]
    yield table(
        ["snapshot", "sequential", "period", "joint"], [*rows, ["peak MB", "", *map(memory_text, (periods, joints))]]
    )
