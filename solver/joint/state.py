"""The search's plan: a ring of nodes for each machine, edited in place and rolled back from a journal.

Node `i` is order `i`'s drawing. Then comes one head for each machine, then room for every order's lots. Pinned drawing
is in no ring: a head stands for the end of it. Pinned lots are, since under overlap their times are still open.
"""

from typing import NamedTuple

import numpy as np

from ..compiling import kernel_argument, kernel_part
from ..core.problem import Problem, Record, Records, record
from ..core.rules import finish_from
from .prices import Prices

# Costs add up with rounding errors, and a move that changes nothing must count as neither loss nor gain.
COST_TOLERANCE = 1e-6
UNLINKED = 2**32 - 1
FREE, PINNED, FIXED = range(3)

NODE = record(
    end=np.int64,
    ready=np.int64,  # the earliest start, whatever the machine is doing
    seconds=np.int64,  # of work, changeover included
    due=np.int64,  # a lot: the order's; a drawing: the order's less its longest run of lots
    cost=np.float64,  # a drawing: its changeover; a lot: its move and mismatch
    index=np.uint32,  # unsigned, which spares each step along a ring a test for counting from the end
    order=np.int32,  # NONE for a head
    previous=np.uint32,  # UNLINKED if in no ring
    following=np.uint32,
    stop=np.int32,  # the machine's first stop after `end`
    machine=np.int16,
    lock=np.int8,  # FREE, PINNED or FIXED
    saved=np.bool_,  # in the journal
)
JOB = record(
    rate=np.float64,  # the cost of a late second
    due=np.int64,  # less the safety margin
    done=np.int64,  # its end, or `least_done` if that is later
    own_cost=np.float64,  # its lots and its `choice_cost`
    time_cost=np.float64,  # its end, its lots' waiting and its missed fixed starts
    first_lot=np.uint32,  # the node of lot 1
    lots=np.int32,  # as now in the rings; a lifted order's combination may have another count
    index=np.uint32,
    combination=np.uint32,
    destination=np.int16,  # the machine that the move in hand sends it to
    locked_lots=np.int16,
    lifted=np.bool_,  # its free lots are to be placed anew
    stale=np.bool_,  # `done` and `time_cost` are to be worked out again
    saved=np.bool_,
    calm_until=np.int64,  # an end up to here costs nothing but its haste
    haste_rate=np.float64,  # the cost of a second until it is done
    wait_rate=np.float64,  # the cost of a second that all of its lots wait
    least_done=np.int64,  # no earlier end costs less
    choice_cost=np.float64,  # what its combination costs wherever the lots run
    change_cost=np.float64,  # for being in its combination in force, but on other bunchers
    change_price=np.float64,  # for differing from the plan in force
    link_price=np.float64,  # for each operation that follows another one than there
    risk=np.float64,  # see `Preferences`
    risk_since=np.int64,
    risk_pace=np.float64,  # the share of its margin that is used up in a second
    late_step=np.float64,  # for being late at all
    promise_rate=np.float64,  # on top of `rate`, past the true due time
    promised=np.int64,  # the true due time
    deadline=np.int64,
    earliest=np.int64,  # for its drawing: its release, or its fixed start
    first_link=np.int32,  # its rows of `old_links`
    end_link=np.int32,
)
TALLY = record(
    cost=np.float64,
    cost_before=np.float64,  # the move in hand
    limit=np.float64,  # the most that the move in hand may cost
    best_cost=np.float64,
    random=np.uint64,
    saved_nodes=np.int64,
    saved_jobs=np.int64,
    junctions=np.int64,
    effort=np.int64,  # steps along the bunchers' rings, which is where a move can take long
)
FACT = record(
    fixed_start=np.int64,
    mark=np.uint64,  # a head: its machine's `machine_mark`
    subject=np.int32,  # for the changeover rules
    kind=np.int32,  # a drawing: the same for those that follow each other with no changeover
)
LINK = record(machine=np.int32, after=np.int32)


@kernel_argument
class State(NamedTuple):
    nodes: Records
    jobs: Records
    tally: Records
    """One row."""
    saved_nodes: Records
    saved_jobs: Records
    best_nodes: Records
    best_jobs: Records
    junctions: Records
    """Drawings that have a new predecessor and await retiming."""
    diameters_mm: Records
    """By node, for drawings and heads."""
    facts: Records
    """By node."""
    old_links: Records
    """By order and lot: the operations of the plan in force."""
    prices: Prices


@kernel_part
def head_of(problem: Problem, machine: int) -> int:
    return len(problem.orders) + machine


@kernel_part
def is_linked(node: Record) -> bool:
    return node.previous != UNLINKED


@kernel_part
def whole_cost(job: Record) -> float:
    """All that an order pays, changeovers aside."""
    return job.own_cost + job.time_cost + job.change_cost


@kernel_part
def start_after(problem: Problem, previous: Record, ready: int) -> int:
    """When work that is ready then starts behind a node."""
    start = max(previous.end, ready)
    if len(problem.stops):
        start = finish_from(problem.stops, previous.stop, problem.machines[previous.machine].end_stop, start, 1)[0] - 1
    return start


@kernel_part
def edit_node(state: State, index: int) -> Record:
    node, tally = state.nodes[index], state.tally[0]
    if not node.saved:
        state.saved_nodes[tally.saved_nodes] = node
        tally.saved_nodes += 1
        node.saved = True
    return node


@kernel_part
def edit_job(state: State, order: int) -> Record:
    job, tally = state.jobs[order], state.tally[0]
    if not job.saved:
        state.saved_jobs[tally.saved_jobs] = job
        tally.saved_jobs += 1
        job.saved = True
    return job


@kernel_part
def commit(state: State) -> None:
    tally = state.tally[0]
    for entry in range(tally.saved_nodes):
        state.nodes[state.saved_nodes[entry].index].saved = False
    for entry in range(tally.saved_jobs):
        job = state.jobs[state.saved_jobs[entry].index]
        job.saved = job.lifted = False
    tally.saved_nodes = tally.saved_jobs = 0
    tally.cost_before = tally.cost


@kernel_part
def roll_back(state: State) -> None:
    tally = state.tally[0]
    for entry in range(tally.saved_nodes):
        state.nodes[state.saved_nodes[entry].index] = state.saved_nodes[entry]
    for entry in range(tally.saved_jobs):
        state.jobs[state.saved_jobs[entry].index] = state.saved_jobs[entry]
    tally.saved_nodes = tally.saved_jobs = tally.junctions = 0
    tally.cost = tally.cost_before


@kernel_part
def uniform(state: State) -> float:
    """A random number in [0, 1), from a 64-bit linear congruential generator (Knuth's MMIX constants)."""
    tally = state.tally[0]
    tally.random = tally.random * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return np.int64(tally.random >> np.uint64(11)) * 2.0**-53


@kernel_part
def below(state: State, count: int) -> int:
    return int(uniform(state) * count)


@kernel_part
def skips_option(state: State) -> bool:
    """Now and then a greedy choice skips an option, so that it does not always choose alike."""
    return uniform(state) < 0.07
