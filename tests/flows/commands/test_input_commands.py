"""`wireplan validate` and `wireplan template`."""

import json

import pytest
from support.snapshots import edited, write
from wireplan.schemas.inputs import INPUTS

REPLAY = ("--as-of", "2026-11-09 06:00")


@pytest.mark.parametrize("name", ["plant", "plant.xlsx"])
def test_the_template_has_every_column_is_faultless_and_is_never_overwritten(name, wireplan, tmp_path):
    assert wireplan("template", tmp_path / name).exit_code == 0
    checked = wireplan("validate", tmp_path / name, "--strict", "--json")
    verdict = json.loads(checked.stdout)
    assert (checked.exit_code, verdict["read_orders"], verdict["findings"]) == (0, 5, [])
    assert {file["table_name"]: file["column_names"].split() for file in verdict["files"]} == {
        table: list(spec.columns) for table, spec in INPUTS.items()
    }
    assert wireplan("score", tmp_path / name).exit_code == 0
    again = wireplan("template", tmp_path / name)
    assert (again.exit_code, "exists already" in again.stderr) == (2, True)


def test_validate_reports_an_order_that_no_machine_can_make(wireplan, tmp_path):
    checked = wireplan("validate", write(tmp_path, **edited("orders", "5,150", "1,5000")), *REPLAY)
    assert checked.exit_code == 2
    assert "set aside order 0071: orders.csv line 2" in checked.stdout
    assert "max_set_aside_share" in checked.stderr


def test_validate_lists_the_columns_that_it_joined_and_ignored(wireplan, tmp_path):
    write(tmp_path, downtime="machine,start,time,end,cause\nB1,20261114,06:00,20261116,gearbox\n")
    lines = [line.strip() for line in wireplan("validate", tmp_path, *REPLAY).stdout.splitlines()]
    assert {"joined: start from start and time", "ignored: cause"} <= set(lines)
    files = json.loads(wireplan("validate", tmp_path, "--json", *REPLAY).stdout)["files"]
    assert [file["ignored_columns"] for file in files if file["table_name"] == "downtime"] == [["cause"]]


def test_a_warning_stops_only_strict(wireplan, tmp_path):
    write(tmp_path, **edited("machines", "0.39", "39"))
    checked = wireplan("validate", tmp_path, *REPLAY)
    assert (checked.exit_code, "warning: machines.csv line 2: diameter_mm '39'" in checked.stdout) == (0, True)
    assert wireplan("validate", tmp_path, "--strict", *REPLAY).exit_code == 2


def test_json_is_one_object_even_if_nothing_can_be_read(wireplan, tmp_path):
    checked = wireplan("validate", tmp_path / "absent", "--json")
    verdict = json.loads(checked.stdout)
    assert (checked.exit_code, verdict["valid"], "does not exist" in verdict["cause"]) == (2, False, True)
