"""Spreads the plant's job notation over the six columns that it stands for."""

import polars as pl

from ....schemas.inputs import INPUTS
from ....schemas.inputs.stand_ins import STAND_INS
from ..report import Report

JOB_PARTS = STAND_INS["job"].parts
EXAMPLE = "Write wires / diameter / P or T / spools / kg / due, as in 19 / 0,25 / P / 5 / 150 / 20100325."


def split_jobs(report: Report) -> None:
    """Fill the orders' cells from `job`. A cell of its own wins, since it is how a planner corrects one part."""
    orders = report.raw["orders"]
    if orders["job"].null_count() == orders.height:
        return
    # The due date comes last, and may have slashes of its own: two, or none.
    whole = pl.col("job").str.count_matches("/", literal=True).is_in([5, 7])
    # A column that only happens to be called job does no harm beside the columns themselves.
    is_needed = pl.any_horizontal(pl.col(n).is_null() for n in JOB_PARTS if INPUTS["orders"].columns[n].required)
    malformed = orders.with_row_index("row").filter(~whole & is_needed).select("row")
    report.rows("orders", malformed, "malformed_job", "job", "job {value} does not have six parts", EXAMPLE)
    report.mark_whole_rows("orders", malformed)
    parts = pl.when(whole).then("job").str.splitn("/", len(JOB_PARTS))
    report.raw["orders"] = orders.with_columns(
        pl.coalesce(name, parts.struct[at].str.strip_chars().replace("", None)) for at, name in enumerate(JOB_PARTS)
    )
