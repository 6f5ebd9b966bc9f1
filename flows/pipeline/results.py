"""What the flows return, for the console and the API to show."""

from pathlib import Path
from typing import NamedTuple

from ...sql.runner import Tables
from ...tasks.audit import Verdict


class Finished(NamedTuple):
    tables: Tables
    verdict: Verdict
    files: list[Path]
    unpublished: str | None
    """Why the run is only kept, if it is."""
    alerts: list[str]
    """What else needs attention, such as a KPI past its threshold."""


class Answered(NamedTuple):
    """A scenario's run. One that asks for a date has a second, if that date can be sooner at a price."""

    runs: list[Tables]
    folders: list[Path]


class WhatIf(NamedTuple):
    base: Tables
    control: Tables | None
    scenarios: list[Answered]
    warnings: list[str]
