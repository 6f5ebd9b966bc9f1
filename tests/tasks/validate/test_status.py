"""Rows that are open, held, closed or void."""

import pytest
from pydantic import ValidationError
from support.tiny import Plant, at
from wireplan.schemas.inputs.status import statuses_in
from wireplan.schemas.settings.inputs import InputSettings
from wireplan.tasks.validate import enforce

OWN = InputSettings(tables={"orders": {"status": {"Phase": {"90": "closed"}, "status": {"Done": "open"}}}})


@pytest.mark.parametrize(
    ("header", "meanings"),
    [
        ("status", {"Cancelled": "void", "On Hold": "held", "COMPLETED": "closed", "In Process": "open", "Z9": None}),
        ("Order status", {"40 - On hold (credit)": "held", "İPTAL": "void", "Not cancelled": None}),
        ("state", {"cancel": "void", "to_close": "open", "done": "closed"}),
        ("STTXT", {"REL  PRC": "open", "REL  LKD": "held", "REL  TECO PRC": "closed", "DLFL TECO": "void"}),
        ("docstatus", {"0": "open", "1": "open", "2": "void"}),
        ("LOEKZ", {"X": "void"}),
        ("STZHL", {"00000000": "open", "00000001": "void"}),
        ("on_hold", {"yes": "held", "0": "open"}),
        ("is_active", {"false": "void", "true": "open"}),
        ("cancelled", {"1": None, "12": None}),
    ],
)
def test_plain_words_and_common_codes_are_known(header, meanings):
    assert statuses_in("orders", header, meanings.keys, InputSettings()) == meanings


@pytest.mark.parametrize(("header", "values"), [("completed", ["1", "40"]), ("ship_to_state", ["TX"]), ("note", ["X"])])
def test_other_columns_give_no_status(header, values):
    assert statuses_in("orders", header, lambda: values, InputSettings()) == {}


def test_one_setting_maps_any_column():
    assert statuses_in("orders", "phase", lambda: ["090", "10"], OWN) == {"090": "closed", "10": "open"}
    assert statuses_in("orders", "status", lambda: ["done", "void"], OWN) == {"done": "open", "void": "void"}
    assert statuses_in("orders", "status", lambda: ["void"], InputSettings(ignored=["orders.status"])) == {}
    with pytest.raises(ValidationError, match="machines has no status"):
        InputSettings(tables={"machines": {"status": {"state": {"x": "void"}}}})


def test_statuses_leave_out_or_set_aside_and_pass_strict():
    plant = (
        Plant(strict=True, max_set_aside_share=0)
        .spool("S", 10, 500)
        .drawer("M1")
        .order("Open", {"M1": 1}, route="draw")
    )
    plant.order("Open", route="draw", status="Deleted").order("Held", {"M1": 1}, route="draw", status="On hold")
    plant.order("Void", {"M1": -1}, diameter_mm="?", status="Cancelled").in_force("Void", "M1", 0, 1)
    plant.order("Closed", {"M1": 1}, route="draw", status="Closed")
    plant.begun("Closed", "M1", -3, -2).begun("Void", "M1", -2, -1).begun("Open", "M9", "?", status="Reversed")
    plant.down("M1", 0, 9, status="Cancelled").down("M1", -1, None, status="Done").down("M1", 3, 4, status="Planned")
    enforce(tables := plant.tables(), plant.settings)
    assert tables["clean.orders"]["order_id"].to_list() == tables["clean.routings"]["order_id"].to_list() == ["Open"]
    assert tables["results.set_aside_orders"]["order_id", "reason"].rows() == [
        ("Held", "it is on hold (status is 'On hold')")
    ]
    assert tables["clean.closed_progress"]["order_id"].to_list() == ["Closed"]
    assert tables["clean.downtime"]["start", "end"].rows() == [(at(-1), at(0)), (at(3), at(4))]
    assert tables["results.findings"]["table_name", "line", "message"].rows() == [
        ("orders", 3, "status is 'Deleted', so the row is left out as void, like 1 more"),
        ("orders", 6, "status is 'Closed', so the row is left out as closed"),
        ("downtime", 2, "status is 'Cancelled', so the row is left out as void"),
        ("progress", 4, "status is 'Reversed', so the row is left out as void"),
    ]


def test_an_unknown_status_is_a_warning_that_names_the_setting():
    tables = Plant().spool("S", 10, 500).drawer("M1").order("A", {"M1": 1}, route="draw", status="Z9").tables()
    ((severity, line, remedy),) = tables["results.findings"]["severity", "line", "remedy"].rows()
    assert (severity, line, tables["clean.orders"].height) == ("warning", 2, 1)
    assert 'inputs.tables.orders.status."status" = { "Z9" = "held" }' in remedy
