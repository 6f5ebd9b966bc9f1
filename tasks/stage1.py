"""Stage 1 of the published method: construct a drawing plan and anneal it."""

from ..schemas.settings import Settings
from ..solver.sequential import anneal
from ..solver.sequential.parameters import Parameters
from .problem import Planning


def plan_drawing(planning: Planning, settings: Settings) -> anneal.Drawing:
    # An int in place of a float would compile the kernels a second time.
    values = {name: kind(getattr(settings.sequential, name)) for name, kind in Parameters.__annotations__.items()}
    return anneal.plan_drawing(planning.problem, Parameters(**values), settings.seed)
