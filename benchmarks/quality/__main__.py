"""The command, and the list of its sections."""

import os
import platform
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from . import crews, goals, models, month, public, speed, weeks
from .bench import Bench

ON_THE_PAGE = {
    "month": month.month,
    "scorecard": goals.scorecard,
    "replans": goals.replans,
    "crews": crews.crews,
    "public": public.public,
}
SECTIONS = ON_THE_PAGE | {
    "changeovers": goals.changeovers,
    "weeks": weeks.weeks,
    "hard": weeks.hard,
    "tenfold": weeks.tenfold,
    "optima": models.optima,
    "period": models.period,
    "speed": speed.speed,
    "variants": weeks.variants,
}
FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)


@click.command()
@click.argument("sections", nargs=-1, type=click.Choice(list(SECTIONS)))
@click.option("--public", "public_folder", type=FOLDER, help="Holds a folder for each public set.")
@click.option("--weeks", "weeks_folder", type=FOLDER, help="Holds snapshots week*/ and tight/.  [default: synthetic]")
@click.option("--reference", type=(str, float), multiple=True, metavar="WEEK COST", help="A cost to compare with.")
@click.option("--out", type=click.Path(path_type=Path), default="out/benchmarks", show_default=True)
@click.option("--time-factor", type=click.FloatRange(0), default=1.0, help="Multiplies every time limit.")
@click.option("--first", type=click.IntRange(1), help="Take only this many instances and seeds of each kind.")
def main(
    sections: tuple[str, ...],
    public_folder: Path | None,
    weeks_folder: Path | None,
    reference: tuple[tuple[str, float], ...],
    out: Path,
    time_factor: float,
    first: int | None,
) -> None:
    """Measure the given sections, or else those of docs/benchmarks.md.

    Each trial is added to OUT/<section>.jsonl as it ends. Each section's tables are printed, and kept in
    OUT/<section>.md. The section `weeks` also plots OUT/cost-against-time.png.
    """
    out.mkdir(parents=True, exist_ok=True)
    hardware = f"{os.cpu_count()} cores, {platform.machine()}, {platform.system()}, Python {platform.python_version()}"
    click.echo(f"{date.today()}; {hardware}\n")
    with TemporaryDirectory() as scratch:
        for name in sections or ON_THE_PAGE:
            log = out / f"{name}.jsonl"
            log.write_text("")
            bench = Bench(public_folder, weeks_folder, dict(reference), Path(scratch), log, time_factor, first)
            text = f"## {name}\n\n" + "\n\n".join(SECTIONS[name](bench)) + "\n"
            (out / f"{name}.md").write_text(text, encoding="utf-8")
            click.echo(text)


if __name__ == "__main__":
    main()
