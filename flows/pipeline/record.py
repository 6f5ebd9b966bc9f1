"""Makes a run's row of results.runs."""

import hashlib
import json
import secrets
from importlib.metadata import version
from typing import Any

import polars as pl

from ...schemas.inputs import empty
from ...schemas.results.runs import Kind, Runs
from ...schemas.settings import Settings
from ...sql.runner import Tables
from ...tasks.extract import snapshot_hash
from ..runtime.clock import current_clock, utc_now

_KEPT_FROM_EARLIER_ROW = ("snapshot", "status", "iterations", "search_seconds")
_NO_BEARING_ON_THE_PLAN = {"db", "out", "label", "untracked", "dask_address", "schedule", "notify", "tune"}


def describe_run(tables: Tables, settings: Settings, kind: Kind, **columns: Any) -> Tables:
    """A row with a new run id. `columns` fill what the tables, the settings and the clock cannot tell."""
    clock, now = current_clock(), utc_now()
    row = {
        **_first_row(tables, "results.runs", _KEPT_FROM_EARLIER_ROW),
        **_first_row(tables, "clean.snapshot", ("as_of",)),
        "run_id": f"{clock.started_utc:%Y%m%d-%H%M%S}-{secrets.token_hex(3)}",
        "kind": kind,
        "label": settings.label,
        "snapshot_hash": snapshot_hash(tables) if "raw.files" in tables else None,
        "settings": settings.model_dump_json(),
        "settings_hash": settings_hash(settings),
        "solver": settings.solver,
        "seed": settings.seed,
        "version": version("wireplan"),
        "total_seconds": (now - clock.started_utc).total_seconds(),
        "step_seconds": json.dumps(clock.step_seconds),
        "started_utc": clock.started_utc,
        "finished_utc": now,
        **columns,
    }
    return {"results.runs": pl.DataFrame([row], schema=empty(Runs).schema)}


def settings_hash(settings: Settings) -> str:
    # Checked again, so that the default 30 and a file's 30.0 are one setting.
    values = Settings.model_validate(settings.model_dump()).model_dump(mode="json", exclude=_NO_BEARING_ON_THE_PLAN)
    return hashlib.sha256(json.dumps(values, sort_keys=True).encode()).hexdigest()


def _first_row(tables: Tables, name: str, columns: tuple[str, ...]) -> dict[str, Any]:
    frame = tables.get(name)
    return {} if frame is None or frame.is_empty() else frame.select(columns).row(0, named=True)
