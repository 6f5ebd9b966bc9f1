"""The settings of a run."""

from .model import Settings

__all__ = ["Settings"]
