"""What the SQL derives, on plants small enough to work out by hand."""

import polars as pl
import pytest
from support.tiny import Plant, hours_of
from wireplan.schemas.errors import InputError


def thesis_plant(**settings):
    """Table 2.2's spool types, and the job 19 / 0,25 / P / 5 / 300 in two components on M2 or three on M3."""
    plant = Plant(**settings).spool("560", 70, 200).spool("630", 250, 450).spool("800", 800, 1000)
    plant.drawer("M2").drawer("M3").buncher("B1", rollers=3).buncher("B2", location="L2", rollers=4)
    return plant.order("A", {"M2": (4, 2), "M3": (5, 3), "B1": 20, "B2": 40}, spool_count=5, spool_kg=300, due=100)


def spoolings(tables, machine_id):
    rows = tables["derived.combinations"].filter(machine_id=machine_id)
    return rows.select("lots", pl.col("transfer_spool_kg").round(1), "spool_type").rows()


def stops(tables, machine_id, count):
    rows = tables["derived.downtime"].filter(machine_id=machine_id).head(count)
    return [(hours_of(start), hours_of(end)) for start, end in rows.select("start", "end").rows()]


def test_thesis_tables_2_3_and_2_4():
    tables = thesis_plant().tables()
    assert spoolings(tables, "M2") == [(2, 375, "630"), (3, 250, "630"), (4, 187.5, "560"), (5, 150, "560")]
    assert spoolings(tables, "M3") == [(2, 250, "630"), (3, 166.7, "560"), (4, 125, "560"), (5, 100, "560")]
    assert set(tables["derived.combinations"]["max_lots"]) == {5}


def test_whole_spools_leave_the_divisors():
    assert spoolings(thesis_plant(whole_spools=True).tables(), "M2") == [(5, 150, "560")]


def test_due_bounds_flexibility_and_locations():
    tables = thesis_plant().tables()
    # 30 hours on the mean buncher, in two to five lots.
    assert [hours_of(bound) for bound in tables["derived.due_bounds"].select("d_min", "d_max").row(0)] == [85, 94]
    assert tables["derived.flexibility"].rows() == [("A", 2, 8)]
    assert set(tables["derived.combinations"].select("machine_id", "close_bunchers").rows()) == {("M2", 1), ("M3", 2)}
    assert tables["derived.location_bunchers"].rows() == [("L1", 1), ("L2", 1)]


def test_a_buncher_fits_with_enough_rollers_and_the_spool_type():
    plant = Plant().drawer("M1").buncher("B1", rollers=5).buncher("B2", rollers=2, portable_rollers=1)
    plant.buncher("B3", rollers=2).buncher("B4", rollers=3, takes=[]).order("A", {"M1": (1, 3), "B1": 1})
    fits = plant.tables()["derived.buncher_fits"]
    assert dict(fits.select("machine_id", "roller_mismatch").rows()) == {"B1": 2, "B2": 2}


@pytest.mark.parametrize(
    ("routings", "columns", "reason"),
    [
        ({"M07": 1, "B1": 1}, {"spool_kg": 750}, "750 kg a spool fits no type that M07 takes"),
        (
            {"M07": 1, "B1": 1},
            {"spool_kg": 750, "spool_count": 2},
            "1500 kg a spool (or down to 750 kg, split further) fits no type that M07 takes",
        ),
        ({"B1": 1}, {}, "no drawing machine has a routing or a rate for it"),
        ({"M07": 1}, {}, "no buncher has a routing or a rate for it"),
        ({"M07": (1, 2), "B1": 1}, {"spool_kg": 200}, "it needs 2 rollers, and none of its bunchers has more than 1"),
        ({"B1": 1}, {"route": "bunch", "wip_components": 4}, "none of its bunchers takes 4 components"),
    ],
)
def test_an_order_that_cannot_be_made_is_set_aside_with_its_reason(routings, columns, reason):
    plant = Plant().spool("560", 70, 200).drawer("M07").buncher("B1").order("fine", {"M07": 1, "B1": 1})
    tables = plant.order("A", routings, **columns).tables()
    assert tables["results.set_aside_orders"]["order_id", "line", "reason"].rows() == [("A", 3, reason)]
    assert tables["results.findings"].select("file", "line", "order_id").rows() == [("orders.csv", 3, "A")]
    assert tables["derived.combinations"]["order_id"].to_list() == ["fine"]


def test_stops_merge_where_they_overlap_or_touch():
    plant = Plant().drawer("M1")
    for start, end in [(-9, -5), (-1, 1), (2, 9), (3, 4), (3, 4), (9, 10), (12, 13)]:
        plant.down("M1", start, end)
    assert stops(plant.tables(), "M1", 9) == [(0, 1), (2, 10), (12, 13)]


def test_shifts_of_a_machine_come_before_its_locations_and_the_plants():
    shifts = [
        {"days": ["mon", "tue", "wed", "thu", "fri"], "start": "06:00", "end": "06:00"},
        {"location": "L2", "days": ["sun"], "start": "22:00", "end": "08:00"},
        {"machine": "M3"},
    ]
    tables = Plant(shifts=shifts).drawer("M1").drawer("M2", "L2").drawer("M3", "L2").down("M1", 119, 121).tables()
    assert stops(tables, "M1", 2) == [(119, 168), (288, 336)]
    assert stops(tables, "M2", 2) == [(2, 160), (170, 328)]
    assert stops(tables, "M3", 2) == []


def test_a_shift_for_an_unknown_machine_is_refused():
    with pytest.raises(InputError, match=r"`M11`\. Did you mean `M1`"):
        Plant(shifts=[{"machine": "M11"}]).drawer("M1").tables()


def test_the_most_specific_rate_holds_and_given_routings_come_first():
    plant = Plant().drawer("M1", channels=8).buncher("B1", rollers=3).rate("M1", 1000).rate("M1", 500, tinned=True)
    plant.rate("B1", 100).order("A", {"B1": 7}, wire_count=19, tinned=True, diameter_mm=0.25, spool_kg=829.14)
    # 19 wires of 0.25 mm weigh 8.2914 g a metre, so there are 100 km to draw in each of three components.
    routings = plant.tables()["derived.routings"].sort("stage")
    assert routings.select("machine_id", pl.col("hours").round(3), "components").rows() == [
        ("M1", 10, 3),
        ("B1", 7, None),
    ]


@pytest.mark.parametrize(
    ("drawer", "bunchers", "held", "why"),
    [
        ("M1", ["B1", "B1"], ["B1", "B1", "M1"], None),
        ("M2", ["B1"], [], "M2 has no routing for the order"),
        ("M1", ["B1", "B2"], ["M1"], "B2 does not take its spool type or its components"),
        ("M1", ["B1", "B1", "B1"], ["M1"], "can no longer run in 3 lot(s) on spool type S"),
    ],
)
def test_a_pin_that_cannot_hold_is_released_with_its_cause(drawer, bunchers, held, why):
    plant = Plant().drawer("M1").drawer("M2").buncher("B1").buncher("B2", takes=[])
    plant.order("A", {"M1": 1, "B1": 2, "B2": 2}, spool_count=2).in_force("A", drawer, 0, 1)
    for hour, buncher in enumerate(bunchers, 1):
        plant.in_force("A", buncher, hour, hour + 1, pinned=True)
    tables = plant.tables()
    assert tables["derived.pins"]["machine_id"].to_list() == held
    warnings = tables["results.findings"].filter(check_name="pin_released")["message"]
    assert len(warnings) == 1 + len(bunchers) - len(held)
    assert why is None or why in warnings[0]
