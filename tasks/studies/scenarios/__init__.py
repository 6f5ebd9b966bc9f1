"""Turns a stored run and a scenario into the clean tables and the settings of another run."""

from .apply import apply_scenario
from .settings import scenario_settings

__all__ = ["apply_scenario", "scenario_settings"]
