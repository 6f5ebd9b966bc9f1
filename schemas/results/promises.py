"""When a scenario's new orders without a due date can be promised."""

from datetime import date, datetime
from typing import Literal, get_args

import pandera.polars as pa

from ..keys import keyed_by

Answer = Literal["delaying_nobody", "at_any_price", "likely"]


class Promises(pa.DataFrameModel):
    """One row for each new order without a due date, and each answer that this scenario run's plan gives for it."""

    Config = keyed_by("order_id", "answer")

    order_id: str = pa.Field(description="The new order.")
    answer: str = pa.Field(
        isin=get_args(Answer),
        description="delaying_nobody: the earliest found that makes no other order late or later; "
        "at_any_price: the earliest found; likely: the earliest found that the floor is likely to meet, and that also "
        "leaves the other orders their chances and their dates for sales. One plan may give several.",
    )
    end: datetime = pa.Field(description="When its last operation ends.")
    promise_date: date = pa.Field(
        description="The first due date that it meets with `safety_hours` to spare. For likely, not before "
        "`likely_date`."
    )
    delayed_orders: int = pa.Field(description="How many other orders this plan makes late or later.")
    added_late_hours: float = pa.Field(description="The late hours that it adds to them, whatever their priority.")
    likely_date: date = pa.Field(nullable=True, description="The first that this plan is likely to meet.")
    endangered_orders: int = pa.Field(description="How many rows this plan has in `results.promise_risks`.")


class PromiseDelays(pa.DataFrameModel):
    """One row for each order that pays for the run's `results.promises`, by ending late or later."""

    order_id: str = pa.Field(unique=True, description="The order that pays.")
    customer: str = pa.Field(nullable=True, description="Who it is for.")
    due: datetime = pa.Field(description="When it is due.")
    end_before: datetime = pa.Field(description="When it ends without the new orders.")
    end: datetime = pa.Field(description="When it ends with them.")
    late_hours_before: float = pa.Field(description="How late it is without them.")
    late_hours: float = pa.Field(description="How late it is with them.")


class PromiseRisks(pa.DataFrameModel):
    """One row for each order that loses over five points of its chance, or its date for sales, to the promises."""

    order_id: str = pa.Field(unique=True, description="The order that pays.")
    customer: str = pa.Field(nullable=True, description="Who it is for.")
    due: datetime = pa.Field(nullable=True, description="When it is due.")
    on_time_chance_before: float = pa.Field(description="Its chance to be on time without the new orders.")
    on_time_chance: float = pa.Field(description="Its chance with them.")
    sales_date_before: date = pa.Field(nullable=True, description="Its date for sales without them.")
    sales_date: date = pa.Field(nullable=True, description="Its date for sales with them.")


MODELS = {"results.promises": Promises, "results.promise_delays": PromiseDelays, "results.promise_risks": PromiseRisks}
