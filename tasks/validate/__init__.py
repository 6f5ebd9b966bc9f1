"""Validate: the raw tables into clean ones, with every finding at once. `snapshot.py` lists the steps."""

from .outcome.verdict import describe_findings, enforce
from .snapshot import validate

__all__ = ["describe_findings", "enforce", "validate"]
