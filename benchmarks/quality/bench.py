"""What every section works with: its inputs, its time limits, its log and its tables."""

import json
import tomllib
from collections.abc import Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from multiprocessing import get_context
from pathlib import Path
from typing import Any, TypeVar

import click
from wireplan.tasks.samples.synthetic import DEMO, SETTINGS_FILE, PlantOptions, write_snapshot

from .trial import Result, Trial, run_trial, warm_up

Item = TypeVar("Item")


@dataclass(frozen=True)
class Bench:
    public: Path | None
    weeks_folder: Path | None
    references: dict[str, float]
    scratch: Path
    log: Path
    time_factor: float
    first: int | None

    def some(self, items: Iterable[Item]) -> list[Item]:
        return list(items)[: self.first]

    def seconds(self, nominal: float) -> float:
        return nominal * self.time_factor

    def weeks(self) -> list[Path]:
        if not self.weeks_folder:
            return [self.synthetic(f"synthetic week {seed}", seed=seed) for seed in self.some((1, 2, 3))]
        if found := sorted(path for path in self.weeks_folder.glob("week*") if path.is_dir()):
            return self.some(found)
        raise click.UsageError(f"{self.weeks_folder} holds no folder whose name starts with `week`.")

    def tight_week(self) -> Path:
        given = self.weeks_folder / "tight" if self.weeks_folder else None
        return given if given and given.is_dir() else self.synthetic("synthetic tight week", seed=4, due_factor=0.7)

    def demo(self) -> Path:
        return self.synthetic("demo", **DEMO.model_dump())

    def synthetic(self, name: str, **options: Any) -> Path:
        folder = self.scratch / name
        return folder if folder.exists() else write_snapshot(folder, PlantOptions(**options))

    def run(self, trials: Iterable[Trial]) -> list[Result]:
        """Run trials one after another in a new process, so that their peak of memory is their own."""
        results = []
        with ProcessPoolExecutor(1, get_context("spawn"), initializer=warm_up) as pool:
            for trial in trials:
                results.append(pool.submit(run_trial, trial).result())
                self.save(instance=trial.snapshot.name, **vars(trial), **results[-1]._asdict())
        return results

    def save(self, **record: Any) -> None:
        with self.log.open("a", encoding="utf-8") as file:
            print(json.dumps(record, default=str), file=file)


def own_settings(snapshot: Path) -> dict[str, Any]:
    """The shifts and rules that come with a synthetic plant, without its goal."""
    file = snapshot / SETTINGS_FILE
    settings = tomllib.loads(file.read_text(encoding="utf-8")) if file.exists() else {}
    return {key: value for key, value in settings.items() if key != "goal"}


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Markdown, with figures in every column but the first."""
    lines = [header, ["---", *["---:"] * (len(header) - 1)], *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def cost_text(result: Result) -> str:
    return result.status if result.cost is None else f"{result.cost:,.0f}"


def rate_text(results: Sequence[Result]) -> str:
    """Moves a second, over all workers."""
    seconds = sum(result.search_seconds for result in results)
    return f"{sum(result.iterations for result in results) / seconds:,.0f}" if seconds else ""


def memory_text(results: Sequence[Result]) -> str:
    return f"{max(result.peak_mb for result in results):,.0f}"
