"""Which settings say how the plant works, and not how one run is made."""

import json

import polars as pl

from .model import PLANT_RULE, Settings

PLANT_RULES = frozenset(name for name, field in Settings.model_fields.items() if PLANT_RULE in field.metadata)
"""A scenario and a draft have their base's, and so does `run` with no settings file."""
AIMS = frozenset(
    {"goal", "weights", "limits", "just_in_time", "buffer_hours", "freeze_hours", "on_schedule", "safety_hours"}
)
"""What a plan is to be like. A scenario and a draft have these of their base too."""
SEARCH = frozenset({"solver", "seconds", "iterations", "seed", "sequential", "period"})


def stored_settings(run: pl.DataFrame) -> Settings:
    """Those that bear on the plan, from a row of `results.runs`."""
    stored = json.loads(run["settings"].item())
    inputs = {name: value for name, value in stored.get("inputs", {}).items() if name == "done_tolerance"}
    kept = {name: stored[name] for name in PLANT_RULES | AIMS | SEARCH if name in stored}
    return Settings.model_validate(kept | {"inputs": inputs})
