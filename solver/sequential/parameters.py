"""The published method's parameters, under the thesis's names."""

from typing import NamedTuple


class Parameters(NamedTuple):
    temperature: float
    cooling_ratio: float
    cooling_interval: int
    iterations: int
    w1: float
    w2: float
    w3: float
    w4: float
    w5: float
    w6: float
    w7: float
