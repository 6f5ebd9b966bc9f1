"""What was found wrong with the data."""

import pandera.polars as pa
import polars as pl

SEVERITIES = ("error", "set_aside", "warning", "note")
GRAVEST_FIRST = pl.col("severity").cast(pl.Enum(SEVERITIES))
IS_NOTE = pl.col("severity") == "note"


class Findings(pa.DataFrameModel):
    """One row for each thing found wrong, or probably wrong, with the snapshot."""

    severity: str = pa.Field(
        isin=SEVERITIES,
        description="An error stops the run; set_aside leaves the order out of the plan; a warning does neither. "
        "A note only says how the snapshot was read or planned, and passes `strict`.",
    )
    check_name: str = pa.Field(description="The check that found it.")
    table_name: str = pa.Field(nullable=True, description="The snapshot's table.")
    file: str = pa.Field(nullable=True, description="The file, the sheet or the database table.")
    line: int = pa.Field(nullable=True, description="The line of the file, or the row of the sheet.")
    column_name: str = pa.Field(nullable=True, description="The column.")
    value: str = pa.Field(nullable=True, description="The cell as it was written.")
    order_id: str = pa.Field(nullable=True, description="The order that it concerns, if any.")
    message: str = pa.Field(description="What is wrong.")
    remedy: str = pa.Field(description="What to do about it.")
    more_cases: int = pa.Field(
        nullable=True, description="How many further rows or orders it stands for, unlisted. Blank counts as 0."
    )


MODELS = {"results.findings": Findings}
