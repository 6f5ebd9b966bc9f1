from datetime import datetime, timedelta

import polars as pl
import pytest
from wireplan.schemas.settings import Settings
from wireplan.tasks.continuity import signs_of_a_break

NOW = datetime.now()


def files(progress):
    counts = {"orders": 1} | ({} if progress is None else {"progress": progress})
    return pl.DataFrame({"table_name": list(counts), "row_count": list(counts.values())})


def signs(days_ahead=0, order="7", progress=3, progress_before=3, **settings):
    """The plan in force has order 007, which ends in a day and is due in two."""
    ids = pl.DataFrame({"order_id": [order]})
    snapshot = pl.DataFrame({"as_of": [NOW + timedelta(days_ahead)]})
    now = {"raw.files": files(progress), "valid.orders": ids, "clean.set_aside_orders": ids.clear()}
    orders = pl.DataFrame(
        {"order_id": "007", "status": "on_time", "end": NOW + timedelta(1), "due": NOW + timedelta(2)}
    )
    before = {"raw.files": files(progress_before), "results.orders": orders}
    return signs_of_a_break(now | {"clean.snapshot": snapshot}, before, Settings(**settings))


@pytest.mark.parametrize(
    ("export", "sign"),
    [
        ({"days_ahead": 365.5}, "365 days from now"),
        ({"progress": None}, "no progress table"),
        ({"order": "8"}, "no order in common with the plan in force, not even 007"),
    ],
)
def test_an_export_that_is_not_this_plant_today(export, sign):
    [found] = signs(**export)
    assert sign in found


@pytest.mark.parametrize(
    "export",
    [
        {"days_ahead": 3},
        {"days_ahead": 365, "as_of": NOW + timedelta(365)},
        {"progress": 0},
        {"progress": None, "progress_before": 0},
        {"order": "8", "days_ahead": 3},
        {"order": "8", "progress": None, "schedule": {"max_shrink_share": 1}},
    ],
    ids=["as of Monday", "asked for", "nothing begun", "never any progress", "all were done", "turned off"],
)
def test_one_that_is(export):
    assert signs(**export) == []
