"""What every destination can do: say what it holds, and take runs."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Literal, NamedTuple, Protocol

Kind = Literal["files", "database", "folder"]


class Holding(NamedTuple):
    latest: str | None = None
    """The run that its readers take for the plan in force."""
    kinds: Mapping[str, str] = {}
    """The kind of each run that it lists, by id."""


class Delivered(NamedTuple):
    run_ids: Sequence[str]
    latest: str | None
    files: Sequence[Path] = ()
    warnings: Sequence[str] = ()


class Destination(Protocol):
    kind: Kind
    name: str
    """It tells one place of the kind from another, and holds no password."""

    def holding(self, patient: bool) -> Holding | None:
        """None if it does not show. A passing fault is waited out only if `patient`."""
        ...

    def take(self, db: Path, run_ids: Sequence[str], latest: str | None) -> Delivered:
        """All of it or none. It is safe to repeat."""
        ...
