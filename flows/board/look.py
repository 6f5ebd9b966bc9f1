"""The draft after some of its steps, with all that has been worked out about it."""

from collections import UserDict
from collections.abc import Callable
from threading import Lock
from typing import NamedTuple

import polars as pl

from ...schemas.errors import explain
from ...schemas.scenarios import Scenario
from ...schemas.settings import Settings
from ...sql.runner import Tables
from ...tasks.board.bench import Bench, bench_of
from ...tasks.solve.tabulate import final_plan
from ...tasks.studies.scenarios import scenario_settings

LABEL = "Board"


class Frames(UserDict[str, pl.DataFrame]):
    """A run's tables without its database. Each reader gets a clone, since threads must not share a frame."""

    def __getitem__(self, name: str) -> pl.DataFrame:
        return self.data[name].clone()


class Shown(NamedTuple):
    run: Tables
    """An audited run: of this plan, or for a sketch of an earlier one."""
    sketch: Tables | None = None
    """The tables that a move has changed since."""
    fault: str | None = None
    """Why no run could be made of the sketch."""

    @property
    def tables(self) -> Tables:
        return Frames({**self.run, **self.sketch}) if self.sketch else self.run


class Look:
    """A move is shown at once as a sketch. The audit, the forecast and the reasons take seconds, and follow."""

    def __init__(
        self, shown: Shown, settings: Settings, bench: Bench | None = None, make: Callable[[], Tables] | None = None
    ) -> None:
        self.shown, self._settings, self._bench, self._make = shown, settings, bench, make
        self._setting_up, self._checking = Lock(), Lock()

    def bench(self) -> Bench:
        with self._setting_up:
            self._bench = self._bench or bench_of(self.shown.run, rules_of(self.shown.run, self._settings))
            return self._bench

    def checked(self) -> Tables:
        """The run of this very plan, made now if there is none yet."""
        with self._checking:
            if self.shown.sketch and self._make:
                try:
                    run = self._make()
                except Exception as error:
                    self.shown = self.shown._replace(fault=explain(error))
                    raise
                with self._setting_up:
                    if not final_plan(run).equals(final_plan(self.shown.sketch)):
                        self._bench = None
                    self.shown = Shown(run)
            return self.shown.run


def rules_of(run: Tables, settings: Settings) -> Settings:
    """The run's own rules and goal, with the board's paths and search."""
    return scenario_settings(run, Scenario(name=LABEL), settings)
