"""What a run costs besides its search, as a ratio to another installation: `python -m benchmarks.startup`."""

import os
import subprocess
import sys
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory, mkdtemp

import click
import duckdb
from wireplan.tasks.samples.synthetic import PlantOptions, write_snapshot

REPEATS = 3
OWN = Path(sys.executable).with_name("wireplan")


def outside_search(program: Path, snapshot: Path, home: Path, *flags: str) -> float:
    """The seconds of a whole run less those of its search. `home` keeps the compiled solvers and Prefect's files."""
    folder = Path(mkdtemp(dir=home))
    variables = {key: value for key, value in os.environ.items() if key != "PREFECT_API_URL"}
    variables |= {"NUMBA_CACHE_DIR": str(home / "kernels"), "PREFECT_HOME": str(home / "prefect")}
    began = time.perf_counter()
    subprocess.run([program, "run", snapshot, *flags], cwd=folder, env=variables, capture_output=True, check=True)
    seconds = time.perf_counter() - began
    with duckdb.connect(folder / "wireplan.duckdb", read_only=True) as warehouse:
        return seconds - warehouse.sql("select search_seconds from results.runs").fetchall()[0][0]


@click.command()
@click.option("--against", type=click.Path(exists=True, path_type=Path), help="The other's `wireplan` program.")
def main(against: Path | None) -> None:
    """Run a synthetic week with each installation in turn, so that a slow spell of the machine hits both alike."""
    programs = [OWN, *([against.absolute()] if against else [])]
    with TemporaryDirectory() as scratch:
        snapshot = write_snapshot(Path(scratch, "week"), PlantOptions())
        homes = {program: Path(mkdtemp(dir=scratch)) for program in programs}
        click.echo("| all but the search | seconds | the other's | ratio |\n| --- | ---: | ---: | ---: |")
        for name, repeats, flags in (
            ("first run, with nothing compiled", 1, ()),
            ("untracked", REPEATS, ("--untracked",)),
            ("tracked, with the temporary server", REPEATS, ()),
        ):
            turns = [
                [outside_search(program, snapshot, homes[program], "--seconds", "3", *flags) for program in programs]
                for _ in range(repeats)
            ]
            own, *other = map(median, zip(*turns, strict=True))
            versus = f"{other[0]:.1f} | {own / other[0]:.2f}" if other else " | "
            click.echo(f"| {name} | {own:.1f} | {versus} |")


if __name__ == "__main__":
    main()
