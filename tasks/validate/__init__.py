"""Validate: the raw tables into clean ones, with every finding at once. `snapshot.py` lists the steps."""

from .outcome.verdict import describe_findings, enforce
from .snapshot import as_inputs, validate

__all__ = ["as_inputs", "describe_findings", "enforce", "validate"]
