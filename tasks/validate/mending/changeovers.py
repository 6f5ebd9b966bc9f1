"""Gives the changeover rules, the orders and the machines one spelling of each value, so that they compare as text."""

import re

import polars as pl

from ....schemas.ids import value_key
from ....schemas.inputs.machine_time import ATTRIBUTES, OF_AN_ORDER, as_stored_text
from ....schemas.names import fold
from ..cells import ids
from ..cells.numbers import read_numbers
from ..cells.quantities import read_quantities
from ..cells.rule_words import EVERY
from ..cells.words import read_flag
from ..checks.references import Frames, check_reference
from ..report import Report

TABLE = "changeovers"
SIDES = ("from_value", "to_value")
PLACES = ("machine_id", "location")
NAMES = ("family", "material", "order_id")
"""The attributes whose values are names."""
UNREADABLE = {
    "tinned": ("not_a_flag", "is neither tinned nor plain", "Write tinned, plain, yes or no"),
    "wire_count": ("not_a_whole_number", "is not a number of wires", "Write one whole number"),
    "wires_drawn": ("not_a_whole_number", "is not a number of wires", "Write one whole number"),
    "diameter_mm": ("not_a_number", "is not a diameter", "Write one number of millimetres"),
}
PATTERN = re.compile(r"[*%?]|^(?:[!^~]|<>)|^(?:\W+|others?|else|rest|default)$", re.IGNORECASE)
LIST = re.compile(r"\s*(?:[,;|/+]| or |^not )\s*")
MOST_WIRES = 1000
NOISE = 1e-7
"""The relative error of a number that was once stored in single precision."""


def clean_changeovers(report: Report, frames: Frames, usable: set[str]) -> Frames:
    rules, orders = frames[TABLE], frames["orders"].with_columns(_without_noise(pl.col("diameter_mm")))
    ruled = [name for name in ("family", "material") if name in rules["attribute"]]
    orders = orders.with_columns(_in_one_case(orders[name]) for name in ruled)
    machines = frames["machines"].with_columns(
        _without_noise(pl.col("diameter_mm")),
        *(_respelled(frames["machines"][ATTRIBUTES[name]], orders[name]) for name in NAMES),
    )
    rates = frames["machine_rates"].with_columns(_without_noise(pl.col("min_diameter_mm", "max_diameter_mm")))
    if rules.height:
        known = {name: pl.concat([orders[name], machines[last]]).drop_nulls() for name, last in OF_AN_ORDER.items()}
        # Which wires are drawn shows only with the routings, but no more than a strand has.
        known["wires_drawn"] = pl.int_range(1, 1 + min(max(known["wire_count"], default=0), MOST_WIRES), eager=True)
        rules = rules.with_columns(_read_side(report, rules, side, known) for side in SIDES)
        rules = rules.with_columns(_without_wildcards(rules[name], machines[name]) for name in PLACES)
        if {"orders", "machines"} <= usable:
            for name in PLACES:
                check_reference(report, TABLE, rules, name, machines[name], "warning", ", so the rule is unused")
            sound = rules.filter(~report.faulty(TABLE))
            _warn_of_contradictions(report, sound, machines)
            for (name,), own in sound.group_by("attribute", maintain_order=True):
                _warn_of_strange_values(report, own, name, {*map(as_stored_text, known[name])})
    return frames | {"orders": orders, "machines": machines, "machine_rates": rates, TABLE: rules}


def _without_noise(diameter: pl.Expr) -> pl.Expr:
    """A spreadsheet's 0.1 * 3 is not 0.3, and the step between them would cost a changeover."""
    return pl.when((diameter - diameter.round(6)).abs() <= NOISE * diameter).then(diameter.round(6)).otherwise(diameter)


def _in_one_case(names: pl.Series) -> pl.Series:
    """Each as it is first written."""
    firsts: dict[str, str] = {}
    distinct = names.drop_nulls().unique(maintain_order=True)
    changes = {name: firsts.setdefault(value_key(name), name) for name in distinct if not name.isdigit()}
    return names.replace(changes) if changes else names


def _without_wildcards(names: pl.Series, known: pl.Series) -> pl.Series:
    """A word such as `any` is a blank, unless something is really called so."""
    words = sorted(set(EVERY) - {name.lower() for name in known.cast(pl.String).drop_nulls().unique()})
    return names.set(names.str.to_lowercase().is_in(words).fill_null(False), None)


def _respelled(names: pl.Series, known: pl.Series) -> pl.Series:
    """As `known` spells each name, where they differ only by letter case or by what a spreadsheet does to digits."""
    if names.null_count() == len(names):
        return names
    spellings = {value_key(name): name for name in known.drop_nulls().unique(maintain_order=True).reverse()}
    strangers = (
        names.drop_nulls().unique(maintain_order=True).to_frame("name").filter(~pl.col("name").is_in(known.implode()))
    )
    bare = strangers.select("name", bare=ids.spelling(ids.unwrapped(pl.col("name"))))
    changes = {name: spellings.setdefault(value_key(key), name) for name, key in bare.rows()}
    return names.replace(changes) if changes else names


def _read_side(report: Report, rules: pl.DataFrame, side: str, known: dict[str, pl.Series]) -> pl.Series:
    values = rules[side].clone()
    for name in ATTRIBUTES:
        is_own = (rules["attribute"] == name).fill_null(False)
        values = values.set(is_own & _without_wildcards(values, known[name]).is_null(), None)
        places = (is_own & values.is_not_null()).arg_true()
        if places.is_empty():
            continue
        texts = values.gather(places)
        read = _respelled(texts, known[name]) if name in NAMES else _read_values(texts, name)
        values = values.scatter(places, read)
        if read.has_nulls():
            check_name, message, remedy = UNREADABLE[name]
            faulty = rules[places.filter(read.is_null())]
            report.rows(TABLE, faulty, check_name, side, "{column} {value} " + message, f"{remedy}, or blank for any.")
    return values


def _read_values(texts: pl.Series, name: str) -> pl.Series:
    if name == "tinned":
        return pl.Series([as_stored_text(read_flag(text, name)) for text in texts], dtype=pl.String)
    # Neither a diameter nor a wire count runs to thousands, so the mark in 1.250 is a decimal one.
    number = pl.min_horizontal(".", ",")
    if name == "diameter_mm":
        readings, value = read_quantities(texts, "mm", None), _without_noise(number)
    else:
        readings = read_numbers(texts)
        value = pl.when(number == number.round()).then(number.cast(pl.Int64, strict=False))
    values = readings.select(pl.when(number > 0).then(value)).to_series()
    return pl.Series([as_stored_text(value) for value in values], dtype=pl.String)


def _warn_of_contradictions(report: Report, rules: pl.DataFrame, machines: pl.DataFrame) -> None:
    # Tables that list every pair have zeros on their diagonal.
    has_price = (pl.col("hours") > 0) | (pl.col("cost") > 0)
    message = "the rule never applies, since from {value} to the same value is no change"
    remedy = "For a time before each order, use the attribute order_id and leave both values blank."
    unchanged = rules.filter(has_price, pl.col("from_value") == pl.col("to_value"))
    report.rows(TABLE, unchanged, "idle_rule", "to_value", message, remedy, "warning")
    stages = machines.select("machine_id", own_stage="stage").unique("machine_id")
    misplaced = rules.join(stages, on="machine_id", maintain_order="left").filter(
        pl.col("stage") != pl.col("own_stage")
    )
    message = "the rule never applies, since {machine_id} is not in stage {stage}"
    report.rows(TABLE, misplaced, "idle_rule", "stage", message, "Correct the machine, or blank the stage.", "warning")
    on_bunchers = rules.join(stages, on="machine_id", how="left", maintain_order="left").filter(
        pl.col("attribute") == "wires_drawn", pl.coalesce("stage", "own_stage") == 2
    )
    message = "the rule never applies, since only a drawing machine has wires_drawn"
    report.rows(TABLE, on_bunchers, "idle_rule", "attribute", message, "For a buncher, use wire_count.", "warning")


def _warn_of_strange_values(report: Report, rules: pl.DataFrame, name: str, known: set[str | None]) -> None:
    """A rule for a product that is not ordered this week is usual. A near miss is not, nor rules that all miss."""
    if not known:
        message = "the rules on {attribute} never apply, since no order has a value for it"
        remedy = f"Fill {name.replace('wires_drawn', 'wire_count')} in orders, or correct the attribute."
        report.rows(TABLE, rules.head(1), "idle_rule", "attribute", message, remedy, "warning")
        return
    named = {value for side in SIDES for value in rules[side].drop_nulls()}
    folded = {fold(value): value for value in sorted(filter(None, known))} if name in NAMES else {}
    near = {value: folded[fold(value)] for value in named - known if fold(value) in folded}
    for side in SIDES:
        misspelled = rules.filter(pl.col(side).is_in(list(near)))
        misspelled = misspelled.with_columns(near=pl.col(side).replace(near))
        message = "the rule never applies, since the orders spell {value} as {near!r}"
        report.rows(TABLE, misspelled, "idle_rule", side, message, "Spell it one way in both tables.", "warning")
    patterns = [value for value in named - known if PATTERN.search(value) or known & {*LIST.split(value)}]
    for side in SIDES:
        message = "the rule never applies, since {value} is read as one value: patterns and lists are not read"
        remedy = "Give a row for each value, or leave the cell blank for any."
        report.rows(TABLE, rules.filter(pl.col(side).is_in(patterns)), "idle_rule", side, message, remedy, "warning")
    if named and not near and not patterns and named.isdisjoint(known) and name != "tinned":
        first = rules.filter(pl.any_horizontal(pl.col(SIDES).is_not_null())).head(1)
        message = "no order or machine has any {attribute} that the rules name"
        remedy = "Write the values as in orders, and diameters in mm."
        report.rows(TABLE, first, "idle_rule", "attribute", message, remedy, "warning")
