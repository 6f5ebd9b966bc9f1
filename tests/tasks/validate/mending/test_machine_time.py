from datetime import datetime

import pytest
from support.tiny import NO_END, Plant, at
from wireplan.tasks.extract import extract
from wireplan.tasks.validate import validate


@pytest.fixture
def checked(tmp_path):
    def check(plant):
        plant.spool("S", 1, 1000)
        return validate(extract(str(plant.write(tmp_path)), plant.settings), plant.settings)

    return check


def findings(tables):
    return tables["results.findings"]["severity", "check_name", "line", "column_name"].rows()


def small_plant(**settings):
    plant = Plant(**settings).drawer("M1", diameter_mm=0.1 * 3, last_order_id="7").buncher("B1", "L2")
    return plant.order(
        "007", {"M1": 1, "B1": 1}, diameter_mm=0.300000012, wire_count=19, family="Rigid", material="012"
    )


def test_values_are_spelled_as_the_orders_spell_them(checked):
    plant = small_plant().changeover("Tinned", "T", "plain").changeover("diameter mm", "0,300 mm", "1")
    plant.changeover("wire_count", "19.0", "*").changeover("order_id", "7").changeover("material", None, "12.0")
    tables = checked(plant.changeover("family", "Rigid", "not ordered this week"))
    assert findings(tables) == []
    assert tables["clean.changeovers"]["attribute", "from_value", "to_value"].rows()[:5] == [
        ("tinned", "true", "false"),
        ("diameter_mm", "0.3", "1.0"),
        ("wire_count", "19", None),
        ("order_id", "007", None),
        ("material", None, "012"),
    ]
    assert tables["clean.machines"]["diameter_mm", "last_order_id"].row(0) == (0.3, "007")
    assert tables["valid.orders"]["diameter_mm"].item() == 0.3


def test_an_unreadable_value_never_becomes_any(checked):
    plant = small_plant().changeover("tinned", "silver").changeover("wire_count", None, "7.5")
    assert findings(checked(plant.changeover("diameter_mm", "0.2-0.3").changeover("colour"))) == [
        ("error", "not_a_flag", 2, "from_value"),
        ("error", "not_a_whole_number", 3, "to_value"),
        ("error", "not_a_number", 4, "from_value"),
        ("error", "not_a_choice", 5, "attribute"),
    ]


def test_rules_that_can_never_match_get_a_warning(checked):
    plant = small_plant().changeover("tinned", "yes", "X", hours=1).changeover("tinned", "no", "no", hours=0)
    plant.changeover("tinned", stage=2, machine_id="M1").changeover("tinned", machine_id="M9")
    assert findings(checked(plant.changeover("family", "ri-gid").changeover("diameter_mm", 300, 250))) == [
        ("warning", "idle_rule", 2, "to_value"),
        ("warning", "idle_rule", 4, "stage"),
        ("warning", "unknown_machine", 5, "machine_id"),
        ("warning", "idle_rule", 6, "from_value"),
        ("warning", "idle_rule", 7, "attribute"),
    ]


def test_rules_on_an_empty_column_get_a_warning(checked):
    plant = Plant().drawer("M1").order("A", {"M1": 1}, route="draw").changeover("family", hours=1)
    assert findings(checked(plant)) == [("warning", "idle_rule", 2, "attribute")]


def test_a_stop_can_be_for_a_location_or_the_plant(checked):
    tables = checked(small_plant().down("ALL", 1, 2).down("*", 3, 4, location="L2").down("M1", 5, 6, location="L2"))
    assert findings(tables) == []
    assert tables["clean.downtime"]["machine_id", "line"].rows() == [("B1", 2), ("M1", 2), ("B1", 3), ("M1", 4)]


def test_no_slip_stops_the_plant(checked):
    plant = small_plant().down(None, 1, 2).down(None, 1, 2, location="L2").down("L2", 1, 2)
    assert findings(checked(plant.down("all", 1, 2, location="L9"))) == [
        ("error", "blank_cell", 2, "machine_id"),
        ("error", "blank_cell", 3, "machine_id"),
        ("error", "unknown_machine", 4, "machine_id"),
        ("error", "unknown_location", 5, "location"),
    ]


def test_a_stop_may_have_no_end(checked):
    tables = checked(small_plant().down("M1", 1, "99991231").down("M1", 1, "2099-12-31").down("B1", 1, None))
    assert tables["clean.downtime"]["start", "end"].rows() == [(at(1), NO_END)] * 3
    assert findings(tables) == [("warning", "stop_without_end", 4, "end")]


def test_a_stop_inside_autumns_repeated_hour_is_valid(checked):
    plant = small_plant(timezone="Europe/Berlin").down("M1", "2027-10-31T02:45+02:00", "2027-10-31T02:15+01:00")
    tables = checked(plant.down("M1", "2027-10-30 02:45", "2027-10-30 02:15"))
    assert findings(tables) == [("error", "times_reversed", 3, "end")]
    assert tables["clean.downtime"]["start", "end"].row(0) == (
        datetime(2027, 10, 31, 2, 15),
        datetime(2027, 10, 31, 2, 45),
    )
