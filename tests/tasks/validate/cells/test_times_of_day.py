from datetime import datetime

import polars as pl
import pytest
from support.snapshots import edited, found, read, settings_with, write
from wireplan.schemas.inputs import INPUTS
from wireplan.schemas.inputs.blanks import is_blank
from wireplan.tasks.extract.qualifiers.clock_cells import as_clocks
from wireplan.tasks.extract.qualifiers.clock_numbers import choose_form


@pytest.mark.parametrize(
    ("cells", "first", "is_in_doubt"),
    [
        ("46800 57600", "13:00:00", False),
        ("43200 50400", "12:00:00", True),
        ("043200 050400", "04:32:00", False),
        ("60000 73000", "06:00:00", False),
        ("63000", "06:30:00", True),
        ("60000 76100", "06:00:00", True),
        ("1800 900", "18:00:00", False),
        ("11.50 13.25", "11:30:00", True),
        ("11.75 6", "11:45:00", False),
        ("11,5", "11:30:00", False),
        ("11.30 13.15", "11:30:00", False),
    ],
)
def test_a_bare_number_is_read_as_the_roundest_time(cells, first, is_in_doubt):
    form, rival = choose_form([numbers := cells.split()], None)
    assert (as_clocks(numbers, form)[numbers[0]], rival is not None) == (first, is_in_doubt)


@pytest.mark.parametrize(("setting", "hour", "warnings"), [(None, 6, 1), ("seconds", 6, 0), ("clock", 2, 0)])
def test_the_setting_settles_it(tmp_path, setting, hour, warnings):
    write(tmp_path, snapshot="as_of,time\n2026-11-09,21600\n")
    tables = read(tmp_path, settings_with({"time_of_day": setting}))
    assert (tables["clean.snapshot"]["as_of"].item().hour, len(found(tables))) == (hour, warnings)


def test_null_dates_are_blank_and_their_neighbours_are_not():
    null = ["1900-01-01 00:00:00.000", "1/1/1900 12:00:00 AM", "00.01.1900", "30.12.1899", "17530101", "FALSE"]
    real = ["1900-01-01 06:00", "2026-01-01", "19700102"]
    cells = pl.DataFrame({"end": null + real})
    assert cells.filter(~is_blank(pl.col("end"), INPUTS["progress"].columns["end"]))["end"].to_list() == real


@pytest.mark.parametrize("header", ["date,start,end", "start date,start time,end time"])
def test_with_one_date_an_earlier_end_is_on_the_next_day(tmp_path, header):
    tables = read(
        write(tmp_path, downtime=f"machine_id,{header}\nB1,2026-11-30,22:00,02:00\nB2,2026-11-30,08:00,09:00")
    )
    assert tables["clean.downtime"]["end"].to_list() == [datetime(2026, 12, 1, 2), datetime(2026, 11, 30, 9)]
    assert found(tables) == []


def test_half_swapped_dates_are_noticed_in_a_csv_file(tmp_path):
    orders = edited("orders", "2026-11-25", "25/11/2026")["orders"].replace("2026-11-13", "2026-10-11")
    assert ("warning", "swapped_dates", "orders", 3, "due") in found(read(write(tmp_path, orders=orders)))
