"""What has been edited since the plan in force was made. The solver has these to work in, and leaves the rest."""

from collections.abc import Iterable

import polars as pl

from ....schemas.edits import Edit, Planned, from_json, to_json
from ....sql.runner import Tables


def news_of(tables: Tables) -> list[Edit]:
    return from_json(tables["in_force.news"]["edit"]) if "in_force.news" in tables else []


def with_news(tables: Tables, edits: Iterable[Edit]) -> pl.DataFrame:
    """`in_force.news` with those edits. A whole plan has worked in all that came before it."""
    news = news_of(tables)
    for edit in edits:
        news = [edit] if isinstance(edit, Planned) else [*(it for it in news if not isinstance(it, Planned)), edit]
    return pl.DataFrame({"edit": list(map(to_json, news))}, {"edit": pl.String})
