"""Durations, an ERP's codes, and rows that only an ignored column tells apart."""

import tomllib

import pytest
from support.snapshots import CLEAN, contents, edited, found, read, settings_with, write


def with_priorities(*codes):
    rows = (f"007{at},0.2,1,100,2026-11-20,{code}" for at, code in enumerate(codes, 1))
    return "\n".join(["order_id,diameter_mm,spool_count,spool_kg,due,priority", *rows])


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        ("4:30", 4.5),
        ("04:30:00", 4.5),
        ("130:15:36", 130.26),
        ("4:30 h", 4.5),
        ("1 day, 6:00:00", 30),
        ("1 days 06:00:00", 30),
        ("1.06:00:00", 30),
        ("1899-12-31T04:30:00.000", 4.5),
        ("4h 30m", 4.5),
        ("4h30", 4.5),
        ("1 d 6 h", 30),
        ("PT4H30M", 4.5),
        ("1,5 days", 36),
        ("4:75", None),
        ("-4:30", None),
        ("2026-11-09 04:30", None),
        ("4 kg", None),
        ("P", None),
    ],
)
def test_a_duration_is_read_in_hours(text, hours, tmp_path):
    tables = read(write(tmp_path, routings=f'order_id,machine_id,hours\n71,M1,"{text}"\n'))
    assert tables["valid.routings"]["hours"].to_list() == ([hours] if hours else [])
    assert found(tables) == ([] if hours else [("set_aside", "not_a_number", "routings", 2, "hours")])


def test_a_priority_of_zero_gets_one_warning_unless_it_is_meant(tmp_path):
    write(tmp_path, orders=with_priorities(0, 1, 0))
    assert found(read(tmp_path)) == [("warning", "zero_priority", "orders", 2, "priority")]
    assert found(read(tmp_path, settings_with({"priorities": {"0": 0, "1": 1}}))) == []


def test_ranks_are_doubted_and_the_remedy_turns_them_round(tmp_path):
    remedy = read(write(tmp_path, orders=with_priorities("01", "09", "05")))["results.findings"]["remedy"].item()
    inputs = tomllib.loads(remedy[remedy.index("inputs.") : remedy.index("}") + 1])["inputs"]
    tables = read(tmp_path, settings_with(inputs))
    assert (tables["valid.orders"]["priority"].to_list(), found(tables)) == ([3, 1, 2], [])


def test_words_are_priorities_once_the_settings_weigh_them(tmp_path):
    write(tmp_path, orders=with_priorities("ACİL", "", "A+", "A", "1"))
    assert "inputs.priorities" in read(tmp_path)["results.findings"]["remedy"][0]
    tables = read(tmp_path, settings_with({"priorities": {"acil": 9, "a+": 3, "01": 5}}))
    assert tables["valid.orders"]["priority"].to_list() == [9, 1, 3, 5]
    assert found(tables) == [("set_aside", "unknown_priority", "orders", 5, "priority")]


def test_a_machine_that_is_gone_costs_only_its_own_rows(tmp_path):
    whole = contents(read(write(tmp_path)))
    leftovers = {
        "routings": "0071,B9,3,\n0072,B9,0,\n",
        "machine_spools": "B9,400\n",
        "machine_rates": "B9,0.1,0.5,100,,\n",
        "downtime": "B9,2026-11-14,2026-11-15\n",
    }
    tables = read(write(tmp_path, **{table: CLEAN[table] + rows for table, rows in leftovers.items()}))
    assert sorted(finding[:3] for finding in found(tables)) == [
        ("warning", "unknown_machine", table) for table in sorted(leftovers)
    ]
    assert contents(tables) == whole


@pytest.mark.parametrize(
    ("header", "cells", "finding", "words"),
    [
        ("operation", ("0010,M1", "0020,M1"), ("set_aside", "duplicate_key"), "sum their hours"),
        ("AVO", ("10,M1", "20,M1"), ("set_aside", "duplicate_key"), "sum their hours"),
        ("operation", ("0010,M1", "0010,M1"), ("warning", "repeated_row"), "second pass"),
        ("index", ("0,M1", "1,M1"), ("warning", "repeated_row"), "second pass"),
        ("note", ("a,M1", "b,M1"), ("warning", "repeated_row"), "second pass"),
        ("VORNR", ("20,B1", "30,B2"), ("warning", "ignored_qualifier"), "sum of the hours"),
    ],
)
def test_a_second_pass_is_not_taken_for_a_copy_or_an_alternative(header, cells, finding, words, tmp_path):
    routings = "\n".join([f"order_id,{header},machine_id,hours", *(f"71,{row},3" for row in cells)])
    findings = read(write(tmp_path, routings=routings))["results.findings"]
    assert (findings.row()[:2], words in findings["remedy"].item()) == (finding, True)


def test_an_operation_number_for_each_stage_is_no_finding(tmp_path):
    routings = "order_id,operation,machine_id,hours\n71,10,M1,3\n71,20,B1,3\n71,0020,B2,3\n"
    assert found(read(write(tmp_path, routings=routings))) == []


def test_rules_that_differ_only_in_an_ignored_column_are_doubted(tmp_path):
    tables = read(write(tmp_path, changeovers="attribute,hours,crew\ntinned,1,North\ntinned,2,South\n"))
    assert found(tables) == [("warning", "ignored_qualifier", "changeovers", 3, None)]


def test_rules_for_two_locations_may_differ_in_a_remark(tmp_path):
    rules = "attribute,hours,location,crew\ntinned,1,Işıklı,North\ntinned,2,Çay,South\n"
    assert found(read(write(tmp_path, changeovers=rules))) == []


def test_two_spellings_of_a_site_are_both_named_and_the_rarer_is_blamed(tmp_path):
    machines = CLEAN["machines"].replace("Işıklı", "isikli", 1).replace("Çay", "Işıklı")
    finding = read(write(tmp_path, machines=machines))["results.findings"].row(named=True)
    assert finding["message"] == "location 'isikli' (line 2) counts as another site than 'Işıklı' (line 3, 4)"


def test_diameters_that_differ_by_noise_are_equal_in_every_table(tmp_path):
    noisy = str(0.1 * 3)
    changes = edited("orders", "0.3", noisy) | edited("machines", "0.39", "0.30000001192092896")
    changes |= edited("machine_rates", "0.1", noisy) | {"changeovers": f"attribute,to_value\ndiameter_mm,{noisy}\n"}
    tables = read(write(tmp_path, **changes))
    diameters = [tables["valid.orders"]["diameter_mm"][1], tables["clean.machines"]["diameter_mm"][0]]
    assert [*diameters, tables["clean.machine_rates"]["min_diameter_mm"][0]] == [0.3] * 3
    assert tables["clean.changeovers"]["to_value"].item() == "0.3"
