"""The published method. Stage 1 constructs a drawing plan and anneals it; stage 2 splits and dispatches the lots."""

from ...schemas.settings import Settings
from ...solver.core.plan import Plan
from ...solver.core.problem import Problem
from ...solver.sequential import anneal
from ...solver.sequential.anneal import Drawing
from ...solver.sequential.dispatch import dispatch
from ...solver.sequential.parameters import Parameters
from .forbidden import with_bans
from .problem import Planning


def plan_drawing(planning: Planning, settings: Settings) -> anneal.Drawing:
    return anneal.plan_drawing(_problem(planning), parameters_of(settings), settings.seed)


def parameters_of(settings: Settings) -> Parameters:
    # An int in place of a float would compile the kernels a second time.
    kinds = Parameters.__annotations__
    return Parameters(**{name: kind(getattr(settings.sequential, name)) for name, kind in kinds.items()})


def plan_bunching(planning: Planning, drawing: Drawing) -> Plan:
    return dispatch(_problem(planning), drawing.annealed)


def _problem(planning: Planning) -> Problem:
    return with_bans(planning.problem, planning.forbidden).problem
