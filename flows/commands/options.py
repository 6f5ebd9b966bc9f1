"""The options that commands share."""

import functools
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

Command = Callable[..., None]

# Values stay text here, so that a flag, a variable and a line of the file are all checked by the settings.
_FLAGS: dict[str, dict[str, Any]] = {
    "db": {"metavar": "FILE", "help": "The warehouse.  [default: wireplan.duckdb]"},
    "out": {"metavar": "DIR", "help": "The folder to write files to.  [default: out]"},
    "label": {"metavar": "TEXT", "help": "A name for the run, by which other commands find it."},
    "as_of": {"metavar": "TIME", "help": "When the snapshot was taken, such as '2026-11-09 06:00'."},
    "from_run": {"metavar": "RUN", "help": "An earlier run as the plan in force: its id, its label or latest."},
    "strict": {"is_flag": True, "help": "Stop at any data finding, even a warning."},
    "goal": {
        "metavar": "NAME",
        "help": "cost, or balanced: no worse than the ERP's plan on any measure.  [default: cost]",
    },
    "solver": {"metavar": "NAME", "help": "joint, sequential, due_date, exact or period.  [default: joint]"},
    "seconds": {"metavar": "N", "help": "How long to search.  [default: 30]"},
    "iterations": {"metavar": "N", "help": "Moves for each worker, instead of --seconds; repeatable exactly."},
    "seed": {"metavar": "N", "help": "The seed of all random choices.  [default: 0]"},
    "workers": {"metavar": "N", "help": "Threads that search.  [default: one for each core]"},
    "searches": {"metavar": "N", "help": "Independent searches, of which the best is kept.  [default: 1]"},
    "dask_address": {"metavar": "URL", "help": "The Dask scheduler to spread independent work over."},
    "untracked": {"is_flag": True, "help": "Run the same steps without Prefect."},
}
SEARCH = ("goal", "solver", "seconds", "iterations", "seed", "workers")

json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object on stdout.")


def settings_options(*names: str, unattended: bool = False) -> Callable[[Command], Command]:
    """Give a command `--config` and a flag for each named setting, and call it with `settings` in their place."""

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def with_settings(config: Path | None, **arguments: Any) -> None:
            from ...schemas.settings.loading import load_settings
            from ..unattended import settings_or_notify

            flags = {name: arguments.pop(name) for name in names}
            command(settings=(settings_or_notify if unattended else load_settings)(config, flags), **arguments)

        for name in reversed(names):
            click.option(f"--{name.replace('_', '-')}", default=None, **_FLAGS[name])(with_settings)
        config_option = click.option(
            "--config", type=click.Path(path_type=Path), metavar="FILE", help="Settings, in TOML."
        )
        return config_option(with_settings)

    return decorate
