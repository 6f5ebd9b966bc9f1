"""Runs a plan on sampled floors. Machines keep their lists, no drawing starts early, and a lot waits for its wire.

A changeover waits for a setter too. Those that were planned first have the first call on one.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from ..compiling import kernel, kernel_argument, kernel_part
from ..core.example import example
from ..core.plan import Plan, number_lots_by_start, steps_of
from ..core.problem import NEVER, NONE, OUT_OF_SERVICE, Problem, Record, Records, record
from ..core.roster import Roster, book, clear, first_slot, new_roster, setter_seconds
from ..core.rules import finish, first_up, lot_arrival
from ..core.setters import calls_of
from .working_time import before, up_seconds, working_seconds

RUNNING = record(start=np.int64, end=np.int64, order=np.int32, machine=np.int32)
WORK = record(
    earliest=np.int64,
    latest=np.int64,  # a breakdown under the work ahead of it holds it up no longer than this
    changeover_seconds=np.float64,
    run_seconds=np.float64,  # at its machine's own pace
    order=np.int32,
    combination=np.int32,
    lot=np.int32,  # 0 for a drawing
    machine=np.int32,
    stream=np.int32,
    is_running=np.bool_,
)
MOMENT = record(
    time=np.int64,
    breakdown_seconds=np.int32,  # how much later it is for breakdowns, under this work or work that it waited for
    broken=np.int16,  # the machine of the worst of those, or NONE
    machine=np.int16,  # whose work ended then
)
LINE = record(next_breakdown=np.int64, available=np.int64, stream=np.int32)
STREAM = record(key=np.int64, place=np.int64, stride=np.int64)
RANDOM_NUMBERS = 2**16 + 1
"""Of each kind. A sample reads them from a place and with a stride of its own, which needs their count to be prime."""


class Noise(NamedTuple):
    spread: float
    """The standard deviation of the logarithm of a run time."""
    paces: Records
    """By machine, what its routed times are multiplied by."""
    breakdown_gap_seconds: float
    """The mean, for each machine."""
    repair_seconds: float
    """The mean."""


@kernel_argument
class _Sampler(NamedTuple):
    work: Records
    """The running operations, then the others, each after all that it follows."""
    lines: Records
    free: Records
    """By machine."""
    drawn: Records
    """By order."""
    factors: Records
    gaps: Records
    repairs: Records
    streams: Records
    """Each reads the random numbers from a place of its own."""


def sample_ends(
    problem: Problem,
    plan: Plan,
    running: Records,
    noise: Noise,
    count: int,
    longest_holdup: int = NEVER,
    keys: Records | None = None,
) -> Records:
    """By sample and order, the `MOMENT` at which it ends. The same plan always gets the same samples.

    Work that a breakdown ahead of it would hold up for more than `longest_holdup` seconds is taken to find a way round.
    With `keys`, a number for each order and then for each machine, each has the same luck in every plan. Two plans'
    samples then differ only where the plans do.
    """
    random, work = np.random.default_rng(0), _work(problem, plan, running, noise, longest_holdup)
    lines = np.zeros(len(problem.machines), LINE)
    lines["available"] = problem.machines["available"]
    # A machine that is only waiting for its running work is free as soon as that ends.
    lines["available"][running["machine"][running["end"] >= lines["available"][running["machine"]]]] = 0
    streams = np.zeros(1 if keys is None else len(keys), STREAM)
    if keys is not None:
        streams["key"] = keys
        work["stream"], lines["stream"] = work["order"], len(problem.orders) + np.arange(len(lines))
    sampler = _Sampler(
        work,
        lines,
        np.zeros(len(lines), MOMENT),
        np.zeros(len(problem.orders), MOMENT),
        factors=random.lognormal(0, noise.spread, RANDOM_NUMBERS),
        gaps=1 + np.minimum(random.exponential(noise.breakdown_gap_seconds, RANDOM_NUMBERS), 2**40).astype(np.int64),
        repairs=random.gamma(2, noise.repair_seconds / 2, RANDOM_NUMBERS).astype(np.int64),
        streams=streams,
    )
    ends = np.zeros((count, len(problem.orders)), MOMENT)
    _sample(
        problem,
        sampler,
        new_roster(problem, plan.operations["machine"]),
        random.integers(1, RANDOM_NUMBERS, (count, 2)),
        ends,
    )
    return ends


def last_machines(problem: Problem, plan: Plan, running: Records) -> Records:
    """By order, the machine on which it is planned to end."""
    orders, machines, ends = (np.append(running[name], plan.operations[name]) for name in ("order", "machine", "end"))
    last, by_end = np.zeros(len(problem.orders), np.int64), np.argsort(ends, kind="stable")
    last[orders[by_end]] = machines[by_end]
    return last


@cache
def load_kernels() -> None:
    problem, plan = example()
    sample_ends(problem, plan, np.zeros(0, RUNNING), Noise(0.0, np.ones(2), 1.0, 0.0), 0)
    before(problem, [], [], [])


def _work(problem: Problem, plan: Plan, running: Records, noise: Noise, longest_holdup: int) -> Records:
    operations, steps = number_lots_by_start(plan).operations, steps_of(problem, plan)
    begun, planned = np.zeros(len(running), WORK), np.zeros(len(operations), WORK)
    begun["order"], begun["machine"], begun["is_running"] = running["order"], running["machine"], True
    begun["lot"] = problem.machines["stage"][running["machine"]] - 1
    begun["run_seconds"] = working_seconds(problem, running["machine"], running["start"], running["end"])
    begun["earliest"] = running["start"]
    for name in ("order", "lot", "machine"):
        planned[name] = operations[name]
    planned["earliest"] = np.where(operations["lot"] == 0, operations["start"], operations["not_before"])
    begun["latest"] = NEVER
    planned["latest"] = operations["start"] + longest_holdup
    planned["changeover_seconds"] = steps["changeover_seconds"]
    planned["run_seconds"] = steps["seconds"] - steps["changeover_seconds"]
    sequence = np.argsort(planned["lot"] > 0, kind="stable")
    if problem.has_crews:
        sequence = np.lexsort((planned["lot"], operations["start"]))
        # Otherwise it would take the setter from the more urgent work that it was to wait for.
        planned["earliest"] = np.where(calls_of(problem, plan)["wait"] > 0, operations["start"], planned["earliest"])
    work = np.concatenate([begun, planned[sequence]], dtype=WORK)
    work["combination"] = plan.choice[work["order"]]
    work["run_seconds"] *= noise.paces[work["machine"]]
    return work


@kernel
def _sample(problem: Problem, sampler: _Sampler, roster: Roster, cursors: Records, ends: Records) -> None:
    for sample in range(len(ends)):
        for index in range(len(sampler.streams)):
            stream = sampler.streams[index]
            stream.place, stream.stride = cursors[sample, 0] + stream.key * cursors[sample, 1], cursors[sample, 1]
        clear(problem, roster)
        for machine in range(len(sampler.lines)):
            sampler.lines[machine].next_breakdown = sampler.gaps[_draw(sampler, sampler.lines[machine].stream)]
            _reset(sampler.free[machine])
        for order in range(len(sampler.drawn)):
            _reset(sampler.drawn[order])
            _reset(ends[sample, order])
        for index in range(len(sampler.work)):
            work = sampler.work[index]
            _run(problem, sampler, roster, work)
            if work.lot == 0:
                sampler.drawn[work.order] = sampler.free[work.machine]
            if sampler.free[work.machine].time > ends[sample, work.order].time:
                ends[sample, work.order] = sampler.free[work.machine]


@kernel_part
def _run(problem: Problem, sampler: _Sampler, roster: Roster, work: Record) -> None:
    """Move its machine's `free` on to the end of a piece of work."""
    machine, line, free = problem.machines[work.machine], sampler.lines[work.machine], sampler.free[work.machine]
    ready = work.earliest if work.is_running else max(work.earliest, line.available)
    if ready > free.time:
        _reset(free)
    relief = max(0, min(free.breakdown_seconds, free.time - work.latest))
    start, free.breakdown_seconds = max(ready, free.time - relief), free.breakdown_seconds - relief
    if work.lot > 0 and not work.is_running:
        drawn = sampler.drawn[work.order]
        arrival = lot_arrival(problem, problem.combinations[work.combination], drawn.time, work.lot, work.machine)
        if arrival > start:
            start, free.breakdown_seconds, free.broken = arrival, drawn.breakdown_seconds, drawn.broken
    setting = setter_seconds(problem, work.machine, work.changeover_seconds)
    if setting:
        start = first_slot(problem, roster, work.machine, setting, start)
        book(problem, roster, work.machine, setting, start, 1)
    seconds = round(work.changeover_seconds + work.run_seconds * sampler.factors[_draw(sampler, work.stream)])
    end = finish(problem.stops, machine, start, seconds)
    while line.next_breakdown < end:
        down, repair = line.next_breakdown, sampler.repairs[_draw(sampler, line.stream)]
        line.next_breakdown += repair + sampler.gaps[_draw(sampler, line.stream)]
        is_at_rest = first_up(problem.stops, machine, down) > down
        if down + repair > start and not is_at_rest:
            seconds -= up_seconds(problem.stops, machine, start, down)
            start, planned_end = down + repair, end
            end = finish(problem.stops, machine, start, seconds)
            if end - planned_end > free.breakdown_seconds:
                free.broken = work.machine
            free.breakdown_seconds = min(free.breakdown_seconds + end - planned_end, 2**31 - 1)
    free.time, free.machine = min(end, OUT_OF_SERVICE), work.machine


@kernel_part
def _reset(moment: Record) -> None:
    moment.time, moment.breakdown_seconds, moment.broken = 0, 0, NONE


@kernel_part
def _draw(sampler: _Sampler, index: int) -> int:
    stream = sampler.streams[index]
    stream.place = (stream.place + stream.stride) % RANDOM_NUMBERS
    return stream.place
