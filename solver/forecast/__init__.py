"""What a noisy floor will make of a plan: the timetable, run again and again with sampled run times and breakdowns."""

from .margins import Margins, margins_of
from .outlook import Outlook, floor_ends, outlook_of
from .sampling import RUNNING, Noise, load_kernels

__all__ = ["RUNNING", "Margins", "Noise", "Outlook", "floor_ends", "load_kernels", "margins_of", "outlook_of"]
