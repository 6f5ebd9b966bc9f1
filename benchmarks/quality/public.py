"""Other people's instances: the gap to the published optimum, beside the rivals."""

from collections.abc import Iterator
from statistics import mean

from ..public_instances import Instance, convert_set
from .bench import Bench, cost_text, memory_text, rate_text, table
from .trial import RIVALS, Result, Trial

NOT_GIVEN = "Skipped: --public names no folder that holds this set."


def identical(bench: Bench) -> Iterator[str]:
    yield from _gaps(bench, "identical", seconds=5, rivals_every=7)


def unrelated(bench: Bench) -> Iterator[str]:
    yield from _gaps(bench, "unrelated", seconds=5, rivals_every=4)


def single(bench: Bench) -> Iterator[str]:
    yield from _gaps(bench, "single", seconds=30, rivals_every=5)


def setups(bench: Bench) -> Iterator[str]:
    if not (instances := _instances(bench, "setups")):
        yield NOT_GIVEN
        return
    rows, seconds = [], bench.seconds(5)
    halves = {"all": instances, "every other": instances[1::2]}
    for method, half in [("joint", "all"), ("PyJobShop", "every other")]:
        results = bench.run(Trial(one.snapshot, method, seconds) for one in halves[half])
        pairs = [(r.cost, one.optimum or 0) for one, r in zip(halves[half], results, strict=True) if r.cost is not None]
        optima = sum(cost < optimum + 0.01 for cost, optimum in pairs)
        gap = f"{sum(cost for cost, _ in pairs) / sum(optimum for _, optimum in pairs) - 1:z.2%}" if pairs else ""
        rows.append([f"{method}, {half}", f"{optima} of {len(results)}", gap])
    yield table([f"method, {seconds:g} s", "at the optimum", "summed cost over the optima"], rows)


def pcb(bench: Bench) -> Iterator[str]:
    if not (books := _instances(bench, "pcb")):
        yield NOT_GIVEN
        return
    limits = {"joint": bench.seconds(5), "CP-SAT": bench.seconds(5), "PyJobShop": bench.seconds(30)}
    found = {name: bench.run(Trial(book.snapshot, name, limit) for book in books) for name, limit in limits.items()}
    rows = [
        [book.name, f"{results[0].sequential_cost:,.0f}", *map(cost_text, results), rate_text(results[:1])]
        for book, *results in zip(books, *found.values(), strict=True)
    ]
    rows.append(["peak MB", "", *map(memory_text, found.values()), ""])
    yield table(["book", "sequential", *(f"{name}, {limit:g} s" for name, limit in limits.items()), "moves/s"], rows)
    wins = sum(ours.cost < (theirs.cost or float("inf")) for ours, _, theirs in zip(*found.values(), strict=True))  # pyright: ignore
    yield f"joint is below PyJobShop on {wins} of {len(books)} books."


def _instances(bench: Bench, name: str) -> list[Instance]:
    if not bench.public or not (bench.public / name).is_dir():
        return []
    return bench.some(convert_set(bench.public / name, bench.scratch / name))


def _gaps(bench: Bench, name: str, seconds: float, rivals_every: int) -> Iterator[str]:
    if not (instances := _instances(bench, name)):
        yield NOT_GIVEN
        return
    seconds, subset = bench.seconds(seconds), instances[::rivals_every]
    ours = bench.run(Trial(one.snapshot, "joint", seconds) for one in instances)
    sequential = [Result("feasible", result.sequential_cost) for result in ours]
    rows = [
        [f"joint, all {len(instances)}", *_gap_texts(instances, ours), rate_text(ours), memory_text(ours)],
        [f"sequential, all {len(instances)}", *_gap_texts(instances, sequential), "", ""],
        ["joint, subset", *_gap_texts(subset, ours[::rivals_every]), "", ""],
    ]
    for rival in RIVALS:
        theirs = bench.run(Trial(one.snapshot, rival, seconds) for one in subset)
        rows.append([f"{rival}, subset", *_gap_texts(subset, theirs), "", memory_text(theirs)])
    yield table([f"method, {seconds:g} s", "mean gap", "worst gap", "at the optimum", "moves/s", "peak MB"], rows)
    share = mean(result.bound / (one.optimum or 1) for one, result in zip(instances, ours, strict=True))
    yield f"The bound is {share:.0%} of the optimum on average. The subset is {', '.join(one.name for one in subset)}."


def _gap(instance: Instance, result: Result) -> float:
    assert result.cost is not None and instance.optimum
    return result.cost / instance.optimum - 1


def _gap_texts(instances: list[Instance], results: list[Result]) -> list[str]:
    """Over the instances for which there is a plan, and how many have none."""
    gaps = [_gap(one, result) for one, result in zip(instances, results, strict=True) if result.cost is not None]
    if not gaps:
        return [results[0].status, "", ""]
    without = f" ({len(results) - len(gaps)} without a plan)" * (len(gaps) < len(results))
    return [f"{mean(gaps):z.2%}{without}", f"{max(gaps):z.2%}", f"{sum(gap < 1e-9 for gap in gaps)} of {len(results)}"]
