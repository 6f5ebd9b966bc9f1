"""The `[inputs]` table: what a snapshot cannot say about itself."""

from fnmatch import fnmatchcase
from typing import Annotated, Literal
from zoneinfo import ZoneInfo

from pydantic import AfterValidator, Field, NonNegativeFloat, field_validator

from .section import Section


def _known_zone(name: str) -> str:
    try:
        ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise ValueError('write the name of a time zone, such as "Europe/Istanbul"') from None
    return name


TimeZone = Annotated[str, AfterValidator(_known_zone)]
Status = Literal["open", "held", "closed", "void"]
WITH_STATUS = ("orders", "progress", "downtime")


class TableSettings(Section):
    name: str | None = None
    """The name of its file, sheet or database table, if not the table's own."""
    query: str | None = None
    """The SELECT that reads it from a database."""
    columns: dict[str, str | tuple[str, ...]] = Field(default_factory=dict)
    """Your header for each column, as `{ hours = "VGW02" }`. A list joins a date and its time of day, a number and
    its unit, or the parts of an id: `{ order_id = ["order", "item"] }`."""
    units: dict[str, str] = Field(default_factory=dict)
    """Your unit for each column, as `{ hours = "minutes" }`."""
    status: dict[str, dict[str, Status]] = Field(default_factory=dict)
    """For orders, progress and downtime: the status that the values of any column stand for, as
    `{ phase = { "90" = "closed", QS = "held" } }`. A status is open, held, closed or void."""

    @property
    def headers(self) -> dict[str, tuple[str, ...]]:
        return {name: (given,) if isinstance(given, str) else given for name, given in self.columns.items()}

    @field_validator("columns", mode="before")
    @classmethod
    def _headers_in_quotes(cls, columns: object) -> object:
        for given in columns.values() if isinstance(columns, dict) else ():
            if not all(isinstance(header, str) for header in (given if isinstance(given, list | tuple) else [given])):
                raise ValueError("write each header in quotes")
        return columns


class InputSettings(Section):
    decimal_mark: Literal[".", ","] | None = None
    """Settles `1.234` in a file whose other numbers do not."""
    date_order: Literal["dmy", "mdy"] | None = None
    """Settles `09/11/2026` in a file whose other dates do not."""
    time_of_day: Literal["clock", "seconds", "hours"] | None = None
    """Settles a time of day such as `43200` or `11.50`: digits of the clock, or seconds or hours since midnight."""
    encoding: str | None = None
    """The code page of text files that are not Unicode, such as "cp1254"."""
    stale_after_days: NonNegativeFloat = 7
    """Warn if `as_of` is older than this. 0 never warns, for replaying old snapshots."""
    isolation_level: str | None = None
    """Of the transaction that reads a database. By default one that sees a single moment."""
    timeout_seconds: float = Field(default=300, gt=0)
    """Give up on a database that has not answered for this long. A slow query counts as silence."""
    priorities: dict[str, Annotated[float, Field(ge=0, le=1_000_000)]] = Field(default_factory=dict)
    """The priority that each of the ERP's ranks or words stands for, as `{ "01" = 9, "09" = 1, high = 3 }`."""
    done_kg: Literal["each", "total", "ignored"] | None = None
    """Whether a row of `progress` gives its own piece, its operation's running total, or nothing to go by. Unset, it is
    each, unless the column has nothing but zeros."""
    done_tolerance: Annotated[float, Field(ge=0, lt=1)] = 0.05
    """The share of its weight by which an operation may end short, and still be finished."""
    ignored: tuple[str, ...] = ()
    """The files, sheets and columns that are rightly not read, as `["notes.csv", "remark", "orders.*"]`."""
    tables: dict[str, TableSettings] = Field(default_factory=dict)
    """Your names, queries and units for each table."""

    def table(self, name: str) -> TableSettings:
        return self.tables.get(name, TableSettings())

    def ignores(self, *names: str) -> bool:
        """Whether `ignored` lists any of these names of one thing. Only `*` is special in it."""
        patterns = [entry.casefold().replace("[", "[[]").replace("?", "[?]") for entry in self.ignored]
        return any(fnmatchcase(name.casefold(), pattern) for name in names for pattern in patterns)

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, name: str | None) -> str | None:
        try:
            "".encode(name or "utf-8")
        except LookupError:
            raise ValueError('write the name of an encoding, such as "cp1254"') from None
        return name

    @field_validator("tables")
    @classmethod
    def _known_names(cls, tables: dict[str, TableSettings]) -> dict[str, TableSettings]:
        if tables:
            # Pandera takes long to import, and the settings are read before the slow imports.
            from ..inputs.mapping import check_mapping

            for name, table in tables.items():
                check_mapping(name, table.headers, table.units)
                if table.status and name not in WITH_STATUS:
                    raise ValueError(f"{name} has no status; only {', '.join(WITH_STATUS)} have")
        return tables
