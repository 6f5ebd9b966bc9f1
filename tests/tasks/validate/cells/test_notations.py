"""Numbers, dates, flags and ids as people write them, and the cases that must be asked about."""

from datetime import datetime
from zoneinfo import ZoneInfo

import polars as pl
import pytest
from support.snapshots import CLEAN, contents, edited, found, read, settings_with, write
from wireplan.tasks.validate.cells.ids import respelled
from wireplan.tasks.validate.cells.numbers import read_numbers
from wireplan.tasks.validate.cells.times import read_time

AMBIGUOUS_SPOOLS = "spool_type;min_kg;max_kg\n400;1;1.500\n630;1;2.500\n"
SLASHED_AS_OF = "as_of\n09/11/2026 06:00\n"


@pytest.mark.parametrize(
    ("text", "with_point", "with_comma"),
    [
        *((text, 1234.5, 1234.5) for text in ("1.234,5", "1,234.5", "1 234,5", "1\u202f234.5", "1'234.5", "+1234,50")),
        *((text, -12.5, -12.5) for text in ("12,5-", "-12.5", "\u221212,5", "12.5 -", "-1.25e1")),
        ("0,250", 0.25, 0.25),
        ("1.234.567", 1234567, 1234567),
        ("1234.567", 1234.567, 1234.567),
        ("1.234", 1.234, 1234),
        ("15,000", 15000, 15),
        *((text, None, None) for text in ("1.2.3", "12 34", "1,23,4", "-5-", "inf", "1e999", "٣", "1_000", ".", "5%")),
    ],
)
def test_numbers(text, with_point, with_comma):
    assert read_numbers(pl.Series([text])).select(".", ",").row(0) == (with_point, with_comma)


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (["09.11.2026", "9.11.26", "20261109", "20261109.0", "2026-11-09", "2026/11/9", "46335"], "2026-11-09"),
        (["9 Kasım 2026", "09-KAS-26", "Nov 9, 2026", "Monday, November 9th, 2026", "09NOV2026"], "2026-11-09"),
        (["46335.75", "46335,75", "20261109180000", "09.11.2026 18.00", "2026-11-09 6:00 PM"], "2026-11-09 18:00"),
        (["2026-11-09T15:00:00Z", "2026-11-09 16:00+01", "2026-11-09T17:59:59.999"], "2026-11-09 18:00"),
        (["09.11.2026 24:00:00", "20261109 240000", "2026-11-10 12:00 AM"], "2026-11-10"),
        (["13/11/2026", "11/13/2026", "13-11-2026"], "2026-11-13"),
    ],
)
def test_times(texts, expected):
    for text in texts:
        instants = {time.instant(ZoneInfo("Europe/Istanbul"), end_of_day=False) for time in read_time(text).values()}
        assert instants == {datetime.fromisoformat(expected)}, text


@pytest.mark.parametrize(
    "text",
    [
        "31.02.2026",
        "11.13.2026",
        "26-11-09",
        "261109",
        "00310",
        "2026-11-09 24:01",
        "2026-11-09 13:00 PM",
        "09.11",
        "Foo 9 2026",
    ],
)
def test_what_is_no_time(text):
    assert read_time(text) == {}


@pytest.mark.parametrize(
    "text", ["2026-11-09", "09.11.2026 00:00:00", "09.11.2026 24:00:00", "2026-11-09 23:59:59.997"]
)
def test_a_due_date_ends_at_the_next_midnight_and_only_once(text):
    assert read_time(text)["dmy"].instant(None, end_of_day=True) == datetime(2026, 11, 10)


def test_only_all_digit_ids_match_without_their_zeros():
    ids = pl.Series(["71", "000071", "0", "A1", "m1"])
    assert respelled(ids, pl.Series(["0071", "000", "0A1", "M1"])).to_list() == ["0071", "0071", "000", "A1", "m1"]


def max_kg(tables):
    return tables["clean.spool_types"]["max_kg"].to_list()


def test_the_file_decides_its_decimal_mark_before_the_snapshot_or_the_setting(tmp_path):
    write(tmp_path, spool_types=AMBIGUOUS_SPOOLS.replace(";1;", ";0,5;"))
    tables = read(tmp_path, settings_with({"decimal_mark": "."}))
    assert (max_kg(tables), found(tables)) == ([1500, 2500], [])


def test_files_of_the_same_form_decide_before_the_others(tmp_path):
    routings = CLEAN["routings"].replace(",", ";").replace(".", ",")
    tables = read(write(tmp_path, spool_types=AMBIGUOUS_SPOOLS, routings=routings))
    assert (max_kg(tables), found(tables)) == ([1500, 2500], [])


def test_thousands_on_the_word_of_another_form_get_a_warning(tmp_path):
    tables = read(write(tmp_path, spool_types="spool_type;min_kg;max_kg\n400;1;450\n630;1;2,500\n"))
    assert (max_kg(tables), found(tables)) == (
        [450, 2500],
        [("warning", "assumed_thousands", "spool_types", 3, "max_kg")],
    )


def test_a_whole_column_is_not_made_thousands_on_the_word_of_another_form(tmp_path):
    tables = read(write(tmp_path, spool_types=AMBIGUOUS_SPOOLS.replace(".", ",")))
    assert found(tables) == [("error", "ambiguous_number", "spool_types", 2, "max_kg")]


def test_a_number_that_stays_ambiguous_is_asked_about_and_the_setting_settles_it(tmp_path):
    write(tmp_path, spool_types=AMBIGUOUS_SPOOLS, routings=CLEAN["routings"].replace(",", "\t").replace(".", ","))
    asked = read(tmp_path)
    assert found(asked) == [("error", "ambiguous_number", "spool_types", 2, "max_kg")]
    assert "inputs.decimal_mark" in asked["results.findings"]["remedy"].item()
    assert max_kg(read(tmp_path, settings_with({"decimal_mark": ","}))) == [1500, 2500]


def test_day_against_month_is_asked_about_and_the_setting_settles_it(tmp_path):
    asked = read(write(tmp_path, snapshot=SLASHED_AS_OF))
    assert found(asked) == [("error", "ambiguous_date", "snapshot", 2, "as_of")]
    assert "inputs.date_order" in asked["results.findings"]["remedy"].item()
    settled = read(tmp_path, settings_with({"date_order": "mdy"}))
    assert settled["clean.snapshot"]["as_of"].item() == datetime(2026, 9, 11, 6)


def test_one_telling_date_settles_the_snapshot(tmp_path):
    tables = read(write(tmp_path, snapshot=SLASHED_AS_OF, **edited("orders", "2026-11-25", "25/11/2026")))
    assert (tables["clean.snapshot"]["as_of"].item(), found(tables)) == (datetime(2026, 11, 9, 6), [])


def test_dates_that_contradict_each_other_settle_nothing(tmp_path):
    orders = CLEAN["orders"].replace("2026-11-25", "25/11/2026").replace("2026-11-13", "11/13/2026")
    tables = read(write(tmp_path, orders=orders.replace("2026-11-12", "12/11/2026")))
    assert found(tables) == [("error", "ambiguous_date", "orders", 3, "due")]


def test_the_job_notation_stands_for_six_columns(tmp_path):
    orders = (
        "order_id;job;route\n"
        "0071;19 / 0,25 / P / 5 / 150 / 20261125;\n"
        "0072;7/0,3/T/2/1.234,5/13/11/2026;\n"
        "0073;7 / 0,2 / P / 3 / 100;bunch\n"
    )
    tables = read(write(tmp_path, orders=orders))
    assert [row[2:8] for row in contents(tables)["valid.orders"]] == [
        (19, 0.25, False, 5, 150, datetime(2026, 11, 26)),
        (7, 0.3, True, 2, 1234.5, datetime(2026, 11, 14)),
    ]
    assert found(tables) == [("set_aside", "malformed_job", "orders", 4, "job")]


def test_harmless_habits_change_nothing(tmp_path):
    orders = CLEAN["orders"].replace("customer", "job").replace("0071,both,19,0.25", '="0071",BOTH,19.0,0.25 mm')
    machines = CLEAN["machines"].replace("B1,2,Işıklı,2,,", "B1,2,Is\u0327ıklı\0,2,00.00.0000,0.000")
    tables = read(write(tmp_path / "habits", orders=orders, machines=machines))
    expected = read(write(tmp_path / "clean", **edited("orders", "customer", "remark")))
    assert (contents(tables), found(tables)) == (contents(expected), [])
