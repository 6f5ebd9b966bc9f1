"""Pandera itself refuses a repeated key, and only that."""

from datetime import datetime

import polars as pl
import pytest
from pandera.errors import SchemaError
from wireplan.schemas.inputs import INPUTS, empty
from wireplan.schemas.inputs.plant import MachineSpools
from wireplan.schemas.results.bounds import Bounds
from wireplan.schemas.results.periods import PeriodAllocation
from wireplan.schemas.results.tuning import TuningTrace

AS_OF = datetime(2026, 11, 9)


@pytest.mark.parametrize(
    ("model", "rows", "repeat"),
    [
        (MachineSpools, [("M1", "S", 2), ("M1", "T", 3), ("M2", "S", 4)], ("M1", "S", 5)),
        (Bounds, [("alone", 1.0), ("exact", 1.0)], ("alone", 2.0)),
        (TuningTrace, [("iterations", 1.0, 0, n, 5.0) for n in (0, 1)], ("iterations", 1.0, 0, 1, 6.0)),
        (PeriodAllocation, [("A", 2, 1, "B1", n, AS_OF, 1.0) for n in (1, 2)], ("A", 2, 1, "B2", 2, AS_OF, 2.0)),
    ],
)
def test_a_repeated_key_breaks_the_model(model, rows, repeat):
    model.validate(pl.DataFrame(rows, empty(model).schema, orient="row"))
    with pytest.raises(SchemaError, match="not unique"):
        model.validate(pl.DataFrame([*rows, repeat], empty(model).schema, orient="row"))


def test_the_snapshots_keys_are_read_from_its_models():
    assert {name: table.key for name, table in INPUTS.items() if table.key} == {
        "orders": ["order_id"],
        "machines": ["machine_id"],
        "spool_types": ["spool_type"],
        "machine_spools": ["machine_id", "spool_type"],
        "routings": ["order_id", "machine_id"],
        "current_plan": ["order_id", "stage", "lot"],
    }
