"""Stage 2 of the published method: split the drawn orders into lots and dispatch them."""

from ..solver.plan import Plan
from ..solver.sequential.anneal import Drawing
from ..solver.sequential.dispatch import dispatch
from .problem import Planning


def plan_bunching(planning: Planning, drawing: Drawing) -> Plan:
    return dispatch(planning.problem, drawing.annealed)
