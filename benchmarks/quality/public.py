"""Other people's instances: the gap to the best published result, beside PyJobShop."""

from collections.abc import Iterator, Sequence
from math import inf

from ..public_instances import SETS, Instance, convert_set
from .bench import Bench, cost_text, table
from .trial import Result, Trial

SECONDS = 5
RIVAL_EVERY = {"setups": 4, "factory": 1, "two-stage": 1, "identical": 7, "unrelated": 4, "single": 5, "pcb": 1}
"""PyJobShop gets every so many of a set's instances."""


def public(bench: Bench) -> Iterator[str]:
    """Each instance of a set has another seed."""
    if not bench.public:
        yield "Skipped: --public names no folder."
        return
    rows, seconds = [], bench.seconds(SECONDS)
    for name, every in RIVAL_EVERY.items():
        if not (bench.public / name).is_dir():
            continue
        instances = bench.some(convert_set(bench.public / name, bench.scratch / name))
        ours = bench.run(
            Trial(one.snapshot, "joint", seconds, one.settings | {"seed": seed}) for seed, one in enumerate(instances)
        )
        theirs = bench.run(Trial(one.snapshot, "PyJobShop", seconds, one.settings) for one in instances[::every])
        if name in SETS:
            both = (_summed(instances[::every], results) for results in (ours[::every], theirs))
            rows.append([name, _summed(instances, ours), *_spread(instances, ours), str(len(theirs)), *both])
        else:
            books = [[one.name, *map(cost_text, pair)] for one, *pair in zip(instances, ours, theirs, strict=True)]
            yield table([f"{name}, cost in {seconds:g} s", "joint", "PyJobShop"], books)
    header = ["summed, over the best known", "least to most", "as good as it", "shared with PyJobShop"]
    yield table([f"set, {seconds:g} s", *header, "joint on those", "PyJobShop"], rows)


def _summed(instances: Sequence[Instance], results: Sequence[Result]) -> str:
    pairs = [(r.cost, one.best or 0) for one, r in zip(instances, results, strict=True) if r.cost is not None]
    if not pairs:
        return results[0].status
    without = f" ({len(results) - len(pairs)} without a plan)" * (len(pairs) < len(results))
    return f"{sum(cost for cost, _ in pairs) / sum(best for _, best in pairs) - 1:+z.2%}{without}"


def _spread(instances: Sequence[Instance], results: Sequence[Result]) -> list[str]:
    pairs = [(inf if r.cost is None else r.cost, one.best or 0) for one, r in zip(instances, results, strict=True)]
    gaps, matched = [cost / best - 1 for cost, best in pairs if best], sum(cost < best + 0.01 for cost, best in pairs)
    return [f"{min(gaps):+z.1%} to {max(gaps):+z.1%}", f"{matched} of {len(pairs)}"]
