"""The best other places for an operation, among a few likely ones."""

from contextlib import suppress

import numpy as np

from ...schemas.errors import InputError
from ...solver.core.problem import NONE
from .bench import Bench
from .preview import Key, Preview

MACHINES_TRIED = 8
OFFERED = 3


def alternatives(bench: Bench, key: Key) -> list[Preview]:
    """The best place on each machine, and of those the best first."""
    row = bench.row_of(key)
    home = int(bench.plan.operations["machine"][row])
    machines = list(dict.fromkeys([home, *bench.machines_for(row)]))[:MACHINES_TRIED]
    best = (min(_previews(bench, row, machine), key=_harm, default=None) for machine in machines)
    return sorted(filter(None, best), key=_harm)[:OFFERED]


def _previews(bench: Bench, row: int, machine: int) -> list[Preview]:
    """Around its present time, first in the list, and half way there."""
    operations = bench.plan.operations
    own, queue = operations[row], np.setdiff1d(np.flatnonzero(operations["machine"] == machine), row)
    now = int((operations["start"][queue] < own["start"]).sum())
    places = {0, now // 2, max(0, now - 1), now, min(len(queue), now + 1)} - (
        {now} if machine == own["machine"] else set()
    )
    previews = []
    for place in sorted(places):
        with suppress(InputError):  # The machine goes out of service under it.
            previews.append(bench.preview_at(row, machine, queue[place - 1] if place else NONE))
    return [preview for preview in previews if not preview.is_displaced]


def _harm(preview: Preview) -> tuple[int, float]:
    return len(preview.faults), preview.effects.cost
