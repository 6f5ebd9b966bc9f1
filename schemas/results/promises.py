"""When a scenario's new orders without a due date can be promised."""

from datetime import date, datetime
from typing import Literal, get_args

import pandera.polars as pa

from ..keys import keyed_by

Answer = Literal["delaying_nobody", "at_any_price"]


class Promises(pa.DataFrameModel):
    """One row for each new order without a due date, and each answer that this scenario run's plan gives for it."""

    Config = keyed_by("order_id", "answer")

    order_id: str = pa.Field(description="The new order.")
    answer: str = pa.Field(
        isin=get_args(Answer),
        description="delaying_nobody: the earliest found that makes no other order late or later; "
        "at_any_price: the earliest found. One plan gives both if nobody need pay.",
    )
    end: datetime = pa.Field(description="When its last operation ends.")
    promise_date: date = pa.Field(description="The first due date that it meets with `safety_hours` to spare.")
    delayed_orders: int = pa.Field(description="How many other orders this plan makes late or later.")
    added_late_hours: float = pa.Field(description="The late hours that it adds to them, whatever their priority.")


class PromiseDelays(pa.DataFrameModel):
    """One row for each order that pays for the run's `results.promises`, by ending late or later."""

    order_id: str = pa.Field(unique=True, description="The order that pays.")
    customer: str = pa.Field(nullable=True, description="Who it is for.")
    due: datetime = pa.Field(description="When it is due.")
    end_before: datetime = pa.Field(description="When it ends without the new orders.")
    end: datetime = pa.Field(description="When it ends with them.")
    late_hours_before: float = pa.Field(description="How late it is without them.")
    late_hours: float = pa.Field(description="How late it is with them.")


MODELS = {"results.promises": Promises, "results.promise_delays": PromiseDelays}
