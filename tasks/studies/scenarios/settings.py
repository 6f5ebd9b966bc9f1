"""A scenario's settings."""

from collections.abc import Sequence

from ....schemas.ids import id_key
from ....schemas.scenarios import Scenario
from ....schemas.settings import Settings
from ....schemas.settings.rules import AIMS, PLANT_RULES, SEARCH, stored_settings
from ....sql.runner import Row, Tables
from ...in_force.edits import without_overtime
from ...in_force.from_run import was_replan

INHERITED = set(PLANT_RULES | AIMS | SEARCH)


def scenario_settings(base: Tables, scenario: Scenario, settings: Settings) -> Settings:
    """The base run's rules with the scenario's changes, and the base run's search unless `settings` name another."""
    given = settings.model_fields_set | ({"iterations"} if "seconds" in settings.model_fields_set else set())
    stored, own = without_overtime(stored_settings(base["results.runs"]), base), scenario.changed_settings()
    values = stored.model_dump(include=INHERITED) | settings.model_dump(include=given & {"goal", *SEARCH}) | own
    values["weights"] = _chosen_weights(base, stored) | own.get("weights", {})
    values["limits"] = dict(stored.limits) | own.get("limits", {})
    values["crews"] = (*stored.crews, *scenario.crews)
    values["shifts"] = [*values["shifts"], *_shifts_of_new_machines(values["shifts"], scenario)]
    merged = Settings.model_validate(values).for_a_replan()
    # An order that a scenario cannot make is an answer to the question, not a fault in the data.
    lenient = {"label": scenario.name, "strict": False, "max_set_aside_share": 1, "dask_address": None}
    inputs = settings.inputs.model_copy(update={"done_tolerance": stored.inputs.done_tolerance})
    return settings.model_copy(
        update={name: getattr(merged, name) for name in INHERITED} | lenient | {"inputs": inputs}
    )


def _shifts_of_new_machines(shifts: Sequence[Row], scenario: Scenario) -> list[Row]:
    """Those that their models have of their own, unless the scenario gives them others."""
    named = {id_key(shift["machine"]) for shift in shifts if shift.get("machine")}
    return [
        shift | {"machine": new.machine_id}
        for new in scenario.new_machines
        for shift in shifts
        if id_key(shift.get("machine") or "") == id_key(new.like) and id_key(new.machine_id) not in named
    ]


def _chosen_weights(base: Tables, stored: Settings) -> dict[str, float]:
    """Those that the user chose. The others came with the base run's goal, and so follow the scenario's."""
    usual = Settings(goal=stored.goal)
    defaults = dict((usual.for_a_replan() if was_replan(base) else usual).weights)
    return {term: weight for term, weight in stored.weights if weight != defaults[term]}
