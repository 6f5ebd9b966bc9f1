"""Each check fires on its fault, and on nothing else."""

from datetime import datetime, timedelta

import polars as pl
import pytest
from support.snapshots import CLEAN, contents, edited, found, read, settings_with, write
from wireplan.schemas.errors import InputError
from wireplan.schemas.inputs import MODELS, VALIDATED
from wireplan.schemas.inputs.machine_time import NO_END
from wireplan.schemas.results.findings import Findings
from wireplan.schemas.settings import Settings
from wireplan.tasks.validate import enforce, report

# The table, a text in it and what replaces that; then the one finding's severity, check, line and column.
FAULTS = [
    ("orders", "0.25", "{thin}", "set_aside", "not_a_number", 2, "diameter_mm"),
    ("orders", "0.25", "0.25-", "set_aside", "out_of_range", 2, "diameter_mm"),
    ("orders", ",5,", ",1.7,", "set_aside", "not_a_whole_number", 2, "spool_count"),
    ("orders", ",5,", ",2001,", "set_aside", "out_of_range", 2, "spool_count"),
    ("orders", "2026-11-25", "31.11.2026", "set_aside", "not_a_time", 2, "due"),
    ("orders", "2026-11-25", "00000000", "set_aside", "blank_cell", 2, "due"),
    ("orders", "2026-11-25", "2062-11-25", "set_aside", "past_horizon", 2, "due"),
    ("orders", "2026-11-25", "2026-11-25T10:00Z", "error", "no_timezone", 2, "due"),
    ("orders", "false", "maybe", "set_aside", "not_a_flag", 2, "tinned"),
    ("orders", "both", "twist", "set_aside", "not_a_choice", 2, "route"),
    ("orders", "Işıklı,2", "Işıklı,4", "set_aside", "more_lots_than_spools", 4, "wip_lots"),
    ("orders", "0.25", "0,25", "set_aside", "long_row", 2, None),
    ("orders", "0073", "71,,,0.2,,1,9,20261201,,,,,\n0073", "set_aside", "duplicate_key", 4, "order_id"),
    ("orders", "0073", "4.52E+09,,,0.2,,1,9,20261201,,,,,\n0073", "set_aside", "rounded_id", 4, "order_id"),
    ("orders", "spool_kg", "weight", "error", "missing_column", None, "spool_kg"),
    ("orders", "0.25", "25", "warning", "unusual_value", 2, "diameter_mm"),
    ("orders", "2026-11-10 08", "2026-12-10 08", "warning", "released_after_due", 3, "release"),
    ("orders", "Kablo,,", "Kablo,,2", "warning", "stock_of_undrawn_order", 2, "route"),
    ("orders", "Işıklı", "Depot", "warning", "unknown_location", 4, "wip_location"),
    ("routings", "B1,11.6", "B1,0", "set_aside", "out_of_range", 6, "hours"),
    ("routings", "B1,11.6", "B9,11.6", "warning", "unknown_machine", 6, "machine_id"),
    ("routings", "0072,B1", "0099,B1", "warning", "unknown_order", 6, "order_id"),
    ("routings", "0072,B1", ",B1", "error", "blank_cell", 6, "order_id"),
    ("routings", "B2,25,", "B1,25,", "set_aside", "duplicate_key", 4, "order_id"),
    ("routings", "B2,25,", "B1,22.515,", "warning", "repeated_row", 4, None),
    ("routings", "B2,25,", "B2,25000,", "warning", "unusual_run_time", 4, "hours"),
    ("routings", "B2,25,", "B2,0.02,", "warning", "unusual_run_time", 4, "hours"),
    ("routings", "M1,3,", "M1,3000,", "warning", "unusual_run_time", 5, "hours"),
    ("spool_types", "400,15", '400,"15,5"', "warning", "mixed_decimal_marks", None, None),
    ("routings", "B2,4,\n", "B2,4", "warning", "short_row", 7, None),
    ("machines", "B2,2", "B2,3", "error", "out_of_range", 4, "stage"),
    ("machines", "Çay,1", "Çay,", "error", "buncher_without_rollers", 4, "rollers"),
    ("machines", "Çay,1", "Çay,two", "error", "not_a_number", 4, "rollers"),
    ("machines", "Çay", "#N/A", "error", "not_an_id", 4, "location"),
    ("machines", "Çay", "ISIKLI", "warning", "similar_location", 4, "location"),
    ("machines", "B2", "B1,2,Çay,1,,\nB2", "error", "duplicate_key", 4, "machine_id"),
    ("spool_types", "250,1500", "2500,1500", "error", "weights_reversed", 3, "max_kg"),
    ("machine_spools", "B2,400", "B2,500", "error", "unknown_spool_type", 6, "spool_type"),
    ("machine_rates", "0.1", "0.6", "error", "diameters_reversed", 2, "max_diameter_mm"),
    ("machine_rates", ",1,50", ",51,50", "error", "wires_reversed", 2, "max_wires"),
    ("downtime", "11-16", "11-12", "error", "times_reversed", 2, "end"),
    ("downtime", "16 00", "14 06", "warning", "empty_stop", 2, "end"),
    ("downtime", CLEAN["downtime"], "", "warning", "unreadable_file", None, None),
    ("downtime", "B1", "b1", "error", "unknown_machine", 2, "machine_id"),
    ("snapshot", ":00\n", ":00\n2026-11-02\n", "error", "not_one_row", None, "as_of"),
    ("snapshot", "2026-11-09 06:00:00", "99991231", "error", "out_of_range", None, "as_of"),
    ("current_plan", "machine_id", "where", "warning", "missing_column", None, "machine_id"),
]


def test_clean_data_has_no_finding_and_fits_the_models(tmp_path):
    tables = read(write(tmp_path))
    assert found(tables) == []
    for name, frame in tables.items():
        (MODELS | {"results.findings": Findings})[name.replace("valid.", "clean.")].validate(frame)
    assert contents(tables)["clean.machines"][1] == (
        *("B1", 2, "Işıklı", 2, 0, datetime(2026, 11, 9, 6), None, 0, 0, None, "normal"),
        *[None] * 6,
    )


@pytest.mark.parametrize(("table", "old", "new", "severity", "check", "line", "column"), FAULTS)
def test_a_fault_gives_its_one_finding(table, old, new, severity, check, line, column, tmp_path):
    tables = read(write(tmp_path, **edited(table, old, new)))
    assert found(tables) == [(severity, check, table, line, column)]
    assert tables["clean.set_aside_orders"].height == (severity == "set_aside")


def test_all_findings_come_at_once_each_with_its_place_value_and_remedy(tmp_path):
    orders = CLEAN["orders"].replace("0.25", "thin").replace("0.3", "-1").replace("0073", "")
    tables = read(write(tmp_path, orders=orders, machines=None, **edited("spool_types", "450.5", "")))
    findings = tables["results.findings"].filter(pl.col("severity") != "warning")
    assert findings.select("file", "line", "column_name", "value", "order_id").rows() == [
        (None, None, None, None, None),
        ("spool_types.csv", 2, "max_kg", None, None),
        ("orders.csv", 2, "diameter_mm", "thin", "0071"),
        ("orders.csv", 3, "diameter_mm", "-1", "0072"),
        ("orders.csv", 4, "order_id", None, "(line 4)"),
    ]
    assert all(findings["remedy"])
    with pytest.raises(InputError, match=r"^The snapshot has 2 errors: the table machines is missing"):
        enforce(tables, settings_with())


def test_a_set_aside_order_leaves_every_table_but_does_not_vanish(tmp_path):
    tables = read(write(tmp_path, **edited("routings", "0071,M1,2.5", "71.0,M1,soon")))
    reason = "routings line 2: hours 'soon' is not a number of hours"
    assert tables["clean.set_aside_orders"]["order_id", "line", "reason"].rows() == [("0071", 2, reason)]
    for table in ("orders", "routings", "current_plan"):
        assert set(tables[VALIDATED[table]]["order_id"]) <= {"0072", "0073"}
    enforce(tables, settings_with(max_set_aside_share=1 / 3))
    with pytest.raises(InputError, match=r"^1 of 3 orders \(33.3%\) would be set aside"):
        enforce(tables, settings_with())


def test_past_the_cap_on_findings_every_faulty_order_is_still_set_aside(tmp_path, monkeypatch):
    monkeypatch.setattr(report, "MAX_LISTED", 1)
    routings = "order_id,machine_id,hours\n71,M1,x\n71,B1,x\n71,B2,x\n72,M1,x\n"
    tables = read(write(tmp_path, routings=routings))
    assert tables["clean.set_aside_orders"]["order_id"].to_list() == ["0071", "0072"]
    assert "2 more rows have this finding" in tables["results.findings"]["message"]


def test_9999_is_no_due_date_and_a_stop_without_end(tmp_path):
    changes = edited("orders", "2026-11-25", "31.12.9999") | edited("downtime", "2026-11-16 00:00:00", "99991231")
    tables = read(write(tmp_path, **changes))
    assert (found(tables), tables["valid.orders"]["due"][0], tables["clean.downtime"]["end"][0]) == ([], None, NO_END)


def test_a_stale_as_of_stops_strict_unless_the_snapshot_is_replayed_on_purpose(tmp_path):
    then = datetime.now().replace(microsecond=0) - timedelta(days=8)
    empty = {table: text.splitlines()[0] for table, text in CLEAN.items()}
    write(tmp_path, **empty | {"snapshot": f"as_of\n{then}\n"})
    tables = read(tmp_path, Settings())
    assert found(tables) == [("warning", "stale_as_of", "snapshot", 2, "as_of")]
    enforce(tables, Settings())
    with pytest.raises(InputError, match="stale_after_days = 0"):
        enforce(tables, Settings(strict=True))
    assert found(read(tmp_path, Settings(as_of=then))) == []


def test_the_as_of_setting_stands_in_for_the_table(tmp_path):
    settings = Settings(as_of="2026-11-09T05:00:00Z", timezone="Europe/Istanbul")
    tables = read(write(tmp_path, snapshot=""), settings)
    assert (found(tables), tables["clean.snapshot"]["as_of"].item()) == ([], datetime(2026, 11, 9, 8))


def test_rates_stand_in_for_routings_and_drawing_needs_no_spools(tmp_path):
    orders = "order_id,route,diameter_mm,spool_count,spool_kg,due\n1,draw,0.2,1,50,20261112\n"
    absent = dict.fromkeys(["routings", "spool_types", "machine_spools", "downtime", "current_plan"])
    assert found(read(write(tmp_path, orders=orders, **absent))) == []


def test_a_table_that_shrank_by_half_gets_a_warning(tmp_path):
    previous = pl.DataFrame({"table_name": ["orders", "routings", "downtime"], "row_count": [6, 11, 2]})
    assert found(read(write(tmp_path), previous_files=previous)) == [("warning", "table_shrank", "orders", None, None)]
