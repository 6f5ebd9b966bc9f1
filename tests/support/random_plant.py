"""Seeded random plants that mix the optional rules. Every order can be made, and so can each choice in force."""

import math
import random
from collections import defaultdict

from .random_additions import ADDITIONS
from .tiny import Plant

BUILT_IN = (
    "downtime",
    "shifts",
    "changeovers",
    "releases",
    "priorities",
    "pins",
    "freeze",
    "reassignment",
    "overlap",
    "whole_spools",
    "just_in_time",
    "rates",
    "blank_wip",
)
RULES = (*BUILT_IN, *ADDITIONS)
BEYOND_PERIODS = ("changeover_rules", "fixed_starts", "must_be_on_time")
"""What `--solver period` refuses."""
SPOOLS = {"S1": (10, 110), "S2": (90, 320), "S3": (300, 1000)}
DIAMETERS_MM = (0.15, 0.2, 0.25, 0.3, 0.4)
WEEKDAYS = ["mon", "tue", "wed", "thu", "fri"]


def random_plant(seed, orders=6, rules=None, max_spools=4, without=(), **settings):
    """A `Plant` whose machines grow with `orders`. `rules` is some of `RULES`; by default each is on half the time.

    `without` names rules that are never on, for a solver that refuses them.
    """
    rng, own_rngs = random.Random(seed), {rule: random.Random(f"{seed} {rule}") for rule in ADDITIONS}
    if rules is None:
        rules = [rule for rule in RULES if own_rngs.get(rule, rng).random() < 0.5]
    assert {*rules, *without} <= set(RULES), f"unknown rules: { {*rules, *without} - set(RULES) }"
    rules = set(rules) - set(without)
    plant = Plant(**_settings(rng, rules) | settings)
    given = plant.settings
    for spool_type, limits in SPOOLS.items():
        plant.spool(spool_type, *limits)
    for number in range(1, 3 + orders // 12):
        _add_machine(plant, rng, rules, f"M{number}")
    for number in range(1, 4 + orders // 4):
        _add_machine(plant, rng, rules, f"B{number}")
    free, ways = defaultdict(float), {}
    for number in range(1, orders + 1):
        while not (choices := _choices(plant, order := _invent_order(plant, rng, rules, max_spools))):
            pass
        columns, routings = order
        plant.order(f"O{number}", {} if columns.pop("by_rates") else routings, **columns)
        way = choices[-1]
        if rules & {"pins", "freeze", "reassignment"} and rng.random() < 0.8:
            _add_in_force(plant, rng, rules, f"O{number}", way := rng.choice(choices), free)
        ways[f"O{number}"] = way
    for rule, add in ADDITIONS.items():
        if rule in rules:
            add(plant, own_rngs[rule], ways)
    plant.settings = plant.settings.model_copy(update={name: getattr(given, name) for name in settings})
    return plant


def _settings(rng, rules):
    settings = {rule: rule in rules for rule in ("overlap", "whole_spools", "just_in_time")}
    settings["buffer_hours"] = rng.choice([0, 1.5]) * ("just_in_time" in rules)
    settings["freeze_hours"] = rng.choice([1, 3.5]) * ("freeze" in rules)
    settings["weights"] = {"reassignment": rng.choice([200, 1500]) * ("reassignment" in rules)}
    if "shifts" in rules:
        shifts = [
            {"days": WEEKDAYS, "start": "06:00", "end": "22:00"},
            {"location": "L1", "start": "08:00", "end": "02:00"},
            {"machine": "B1", "days": WEEKDAYS, "start": "07:30", "end": "15:00"},
            {"machine": "B1", "start": "14:00", "end": "20:00"},
        ]
        settings |= {"shifts": rng.sample(shifts, rng.randint(1, 4)), "calendar_days": 120}
    return settings


def _add_machine(plant, rng, rules, machine_id):
    # The first machine of each stage takes every spool, so that orders which fit are soon found.
    first = machine_id[1:] == "1"
    columns = {
        "location": "L1" if first else rng.choice(["L1", "L2"]),
        "takes": list(SPOOLS) if first else rng.sample(list(SPOOLS), 2),
        "available_from": rng.choice([None, -2, 0.75, 3]),
        "changeover_hours": rng.choice([0, 0.25, 0.4]) * ("changeovers" in rules),
    }
    if machine_id.startswith("M"):
        columns |= {"diameter_mm": rng.choice([None, *DIAMETERS_MM]), "channels": rng.choice([8, 12, 16])}
        columns["changeover_hours_per_mm"] = rng.choice([0, 3.3]) * ("changeovers" in rules)
        plant.drawer(machine_id, mode=rng.choice(["normal", "fast"]), **columns)
    else:
        plant.buncher(machine_id, rollers=rng.randint(1, 3), portable_rollers=rng.randint(0, 2), **columns)
    if "rates" in rules:
        speed = rng.randint(600, 1500) if machine_id.startswith("M") else rng.randint(150, 400)
        plant.rate(machine_id, speed + 500)  # the fastest band, but never the most specific
        plant.rate(machine_id, speed, max_diameter_mm=0.22, mode="normal")
        plant.rate(machine_id, speed + 200, max_diameter_mm=0.22, mode="fast")
        plant.rate(machine_id, speed - 40, min_diameter_mm=0.23, tinned=True)
        plant.rate(machine_id, speed - 20, min_diameter_mm=0.23, tinned=False, max_wires=16)
        plant.rate(machine_id, speed - 60, min_diameter_mm=0.23, tinned=False, min_wires=17)
    for _ in range(rng.randint(0, 3) * ("downtime" in rules)):
        start = rng.randint(-4, 48) / 2
        plant.down(machine_id, start, start + rng.choice([0.5, 2, 5]))


def _invent_order(plant, rng, rules, max_spools):
    columns = {
        "route": rng.choices(["both", "draw", "bunch"], [6, 1, 2])[0],
        "diameter_mm": rng.choice(DIAMETERS_MM),
        "wire_count": rng.choice([7, 16, 19, 30]),
        "tinned": rng.random() < 0.3,
        "spool_count": rng.randint(1, max_spools),
        "spool_kg": rng.choice([60, 100, 150, 250]),
        "due": rng.randint(-4, 60) / 2,
        "release": rng.choice([None, -3, 2, 7.25]) if "releases" in rules else None,
        "priority": rng.choice([0.5, 1, 4, 20]) if "priorities" in rules else 1,
        "customer": rng.choice(["Anadolu Kablo", "Ege Tel", "Marmara Enerji"]),
        "by_rates": "rates" in rules and rng.random() < 0.6,
    }
    if columns["route"] == "bunch":
        stock = {
            "wip_location": rng.choice(["L1", "L2"]),
            "wip_components": rng.randint(1, 3),
            "wip_spool_type": rng.choice(list(SPOOLS)),
            "wip_lots": rng.choice(_lot_counts(plant, columns)),
        }
        columns |= {name: value for name, value in stock.items() if "blank_wip" not in rules or rng.random() < 0.5}
    routings = {}
    for machine in plant.rows["machines"]:
        drawing = machine["stage"] == 1
        if columns["route"] != ("bunch" if drawing else "draw") and (columns["by_rates"] or rng.random() < 0.75):
            components = math.ceil(columns["wire_count"] / machine["channels"]) if drawing else None
            routings[machine["machine_id"]] = (round(rng.uniform(0.5, 4 if drawing else 12), 2), components)
    return columns, routings


def _lot_counts(plant, columns):
    spools = columns["spool_count"]
    return [lots for lots in range(1, spools + 1) if spools % lots == 0 or not plant.settings.whole_spools]


def _choices(plant, order):
    """Each (drawing machine, lots, spool type, fitting bunchers) that can make the order."""
    columns, routings = order
    drawers = {machine_id: components for machine_id, (_, components) in routings.items() if components}
    if columns["route"] == "draw":
        return [(drawer, 0, None, []) for drawer in drawers]
    if columns["route"] == "bunch":
        lots = columns.get("wip_lots", 1)
        options = [(None, columns.get("wip_components", 0), lots, columns.get("wip_spool_type"))]
    else:
        options = [
            (drawer, components, lots, spool_type)
            for drawer, components in drawers.items()
            for lots in _lot_counts(plant, columns)
            for spool_type in plant.takes[drawer]
            if SPOOLS[spool_type][0] <= columns["spool_count"] * columns["spool_kg"] / components / lots
            and columns["spool_count"] * columns["spool_kg"] / components / lots <= SPOOLS[spool_type][1]
        ]
    bunchers = [row for row in plant.rows["machines"] if row["stage"] == 2 and row["machine_id"] in routings]
    choices = []
    for drawer, components, lots, spool_type in options:
        roomy = [row["machine_id"] for row in bunchers if components <= row["rollers"] + row["portable_rollers"]]
        if fitting := [buncher for buncher in roomy if spool_type in (None, *plant.takes[buncher])]:
            choices.append((drawer, lots, spool_type, fitting))
    return choices


def _add_in_force(plant, rng, rules, order_id, choice, free):
    """Its times give only the sequence: like last week's plan, they no longer match the routings."""
    drawer, lots, spool_type, bunchers = choice
    ready = 0
    for machine_id in [drawer] * bool(drawer) + [rng.choice(bunchers) for _ in range(lots)]:
        start = max(ready, free[machine_id])
        free[machine_id] = start + rng.randint(1, 3)
        if machine_id == drawer:
            ready = free[machine_id]
        pinned = "pins" in rules and rng.random() < 0.25
        plant.in_force(order_id, machine_id, start, free[machine_id], spool_type, pinned)
