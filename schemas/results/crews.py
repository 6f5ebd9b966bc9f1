"""The tables of the changeover crews."""

from datetime import datetime

import pandera.polars as pa

from ..keys import keyed_by

CREW = "The crew, named by its stage and location."


class CrewShifts(pa.DataFrameModel):
    """One row for each shift of each crew, and for each gap between them, in a week that repeats."""

    Config = keyed_by("crew", "start_seconds")

    crew: str = pa.Field(description=CREW)
    start_seconds: int = pa.Field(description="When it begins, after Monday 00:00.")
    end_seconds: int = pa.Field(description="When it ends, perhaps in the next week.")
    size: int = pa.Field(ge=0, description="How many setters work then.")


class CrewMachines(pa.DataFrameModel):
    """One row for each machine that a crew covers."""

    machine_id: str = pa.Field(unique=True, description="The machine.")
    crew: str = pa.Field(description=CREW)


class CrewWork(pa.DataFrameModel):
    """One row for each changeover of the final plan that takes a setter."""

    Config = keyed_by("machine_id", "start")

    crew: str = pa.Field(description=CREW)
    machine_id: str = pa.Field(description="The machine.")
    order_id: str = pa.Field(description="The order that it is changed over to.")
    start: datetime = pa.Field(description="When the changeover starts, and with it the operation.")
    end: datetime = pa.Field(description="When the changeover ends.")
    setter_wait_hours: float = pa.Field(ge=0, description="How long it has waited for a setter, by the clock.")


MODELS = {"derived.crew_shifts": CrewShifts, "derived.crew_machines": CrewMachines, "results.crew_work": CrewWork}
