"""A seeded generator of synthetic snapshots, of the size of the thesis's plant or any multiple of it."""

from .options import DEMO, PlantOptions
from .snapshot import SETTINGS_FILE, invent_snapshot, write_snapshot

__all__ = ["DEMO", "SETTINGS_FILE", "PlantOptions", "invent_snapshot", "write_snapshot"]
