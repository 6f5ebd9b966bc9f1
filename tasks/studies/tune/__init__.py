"""The sweeps of the thesis's section 5.3.1, which tune the published annealing one parameter at a time."""

from .page import write_tuning_page
from .scorecard import SCORECARD, scorecard_rows, tabulate_scorecard
from .sweep import chosen_values, means_by_value, run_trial, sweep_jobs, tabulate_sweep

__all__ = [
    "SCORECARD",
    "chosen_values",
    "means_by_value",
    "run_trial",
    "scorecard_rows",
    "sweep_jobs",
    "tabulate_scorecard",
    "tabulate_sweep",
    "write_tuning_page",
]
