"""One planned order, with the rows of its run that bear on how it is made."""

from collections import defaultdict
from typing import NamedTuple

import polars as pl

from ...sql.runner import Row, Tables

UNUSABLE = {
    "out_of_service": "out of service",
    "no_time_left": "it goes out of service before the order could be done",
    "absurd_hours": "its rate gives an absurd run time",
}


class Bunching(NamedTuple):
    """All of an order's lots on one buncher."""

    lots_cost: float
    """In moves and rollers."""
    lot_hours: float
    buncher: str | None
    lots: int | None = None

    def as_cheapest(self) -> Row:
        return {"cheapest_buncher": self.buncher, "lot_hours": self.lot_hours, "lots_cost": self.lots_cost}


class PlannedOrder:
    def __init__(self, tables: Tables, order_id: str) -> None:
        def own(name: str) -> list[Row]:
            return tables[name].filter(pl.col("order_id") == order_id).to_dicts()

        self.facts = own("results.orders")[0] | own("clean.orders")[0]
        self.settings = tables["clean.settings"].row(0, named=True)
        self.weights = dict(tables["kpi.costs"].select("term", "weight").iter_rows())
        self.machines = {row["machine_id"]: row for row in tables["clean.machines"].sort("machine_id").to_dicts()}
        self.spool_types = tables["clean.spool_types"].sort("min_kg", "spool_type").to_dicts()
        self.routings = {row["machine_id"]: row for row in own("derived.routings")}
        self.combinations = own("derived.combinations")
        self.spool_options = own("derived.spool_options")
        self.pinned_stages = {row["stage"] for row in own("derived.pins")}
        self.fixed_stages = {row["stage"] for row in own("derived.fixed_starts")}
        self.stays_as_planned = bool(own("clean.current_plan")) and not self.facts["changed"]
        self.begun = own("derived.progress")
        self._unusable = {row["machine_id"]: row["cause"] for row in own("derived.unusable_routings")}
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
        spooling = (self.facts["lots"], self.facts["spool_type"])
        return next(row for row in self.on_chosen_machine if (row["lots"], row["spool_type"]) == spooling)

    @property
    def on_chosen_machine(self) -> list[Row]:
        return [row for row in self.combinations if row["machine_id"] == self.facts["drawing_machine_id"]]

    @property
    def spooling_locked_by(self) -> str | None:
        """What has settled its lot count and its spool type, if anything has."""
        if self.begun:
            return "work that has begun keeps the order's lots and spool type"
        if 2 in self.pinned_stages:
            return "a pinned lot keeps the order's lots and spool type"
        return "a lot with a fixed start keeps the order's lots and spool type" if 2 in self.fixed_stages else None

    def lacks_routing(self, machine_id: str) -> str | None:
        if machine_id in self.routings:
            return None
        return UNUSABLE.get(self._unusable.get(machine_id, ""), "no routing for this order")

    def of_stage(self, stage: int) -> list[str]:
        return [machine_id for machine_id, machine in self.machines.items() if machine["stage"] == stage]

    def lot_costs(self, combination: Row) -> dict[str, float]:
        """What a lot costs in moves and rollers on each buncher that can take it."""
        return {
            buncher: self.weights["roller_mismatch"] * mismatch
            + self.weights["moves"] * self._is_carried(combination, buncher)
            for buncher, mismatch in self._mismatches[combination["components"], combination["spool_type"]].items()
        }

    def transport_hours(self, buncher: str) -> float:
        return self.settings["transport_hours"] * self._is_carried(self.chosen, buncher)

    def bunchings(self, combinations: list[Row]) -> list[Bunching]:
        """Each way to bunch these combinations, the cheapest first and among those the quickest."""
        ways = (
            Bunching(row["lots"] * cost, self.routings[buncher]["hours"] / row["lots"], buncher, row["lots"])
            for row in combinations
            if row["lots"]
            for buncher, cost in self.lot_costs(row).items()
        )
        return sorted(ways) or [Bunching(0.0, 0.0, None)]

    def _is_carried(self, combination: Row, buncher: str) -> bool:
        drawer = combination["machine_id"]
        origin = self.machines[drawer]["location"] if drawer else self.facts["wip_location"]
        return origin not in (None, self.machines[buncher]["location"])
