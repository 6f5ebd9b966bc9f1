"""The record of a run."""

from datetime import datetime
from typing import Literal, get_args

import pandera.polars as pa

Kind = Literal["plan", "draft", "scenario", "tuning", "failed", "withdrawn"]


class Runs(pa.DataFrameModel):
    """One row for each run. The latest run is the one of kind `plan` that finished last."""

    run_id: str = pa.Field(
        unique=True, description="The run: the UTC date and time at which it started, and a random suffix."
    )
    kind: str = pa.Field(
        isin=get_args(Kind),
        description="plan, draft, scenario, tuning, failed or withdrawn. Only a plan can be the latest run, or be in "
        "force.",
    )
    label: str = pa.Field(nullable=True, description="The name that the user gave the run.")
    base_run_id: str = pa.Field(nullable=True, description="The run whose plan this one started from.")
    snapshot: str = pa.Field(nullable=True, description="The snapshot's path, or its database URL without a password.")
    snapshot_hash: str = pa.Field(nullable=True, description="A hash of the snapshot's content.")
    as_of: datetime = pa.Field(nullable=True, description="When the plan starts, on the plant's clock.")
    settings: str = pa.Field(description="Every setting, as JSON.")
    settings_hash: str = pa.Field(description="A hash of the settings that bear on the plan.")
    solver: str = pa.Field(description="The method that made the plan.")
    seed: int = pa.Field(description="The seed of all random choices.")
    version: str = pa.Field(description="The version of wireplan.")
    status: str = pa.Field(nullable=True, description="How the search ended: optimal, feasible or interrupted.")
    iterations: int = pa.Field(nullable=True, description="Moves that the search tried, over all its workers.")
    search_seconds: float = pa.Field(nullable=True, description="How long the search took.")
    total_seconds: float = pa.Field(description="From the run's first step until it was ready to be stored.")
    step_seconds: str = pa.Field(description="How long each step took, as a JSON object.")
    started_utc: datetime = pa.Field(description="When the run started, in UTC.")
    finished_utc: datetime = pa.Field(description="When the run was ready to be stored, in UTC.")
    error: str = pa.Field(nullable=True, description="Why a failed run failed.")


MODELS = {"results.runs": Runs}
