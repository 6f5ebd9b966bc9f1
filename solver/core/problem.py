"""The planning problem as arrays of records. Ids are row numbers, and times are whole seconds after `as_of`.

It holds only what is left to decide. Work that has begun is in no plan of a solver: it makes its machine available
later and leaves it set up for its order, and an order whose drawing has begun is stock with fewer lots to go.
"""

from typing import Any, NamedTuple

import numpy as np

from ..compiling import kernel_argument

Records = Any
"""A NumPy array. Kernels read a row's fields as attributes, which NumPy's own types cannot express."""
Record = Any
"""One row of `Records`."""

NONE = -1
NEVER = 2**40
"""The due time of an order that has none."""
OUT_OF_SERVICE = 2**33
"""The end of a stop that has none. Work that ends later cannot be done."""
CANNOT_STAY = -2
"""The combination in force of an order that the plan in force holds, but that no plan can leave unchanged."""


def record(**fields: type) -> np.dtype[Any]:
    return np.dtype(list(fields.items()), align=True)


ORDER = record(
    diameter_mm=np.float64,
    priority=np.float64,
    mean_bunching_seconds=np.float64,
    tonnes=np.float64,  # of all the lots that are left; 0 if its waiting does not count
    release=np.int64,  # at least 0
    due=np.int64,  # may be negative, or NEVER
    d_min=np.int64,  # drawn by then, the order is on time in its fewest lots on an average buncher
    d_max=np.int64,  # the same in its most lots
    begun_end=np.int64,  # when its running operations end; 0 if it has none
    drawn=np.int64,  # when its running drawing ends; 0 if it has none
    running_seconds=np.int64,  # what that drawing takes for the lots that are left
    bunchers_in_force=np.uint64,  # the sum of the `machine_mark` of each lot that is left of the plan in force
    running_on=np.int32,  # the machine of its running drawing, or NONE
    combination_in_force=np.int32,  # its row of `combinations` there; NONE if it is not there, or CANNOT_STAY
    machine_in_force=np.int32,  # where the plan in force draws it, or NONE
    first_combination=np.int32,  # its rows of `combinations`; every order has one at least
    end_combination=np.int32,
    first_routing=np.int32,  # its rows of `routings`
    end_routing=np.int32,
    must_be_on_time=np.bool_,
)
MACHINE = record(
    available=np.int64,  # at least 0
    diameter_mm=np.float64,  # now set up; 0 if unknown
    changeover_seconds=np.float64,
    changeover_seconds_per_mm=np.float64,
    stage=np.int32,
    location=np.int32,
    first_stop=np.int32,  # its rows of `stops`
    end_stop=np.int32,
    first_table=np.int32,  # its rows of `Changeovers.tables`
    end_table=np.int32,
)
COMBINATION = record(
    draw_seconds=np.int64,  # without changeover
    order=np.int32,
    machine=np.int32,  # the drawing machine; NONE for an order in stock, or whose drawing has begun
    lots=np.int32,  # those left to plan; 0 for an order that is only drawn
    spool_type=np.int32,  # or NONE
    location=np.int32,  # where the wire is before bunching; NONE if unknown, and then no lot counts as moved
    fit=np.int32,  # its row of `roller_mismatch`; NONE for an order that is only drawn
    flexibility=np.int32,  # fitting bunchers whose rollers are within one of its components
)
ROUTING = record(seconds=np.float64, machine=np.int32)  # to bunch all the lots that are left
STOP = record(start=np.int64, end=np.int64)
PIN = record(order=np.int32, lot=np.int32, machine=np.int32)  # lot 0 is the drawing
FIXED = record(order=np.int32, lot=np.int32, machine=np.int32, start=np.int64)
CHANGEOVER_TABLE = record(attribute=np.int32, first_rule=np.int32, size=np.int32)
CHANGEOVER_VALUE = record(identity=np.int32, row=np.int32)
CHANGEOVER_RULE = record(seconds=np.float64, cost=np.float64)
COVER = record(crew=np.int32, first_shift=np.int32)
SHIFT = record(end=np.int64, size=np.int64)  # it begins where the one before it ends
BOOKED = record(start=np.int64, end=np.int64, machine=np.int32)


class ByMeasure(NamedTuple):
    """A figure for each measure: its amount in a plan, its weight or its limit."""

    setup_mm: float
    moves: float
    roller_mismatch: float
    late_hours: float
    reassignment: float
    late_orders: float
    worst_late_hours: float
    finish_days: float
    wip_tonne_days: float
    changeover_hours: float
    changeover_cost: float
    changed_orders: float


NO_WEIGHTS = ByMeasure._make([0.0] * len(ByMeasure._fields))
NO_LIMITS = ByMeasure._make([np.inf] * len(ByMeasure._fields))


class Changeovers(NamedTuple):
    """The plant's own rules. A *subject* is an order's row, or for what a machine is set up for, `subject_of` it."""

    tables: Records
    """For each machine, one square of `rules` for each attribute that has any there. Like machines share theirs."""
    values: Records
    """By attribute and subject. Values that no rule names share a row, and unknown ones have a row of zeros."""
    rules: Records
    """The squares, one after another, each by the row of the earlier value and then that of the later."""


NO_CHANGEOVERS = Changeovers(
    np.zeros(0, CHANGEOVER_TABLE), np.zeros((0, 0), CHANGEOVER_VALUE), np.zeros(0, CHANGEOVER_RULE)
)


class Crews(NamedTuple):
    """The setters, of whom each changeover takes one."""

    covers: Records
    """By machine: its crew or NONE, and that crew's first row of `shifts`. Empty if the plant has no crews."""
    shifts: Records
    """Each crew's fill the week from `as_of`, which repeats."""
    booked: Records
    """The changeovers of begun work, which no plan can move."""


NO_CREWS = Crews(np.zeros(0, COVER), np.zeros(0, SHIFT), np.zeros(0, BOOKED))


@kernel_argument
class Problem(NamedTuple):
    """All that a solver may choose from. Whatever is not listed here is infeasible."""

    orders: Records
    machines: Records
    combinations: Records
    """By order, then machine, lots and spool type. Those that contradict a pin or `whole_spools` are left out."""
    routings: Records
    """Stage 2 only; by order, then machine."""
    roller_mismatch: Records
    """By fit and machine: a lot's mismatch there, or NONE if the machine cannot take its spools."""
    stops: Records
    """By machine, then time. A machine's stops neither overlap nor touch."""
    pins: Records
    """Each machine runs its pins first, in this order. Pinned lots are numbered first here; a plan may renumber."""
    fixed: Records
    """Operations with a fixed start, by that start. Such lots are numbered next, and settle the combination."""
    changeovers: Changeovers
    location_bunchers: Records
    """By location: how many bunchers stand there."""
    weights: ByMeasure
    limits: ByMeasure
    overlap: bool
    transport_seconds: int
    crews: Crews = NO_CREWS

    @property
    def has_crews(self) -> bool:
        return len(self.crews.covers) > 0

    def without_crews(self) -> "Problem":
        return self._replace(crews=NO_CREWS)
