"""`wireplan compile`."""

import os
import time

import click

from ...schemas.errors import WireplanError


@click.command()
def compile() -> None:
    """Compile the solvers now, so that no run has to.

    Use it when building an image. They are kept in the user's cache folder, or in NUMBA_CACHE_DIR if that is set.
    They serve only this model of CPU, unless NUMBA_CPU_NAME=generic is set both now and for the runs.
    """
    from ...solver.compiling.folders import can_keep, folder_of
    from ...tasks.solve.kernels import SEARCH, all_solvers, start_compiling_the_search

    folder, began = folder_of(SEARCH).parent, time.monotonic()
    if not can_keep(SEARCH):
        raise WireplanError(f"Cannot write to {folder}. Set NUMBA_CACHE_DIR to a folder that can be written.")
    start_compiling_the_search()
    solvers = all_solvers()
    for number, (name, load) in enumerate(solvers.items(), 1):
        click.echo(f"{number}/{len(solvers)} Compiling {name}", err=True)
        load()
    click.echo(f"The solvers are compiled, in {folder} ({time.monotonic() - began:.0f} s).")
    if os.environ.get("NUMBA_CPU_NAME", "").lower() != "generic" and "NUMBA_CPU_FEATURES" not in os.environ:
        click.echo("On another model of CPU they compile again. For an image, set NUMBA_CPU_NAME=generic in it first.")
