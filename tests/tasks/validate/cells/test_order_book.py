"""An order book as a plant holds it: by construction, and by total weight or length."""

import pytest
from support.snapshots import found, read, settings_with, write
from wireplan.schemas.inputs.strands import read_construction
from wireplan.schemas.inputs.units import AMOUNT, unit_named

PRODUCT = ("wire_count", "diameter_mm", "tinned", "spool_count", "spool_kg")
NO_OTHER_ORDERS = {"routings": None, "current_plan": None}


def book(folder, text, **orders):
    """Each row gets an id and a due date."""
    header, *rows = text.splitlines()
    lines = [f"order_id,due,{header}", *(f"A{number},2026-11-25,{row}" for number, row in enumerate(rows))]
    settings = settings_with({"tables": {"orders": orders}})
    return read(write(folder, orders="\n".join(lines), **NO_OTHER_ORDERS), settings, with_notes=True)


def checks(tables):
    return [(severity, name, column) for severity, name, _, _, column in found(tables)]


@pytest.mark.parametrize(
    ("text", "strand"),
    [
        ("7x0.30", ("7", "0.30 mm", None)),
        ("19 × 0,25mm Sn", ("19", "0,25 mm", "tinned")),
        ("7/0.2 bare", ("7", "0.2 mm", None)),
        ("7X7X0.20", ("49", "0.20 mm", None)),
        ("0.30 x 7", ("7", "0.30 mm", None)),
        ("7*0.012 in, not tinned", ("7", "0.012 inches", None)),
        *((f"7x0.3 {words}", ("7", "0.3 mm", None)) for words in ("un-tinned", "nicht verzinnt", "kalaylı değil")),
        *((text, None) for text in ("7/30", "2x0.75 mm²", "7x30 AWG", "7x0.3+2x0.1", "class 5", "7x")),
    ],
)
def test_constructions(text, strand):
    assert read_construction(text) == strand


def test_mt_is_no_unit_where_it_may_be_tonnes_or_metres():
    assert (unit_named("mt", "kg"), unit_named("mt", AMOUNT)) == ("tonnes", None)


# A kilometre of 7 x 0.3 mm weighs 4.39878 kg.
@pytest.mark.parametrize(
    ("text", "counts"),
    [
        ("Construction,Qty,Unit,Spool size kg\n7x0.30,400,kg,100\n7x0.30,91,km,100", [4, 4]),
        ("construction,qty,spool_kg,unit\n7x0.30,0.4,100,t\n7x0.30,91000,100,m\n7x0.30,3,100,spools", [4, 4, 3]),
        ("construction,spool_kg,unit,qty\n7x0.30,100,kg,400\n7x0.30,100,km,91", [4, 4]),
        ("construction,spool_kg,quantity (km)\n7x0.30,100,91", [4]),
        ("construction,spool_kg,total kg\n7x0.30,100,396\n7x0.30,100,404", [4, 4]),
        ("construction,spool_kg,quantity,spool_count\n7x0.30,100,400 kg,\n7x0.30,100,ask,2", [4, 2]),
    ],
)
def test_a_quantity_stands_in_for_the_spool_count(text, counts, tmp_path):
    tables = book(tmp_path, text)
    assert tables["valid.orders"][PRODUCT].rows() == [(7, 0.3, False, count, 100) for count in counts]
    assert checks(tables) == []


def test_a_quantity_is_rounded_up_with_a_note(tmp_path):
    tables = book(tmp_path, "construction,spool_kg,quantity_kg\n7x0.3,100,405\n7x0.3,100,390\n7x0.3,100,0.5")
    assert tables["valid.orders"]["spool_count"].to_list() == [5, 4, 1]
    assert checks(tables) == [("note", "rounded_up", "quantity")] * 3
    assert "is 4.05 spools of 100 kg, so order A0 gets 5" in tables["results.findings"]["message"][0]


@pytest.mark.parametrize("text", ["spool_kg,unit\n25,km\n110,kg", "spool length (m)\n25000", "spool_kg\n25 km"])
def test_a_spool_may_be_a_length(text, tmp_path):
    header, *rows = text.splitlines()
    tables = book(tmp_path, "\n".join([f"construction,spool_count,{header}", *(f"7x0.3,4,{row}" for row in rows)]))
    assert (tables["valid.orders"]["spool_kg"][0], checks(tables)) == (pytest.approx(109.97, abs=0.01), [])


@pytest.mark.parametrize(
    ("text", "finding"),
    [
        ("construction,qty,spool_kg\nfine,4 kg,1", ("set_aside", "malformed_construction", "construction")),
        ("construction,qty,spool_kg\n,4 km,1", ("set_aside", "blank_cell", "construction")),
        ("construction,qty,spool_kg\n7x0.3,,1", ("set_aside", "blank_cell", "quantity")),
        ("construction,qty,spool_kg\n7x0.3,4 kg,", ("set_aside", "blank_cell", "spool_kg")),
        ("construction,qty,spool_kg\n7x0.3,4 bags,1", ("set_aside", "not_a_number", "quantity")),
        ("construction,qty,spool_kg\n7x0.3,-4 kg,1", ("set_aside", "out_of_range", "quantity")),
        ("diameter_mm,qty,spool_kg\n0.3,4 km,1", ("set_aside", "length_without_wires", "quantity")),
        ("construction,qty,spool_kg\n7x0.3,4,1", ("warning", "missing_unit", "quantity")),
        ("diameter_mm,spool_count,spool_kg,qty,menge\n0.3,4,1,9,8", ("note", "unread_columns", None)),
        ("diameter_mm,spool_count,spool_kg,Plating\n0.3,4,1,yes", ("warning", "similar_header", "tinned")),
        ("diameter_mm,spool_count,spool_kg,Surface\n0.3,4,1,Sn", ("warning", "unread_column", "tinned")),
        ("diameter_mm,spool_count,spool_kg,material\n0.3,4,1,7x0.3 Sn", ("warning", "unmarked_tin", "material")),
    ],
)
def test_one_doubt_gives_one_finding(text, finding, tmp_path):
    assert checks(book(tmp_path, text)) == [finding]


def test_the_settings_name_the_headers_and_the_unit(tmp_path):
    mapped = {"columns": {"construction": "Type", "quantity": "Sold"}, "units": {"quantity": "km"}}
    tables = book(tmp_path, "Type,Sold,spool_kg\n7x0.30 Sn,91,100", **mapped)
    assert (tables["valid.orders"][PRODUCT].rows(), checks(tables)) == ([(7, 0.3, True, 4, 100)], [])


def test_a_weight_that_is_mapped_as_a_count_is_doubted(tmp_path):
    tables = book(tmp_path, "construction,spool_kg,Sold,UoM\n7x0.3,100,400,kg", columns={"spool_count": "Sold"})
    assert 'columns.quantity = ["Sold", "UoM"]' in tables["results.findings"]["remedy"][0]


def test_words_for_tinned(tmp_path):
    words = ("Sn", "tinned", "tin-plated", "Cu", "bare", "plain")
    tables = book(
        tmp_path, "\n".join(["construction,qty,spool_kg,tinned", *(f"7x0.3,1 kg,1,{word}" for word in words)])
    )
    assert tables["valid.orders"]["tinned"].to_list() == [True] * 3 + [False] * 3


def test_only_a_header_that_could_hold_a_missing_column_is_offered(tmp_path):
    diameter, count = book(tmp_path, "Type,spool_kg\n7x0.30,100")["results.findings"].filter(severity="error")["remedy"]
    assert diameter.endswith("If 'Type' is one, give that header in inputs.tables.orders.columns.construction.")
    assert count == "Add it, or a quantity in kg or km."
