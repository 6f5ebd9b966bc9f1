"""Frames the time that machines lose: their stops, and the plant's changeover rules."""

from typing import NamedTuple

import numpy as np
import polars as pl

from ....schemas.inputs.machine_time import ATTRIBUTES, as_stored_text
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
from ....sql.runner import Tables
from ...numbering import Numbering, row_ranges, to_records

# A square's first rows. The values that a rule names follow, and `ANY` is a rule's blank.
UNKNOWN, UNNAMED, ANY = 0, 1, -1


class MachineTime(NamedTuple):
    stops: Records
    changeovers: Changeovers
    machine_fields: dict[str, Records]
    """The fields of `MACHINE` that point into the two."""


def frame_machine_time(tables: Tables, numbering: Numbering, machines: pl.DataFrame) -> MachineTime:
    """`machines` is `clean.machines` in the solver's order, as they are set up when the plan begins."""
    stops = tables["derived.downtime"].with_columns(machine=numbering.machine()).sort("machine", "start")
    first_stop, end_stop = row_ranges(stops["machine"].to_numpy(), machines.height)
    order_ids = pl.Series("order_id", numbering.order_ids, pl.String).to_frame()
    orders = order_ids.join(tables["clean.orders"], on="order_id", maintain_order="left")
    changeovers, ranges = _changeovers(tables["clean.changeovers"], orders, machines)
    return MachineTime(
        to_records(stops, STOP, start=numbering.seconds("start"), end=numbering.seconds("end").clip(0, OUT_OF_SERVICE)),
        changeovers,
        {"first_stop": first_stop, "end_stop": end_stop, "first_table": ranges[:, 0], "end_table": ranges[:, 1]},
    )


def _changeovers(rules: pl.DataFrame, orders: pl.DataFrame, machines: pl.DataFrame) -> tuple[Changeovers, Records]:
    """Also gives each machine's first and end row of the tables."""
    attributes = [_Attribute(name, rules, orders, machines) for name in ATTRIBUTES if name in rules["attribute"]]
    own_rules = set(rules["machine_id"])
    tables, squares = [], _Squares()
    range_of_kind: dict[tuple[int, str | None], tuple[int, int]] = {}
    kinds = [(stage, name if name in own_rules else None) for name, stage in machines["machine_id", "stage"].rows()]
    for kind in dict.fromkeys(kinds):
        first = len(tables)
        for index, attribute in enumerate(attributes):
            square = attribute.square(*kind)
            if square["seconds"].any() or square["cost"].any():
                tables.append((index, squares.first_rule(square), len(square)))
        range_of_kind[kind] = first, len(tables)
    ranges = np.array([range_of_kind[kind] for kind in kinds], np.int32).reshape(-1, 2)
    if not tables:
        return NO_CHANGEOVERS, ranges
    values = np.stack([attribute.values for attribute in attributes])
    return Changeovers(np.array(tables, CHANGEOVER_TABLE), values, squares.rules()), ranges


class _Attribute:
    """One attribute's values, by subject, and those of its rules that can meet them."""

    def __init__(self, name: str, rules: pl.DataFrame, orders: pl.DataFrame, machines: pl.DataFrame) -> None:
        texts = [as_stored_text(value) for value in (*orders[name], *machines[ATTRIBUTES[name]])]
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
        filled = pl.sum_horizontal(pl.col("from_value", "to_value", "stage", "machine_id").is_not_null())
        self._rules_by_strength = rules.sort(filled, "hours", "cost").with_columns(
            sides.replace_strict(rows, default=ANY, return_dtype=pl.Int32)
        )

    def square(self, stage: int, machine_id: str | None) -> Records:
        """The rule that holds on such a machine for each pair of rows: weaker rules are written over."""
        square = np.zeros((self._size, self._size), CHANGEOVER_RULE)
        rules = self._rules_by_strength.filter(
            pl.col("stage").is_null() | (pl.col("stage") == stage),
            pl.col("machine_id").is_null() | pl.col("machine_id").eq_missing(machine_id),
        )
        for old, new, hours, cost in rules["from_value", "to_value", "hours", "cost"].iter_rows():
            square[_rows(old), _rows(new)] = hours * 3600, cost
        return square


def _rows(side: int) -> int | slice:
    return slice(UNNAMED, None) if side == ANY else side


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

    def rules(self) -> Records:
        return np.frombuffer(b"".join(self._first_rules), CHANGEOVER_RULE).copy()
