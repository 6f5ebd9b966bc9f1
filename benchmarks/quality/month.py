"""What the floor really does in a month of daily replans, in several worlds."""

from collections.abc import Iterator

from ..closed_loop.play import METHODS, play
from ..closed_loop.world import invent_world
from .bench import Bench, table

WORLDS = ((4, 0.7), (5, 0.7), (6, 0.85), (7, 1.0))
"""Each one's seed and load."""
SCALE, DAYS, MOVES = 0.5, 28, 250_000
SHARES = ("changed_share", "drawings_kept")


def month(bench: Bench) -> Iterator[str]:
    settings, columns = {"iterations": round(bench.seconds(MOVES)), "workers": 1, "seconds": 0}, {}
    for seed, load in bench.some(WORLDS):
        world = invent_world(seed, SCALE, DAYS, load)
        ours, rule = (play(world, METHODS[method] | settings) for method in ("balanced", "due_date"))
        bench.save(seed=seed, load=load, balanced=ours, due_date=rule)
        columns[f"seed {seed}, load {load}, {len(world.orders):,} orders"] = {
            name: " / ".join(f"{each[name]:.0%}" if name in SHARES else f"{each[name]:,.0f}" for each in (ours, rule))
            for name in ours
        }
    rows = [[name, *(column[name] for column in columns.values())] for name in next(iter(columns.values()))]
    yield table(["balanced / the due-date rule", *columns], rows)
