"""One planned order, with the rows of its run that bear on how it is made."""

from collections import defaultdict
from typing import Any

import polars as pl

from ...sql.runner import Tables

Row = dict[str, Any]


class PlannedOrder:
    def __init__(self, tables: Tables, order_id: str) -> None:
        def own(name: str) -> list[Row]:
            return tables[name].filter(pl.col("order_id") == order_id).to_dicts()

        self.facts = own("clean.orders")[0] | own("results.orders")[0]
        self.settings = tables["clean.settings"].row(0, named=True)
        self.weights = dict(tables["kpi.costs"].select("term", "weight").iter_rows())
        self.machines = {row["machine_id"]: row for row in tables["clean.machines"].sort("machine_id").to_dicts()}
        self.spool_types = tables["clean.spool_types"].sort("min_kg", "spool_type").to_dicts()
        self.routings = {row["machine_id"]: row for row in own("derived.routings")}
        self.combinations = own("derived.combinations")
        self.spool_options = own("derived.spool_options")
        self.pinned_stages = {row["stage"] for row in own("derived.pins")}
        operations = sorted(own("results.operations"), key=lambda row: (row["stage"], row["lot"]))
        self.drawing = next((row for row in operations if row["stage"] == 1), None)
        self.lots = [row for row in operations if row["stage"] == 2]
        self.takes = set(tables["clean.machine_spools"].select("machine_id", "spool_type").iter_rows())
        self._mismatches: dict[tuple[int | None, str | None], dict[str, int]] = defaultdict(dict)
        for fit in tables["derived.buncher_fits"].filter(pl.col("machine_id").is_in(list(self.routings))).to_dicts():
            self._mismatches[fit["components"], fit["spool_type"]][fit["machine_id"]] = fit["roller_mismatch"]

    @property
    def chosen(self) -> Row:
        """The combination that the plan uses."""
        spooling = (len(self.lots) or None, self.facts["spool_type"])
        return next(row for row in self.on_chosen_machine if (row["lots"], row["spool_type"]) == spooling)

    @property
    def on_chosen_machine(self) -> list[Row]:
        return [row for row in self.combinations if row["machine_id"] == self.facts["drawing_machine_id"]]

    def of_stage(self, stage: int) -> list[str]:
        return [machine_id for machine_id, machine in self.machines.items() if machine["stage"] == stage]

    def lot_costs(self, combination: Row) -> dict[str, float]:
        """What a lot costs in moves and rollers on each buncher that can take it."""
        drawer = combination["machine_id"]
        origin = self.machines[drawer]["location"] if drawer else self.facts["wip_location"]
        return {
            buncher: self.weights["roller_mismatch"] * mismatch
            + self.weights["moves"] * (origin not in (None, self.machines[buncher]["location"]))
            for buncher, mismatch in self._mismatches[combination["components"], combination["spool_type"]].items()
        }

    def least_lots_cost(self, combination: Row) -> float:
        """The cost in moves and rollers with every lot on the cheapest buncher."""
        return combination["lots"] * min(self.lot_costs(combination).values()) if combination["lots"] else 0.0
