"""The calendar arithmetic, against counting seconds one by one."""

import random

import numpy as np
import pytest
from wireplan.solver.core.problem import MACHINE, STOP
from wireplan.solver.core.rules import finish, first_up, rewind


@pytest.mark.parametrize("seed", range(20))
def test_work_pauses_over_stops_in_both_directions(seed):
    rng = random.Random(seed)
    edges = sorted(rng.sample(range(60), 2 * rng.randrange(6)))
    stops = np.array(list(zip(edges[::2], edges[1::2], strict=True)), STOP)
    machine = np.zeros(1, MACHINE)[0]
    machine["end_stop"] = len(stops)
    up = [second for second in range(-50, 150) if not any(start <= second < end for start, end in stops.tolist())]
    for time in range(70):
        seconds = rng.randint(1, 30)
        later, earlier = [second for second in up if second >= time], [second for second in up if second < time]
        assert first_up(stops, machine, time) == later[0]
        assert finish(stops, machine, time, seconds) == later[seconds - 1] + 1
        assert rewind(stops, machine, time, seconds) == earlier[-seconds]
