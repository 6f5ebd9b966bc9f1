"""What `run`, `demo` and `report` print first: the orders, and the scorecard beside the plan to beat."""

import textwrap

from ...sql.runner import Tables
from ...tasks.explain import bottleneck_text
from ...tasks.report import forecast_text, on_time_text, orders_text, scorecard_of
from .terminal import WIDTH, aligned


def headlines(tables: Tables) -> str:
    card = scorecard_of(tables)
    rows = card.rows()
    figures = aligned([row[:-1] for row in rows], left_columns=1).splitlines()
    table = "\n".join(f"{line}  {row[-1]}".rstrip() for line, row in zip(figures, rows, strict=True))
    remarks = (
        textwrap.fill(remark, WIDTH, break_on_hyphens=False) for remark in (card.verdict, card.advice, card.note)
    )
    bottleneck = textwrap.fill(bottleneck_text(tables, only_if_full=True), WIDTH)
    parts = ((orders_text(tables), on_time_text(tables), forecast_text(tables), bottleneck), (table,), remarks)
    return "\n\n".join("\n".join(filter(None, lines)) for lines in parts)
