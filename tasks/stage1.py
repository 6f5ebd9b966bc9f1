"""Stage 1 of the published method: construct a drawing plan and anneal it."""

from ..schemas.settings import Settings
from ..solver.sequential import anneal
from ..solver.sequential.parameters import Parameters
from .problem import Planning


def plan_drawing(planning: Planning, settings: Settings) -> anneal.Drawing:
    return anneal.plan_drawing(planning.problem, parameters_of(settings), settings.seed)


def parameters_of(settings: Settings) -> Parameters:
    # An int in place of a float would compile the kernels a second time.
    kinds = Parameters.__annotations__
    return Parameters(**{name: kind(getattr(settings.sequential, name)) for name, kind in kinds.items()})
