"""Frames the time that machines lose: their stops, and the plant's changeover rules."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import product
from typing import NamedTuple

import numpy as np
import polars as pl

from ....schemas.inputs.machine_time import ATTRIBUTES, OF_AN_ORDER, as_stored_text
from ....solver.core.problem import (
    CHANGEOVER_RULE,
    CHANGEOVER_TABLE,
    CHANGEOVER_VALUE,
    NO_CHANGEOVERS,
    OUT_OF_SERVICE,
    STOP,
    Changeovers,
    Records,
)
from ....sql.database import RunDatabase
from ...numbering import Numbering, row_ranges, to_records

# A square's first rows. The values that a rule names follow, and `ANY` is a rule's blank.
UNKNOWN, UNNAMED, ANY = 0, 1, -1
CELL = np.dtype([("seconds", np.float64), ("cost", np.float64), ("forbidden", np.bool_)])
PLACE = ["stage", "location", "machine_id"]
Scope = tuple[object, ...]
"""A rule's cells of `PLACE`."""
Scopes = tuple[Scope, ...]
Kind = tuple[Scopes, ...]
"""For each attribute, the scopes whose rules cover a machine."""


class MachineTime(NamedTuple):
    stops: Records
    changeovers: Changeovers
    forbidden: Records
    machine_fields: dict[str, Records]
    """The fields of `MACHINE` that point into `stops` and `changeovers`."""


def frame_machine_time(tables: RunDatabase, numbering: Numbering, machines: pl.DataFrame) -> MachineTime:
    """`machines` is `clean.machines` in the solver's order, as they are set up when the plan begins."""
    stops = tables["derived.downtime"].with_columns(machine=numbering.machine()).sort("machine", "start")
    first_stop, end_stop = row_ranges(stops["machine"].to_numpy(), machines.height)
    order_ids = pl.Series("order_id", numbering.order_ids, pl.String).to_frame()
    orders = order_ids.join(tables["clean.orders"], on="order_id", maintain_order="left")
    changeovers, forbidden, ranges = _changeovers(*_attributes(tables, orders, machines))
    return MachineTime(
        to_records(stops, STOP, start=numbering.seconds("start"), end=numbering.seconds("end").clip(0, OUT_OF_SERVICE)),
        changeovers,
        forbidden,
        {"first_stop": first_stop, "end_stop": end_stop, "first_table": ranges[:, 0], "end_table": ranges[:, 1]},
    )


def wires_drawn(tables: RunDatabase) -> pl.DataFrame:
    """The `wires` that each drawing machine is threaded with for each order, if a rule is about them."""
    return tables.query(
        """select order_id, machine_id, ceil(wire_count / components)::bigint as wires
        from derived.routings join clean.orders using (order_id)
        where stage = 1 and 'wires_drawn' in (select attribute from clean.changeovers)"""
    )


def _attributes(
    tables: RunDatabase, orders: pl.DataFrame, machines: pl.DataFrame
) -> tuple[list["_Attribute"], list[Kind]]:
    """The wires drawn depend on the machine, so each way in which machines thread the orders is an attribute."""
    rules, places = tables["clean.changeovers"], machines[PLACE].rows()
    attributes = [_Attribute(name, rules, orders[name], machines) for name in OF_AN_ORDER if name in rules["attribute"]]
    scopes = [[attribute.scopes_of(place) for place in places] for attribute in attributes]
    alike: dict[tuple[int | None, ...], list[object]] = defaultdict(list)
    for (machine_id,), own in wires_drawn(tables).sort("machine_id").group_by("machine_id", maintain_order=True):
        alike[tuple(map(dict(own["order_id", "wires"].rows()).get, orders["order_id"]))].append(machine_id)
    for wires, machine_ids in alike.items():
        attributes.append(attribute := _Attribute("wires_drawn", rules, wires, machines))
        scopes.append([attribute.scopes_of(place) if place[-1] in machine_ids else () for place in places])
    return attributes, [tuple(own[index] for own in scopes) for index in range(len(places))]


def _changeovers(attributes: list["_Attribute"], kinds: list[Kind]) -> tuple[Changeovers, Records, Records]:
    """Also gives which of the rules are forbidden, and each machine's first and end row of the tables."""
    tables, squares = [], _Squares()
    range_of_kind: dict[Kind, tuple[int, int]] = {}
    for kind in dict.fromkeys(kinds):
        first = len(tables)
        for index, (attribute, scopes) in enumerate(zip(attributes, kind, strict=True)):
            square = attribute.square(scopes)
            if any(square[field].any() for field in ("seconds", "cost", "forbidden")):
                tables.append((index, squares.first_rule(square), len(square)))
        range_of_kind[kind] = first, len(tables)
    ranges = np.array([range_of_kind[kind] for kind in kinds], np.int32).reshape(-1, 2)
    cells = squares.cells()
    if not tables:
        return NO_CHANGEOVERS, cells["forbidden"], ranges
    values = np.stack([attribute.values for attribute in attributes])
    priced = cells[["seconds", "cost"]].astype(CHANGEOVER_RULE)
    return Changeovers(np.array(tables, CHANGEOVER_TABLE), values, priced), cells["forbidden"], ranges


class _Attribute:
    """One attribute's values, by subject, and those of its rules that can meet them."""

    def __init__(self, name: str, rules: pl.DataFrame, of_orders: Iterable[object], machines: pl.DataFrame) -> None:
        texts = [as_stored_text(value) for value in (*of_orders, *machines[ATTRIBUTES[name]])]
        identities = {text: identity for identity, text in enumerate(dict.fromkeys(texts))}
        sides = pl.col("from_value", "to_value")
        occurring = pl.Series(list(identities), dtype=pl.String).drop_nulls().implode()
        rules = rules.filter(pl.col("attribute") == name, pl.all_horizontal(sides.is_null() | sides.is_in(occurring)))
        named = sorted({*rules["from_value"].drop_nulls(), *rules["to_value"].drop_nulls()})
        rows = {text: row for row, text in enumerate(named, UNNAMED + 1)}
        self.values = np.array(
            [(identities[text], UNKNOWN if text is None else rows.get(text, UNNAMED)) for text in texts],
            CHANGEOVER_VALUE,
        )
        self._size = UNNAMED + 1 + len(named)
        filled = pl.sum_horizontal(pl.col("from_value", "to_value", *PLACE).is_not_null())
        rules = rules.with_columns(pl.col("forbidden").fill_null(False)).sort(filled, "forbidden", "hours", "cost")
        self._by_strength = np.zeros(1 + rules.height, CELL)  # The weakest is no rule at all.
        self._by_strength[1:] = to_records(rules, CELL, seconds=pl.col("hours") * 3600)
        ranked = rules.with_row_index("strength", 1).with_columns(
            sides.replace_strict(rows, default=ANY, return_dtype=pl.Int32)
        )
        self._by_scope = {
            scope: own["from_value", "to_value", "strength"].to_numpy().T for scope, own in ranked.group_by(PLACE)
        }

    def scopes_of(self, place: Scope) -> Scopes:
        """Those that cover a machine and have rules."""
        return tuple(scope for scope in product(*((part, None) for part in place)) if scope in self._by_scope)

    def square(self, scopes: Scopes) -> Records:
        """The strongest rule for each pair of rows."""
        strengths = np.zeros((self._size + 1, self._size + 1), np.int64)  # The last row and column are `ANY`.
        for old, new, strength in map(self._by_scope.__getitem__, scopes):
            np.maximum.at(strengths, (old, new), strength)
        strengths = np.maximum(strengths, strengths[ANY])
        strengths = np.maximum(strengths, strengths[:, [ANY]])[:ANY, :ANY]
        strengths[UNKNOWN] = strengths[:, UNKNOWN] = 0
        return self._by_strength[strengths]


class _Squares:
    """Holds each distinct square once."""

    def __init__(self) -> None:
        self._first_rules: dict[bytes, int] = {}
        self._end = 0

    def first_rule(self, square: Records) -> int:
        content = square.tobytes()
        if content not in self._first_rules:
            self._first_rules[content] = self._end
            self._end += square.size
        return self._first_rules[content]

    def cells(self) -> Records:
        return np.frombuffer(b"".join(self._first_rules), CELL)
