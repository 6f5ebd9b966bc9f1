"""Validate: the raw tables into clean ones, with every finding at once."""

from .plan import adopt_plan, read_plan, read_unedited_plan
from .snapshot import as_inputs, validate
from .verdict import describe_findings, enforce

__all__ = ["adopt_plan", "as_inputs", "describe_findings", "enforce", "read_plan", "read_unedited_plan", "validate"]
