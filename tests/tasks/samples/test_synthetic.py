import math

import polars as pl
import pytest
from support.tiny import prepare
from wireplan.schemas.settings.loading import load_settings
from wireplan.tasks.audit import audit
from wireplan.tasks.samples.synthetic import DEMO, SETTINGS_FILE, PlantOptions, invent_snapshot, write_snapshot

ALL_RULES = {"changeovers": True, "changeover_rules": True, "downtime": True, "releases": True, "priorities": True}


def small(**options):
    return invent_snapshot(PlantOptions(scale=0.1, **options))


def test_sizes_are_the_thesiss_and_grow_without_more_routings_an_order():
    usual, larger = (invent_snapshot(PlantOptions(scale=scale)) for scale in (1, 1.5))
    routes = usual["orders"]["route"]
    assert ((routes != "bunch").sum(), (routes != "draw").sum(), len(routes)) == (673, 747, 809)
    assert usual["machines"]["stage"].value_counts().sort("stage")["count"].to_list() == [21, 153]
    assert (larger["orders"].height, larger["machines"].height) == (1213, 262)
    assert larger["routings"].height / usual["routings"].height == pytest.approx(1.5, rel=0.15)


@pytest.mark.parametrize(
    "options",
    [{"scale": 0.001}, {"scale": 0.1, **ALL_RULES}, dict(DEMO) | {"scale": 0.1}, {"scale": 0.1, "rates": True}],
)
def test_the_snapshot_is_faultless_and_its_plan_valid(options, tmp_path):
    write_snapshot(tmp_path, PlantOptions(**options))
    tables = prepare(tmp_path, settings := load_settings(tmp_path / SETTINGS_FILE))
    assert tables["results.findings"]["message"].to_list() == []
    assert audit(tables, tables["clean.current_plan"], settings).breaches == ()
    assert tables["derived.routings"]["from_rates"].unique().to_list() == [options.get("rates", False)]


def test_the_demos_sundays_are_the_same_as_shifts_and_as_downtime():
    as_shifts, as_stops = (
        invent_snapshot(DEMO.model_copy(update={"scale": 0.1, "shifts": on})) for on in (True, False)
    )
    assert as_shifts["downtime"].height < as_stops["downtime"].height
    assert as_shifts["current_plan"].equals(as_stops["current_plan"])


def test_the_seed_decides_all():
    first, again, other = small(seed=1), small(seed=1), small(seed=2)
    assert all(first[table].equals(again[table]) for table in first)
    assert not first["orders"].equals(other["orders"])


def test_options_leave_the_plant_as_it_was():
    plain, changed = small(), small(due_factor=0.5, **ALL_RULES)
    assert plain["routings"].equals(changed["routings"])
    assert changed["orders"]["due"].mean() < plain["orders"]["due"].mean()
    assert changed["orders"]["release"].count() > 0
    assert changed["orders"]["priority"].max() > 1


def test_run_times_follow_from_mass_and_speed():
    snapshot = small()
    kg_per_metre = pl.col("wire_count") * math.pi / 4 * pl.col("diameter_mm") ** 2 * 8.89 / 1000
    metres = pl.col("spool_count") * pl.col("spool_kg") / kg_per_metre
    bunching = snapshot["routings"].filter(pl.col("components").is_null()).join(snapshot["orders"], on="order_id")
    speeds = bunching.select("machine_id", speed=metres / pl.col("hours") / 60)
    rates = speeds.join(small(rates=True)["machine_rates"], on="machine_id")
    misses = rates.group_by("machine_id", "speed").agg(
        miss=(pl.col("speed") / pl.col("metres_per_minute") - 1).abs().min()
    )
    assert misses["miss"].max() < 0.01
