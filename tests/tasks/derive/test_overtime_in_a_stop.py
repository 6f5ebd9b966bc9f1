import pytest
from support.tiny import Plant


@pytest.mark.parametrize(("stopped", "warnings"), [("all", ["overtime_in_stop"]), ("M2", [])])
def test_overtime_on_a_holiday_is_warned_of_but_not_one_machines_repair(stopped, warnings):
    plant = Plant(shifts=[{"days": "mon"}]).drawer("M1").drawer("M2").order("A", {"M1": 2}, route="draw")
    tables = plant.spool("S", 1, 1000).overtime(24, 32).down(stopped, 18, 42).tables()
    assert tables["results.findings"]["check_name"].to_list() == warnings
