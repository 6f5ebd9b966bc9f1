"""Frames the derived tables as the solver's arrays."""

from .framing import Planning, frame_problem

__all__ = ["Planning", "frame_problem"]
