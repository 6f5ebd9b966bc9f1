"""What `wireplan adopt` prints."""

import json

import click

from ...schemas.errors import InputError, WireplanError
from ...schemas.settings import Settings
from ...tasks.measure.warnings import plan_warnings
from ..pipeline.drafts import Adopted, Reapplied
from ..pipeline.steps import write_draft
from ..runtime.messages import printable, warn
from .headlines import headlines
from .summary import changes_text, edits_to_tell


def print_adoption(result: Adopted | Reapplied, settings: Settings, as_json: bool) -> None:
    """Raises if the floor has not got the draft."""
    if isinstance(result, Reapplied):
        _show_again(result, settings, as_json)
        return
    run_id, adoption = result.run["results.runs"]["run_id"].item(), result.run["results.adoptions"].row(0, named=True)
    if as_json:
        click.echo(json.dumps({"adopted": True, "run_id": run_id, **adoption, "to_tell": result.to_tell}))
    else:
        first = f"Run {adoption['draft_run_id']} is the plan in force, as run {run_id}."
        parts = ("\n".join([first, *result.reconciled.done]), changes_text(result.run), edits_to_tell(result.to_tell))
        click.echo(printable("\n\n".join(filter(None, parts))))
    for warning in filter(None, [*plan_warnings(result.run), result.unpublished]):
        warn(warning)
    if "files" in result.reconciled.faults:
        raise WireplanError("\n".join(result.reconciled.warnings))
    for warning in result.reconciled.warnings:
        warn(warning)


def _show_again(result: Reapplied, settings: Settings, as_json: bool) -> None:
    draft = result.draft
    run_id, base_run_id = draft["results.runs"].select("run_id", "base_run_id").row(0)
    files = write_draft(draft, settings.out)
    dropped = draft["results.findings"].filter(check_name="edit_dropped")["message"]
    for warning in (*(f"{message[0].upper()}{message[1:]}." for message in dropped), *plan_warnings(draft)):
        warn(warning)
    if as_json:
        click.echo(json.dumps({"adopted": False, "draft_run_id": run_id, "base_run_id": base_run_id}))
    else:
        parts = (headlines(draft), changes_text(draft), f"Files: {', '.join(map(str, files))}")
        click.echo(printable("\n\n".join(filter(None, parts))))
    search = "its search was dropped and run again" if result.was_searched else "any search in it is dropped"
    raise InputError(
        f"Nothing is adopted: run {base_run_id} has replaced the draft's base. The draft's edits are made on that "
        f"plan, and {search}. If the result suits you: wireplan adopt {run_id}"
    )
