"""Rules that are added to a finished random plant. Each has its own random numbers, and leaves the rest as it was.

`ways` gives each order a (drawing machine, lots, spool type, fitting bunchers) that can make it.
"""

from itertools import count, permutations

from .tiny import NO_END

FAMILIES = ("rigid", "flexible", "fine")


def _changeover_rules(plant, rng, _ways):
    """Asymmetric, in both stages, and from rigid to fine the detour over flexible is quicker and cheaper."""
    orders, machines = plant.rows["orders"], plant.rows["machines"]
    for order in orders:
        order["family"] = rng.choice([*FAMILIES, *FAMILIES, None])
    for machine in machines:
        machine["last_family"] = rng.choice([*FAMILIES, "gone", None])
        machine["last_tinned"] = rng.choice([True, False, None])
        machine["last_order_id"] = rng.choice([None, "O0", *(order["order_id"] for order in orders[:1])])
    for pair in permutations(FAMILIES, 2):
        hours, cost = (3, 900) if pair == ("rigid", "fine") else (rng.choice([0, 0.1, 0.5]), rng.choice([0, 40, 300]))
        plant.changeover("family", *pair, hours=hours, cost=cost)
    optional = [
        ("family", None, None, {"hours": 0.2, "cost": 20}),
        ("family", None, "flexible", {"hours": 0.3, "stage": 2, "machine_id": "B1"}),
        ("tinned", True, False, {"hours": 2, "cost": 600, "stage": 1}),
        ("tinned", None, None, {"hours": 0.37, "cost": 150}),
        ("tinned", None, True, {"cost": 75, "machine_id": "M1"}),
        ("order_id", None, None, {"hours": 0.45, "cost": 30, "stage": 2}),
        ("wire_count", None, rng.choice([order["wire_count"] for order in orders] or [7]), {"hours": 0.15}),
        ("diameter_mm", rng.choice([order["diameter_mm"] for order in orders] or [0.2]), None, {"cost": 110}),
    ]
    for *change, columns in optional:
        if rng.random() < 0.6:
            plant.changeover(*change, **columns)
    plant.changeover("wires_drawn", hours=0.21, cost=35).changeover("wires_drawn", None, 7, hours=0.6)


def _transport(plant, rng, _ways):
    plant.settings = plant.settings.model_copy(update={"transport_hours": rng.choice([0.5, 2.25, 6])})


def _overtime(plant, rng, _ways):
    """On top of the shifts, if there are any."""
    for _ in range(rng.randint(1, 3) * bool(plant.settings.shifts)):
        start = rng.randint(-2, 60) / 2
        scope = rng.choice([{}, {"location": "L1"}, {"machine": "B1"}, {"machine": "M1"}])
        plant.overtime(start, start + rng.choice([3, 8, 14]), **scope)


def _endless_stops(plant, rng, _ways):
    """Each stage gets a quicker twin of its first machine, which goes out of service. No order depends on it."""
    for original in ("M1", "B1"):
        twin = f"{original}X"
        plant.takes[twin] = plant.takes[original]
        for table in ("machines", "routings", "machine_rates"):
            for row in [row for row in plant.rows.get(table, []) if row["machine_id"] == original]:
                quicker = {"hours": round(row["hours"] * 0.8, 2)} if table == "routings" else {}
                plant.add(table, **row | quicker | {"machine_id": twin})
        if rng.random() < 0.15:
            plant.rows["machines"][-1]["available_from"] = NO_END
        else:
            plant.down(twin, rng.choice([-1, 4, 7.5, 12]))


def _must_be_on_time(plant, rng, _ways):
    for order in plant.rows["orders"]:
        order["must_be_on_time"] = rng.random() < 0.25


def _fixed_starts(plant, rng, ways):
    """One operation each of up to two orders. Some of these starts cannot be kept."""
    for order_id in list(ways)[: rng.randint(1, 2)]:
        drawer, lots, spool_type, bunchers = ways[order_id]
        plant.rows["current_plan"] = [row for row in plant.rows.get("current_plan", []) if row["order_id"] != order_id]
        machines = [drawer] * bool(drawer) + [rng.choice(bunchers) for _ in range(lots)]
        fixed, start = rng.randrange(len(machines)), rng.randint(2, 30) / 2
        for place, machine_id in enumerate(machines):
            begins = start + 6 * place
            plant.in_force(order_id, machine_id, begins, begins + 3, spool_type, fixed_start=place == fixed)


def _progress(plant, rng, ways):
    """The last orders have begun, and may be done. A machine runs at most one of them."""
    running, clock = set(), count(-40, 0.125)
    for order in plant.rows["orders"][1:][-max(2, len(ways) // 3) :]:
        drawer, lots, spool_type, bunchers = ways[order["order_id"]]
        machines = [drawer] * bool(drawer) + [rng.choice(bunchers) for _ in range(lots)]
        for machine_id in machines[: rng.randint(1, len(machines))]:
            operation, kept = (order["order_id"], machine_id), {"lots": lots or None, "spool_type": spool_type}
            if machine_id in running or rng.random() < 0.5:
                plant.begun(*operation, start := next(clock), start + 0.125, **kept)
                continue
            kg = order["spool_count"] * order["spool_kg"] / (1 if machine_id == drawer else lots)
            plant.begun(*operation, -0.25, done_kg=rng.choice([None, 0, round(0.6 * kg)]), **kept)
            running.add(machine_id)
            if machine_id == drawer:
                break


ADDITIONS = {
    "fixed_starts": _fixed_starts,
    "progress": _progress,
    "endless_stops": _endless_stops,
    "changeover_rules": _changeover_rules,
    "transport": _transport,
    "overtime": _overtime,
    "must_be_on_time": _must_be_on_time,
}
