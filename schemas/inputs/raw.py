"""The raw layer: each table as the text that it came in, and where that came from."""

import pandera.polars as pa

from ..results.findings import Findings
from .tables import INPUTS

JOINED = "A time of day, a unit or a part of an id that stood apart is joined to its cell."


class Files(pa.DataFrameModel):
    """One row for each table that the snapshot holds."""

    table_name: str = pa.Field(description="The table.")
    file: str = pa.Field(description="The file, the sheet or the database table that it was read from.")
    form: str = pa.Field(nullable=True, description="What the content turned out to be. Null if it was unreadable.")
    encoding: str = pa.Field(nullable=True, description="The encoding of a text file.")
    decimal_mark: str = pa.Field(nullable=True, description="A point if the source stores numbers as numbers.")
    column_names: str = pa.Field(description="The table's columns that the header names, separated by spaces.")
    row_count: int = pa.Field(description="Rows of data, without titles, totals and empty rows.")
    content_hash: str = pa.Field(description="SHA-256 of the cells of those rows.")
    headers: str = pa.Field(nullable=True, description="The headers that each column was read from, as a JSON object.")
    ignored_columns: str = pa.Field(
        nullable=True, description="The headers of the columns that hold something and were not read, as a JSON list."
    )


class ReadingFindings(Findings):
    """One row for each thing found wrong while the files were read. results.findings includes them."""


def _raw_model(table: str) -> type[pa.DataFrameModel]:
    descriptions = {
        "file": "The file, the sheet or the database table that the row came from.",
        "line": "The row's line in the file, its row in the sheet, or its place in the query's result.",
        **{name: f"As text: {column.description}" for name, column in INPUTS[table].raw_columns.items()},
        "other_columns": "The cells of unknown columns, as a JSON object.",
    }
    namespace = {name: pa.Field(nullable=True, description=text) for name, text in descriptions.items()}
    namespace["__annotations__"] = {name: int if name == "line" else str for name in descriptions}
    namespace["__doc__"] = f"One row for each row of the snapshot's {table}, as it came. {JOINED}"
    return type(f"raw_{table}", (pa.DataFrameModel,), namespace)


RAW_MODELS: dict[str, type[pa.DataFrameModel]] = {
    **{f"raw.{table}": _raw_model(table) for table in INPUTS},
    "raw.files": Files,
    "raw.findings": ReadingFindings,
}
