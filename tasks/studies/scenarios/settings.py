"""A scenario's settings."""

from ....schemas.scenarios import Scenario
from ....schemas.settings import Settings
from ....sql.runner import Tables

RULES = {
    "weights",
    "shifts",
    "overlap",
    "whole_spools",
    "just_in_time",
    "buffer_hours",
    "freeze_hours",
    "calendar_days",
}
SEARCH = {"solver", "seconds", "iterations", "seed", "sequential"}


def scenario_settings(base: Tables, scenario: Scenario, settings: Settings) -> Settings:
    """The base run's rules with the scenario's changes, and the base run's search unless `settings` name another."""
    given = settings.model_fields_set | ({"iterations"} if "seconds" in settings.model_fields_set else set())
    inherited = RULES | (SEARCH - given)
    stored = Settings.model_validate_json(base["results.runs"]["settings"].item()).model_dump(include=inherited)
    changed = scenario.changed_settings()
    merged = Settings.model_validate(stored | changed | {"weights": stored["weights"] | changed.get("weights", {})})
    # An order that a scenario cannot make is an answer to the question, not a fault in the data.
    own = {"label": scenario.name, "strict": False, "max_set_aside_share": 1, "dask_address": None}
    return settings.model_copy(update={name: getattr(merged, name) for name in inherited} | own)
