"""The `[sequential]` table: the parameters of the published method, with the thesis's values as defaults."""

from pydantic import Field

from .ranges import Interval, Iterations, Temperature, Weight
from .section import Section


class SequentialSettings(Section):
    temperature: Temperature = 110_000
    """T: the annealing's first temperature."""
    cooling_ratio: float = Field(default=0.7, gt=0, le=1)
    """Alpha: what each cooling multiplies the temperature by."""
    cooling_interval: Interval = 325
    """IT: iterations between coolings."""
    iterations: Iterations = 17_500
    """IS: iterations in all."""
    w1: Weight = 5000
    """Construction: a millimetre from the machine's mean diameter."""
    w2: Weight = 0.001
    """Construction: a second of slack."""
    w3: Weight = 6000
    """Annealing: a millimetre of setup."""
    w4: Weight = 0.0095
    """Annealing: a second of slack to Dmin."""
    w5: Weight = 0.0125
    """Annealing: a second of slack to Dmax."""
    w6: Weight = 8
    """Annealing: a second by which a location's bunching load is off the mean."""
    w7: Weight = 0.5
    """Annealing: a buncher whose rollers are within one of an order's components."""
