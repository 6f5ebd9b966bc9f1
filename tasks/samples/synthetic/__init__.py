"""A seeded generator of synthetic snapshots, of the size of the thesis's plant or any multiple of it."""

from .options import DEMO, PlantOptions
from .snapshot import invent_snapshot, write_snapshot

__all__ = ["DEMO", "PlantOptions", "invent_snapshot", "write_snapshot"]
