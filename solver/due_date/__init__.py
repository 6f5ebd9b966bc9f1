"""Plans as an ERP makes them: by due date, each operation on the machine that finishes it first."""

from .rule import carry_on, plan_by_due_date

__all__ = ["carry_on", "plan_by_due_date"]
