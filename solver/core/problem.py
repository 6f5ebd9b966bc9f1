"""The planning problem as arrays of records. Ids are row numbers, and times are whole seconds after `as_of`."""

from typing import Any, NamedTuple

import numpy as np

Records = Any
"""A NumPy array. Kernels read a row's fields as attributes, which NumPy's own types cannot express."""
Record = Any
"""One row of `Records`."""

NONE = -1
NEVER = 2**40
"""The due time of an order that has none."""


def record(**fields: type) -> np.dtype[Any]:
    return np.dtype(list(fields.items()), align=True)


ORDER = record(
    diameter_mm=np.float64,
    priority=np.float64,
    mean_bunching_seconds=np.float64,
    release=np.int64,  # at least 0
    due=np.int64,  # may be negative, or NEVER
    d_min=np.int64,  # drawn by then, the order is on time in its fewest lots on an average buncher
    d_max=np.int64,  # the same in its most lots
    machine_in_force=np.int32,  # where the plan in force draws it, or NONE
    first_combination=np.int32,  # its rows of `combinations`; every order has one at least
    end_combination=np.int32,
    first_routing=np.int32,  # its rows of `routings`
    end_routing=np.int32,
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
)
COMBINATION = record(
    draw_seconds=np.int64,  # without changeover
    order=np.int32,
    machine=np.int32,  # the drawing machine; NONE for an order in stock
    lots=np.int32,  # 0 for an order that is only drawn
    spool_type=np.int32,  # or NONE
    location=np.int32,  # where the wire is before bunching; NONE if unknown, and then no lot counts as moved
    fit=np.int32,  # its row of `roller_mismatch`; NONE for an order that is only drawn
    flexibility=np.int32,  # fitting bunchers whose rollers are within one of its components
)
ROUTING = record(seconds=np.float64, machine=np.int32)  # to bunch the whole order
STOP = record(start=np.int64, end=np.int64)
PIN = record(order=np.int32, lot=np.int32, machine=np.int32)  # lot 0 is the drawing


class Terms(NamedTuple):
    """A figure for each term of the cost: its amount in a plan, or its weight."""

    setup_mm: float
    moves: float
    roller_mismatch: float
    late_hours: float
    reassignment: float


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
    """Each machine runs its pins first, in this order. An order's pinned lots are its first: 1, 2 and so on."""
    location_bunchers: Records
    """By location: how many bunchers stand there."""
    weights: Terms
    overlap: bool
