"""What the steps that write files have in common."""

from .access import copy_access
from .replacing import remove_drafts, replace_together

__all__ = ["copy_access", "remove_drafts", "replace_together"]
