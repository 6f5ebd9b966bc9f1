"""A plant as the solvers get it."""

from typing import NamedTuple

from wireplan.schemas.settings import Settings
from wireplan.solver.core.plan import Plan
from wireplan.tasks.audit import audit
from wireplan.tasks.solve.goal import make_brief
from wireplan.tasks.solve.problem import Planning, frame_problem
from wireplan.tasks.solve.sequential import plan_bunching, plan_drawing
from wireplan.tasks.solve.tabulate import plan_frame


class Framed(NamedTuple):
    tables: dict
    settings: Settings
    planning: Planning
    start: Plan
    """The sequential plan."""

    @property
    def brief(self):
        return make_brief(self.tables, self.planning, self.settings)

    @property
    def problem(self):
        return self.planning.problem

    def given(self, **settings):
        return self.settings.model_copy(update=settings)

    def verdict(self, plan):
        return audit(self.tables, plan_frame(self.planning, plan), self.settings, of_a_run=True)


def framed(plant):
    tables = plant.tables()
    planning = frame_problem(tables, plant.settings)
    return Framed(tables, plant.settings, planning, plan_bunching(planning, plan_drawing(planning, plant.settings)))
