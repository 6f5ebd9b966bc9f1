"""What a run aimed at."""

import pandera.polars as pa


class Goal(pa.DataFrameModel):
    """One row: the run's goal, and the plan that its own is held against."""

    goal: str = pa.Field(isin=("cost", "balanced"), description="cost or balanced.")
    is_replan: bool = pa.Field(description="Whether the plan in force was one of wireplan's own.")
    to_beat: str = pa.Field(
        isin=("snapshot", "due_date"), description="The plan to beat: the snapshot's own, or one by the due-date rule."
    )
    why: str = pa.Field(nullable=True, description="Why it is not the snapshot's own.")
    has_changeovers: bool = pa.Field(description="Whether the plant has any, so that their two measures are compared.")
    is_retimed: bool = pa.Field(
        description="Whether the plan to beat is the snapshot's own, timed anew since it broke a rule as it stood."
    )
    added_orders: int = pa.Field(ge=0, description="How many orders the due-date rule added to that retimed plan.")


class Limits(pa.DataFrameModel):
    """One row for each measure that has a limit."""

    term: str = pa.Field(unique=True, description="The measure, as in `clean.measures`.")
    most: float = pa.Field(ge=0, description="The most of it that the plan should have.")
    source: str = pa.Field(
        isin=("settings", "to_beat", "carried_on"), description="The settings, or the plan whose figure it is."
    )


MODELS = {"results.goal": Goal, "results.limits": Limits}
