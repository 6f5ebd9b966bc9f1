"""A time of day, a unit or a second key in a cell of its own is read, or else warned of."""

import csv
import io
import sqlite3
import tomllib
from contextlib import closing
from datetime import datetime, time, timedelta

import polars as pl
import pytest
from pydantic import ValidationError
from support import forms
from support.snapshots import CLEAN, found, read, settings_with, write
from wireplan.schemas.inputs import VALIDATED
from wireplan.tasks.extract import extract_frames
from wireplan.tasks.in_force.plan_file import read_plan
from wireplan.tasks.validate import validate

ORDER, AN_ORDER = "order_id,diameter_mm,spool_count,spool_kg", "0071,0.25,5,150"
NOON, MORNING, NIGHT = datetime(2026, 11, 9, 12), datetime(2026, 11, 9, 6), datetime(2026, 11, 10)


def only(tmp_path, table, text, inputs=None):
    """The snapshot with one table replaced, and the findings on that table."""
    tables = read(write(tmp_path, **{table: text}), settings_with(inputs))
    return tables[VALIDATED[table]], tables["results.findings"].filter(table_name=table)


def mapping(table, **columns):
    return {"tables": {table: {"columns": columns}}}


def setting_in(remedy):
    """The `[inputs]` that a user gets by pasting a remedy's setting."""
    line = remedy[remedy.index("inputs.") : max(remedy.rfind("]"), remedy.rfind("}")) + 1]
    return tomllib.loads(line)["inputs"]


def as_sheet(text):
    return forms.xlsx({"Sheet1": [[cell or None for cell in row] for row in csv.reader(io.StringIO(text))]})


@pytest.mark.parametrize(
    ("header", "cells", "due"),
    [
        ("GLTRP,GLUZP", "20261109,120000", NOON),
        ("GLTRP,GLUZP", "20261109,60000", MORNING),
        ("GLTRP,GLUZP", "20261109,000000", NIGHT),
        ("GLTRP,GLUZP", "20261109,240000", NIGHT),
        ("GLTRP,GLUZP", "99991231,235959", None),
        ("GLUZP,customer,due", "12:00:00,Acme,09.11.2026", NOON),
        ("due,due_time", "2026-11-09,12:00", NOON),
        ("due,due_time", "2026-11-09,", NIGHT),
        ("due,due_time", "2026-11-09,NULL", NIGHT),
        ("Due Date,Due Time", "9 Nov 2026,6:00 AM", MORNING),
        ("due,Time", "2026-11-09 00:00:00,1200", NOON),
        ("due,Saat", "46335,12.00", NOON),
        ("due,Uhrzeit", "2026-11-09,0.25", MORNING),
        ("due,due hour", "2026-11-09,6", MORNING),
        ("due,time of day", "2026-11-09,1899-12-30 12:00:00", NOON),
        ("due,", "2026-11-09,12:00", NOON),
        ("due,due_time", "2026-11-09,12h00", NOON),
        ("due,Uhrzeit", "2026-11-09,12:00 Uhr", NOON),
        ("GLTRP,GLUZP", "20261109,PT12H00M00S", NOON),
        ("due,due_time", "2026-11-09,0 days 12:00:00", NOON),
        ("due (dd.mm.yyyy),due time (hh:mm)", "09.11.2026,12:00", NOON),
        ("due,due_time,am/pm", "2026-11-09,6:00,PM", datetime(2026, 11, 9, 18)),
        ("due,half", "2026-11-09 06:00,p.m.", datetime(2026, 11, 9, 18)),
        ("due,due_time", "2026-11-09 12:00,12:00:00", NOON),
        ("due_time", "2026-11-09 12:00", NOON),
        ("due,created_time", "2026-11-09,12:00", NIGHT),
        ("due,lead time", "2026-11-09,12:00", NIGHT),
        ("due,created on,time", "2026-11-09,2026-10-01,12:00", NIGHT),
        ("GLTRP,GSUZP,GSTRP", "20261109,120000,20261101", NIGHT),
    ],
)
def test_a_time_of_day_is_read_with_its_own_date(header, cells, due, tmp_path):
    orders, findings = only(tmp_path, "orders", f"{ORDER},{header}\n{AN_ORDER},{cells}\n")
    assert (orders["due"].to_list(), findings.rows()) == ([due], [])


@pytest.mark.parametrize("form", [str, as_sheet])
@pytest.mark.parametrize("table", ["downtime", "current_plan", "progress"])
@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("start,start_time,end,end_time", "2026-11-08,06:00,2026-11-08,14:30"),
        ("Start time,End time,Start date,End date", "0600,1430,08.11.2026,08.11.2026"),
        ("start,time,end,time", "20261108,060000,20261108,143000"),
        ("date,start time,end time", "2026-11-08,06:00,14:30"),
        ("start,start,end,end\n{blanks},date,time,date,time", "2026-11-08,06:00,2026-11-08,14:30"),
        ("start,,end,\n{blanks},date,time,date,time", "2026-11-08,06:00,2026-11-08,14:30"),
    ],
)
def test_each_table_of_spans_may_split_its_times(table, header, cells, form, tmp_path):
    text = f"order_id,machine_id,{header.format(blanks=',')}\n0071,M1,{cells}\n"
    rows, findings = only(tmp_path, table, form(text))
    assert (rows["start", "end"].rows(), findings.rows()) == (
        [(datetime(2026, 11, 8, 6), datetime(2026, 11, 8, 14, 30))],
        [],
    )


@pytest.mark.parametrize(
    ("table", "text", "column", "value"),
    [
        ("snapshot", "as_of,time\n2026-11-09,06:00\n", "as_of", MORNING),
        (
            "machines",
            "machine_id,stage,location,available_from,available time\nM1,1,N,20261109,12:00\n",
            "available_from",
            NOON,
        ),
        ("orders", f"{ORDER},due,release,GSUZP\n{AN_ORDER},20261120,20261109,120000\n", "release", NOON),
        ("orders", f"{ORDER},due,release,GSUZP\n{AN_ORDER},20261120,00000000,000000\n", "release", None),
        ("progress", "AUFNR,ARBPL,ISDD,ISDZ,IEDD,IEDZ\n71,M1,20261108,060000,00000000,000000\n", "end", None),
        ("progress", "order,machine,date,start,end\n71,M1,20261108,06:00,\n", "end", None),
    ],
)
def test_any_other_date_may_have_its_time_apart(table, text, column, value, tmp_path):
    rows, findings = only(tmp_path, table, text)
    assert (rows[column].to_list(), findings.rows()) == ([value], [])


def test_typed_dates_and_times_are_joined():
    frames = {table: forms.typed_frame(table) for table in CLEAN}
    frames["downtime"] = pl.DataFrame(
        {"machine_id": "B1", "start": MORNING.date(), "start_time": time(6), "end": datetime(2026, 11, 9)}
        | {"end_time": timedelta(hours=12)}
    )
    tables = validate(extract_frames(frames, settings_with()), settings_with())
    assert (tables["clean.downtime"]["start", "end"].rows(), found(tables)) == ([(MORNING, NOON)], [])


@pytest.mark.parametrize(
    ("header", "cells", "check"),
    [
        ("due,due_time", "2026-11-09,25:00", "not_a_time"),
        ("due,due_time", "2026-11-09,noon", "ignored_qualifier"),
        ("due,due_time", "2026-11-09 08:00,12:00", "ignored_qualifier"),
        ("due,release,release_time", "2026-11-09,,12:00", "ignored_qualifier"),
        ("due,ZZFIELD", "2026-11-09,120000", "ignored_qualifier"),
        ("due,due_hour,due_minute", "2026-11-09,12,30", "ignored_qualifier"),
        ("due,timezone", "2026-11-09 12:00,UTC", "ignored_qualifier"),
        ("due,priority rank", "2026-11-09,1", "similar_header"),
        ("due,due_hr", "2026-11-09,12", "ignored_qualifier"),
        ("due,due shift", "2026-11-09,1", "ignored_qualifier"),
        ("due,half", "2026-11-09,AM", "ignored_qualifier"),
        ("due,uom", "2026-11-09,ton", "ignored_qualifier"),
        ("due,APRIO", "2026-11-09,1", "similar_header"),
    ],
)
def test_a_cell_that_cannot_be_followed_is_not_passed_over(header, cells, check, tmp_path):
    _, findings = only(tmp_path, "orders", f"{ORDER},{header}\n{AN_ORDER},{cells}\n")
    assert findings["check_name"].to_list() == [check]


@pytest.mark.parametrize(
    ("table", "text", "words"),
    [
        ("snapshot", "as_of,export_time\n2026-11-09,06:00", '["as_of", "export_time"]'),
        ("orders", f"{ORDER},due,status\n{AN_ORDER},20261120,released", None),
        ("machines", "machine,stage,location,status\nM1,1,N,retired", "available_from"),
        ("machines", "machine,stage,location,status,available_from\nM1,1,N,down,20261120", None),
        ("routings", "order,machine,hours,active\n71,M1,2,no", "leave them out"),
        ("routings", "order,machine,hours,basis\n71,M1,2,per spool", "whole order"),
        ("downtime", "machine,start,end,repeat\nM1,20261110,20261111,weekly", "a row for each time"),
        ("changeovers", "attribute,hours,both ways\ntinned,2,yes", "the way back"),
        ("changeovers", "attribute,cost\ntinned,$5\ntinned,5 €", "as a number"),
        ("progress", "order,machine,start,end,status\n71,M1,20261107,20261108,finished", None),
        ("routings", "order,machine,hours\n71,M1,270\nAll times in minutes,,", 'hours = "minutes"'),
    ],
)
def test_a_mark_that_contradicts_its_row_is_named_with_its_remedy(table, text, words, tmp_path):
    remedies = " ".join(only(tmp_path, table, text)[1]["remedy"])
    assert words in remedies if words else not remedies


@pytest.mark.parametrize("form", [str, as_sheet])
@pytest.mark.parametrize(
    "text",
    [
        "order_id,machine_id,hours,unit\n71,M1,270,MIN\n71,B1,3,H",
        "order_id,UoM,machine_id,hours\n71,s,M1,16200\n71,TAG,B1,0.125",
        "order_id,machine_id,hours,components,Time unit\n71,M1,270,1,dk\n71,B1,3,,saat",
        "order_id,machine_id,hours,ZEINH\n71,M1,270,MIN\n71,B1,3,STD",
        "order_id,machine_id,setup,unit,hours,unit\n71,M1,9,S,270,MIN\n71,B1,9,S,3,H",
        "order_id,machine_id,hours,setup_time,setup_unit\n71,M1,4.5,9,MIN\n71,B1,3,9,MIN",
        "order_id,machine_id,hours,quantity,unit\n71,M1,4.5,9,KG\n71,B1,3,9,PC",
        "order_id,machine_id,hours\n,,[min]\n71,M1,270\n71,B1,180",
        "order_id,machine_id,hours,components\nid,id,minutes,1-9\n71,M1,270,1\n71,B1,180,",
        "order_id,machine_id,hours\n-,-,(min)\n71,M1,270\norder_id,machine_id,hours\n-,-,(min)\n71,B1,180",
        "order_id,machine_id,hours\n71,M1,270\n71,B1,180\n,,min",
        "order_id,machine_id,hours\n,,h\n71,M1,4.5\n71,B1,3",
        "Routings,,\n,,min\norder_id,machine_id,hours\n71,M1,270\n71,B1,180",
        "order,machine,duration\nid,id,sec\n71,M1,16200\n71,B1,10800",
        "AUFNR,ARBPL,hours\nOrder,Machine,Hours\n71,M1,4.5\n71,B1,3",
        "order_id,machine_id,hours (min)\n71,M1,270\n71,B1,180",
        "order_id,machine_id,Run time in minutes\n71,M1,270\n71,B1,3 h",
        "order_id,machine_id,minutes\n71,M1,270\n71,B1,180",
        "order_id,machine_id,hours,minutes\n71,M1,4.5,270\n71,B1,3,180",
        "order_id,machine_id,hours [h:mm]\n71,M1,4:30\n71,B1,3:00",
        "order_id,machine_id,hours\n71,M1,270min\n71,B1,3 Std.",
    ],
)
def test_a_unit_is_read_wherever_it_stands(text, form, tmp_path):
    routings, findings = only(tmp_path, "routings", form(text))
    assert (routings["hours"].to_list(), findings.rows()) == ([4.5, 3], [])


@pytest.mark.parametrize(
    ("table", "text", "values"),
    [
        (
            "orders",
            "order,diameter (µm),spool_count,spool_lb,due\n71,250,5,100,20261120",
            {"diameter_mm": 0.25, "spool_kg": 45.359237},
        ),
        ("orders", f"{ORDER},GEWEI,due\n71,0.25,5,0.15,TO,20261120", {"spool_kg": 150}),
        ("orders", f"{ORDER},due,MEINS\n{AN_ORDER},20261120,M", {"diameter_mm": 0.25}),
        ("orders", f"{ORDER},finish,due\n{AN_ORDER},T,20261120", {"spool_kg": 150}),
        ("orders", f"GAMNG,{ORDER},due,GMEIN\n0.75,{AN_ORDER},20261120,TO", {"spool_kg": 150}),
        ("orders", f"{ORDER},due\n,in,pcs,g,\n71,0.01,5,500,20261120", {"diameter_mm": 0.254, "spool_kg": 0.5}),
        ("spool_types", "spool_type,min_kg,max_kg,unit\n400,0.015,0.45,t", {"min_kg": 15, "max_kg": 450}),
        ("spool_types", "spool,min,max\ntype,kg,t\n400,15,0.45", {"min_kg": 15, "max_kg": 450}),
        ("machines", "machine,stage,location,changeover_min\nM1,1,N,45", {"changeover_hours": 0.75}),
        (
            "machines",
            ",,,portable,\nmachine,stage,location,rollers,rollers\nB1,2,N,1,3",
            {"portable_rollers": 1, "rollers": 3},
        ),
        (
            "machine_rates",
            "machine,min_diameter_mm,max_diameter_mm,speed [m/s]\nM1,0.1,0.5,20",
            {"metres_per_minute": 1200},
        ),
        (
            "machine_rates",
            ",min,max,\nmachine,diameter_mm,diameter_mm,speed_fpm\nM1,0.1,0.5,1000",
            {"metres_per_minute": 304.8},
        ),
        ("progress", "order,machine,start,done_kg,unit\n71,M1,20261108,0.3,TO", {"done_kg": 300}),
        ("changeovers", "Rules\nattribute,hours\ntinned,0:45\nTotal,0:45", {"hours": 0.75}),
        ("changeovers", "attribute,cost\ntinned,$1250", {"cost": 1250}),
        ("changeovers", 'attribute,cost (EUR)\ntinned,"1.250,50 €"', {"cost": 1250.5}),
        ("changeovers", "attribute,from,to\ntinned,T,P", {"from_value": "true", "to_value": "false"}),
        ("changeovers", "attribute,hours,unit,cost\ntinned,30,min,5", {"hours": 0.5, "cost": 5}),
        ("changeovers", "attribute,to_value,hours\n,,min\ndiameter_mm,250 µm,30", {"hours": 0.5, "to_value": "0.25"}),
    ],
)
def test_every_measured_column_takes_a_unit(table, text, values, tmp_path):
    rows, findings = only(tmp_path, table, text)
    assert (rows.select(*values).to_dicts(), findings.rows()) == ([values], [])


@pytest.mark.parametrize(
    ("text", "check", "words"),
    [
        ("order_id,machine_id,hours\n,,[shifts]\n71,M1,2", "unreadable_file", "inputs.tables.routings.units"),
        ("order_id,machine_id,hours,unit\n71,M1,2,shift", "ignored_qualifier", "the unit of hours"),
        ("order_id,machine_id,hours,unit\n71,M1,2,shift\n71,B1,2,H", "not_a_number", "'2 shift'"),
        ("order_id,machine_id,hours,unit\n71,M1,120,MIN\n71,B1,2,", "missing_unit", "read in hours"),
        ("order_id,machine_id,hours,unit\n71,M1,4:30,MIN", "not_a_number", "4:30:00"),
        ("order_id,machine_id,hours,unit\n71,M1,120,m", "ignored_qualifier", "the unit of hours"),
        (",,[shifts]\norder_id,machine_id,hours\n71,M1,2", "ignored_qualifier", "not a known unit"),
        ("All times in minutes\norder_id,machine_id,hours\n71,M1,120", "ignored_qualifier", 'hours = "minutes"'),
        ("order_id,machine_id,hours,minutes\n71,M1,4,30", "ignored_qualifier", "on top of"),
        ("order_id,machine_id,hours,BMSCH\n71,M1,4,1000", "ignored_qualifier", "whole order"),
    ],
)
def test_a_unit_in_doubt_gives_one_finding(text, check, words, tmp_path):
    finding = only(tmp_path, "routings", text)[1].row(named=True)
    assert (finding["check_name"], words in finding["message"] + finding["remedy"]) == (check, True)


@pytest.mark.parametrize(
    ("text", "checks"),
    [
        ("order_id,machine_id,hours\n,,min\n71,M1,270", []),
        ("order_id,machine_id,hours\n,,[perc]\n71,M1,270", []),
        ("order_id,machine_id,hours,unit\n71,M1,270,MIN", []),
        ("order_id,machine_id,hours,unit\n71,M1,4.5,H", []),
        ("order_id,machine_id,hours (h)\n71,M1,270", ["conflicting_units"]),
    ],
)
def test_a_unit_in_the_settings_is_not_applied_twice(text, checks, tmp_path):
    routings, findings = only(tmp_path, "routings", text, {"tables": {"routings": {"units": {"hours": "minutes"}}}})
    assert (routings["hours"].to_list(), findings["check_name"].to_list()) == ([4.5], checks)


@pytest.mark.parametrize("header", ["time", "mins"])
def test_a_duration_under_another_name_does_not_become_the_default(header, tmp_path):
    findings = only(tmp_path, "changeovers", f"attribute,{header}\ntinned,45\n")[1]
    assert findings["check_name", "column_name"].rows() == [("similar_header", "hours")]


def test_a_mapped_column_finds_its_unit(tmp_path):
    text = "AUFNR,ARBPL,VGW01,VGW02,VGE01,VGE02\n71,M1,1,270,H,MIN\n"
    routings, findings = only(tmp_path, "routings", text, mapping("routings", hours="VGW02"))
    assert (routings["hours"].to_list(), findings.rows()) == ([4.5], [])
    text = "AUFNR,ARBPL,Bearbeitung (Min)\n71,M1,270\n"
    assert only(tmp_path, "routings", text, mapping("routings", hours="Bearbeitung (Min)"))[0]["hours"].item() == 4.5


@pytest.mark.parametrize(
    ("table", "text", "column", "value"),
    [
        ("orders", f"{ORDER},due,truck leaves\n{AN_ORDER},2026-11-09,12:00\n", "due", NOON),
        ("routings", "order_id,basis,machine_id,hours\n71,MIN,M1,270\n", "hours", 4.5),
    ],
)
def test_the_setting_that_a_warning_gives_reads_the_column(table, text, column, value, tmp_path):
    remedy = only(tmp_path, table, text)[1]["remedy"].item()
    rows, findings = only(tmp_path, table, text, setting_in(remedy))
    assert (rows[column].item(), findings.rows()) == (value, [])


def test_columns_may_share_a_mapped_date(tmp_path):
    inputs = mapping("downtime", start=["Tag", "von"], end=["Tag", "bis"])
    stops, _ = only(tmp_path, "downtime", "machine,Tag,von,bis\nB1,09.11.2026,0600,1200\n", inputs)
    assert stops["start", "end"].rows() == [(MORNING, NOON)]


@pytest.mark.parametrize("columns", [{"due": []}, {"priority": ["a", "b"]}, {"due": [1]}, {"due": "a", "release": "A"}])
def test_a_list_of_headers_that_means_nothing_is_refused(columns):
    with pytest.raises(ValidationError):
        settings_with(mapping("orders", **columns))


def test_an_order_and_its_item_are_one_id_in_every_table(tmp_path):
    write(
        tmp_path,
        orders="AUFNR,POSNR,diameter_mm,spool_count,spool_kg,due\n071,0010,0.2,1,99,20261120\n071,0020,0.2,2,99,20261120",
        routings="order_id,posnr,machine_id,hours\n71,10,M1,2\n71,20.0,M1,4\n",
        progress="order_id,machine_id,start,posnr\n71,M1,20261108,20\n",
        current_plan="order_id,machine_id,start,end\n71-10,M1,20261110,20261111\n",
    )
    finding = read(tmp_path)["results.findings"].row(0, named=True)
    assert "differ in the ignored column 'POSNR'" in finding["message"]
    tables = read(tmp_path, settings_with(setting_in(finding["remedy"])))
    ids = [tables[VALIDATED[table]]["order_id"].to_list() for table in ("routings", "progress", "current_plan")]
    assert (ids, found(tables)) == ([["71-10", "71-20"], ["71-20"], ["71-10"]], [])


def test_our_own_plan_is_read_although_the_erps_has_other_headers(tmp_path):
    tables = read(write(tmp_path))
    settings = settings_with(mapping("current_plan", order_id=["order", "item"]))
    assert read_plan(tmp_path / "current_plan.csv", tables, settings).height == 3


def test_a_database_has_qualifiers_too(tmp_path):
    with closing(sqlite3.connect(tmp_path / "erp.db")) as database, database:
        database.executescript(
            """create table orders as select 71 AUFNR, 0.25 diameter_mm, 5 spool_count, 150 spool_kg, 20261109 GLTRP,
                60000 GLUZP;
            create table routings as select 71 AUFNR, 'M1' ARBPL, 1.125 hours, 'DAY' unit"""
        )
    tables = read(tmp_path / "erp.db")
    assert (tables["valid.orders"]["due"].item(), tables["valid.routings"]["hours"].item()) == (MORNING, 27)
