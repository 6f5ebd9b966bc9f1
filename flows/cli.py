"""The `wireplan` command: its subcommands, and how a fault becomes a message and an exit code."""

import atexit
import gc
import importlib
import io
import sys
from typing import Any

import click

from ..schemas.errors import WireplanError, explain
from ..schemas.passwords import masked
from .runtime.messages import printable
from .runtime.stopping import TERMINATED, exit_at_once, is_stop, sigterm_raises

# Each is the function of that name in the module of that name in `commands`, with `_` for `-`.
COMMANDS = (  # in the order of --help
    "demo",
    "template",
    "validate",
    "run",
    "score",
    "explain",
    "what-if",
    "compare",
    "adopt",
    "board",
    "report",
    "runs",
    "export",
    "dictionary",
    "tune",
    "serve",
    "status",
    "notify",
    "withdraw",
    "publish",
    "prune",
    "compile",
)
INTERRUPTED = 130


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            with sigterm_raises():
                return super().invoke(ctx)
        except click.ClickException as error:
            # It quotes the argument at fault, which may be a database's URL.
            error.message = masked(error.message)  # pyright: ignore[reportAttributeAccessIssue]
            raise
        except (click.exceptions.Exit, click.Abort, BrokenPipeError):
            raise
        except BaseException as error:
            if is_stop(error):
                click.echo("Stopped by SIGTERM.", err=True)
                exit_at_once(TERMINATED)
            # DuckDB answers Ctrl-C in a query with an error of its own.
            if isinstance(error, KeyboardInterrupt) or str(error) == "Query interrupted":
                click.echo("Interrupted.", err=True)
                ctx.exit(INTERRUPTED)
            if ctx.params["debug"] or not isinstance(error, Exception):
                raise
            click.echo(f"Error: {printable(explain(error))}", err=True)
            ctx.exit(error.exit_code if isinstance(error, WireplanError) else 1)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 120})
@click.version_option(package_name="wireplan")
@click.option("--debug", is_flag=True, help="Show the traceback of an error.")
def main(debug: bool) -> None:
    """Plan a copper-wire plant's week: an ERP snapshot in, an audited plan and its KPIs out.

    Start with `wireplan demo`. Flags win over WIREPLAN_* variables, and those over the --config file.
    """
    # The libraries bring a great many objects that never die. Searching them for garbage costs a run a second.
    gc.set_threshold(1_000_000)
    atexit.register(gc.freeze)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # A Turkish name must not end a run whose output is ASCII.


for _name in (command.replace("-", "_") for command in COMMANDS):
    main.add_command(getattr(importlib.import_module(f".commands.{_name}", __package__), _name))
