"""The invented plant's spool types and machines."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta
from random import Random

DRAWING_MACHINES, BUNCHERS = 21, 153  # thesis, Table 6.1
SPOOL_TYPES = {"355": (12, 50), "450": (45, 120), "560": (70, 200), "630": (250, 450), "800": (800, 1000)}
"""Least and most kg. The largest three are those of the thesis's Table 2.2."""
SPOOL_TAKEN_SHARE = {1: (0.7, 0.65, 1, 1, 0.45), 2: (0.6, 0.75, 0.8, 0.72, 0.25)}
LOCATION_WEIGHTS = {1: (8, 6, 7), 2: (45, 37, 18)}
DIAMETER_BANDS_MM = ((0.1, 0.179), (0.18, 0.279), (0.28, 0.5))
BAND_SPEED_FACTORS = {1: (1.15, 1, 0.8), 2: (1.25, 1, 0.75)}
TINNED_SPEED_FACTOR = 0.85
FAST_SPEED_FACTOR = 1.2


@dataclass
class Machine:
    machine_id: str
    stage: int
    location: str
    available_from: datetime
    spool_types: list[str]
    normal_metres_per_minute: float
    bands: range
    """Which of `DIAMETER_BANDS_MM` it runs."""
    runs_tinned: bool
    max_wires: int | None = None
    rollers: int | None = None
    portable_rollers: int | None = None
    diameter_mm: float | None = None
    channels: int | None = None
    mode: str = "normal"
    changeover_hours: float = 0
    changeover_hours_per_mm: float = 0
    last_tinned: bool | None = None
    last_family: str | None = None
    stops: list[tuple[datetime, datetime]] = field(default_factory=list)

    def metres_per_minute(self, band: int, tinned: bool, mode: str) -> int:
        speed = self.normal_metres_per_minute * BAND_SPEED_FACTORS[self.stage][band]
        return round(speed * (TINNED_SPEED_FACTOR if tinned else 1) * (FAST_SPEED_FACTOR if mode == "fast" else 1))


def invent_machines(rng: Random, stage: int, scale: float, as_of: datetime) -> list[Machine]:
    usual, fewest, letter = (DRAWING_MACHINES, 2, "M") if stage == 1 else (BUNCHERS, 4, "B")
    count = max(round(usual * scale), fewest)
    digits = len(str(max(count, usual)))
    machines = [_invent(rng, f"{letter}{number:0{digits}}", stage, as_of) for number in range(1, count + 1)]
    # With one all-rounder in each stage, even the smallest plant can make something.
    machines[0].bands, machines[0].spool_types = range(len(DIAMETER_BANDS_MM)), list(SPOOL_TYPES)
    return machines


def _invent(rng: Random, machine_id: str, stage: int, as_of: datetime) -> Machine:
    taken = [name for name, share in zip(SPOOL_TYPES, SPOOL_TAKEN_SHARE[stage], strict=True) if rng.random() < share]
    machine = Machine(
        machine_id=machine_id,
        stage=stage,
        location=rng.choices(("L1", "L2", "L3"), LOCATION_WEIGHTS[stage])[0],
        # Each is still finishing what it was running when the snapshot was taken.
        available_from=as_of + timedelta(minutes=rng.randrange(8 * 60 if stage == 1 else 24 * 60)),
        spool_types=taken or ["560"],
        normal_metres_per_minute=rng.uniform(700, 1150) if stage == 1 else rng.uniform(75, 125),
        bands=rng.choices((range(3), range(2), range(1, 3), range(1, 2), range(2, 3)), (2, 4, 7, 2, 3))[0],
        runs_tinned=rng.random() < (0.55 if stage == 1 else 0.8),
    )
    if stage == 1:
        machine.channels = rng.choices((7, 8, 12, 14, 16, 24, 28), (2, 5, 2, 3, 5, 3, 1))[0]
        machine.diameter_mm = round(rng.uniform(*DIAMETER_BANDS_MM[rng.choice(machine.bands)]), 2)
        machine.mode = "fast" if rng.random() < 0.2 else "normal"
    else:
        machine.rollers = rng.choices((1, 2, 3, 4, 6, 7, 8), (12, 32, 20, 22, 5, 5, 4))[0]
        machine.portable_rollers = rng.choice((0, 1, 2))
        machine.max_wires = rng.choices((37, 65, None), (2, 3, 5))[0]
    return machine
