"""A scenario beside the plan that it was made from."""

import pandera.polars as pa


class Comparison(pa.DataFrameModel):
    """One row for each figure of a scenario run, beside its base run's and what searching again would make of that."""

    kpi: str = pa.Field(unique=True, description="A measure, as in `clean.measures`, or a column of `kpi.summary`.")
    value: float = pa.Field(description="The scenario's figure.")
    base_value: float = pa.Field(nullable=True, description="That of its base run. Blank if that did not measure it.")
    no_change_value: float = pa.Field(
        nullable=True, description="That of the run `No change`. Blank, as are the next two, if there was none."
    )
    least_by_seed: float = pa.Field(
        nullable=True, description="The least that `No change` had with three seeds, less the range of the three."
    )
    most_by_seed: float = pa.Field(nullable=True, description="The most that it had, plus that range.")
    is_within_noise: bool = pa.Field(description="Whether `value` lies between those two.")


MODELS = {"kpi.comparison": Comparison}
