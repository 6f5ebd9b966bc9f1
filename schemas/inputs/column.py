"""What the reader, the checks, the template and the docs need to know about a column, kept on its Pandera field."""

from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

import pandera.polars as pa
import polars as pl

Kind = Literal["id", "text", "integer", "number", "flag", "time", "choice"]


@dataclass(frozen=True)
class Column:
    kind: Kind
    description: str
    required: bool = False
    """The header must be there, and each cell filled."""
    default: Any = None
    unit: str | None = None
    """A key of `UNITS`."""
    aliases: tuple[str, ...] = ()
    stems: tuple[str, ...] = ()
    """What else a header may call it, if a unit or the word `date` follows."""
    choices: tuple[str, ...] = ()
    zero_is_blank: bool = False
    """ERPs write 0 for a number that nobody entered. Set where 0 can mean nothing else."""
    is_share: bool = False
    """It may be written in percent."""

    @property
    def numeric(self) -> bool:
        return self.kind in ("integer", "number")

    def field(self, *, nullable: bool | None = None, **checks: Any) -> Any:
        """The Pandera field. Unless told, it may be null only if it is optional and has no default."""
        if nullable is None:
            nullable = not self.required and self.default is None
        if self.choices:
            checks["isin"] = self.choices
        return pa.Field(description=self.description, nullable=nullable, metadata={"column": self}, **checks)


def line_field() -> Any:
    return pa.Field(nullable=True, description="The line of the snapshot's file that the row came from.")


@cache
def columns_of(model: type[pa.DataFrameModel]) -> dict[str, Column]:
    """The columns that a user supplies, in order."""
    return {name: field.metadata["column"] for name, field in model.to_schema().columns.items() if field.metadata}


def empty(model: type[pa.DataFrameModel]) -> pl.DataFrame:
    """A frame with the model's columns and no rows."""
    return _empty(model).clone()


@cache
def _empty(model: type[pa.DataFrameModel]) -> pl.DataFrame:
    return pl.DataFrame(schema={name: field.dtype.type for name, field in model.to_schema().columns.items()})


def holds(data: pa.PolarsData, rule: pl.Expr) -> pl.LazyFrame:
    """A rule across columns as a check's answer. It holds where a blank cell leaves it open."""
    return data.lazyframe.select(rule.fill_null(True))


ORDER_ID = Column("id", "The order.", required=True, aliases=("AUFNR", "order"))
MACHINE_ID = Column("id", "The machine.", required=True, aliases=("ARBPL", "machine"))
DIAMETER = ("diameter", "wire diameter", "dia", "çap", "durchmesser")
DURATION = ("duration", "time", "run time", "run", "processing time", "süre", "dauer")
CURRENCIES = ("eur", "usd", "gbp", "chf", "try", "tl")
CHANGEOVER = ("changeover", "changeover time", "setup", "setup time")
START, END = ("begin", "from"), ("finish", "to", "until")
SPOOL_TYPE = Column("id", "The type of transfer spool.", required=True)
