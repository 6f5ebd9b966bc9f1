"""`wireplan demo`."""

import shlex
import shutil
import sys
import tomllib
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

import click

from .options import SEARCH, json_option, settings_options
from .run import compile_ahead, plan_and_report

if TYPE_CHECKING:
    from ...schemas.settings import Settings


@click.command()
@click.option(
    "--scale",
    type=click.FloatRange(0.01, 20),
    default=1,
    show_default=True,
    help="Orders and machines, as a multiple of the thesis's plant.",
)
@settings_options("db", "out", "label", *SEARCH, "untracked")
@json_option
def demo(scale: float, settings: "Settings", as_json: bool) -> None:
    """Generate a synthetic plant of full size, and plan it.

    The snapshot is written to demo-snapshot in the --out folder, with its settings in plant.toml: the balanced goal,
    the rules on spools and lots, the shifts and the changeover crews. Your own settings win over those, and the solvers
    exact and period get no crews. The run is stored like any other, labelled demo.
    """
    from ..runtime.session import prefect_session

    with prefect_session(settings):
        compile_ahead(settings)
        from ...tasks.samples.synthetic import DEMO, SETTINGS_FILE, write_snapshot

        options = DEMO.model_copy(update={"scale": scale, "crews": settings.solver not in ("exact", "period")})
        snapshot = write_snapshot(settings.out / "demo-snapshot", options)
        click.echo(f"Wrote a synthetic snapshot to {snapshot}, with its {SETTINGS_FILE}. Planning it now.", err=True)
        plan_and_report(str(snapshot), _on_top_of(snapshot / SETTINGS_FILE, settings), None, as_json)
    click.echo(f"\nTo move its work in a browser: {_board_command(settings)}", err=True)


def _board_command(settings: "Settings") -> str:
    """As it can be typed here: `make demo` runs a wireplan that is not on the PATH."""
    paths = [[f"--{name}", str(getattr(settings, name))] for name in ("db", "out") if name in settings.model_fields_set]
    is_by_path = Path(sys.argv[0]).stem == "wireplan" and not shutil.which("wireplan")
    return shlex.join([sys.argv[0] if is_by_path else "wireplan", "board", *chain(*paths)])


def _on_top_of(file: Path, given: "Settings") -> "Settings":
    plant = tomllib.loads(file.read_text(encoding="utf-8")) | {"label": "demo"}
    own = given.model_dump(exclude_unset=True, by_alias=True)
    return given.model_validate(plant | own | {"inputs": plant["inputs"] | own.get("inputs", {})})
