"""What `wireplan tune` found."""

import pandera.polars as pa

from ..keys import keyed_by


class _OfTrial(pa.DataFrameModel):
    parameter: str = pa.Field(description="The setting of [sequential] that the sweep varies.")
    value: float = pa.Field(description="Its value in this trial.")
    seed: int = pa.Field(description="The seed of all random choices.")


class TuningTrials(_OfTrial):
    """One row for each annealing of a tuning run: one value of one parameter, with one seed."""

    Config = keyed_by("parameter", "value", "seed")

    temperature: float = pa.Field(description="T: the annealing's first temperature.")
    cooling_ratio: float = pa.Field(description="Alpha: what each cooling multiplies the temperature by.")
    cooling_interval: int = pa.Field(description="IT: iterations between coolings.")
    iterations: int = pa.Field(description="IS: iterations in all.")
    least_objective: float = pa.Field(description="The least objective in the trial's trace.")
    cost: float = pa.Field(description="The cost of the sequential plan that follows from the annealing.")
    annealing_seconds: float = pa.Field(description="The processor time of stage 1.")
    chosen: bool = pa.Field(description="Whether the value has its sweep's lowest mean of least_objective.")


class TuningTrace(_OfTrial):
    """One row for each moment at which a trial's annealing was recorded, at even intervals."""

    Config = keyed_by("parameter", "value", "seed", "iteration")

    iteration: int = pa.Field(description="The iterations done.")
    objective: float = pa.Field(description="The published method's objective (eq. 5.8) of the current solution.")


class TuningScorecard(pa.DataFrameModel):
    """One row for each measure of the scorecard: what tuning does to the sequential plan, as means over the seeds."""

    term: str = pa.Field(unique=True, description="The measure, as in `clean.measures`.")
    to_beat_amount: float = pa.Field(description="How much of it the plan to beat has. `results.goal` names that plan.")
    untuned_amount: float = pa.Field(description="How much the plan has with [sequential] as it was given.")
    amount: float = pa.Field(description="How much it has with the chosen values.")


MODELS = {
    "results.tuning_trials": TuningTrials,
    "results.tuning_trace": TuningTrace,
    "results.tuning_scorecard": TuningScorecard,
}
