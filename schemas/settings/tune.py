"""The `[tune]` table: what `wireplan tune` tries, with the values of the thesis's Tables 5.2 to 5.5 as defaults."""

from typing import Annotated

from pydantic import Field

from .ranges import Interval, Iterations, Temperature
from .section import Section

SWEPT = ("temperature", "cooling_ratio", "cooling_interval", "iterations")
"""The settings of `[sequential]`, in the order of their sweeps. Until its own sweep, each has its first value."""

_TEMPERATURES = (5000, 25_000, 110_000, 125_000, 145_000, 200_000, 230_000, 280_000, 345_000, 450_000, 615_000)
_COOLING_RATIOS = (0.95, 0.99, 0.96, 0.93, 0.9, 0.87, 0.85, 0.8, 0.75, 0.7, 0.6, 0.5, 0.4)
Ratio = Annotated[float, Field(gt=0, le=1)]


class TuneSettings(Section):
    seeds: int = Field(default=3, ge=1, le=1000)
    """How many seeds each value is tried with, counting from `seed`."""
    temperature: tuple[Temperature, ...] = Field(default=_TEMPERATURES, min_length=1)
    """The values of T to try."""
    cooling_ratio: tuple[Ratio, ...] = Field(default=_COOLING_RATIOS, min_length=1)
    """The values of alpha to try. The first holds while T is swept."""
    cooling_interval: tuple[Interval, ...] = Field(default=(625, 550, 475, 400, 325), min_length=1)
    """The values of IT to try. The first holds while T and alpha are swept."""
    iterations: tuple[Iterations, ...] = Field(default=(3500, 5000, 15_000, 17_500, 20_000, 30_000), min_length=1)
    """The values of IS to try. The first holds while the others are swept."""
