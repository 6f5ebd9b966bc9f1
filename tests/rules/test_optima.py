"""A tiny plant for each rule, with its optimum derived by hand, planned by every solver.

A late hour costs 36, a millimetre of setup 9,000, and a move or a spare roller 1,000. An order with `due=0` is late by
the hour at which it ends.
"""

from support.optimum import assert_optimum, line
from support.solving import solve
from support.tiny import Plant, hours_of


def test_only_a_machine_with_a_routing_runs_an_order():
    # M3 is idle but has no routing. M2 is the faster of the others, and once available ends at 1 + 1 = 2.
    plant = Plant().drawer("M1").drawer("M2", available_from=1).drawer("M3")
    assert_optimum(plant.order("A", {"M1": 3, "M2": 1}, route="draw", due=0), 2 * 36)


def test_an_order_is_drawn_whole_and_then_bunched():
    # Two machines cannot share the 4 hours of drawing, and the hour of bunching follows them.
    assert_optimum(line().drawer("M2").order("A", {"M1": 4, "M2": 4, "B1": 1}, spool_count=2, due=0), 5 * 36)


def test_lots_run_side_by_side_but_no_more_than_spools():
    # Three bunchers but two spools: two lots of 3 hours end at 1 + 3 = 4.
    plant = line().buncher("B2").buncher("B3")
    assert_optimum(plant.order("A", {"M1": 1, "B1": 6, "B2": 6, "B3": 6}, spool_count=2, due=0), 4 * 36)


def test_the_drawing_machine_fixes_the_components():
    # M1 is 2 hours faster (72), but its one component leaves a roller spare (1,000). So M2, ending at 3 + 1 = 4.
    plant = Plant().drawer("M1").drawer("M2").buncher("B1", rollers=2)
    assert_optimum(plant.order("A", {"M1": (1, 1), "M2": (3, 2), "B1": 1}, due=0), 4 * 36)


def test_a_buncher_needs_rollers_and_a_portable_one_counts_twice():
    # Three components: B1 cannot take them, B2 needs a portable roller (2,000), and B3 has three spare (3,000).
    plant = Plant().drawer("M1").buncher("B1", rollers=2).buncher("B2", rollers=2, portable_rollers=1)
    assert_optimum(plant.buncher("B3", rollers=6).order("A", {"M1": (1, 3), "B1": 1, "B2": 1, "B3": 1}), 2000)


def test_both_stages_take_the_spool_type():
    # M1 fills only S, which the quick B1 does not take. B2 ends at 1 + 5 = 6.
    plant = Plant().spool("S", 1, 500).spool("T", 1, 500).drawer("M1", takes=["S"])
    plant.buncher("B1", takes=["T"]).buncher("B2", takes=["S"])
    assert_optimum(plant.order("A", {"M1": 1, "B1": 1, "B2": 5}, due=0), 6 * 36)


def test_spool_weights_limit_the_lots():
    # 1,500 kg in two components: one lot puts 750 kg on a spool, two put 375. Each lot leaves a roller spare.
    plant = Plant().spool("630", 250, 450).drawer("M1").buncher("B1", rollers=3)
    assert_optimum(plant.order("A", {"M1": (1, 2), "B1": 4}, spool_count=5, spool_kg=300), 2000)


def test_due_dates_are_soft():
    # Both are due at 2. B first ends them at 2 and 5, three hours late; A first at 3 and 5, four hours late.
    plant = Plant().drawer("M1").order("A", {"M1": 3}, route="draw", due=2)
    assert_optimum(plant.order("B", {"M1": 2}, route="draw", due=2), 3 * 36)


def test_setups_follow_the_diameters():
    # From 0.25 down to 0.2 and then up through 0.3 to 0.4 is 0.25 mm. Going up first is 0.35 mm.
    plant = Plant().drawer("M1", diameter_mm=0.25)
    for order_id, diameter_mm in (("A", 0.4), ("B", 0.2), ("C", 0.3)):
        plant.order(order_id, {"M1": 1}, route="draw", diameter_mm=diameter_mm)
    assert_optimum(plant, 0.25 * 9000)


def test_each_lot_that_moves_costs():
    # All on B1 ends at 101 (3,636), and all on B2 at 81 with a move (3,916). A lot on each ends at 51 with a move.
    plant = line().buncher("B2", location="L2")
    assert_optimum(plant.order("A", {"M1": 1, "B1": 100, "B2": 80}, spool_count=2, due=0), 51 * 36 + 1000)


def test_stock_keeps_its_lots_and_a_blank_lifts_the_rule():
    # A's two lots are each moved and leave a roller spare, though 100 kg is too heavy for S. B costs nothing.
    plant = Plant().spool("S", 1, 10).buncher("B1", rollers=2).order("B", {"B1": 1}, route="bunch")
    stock = {"wip_location": "L2", "wip_components": 1, "wip_spool_type": "S", "wip_lots": 2}
    assert_optimum(plant.order("A", {"B1": 2}, route="bunch", spool_count=2, **stock), 4000)


def test_work_pauses_over_downtime():
    # The stops overlap, from 1 to 4, so 2 hours of drawing end at 5. B1 is down until 6, and ends at 7.
    plant = line().down("M1", 1, 3).down("M1", 2, 4).down("B1", 4, 6)
    assert_optimum(plant.order("A", {"M1": 2, "B1": 1}, due=0), 7 * 36)


def test_a_machine_follows_its_own_shifts_before_the_plants():
    # M1 draws 8 hours on Monday and 2 on Tuesday, to 08:00 (hour 26). B1 works from 14:00 (hour 32), and ends at 33.
    shifts = [{"start": "06:00", "end": "14:00"}, {"machine": "B1", "start": "14:00", "end": "22:00"}]
    assert_optimum(line(shifts=shifts, calendar_days=14).order("A", {"M1": 10, "B1": 1}, due=0), 33 * 36)


def test_changeovers_take_time():
    # Drawing changes over for 0.5 + 10 × 0.1 hours and ends at 2.5. One lot then takes 1 + 2 hours, and two take 4.
    plant = Plant().drawer("M1", diameter_mm=0.3, changeover_hours=0.5, changeover_hours_per_mm=10)
    plant.buncher("B1", changeover_hours=1)
    assert_optimum(plant.order("A", {"M1": 1, "B1": 2}, spool_count=2, due=0), 0.1 * 9000 + 5.5 * 36)


def test_releases_and_priorities():
    # Waiting for A's release ends A at 2 and B at 6: 10 × 2 + 6 = 26. B first ends them at 5 and 4: 54.
    plant = Plant().drawer("M1").order("A", {"M1": 1}, route="draw", due=0, release=1, priority=10)
    assert_optimum(plant.order("B", {"M1": 4}, route="draw", due=0), 26 * 36)


def test_a_pinned_lot_keeps_its_machine_its_split_and_its_drawing():
    # A stays on the slow M1, ahead of B, which ends at 4. It stays in one lot on B1, and ends at 3 + 4 = 7.
    plant = line().drawer("M2").buncher("B2").order("B", {"M1": 1}, route="draw", due=0)
    plant.order("A", {"M1": 3, "M2": 1, "B1": 4, "B2": 4}, spool_count=2, due=0)
    assert_optimum(plant.in_force("A", "M1", 10, 13).in_force("A", "B1", 13, 17, pinned=True), (4 + 7) * 36)


def test_freeze_hours_pin_what_starts_soon():
    # A is frozen and ends at 5. C starts just outside the freeze, so B may pass it: they end at 6 and 9.
    plant = Plant(freeze_hours=5).drawer("M1")
    for order_id, hours, start in (("A", 5, 0), ("C", 3, 5), ("B", 1, 8)):
        plant.order(order_id, {"M1": hours}, route="draw", due=0).in_force(order_id, "M1", start, start + hours, None)
    assert_optimum(plant, (5 + 6 + 9) * 36)


def test_reassignment_has_its_price():
    # Leaving M1 costs 100. That pays for A, which ends at 1 on M2 instead of 10, but not for B: 2 on M1, or 1 on M3.
    plant = Plant(weights={"reassignment": 100}).drawer("M1").drawer("M2").drawer("M3")
    plant.order("A", {"M1": 10, "M2": 1}, route="draw", due=0).order("B", {"M1": 2, "M3": 1}, route="draw", due=0)
    assert_optimum(plant.in_force("A", "M1", 0, 10, None).in_force("B", "M1", 10, 12, None), 100 + (1 + 2) * 36)


def test_overlap_starts_a_lot_when_its_share_is_drawn():
    # Two lots of 2 hours start at 2 and 4, and end at 6. One lot would end at 8.
    assert_optimum(line(overlap=True).order("A", {"M1": 4, "B1": 4}, spool_count=2, due=0), 6 * 36)


def test_whole_spools_forbid_an_uneven_split():
    # Two lots would end at 1 + 3. Three spools allow one lot or three, of which a buncher runs two: 1 + 2 × 2 = 5.
    plant = line(whole_spools=True).buncher("B2")
    assert_optimum(plant.order("A", {"M1": 1, "B1": 6, "B2": 6}, spool_count=3, due=0), 5 * 36)


def test_just_in_time_delays_drawing_for_free():
    # B1 is available at 10 and ends at 11 in any plan. Less the buffer, drawing can wait to run from 7 to 9.
    plant = Plant(just_in_time=True, buffer_hours=1).drawer("M1").buncher("B1", available_from=10)
    tables = assert_optimum(plant.order("A", {"M1": 2, "B1": 1}, due=0), 11 * 36)
    drawing = solve(tables, plant.settings, "joint").plan().filter(stage=1).row(0, named=True)
    assert (hours_of(drawing["start"]), hours_of(drawing["end"])) == (7, 9)


def test_rates_give_routings_in_the_machines_mode():
    # 16 wires of 0.25 mm are π/4 mm² and weigh 6.9822 g/m, so 418.931 kg is just short of 60 km.
    # Eight channels draw it twice over, in 1 hour at the fast 2,000 m/min. Bunching at 250 m/min takes 4 hours.
    plant = Plant().drawer("M1", channels=8, mode="fast").buncher("B1", rollers=2)
    plant.rate("M1", 1000, mode="normal").rate("M1", 2000, mode="fast").rate("B1", 250).rate("B1", 900, min_wires=17)
    assert_optimum(plant.order("A", wire_count=16, diameter_mm=0.25, spool_kg=418.931, due=0), 5 * 36)
