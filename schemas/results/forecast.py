"""What the floor has shown of its noise, and what the forecast made of that."""

from datetime import datetime

import pandera.polars as pa


class RunTimes(pa.DataFrameModel):
    """One row for each of a machine's last finished operations, in this snapshot or in those of the runs before it."""

    order_id: str = pa.Field(description="The order.")
    machine_id: str = pa.Field(description="The machine that ran it from start to end, without a pause.")
    end: datetime = pa.Field(description="When it ended.")
    routed_hours: float = pa.Field(gt=0, description="What it was to take, with its machine's `changeover_hours`.")
    up_hours: float = pa.Field(gt=0, description="What it took, without known stops and time off shift.")


class FloorNoise(pa.DataFrameModel):
    """One row: the noise that the forecast sampled. It is that of `[forecast]`, corrected by `results.run_times`."""

    run_time_spread: float = pa.Field(ge=0, description="The standard deviation of a run time, as a share.")
    days_between_breakdowns: float = pa.Field(gt=0, description="For each machine, on average.")
    repair_hours: float = pa.Field(ge=0, description="How long a breakdown lasts, on average.")
    likely_chance: float = pa.Field(description="How often an order is to meet its `likely_end`.")
    operations: int = pa.Field(ge=0, description="How many finished operations it was learned from.")


class Paces(pa.DataFrameModel):
    """One row for each machine, with how fast the forecast takes it to be."""

    machine_id: str = pa.Field(unique=True, description="The machine.")
    pace: float = pa.Field(gt=0, description="What its routed times are multiplied by. Above 1 it runs slow.")
    operations: int = pa.Field(ge=0, description="How many of its finished operations that was learned from.")


class Forecast(pa.DataFrameModel):
    """One row for each planned order, from a thousand sampled runs of the final plan. `results.orders` has it too."""

    order_id: str = pa.Field(unique=True, description="The order, spelled as in the snapshot's orders.")
    on_time_chance: float = pa.Field(ge=0, le=1, description="The share of the samples in which it ends by `due`.")
    likely_end: datetime = pa.Field(nullable=True, description="When it has ended in `likely_chance` of them.")
    spare_working_hours: float = pa.Field(
        ge=0, nullable=True, description="From its planned end to `due`, in the working time of its last machine."
    )
    risk: str = pa.Field(
        isin=("breakdown", "slow_machine", "slow_runs"),
        nullable=True,
        description="If it is on time as planned, but less likely than `likely_chance`: what most often makes it late.",
    )
    risk_machine_id: str = pa.Field(nullable=True, description="Where that most often happens.")


MODELS = {
    "results.run_times": RunTimes,
    "results.noise": FloorNoise,
    "results.paces": Paces,
    "results.forecast": Forecast,
}
