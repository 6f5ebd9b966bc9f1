"""A run's problem, derived anew for the board."""

import polars as pl

from ...schemas.edits import Keeping
from ...schemas.settings import Settings
from ...solver.joint.judge import Judge
from ...sql.database import RunDatabase
from ...sql.runner import Tables
from ..derive.feasibility import derive
from ..in_force.edits import as_table, edits_of, with_overtime
from ..in_force.from_run import inputs_of
from ..solve.forbidden import with_bans
from ..solve.forecast import running_work
from ..solve.laying_out import TIE_BREAK
from ..solve.problem import frame_problem


class Shop:
    """What no move changes. Machines that edits have closed to an order are open here, so that it can move again."""

    def __init__(self, run: Tables, settings: Settings) -> None:
        inputs, edits = inputs_of(run), [edit for edit in edits_of(run) if not isinstance(edit, Keeping)]
        inputs["in_force.edits"] = as_table(edits, run["clean.snapshot"]["as_of"].item())
        self.settings, self.tables = with_overtime(settings, inputs), RunDatabase(inputs)
        derive(self.tables, self.settings)
        self.planning = planning = frame_problem(self.tables, self.settings)
        self.problem, self.running = planning.problem, running_work(planning)
        banning = with_bans(self.problem, planning.forbidden)
        self.judge, self.ban = Judge(banning.problem, TIE_BREAK), banning.ban
        ids = pl.Series("order_id", planning.order_ids, pl.String).to_frame()
        self.orders = ids.join(self.tables["clean.orders"]["order_id", "customer"], "order_id", maintain_order="left")
        self.lots_begun = dict(planning.begun.filter(stage=2).group_by("order_id").len().rows())
