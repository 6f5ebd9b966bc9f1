"""`wireplan tune`."""

import json
from typing import TYPE_CHECKING, Any

import click

from ..console.terminal import aligned
from ..runtime.messages import printable, warn
from .options import json_option, settings_options

if TYPE_CHECKING:
    from ...schemas.settings import Settings


@click.command()
@click.argument("snapshot")
@click.option("--seeds", type=click.IntRange(1, 1000), metavar="N", help="Seeds to try each value with.  [default: 3]")
@settings_options("db", "out", "label", "goal", "seed", "workers", "dask_address", "as_of", "strict", "untracked")
@json_option
def tune(snapshot: str, seeds: int | None, settings: "Settings", as_json: bool) -> None:
    """Tune the published annealing, one parameter at a time.

    It sweeps temperature, cooling_ratio, cooling_interval and iterations over the values in the settings' [tune]
    table, stores every trial, plots the convergence in tuning.html, and prints the [sequential] table that won,
    with the scorecard of its plan. The goal and the weights set each plan's cost.
    """
    from ..runtime.session import prefect_session

    if seeds:
        settings = settings.model_copy(update={"tune": settings.tune.model_copy(update={"seeds": seeds})})
    with prefect_session(settings):
        from ...tasks.studies.tune import SCORECARD, chosen_values, means_by_value, scorecard_rows
        from ..tune import tune_annealing

        tuned = tune_annealing(settings, snapshot)
        result = {
            "run_id": tuned.tables["results.runs"]["run_id"].item(),
            "scorecard": tuned.tables[SCORECARD].to_dicts(),
            "chosen": chosen_values(tuned.tables),
            "means": means_by_value(tuned.tables).to_dicts(),
            "page": str(tuned.page),
        }
        click.echo(json.dumps(result) if as_json else printable(_text(scorecard_rows(tuned.tables), result)))
        if tuned.unpublished:
            warn(tuned.unpublished)


def _text(scorecard: list[list[str]], result: dict[str, Any]) -> str:
    rows = [["parameter", "value", "least objective", "plan's cost", ""]]
    for row in result["means"]:
        figures = f"{row['value']:,.10g}", f"{row['least_objective']:,.0f}", f"{row['cost']:,.0f}"
        rows.append([row["parameter"], *figures, "chosen" * row["chosen"]])
    toml = "\n".join(f"{name} = {value}" for name, value in result["chosen"].items())
    tables = "\n\n".join(aligned(table, left_columns=1) for table in (scorecard, rows))
    return f"{tables}\n\n[sequential]\n{toml}\n\nRun    {result['run_id']}\nPlots  {result['page']}"
