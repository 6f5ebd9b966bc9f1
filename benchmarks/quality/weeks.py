"""Whole weeks: as they are, ten times as large, and with other due dates and weights."""

from collections.abc import Iterator
from statistics import mean

from .bench import Bench, cost_text, memory_text, own_settings, rate_text, table
from .plot import plot_cost_against_time
from .trial import Result, Trial

DUE_FACTORS = (0.5, 0.25)
WEIGHTS = {"late_hours": 360, "setup_mm": 90_000, "moves": 0}


def weeks(bench: Bench) -> Iterator[str]:
    rows, bounds, runs = [], [], {}
    for week in bench.weeks():
        runs[week.name] = {}
        for seconds in bench.seconds(30), bench.seconds(3):
            trials = [Trial(week, "joint", seconds, {"seed": seed}, publish=not seed) for seed in bench.some(range(3))]
            results = runs[week.name][seconds] = bench.run(trials)
            cost, reference = _mean(results, "cost"), bench.references.get(week.name)
            name = f"{week.name}, {seconds:g} s"
            against = f"{cost / reference - 1:+.1%}" if reference else ""
            rows.append([name, f"{cost:,.0f}", against, *_versus_sequential(results), *_effort(results)])
            bound, bound_seconds = _mean(results, "bound"), _mean(results, "bound_seconds")
            run_seconds = _mean(results, "search_seconds") + _mean(results, "other_seconds")
            bounds.append([name, f"{bound:,.0f}", f"{bound / cost:.1%}", f"{bound_seconds:.2f}"])
            bounds[-1].append(f"{bound_seconds / run_seconds:.1%}")
    header = ["joint, mean of seeds", "cost", "against the reference", "sequential", "joint / sequential"]
    yield table([*header, "moves/s", "s outside the search", "peak MB"], rows)
    yield table(["run", "bound", "of the plan's cost", "s", "of the run's time"], bounds)
    (rival,) = bench.run([Trial(bench.weeks()[0], "CP-SAT", bench.seconds(30))])
    yield f"Plain CP-SAT on {bench.weeks()[0].name}: {cost_text(rival)}. PyJobShop cannot choose lot counts."
    plot_cost_against_time(runs, bench.log.with_name("cost-against-time.png"))


def hard(bench: Bench) -> Iterator[str]:
    """How far the usual search is from one eight times as long, and from the bound."""
    rows = []
    for week in bench.some([bench.tight_week(), bench.demo(), bench.synthetic("overloaded", due_factor=0.25)]):
        usual, long = bench.run(Trial(week, "joint", bench.seconds(s), own_settings(week)) for s in (30, 240))
        assert usual.cost and long.cost
        rows.append(
            [week.name, cost_text(usual), f"{usual.cost / long.cost - 1:+.1%}", f"{1 - usual.bound / usual.cost:.1%}"]
        )
    yield table([f"week, {bench.seconds(30):g} s", "cost", "against eight times the search", "proven gap"], rows)


def tenfold(bench: Bench) -> Iterator[str]:
    seconds = bench.seconds(120)
    results = bench.run([Trial(bench.synthetic("tenfold", scale=10), "joint", seconds, publish=True)])
    row = [f"synthetic, {seconds:g} s", cost_text(results[0]), *_versus_sequential(results), _bound_share(results)]
    header = ["ten times a week", "joint", "sequential", "joint / sequential", "bound / joint"]
    yield table([*header, "moves/s", "s outside the search", "peak MB"], [row + _effort(results)])


def variants(bench: Bench) -> Iterator[str]:
    seconds, week = bench.seconds(5), bench.weeks()[0]
    plants = {f"synthetic, time to due times {factor}": {"due_factor": factor} for factor in DUE_FACTORS}
    plants["synthetic, a third of the size"] = {"seed": 7, "scale": 0.33}
    trials = {name: Trial(bench.synthetic(name, **options), "joint", seconds) for name, options in plants.items()}
    for term, weight in WEIGHTS.items():
        trials[f"{week.name}, {term} = {weight}"] = Trial(week, "joint", seconds, {"weights": {term: weight}})
    rows = [
        [name, cost_text(result), *_versus_sequential([result]), _bound_share([result]), rate_text([result])]
        for name, result in zip(trials, bench.run(trials.values()), strict=True)
    ]
    yield table([f"week, {seconds:g} s", "joint", "sequential", "joint / sequential", "bound / joint", "moves/s"], rows)


def _mean(results: list[Result], field: str) -> float:
    return mean(getattr(result, field) for result in results)


def _versus_sequential(results: list[Result]) -> list[str]:
    sequential = _mean(results, "sequential_cost")
    return [f"{sequential:,.0f}", f"{_mean(results, 'cost') / sequential:.3f}"]


def _bound_share(results: list[Result]) -> str:
    return f"{_mean(results, 'bound') / _mean(results, 'cost'):.1%}"


def _effort(results: list[Result]) -> list[str]:
    """The first trial is the one that is published, so its time outside the search is a whole run's."""
    return [rate_text(results), f"{results[0].other_seconds:.1f}", memory_text(results)]
