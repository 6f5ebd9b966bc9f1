"""Frames the changeover crews."""

from itertools import pairwise

import numpy as np
import polars as pl

from ....solver.core.problem import BOOKED, COVER, NO_CREWS, NONE, SHIFT, Crews
from ....solver.core.roster import WEEK
from ....sql.runner import Tables
from ...numbering import Numbering, to_records


def frame_crews(tables: Tables, numbering: Numbering) -> Crews:
    machines, as_of = tables["derived.crew_machines"], numbering.as_of
    if machines.is_empty():
        return NO_CREWS
    into_week = ((as_of.weekday() * 24 + as_of.hour) * 60 + as_of.minute) * 60 + as_of.second
    covers, shifts = np.full(len(numbering.machine_ids), NONE, COVER), []
    for crew, ((name,), own) in enumerate(tables["derived.crew_shifts"].group_by("crew", maintain_order=True)):
        covers[machines.filter(crew=name).select(numbering.machine()).to_series().to_numpy()] = crew, len(shifts)
        week = sorted(own.select((pl.col("end_seconds") - into_week - 1) % WEEK + 1, "size").rows())
        week.append((WEEK, week[0][1]))  # The shift that is on at `as_of` comes round again.
        shifts += [shift for shift, later in pairwise(week) if shift[1] != later[1]] + week[-1:]
    begun = tables["derived.progress"].drop_nulls("changeover_end")
    times = {"start": numbering.seconds("start"), "end": numbering.seconds("changeover_end")}
    return Crews(covers, np.array(shifts, SHIFT), to_records(begun, BOOKED, machine=numbering.machine(), **times))
