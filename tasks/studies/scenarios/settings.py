"""A scenario's settings."""

import json
from typing import Any

from ....schemas.scenarios import Scenario
from ....schemas.settings import Settings
from ....sql.runner import Tables

RULES = {
    *("weights", "limits", "overlap", "whole_spools", "just_in_time", "buffer_hours", "freeze_hours", "on_schedule"),
    *("transport_hours", "safety_hours", "shifts", "overtime", "calendar_days", "timezone"),
    *("exact_strands", "max_lots", "max_early_days"),
}
SEARCH = {"goal", "solver", "seconds", "iterations", "seed", "sequential", "period"}


def scenario_settings(base: Tables, scenario: Scenario, settings: Settings) -> Settings:
    """The base run's rules with the scenario's changes, and the base run's search unless `settings` name another."""
    given = settings.model_fields_set | ({"iterations"} if "seconds" in settings.model_fields_set else set())
    stored = json.loads(base["results.runs"]["settings"].item())
    own = scenario.changed_settings()
    values = {name: stored[name] for name in RULES | SEARCH if name in stored}
    values |= settings.model_dump(include=SEARCH & given) | own
    values["weights"] = _chosen_weights(base, stored) | own.get("weights", {})
    values["limits"] = stored.get("limits", {}) | own.get("limits", {})
    values["overtime"] = [*stored.get("overtime", ()), *own.get("overtime", ())]
    merged = Settings.model_validate(values).for_a_replan()
    # An order that a scenario cannot make is an answer to the question, not a fault in the data.
    lenient = {"label": scenario.name, "strict": False, "max_set_aside_share": 1, "dask_address": None}
    return settings.model_copy(update={name: getattr(merged, name) for name in RULES | SEARCH} | lenient)


def was_replan(run: Tables) -> bool:
    """A run of the first release has no `results.goal`."""
    return run["results.goal"]["is_replan"].any() or run["results.runs"]["base_run_id"].item() is not None


def _chosen_weights(base: Tables, stored: dict[str, Any]) -> dict[str, float]:
    """Those that the user chose. The others came with the base run's goal, and so follow the scenario's."""
    usual = Settings(goal=stored.get("goal", "cost"))
    defaults = dict((usual.for_a_replan() if was_replan(base) else usual).weights)
    return {term: weight for term, weight in stored["weights"].items() if weight != defaults[term]}
