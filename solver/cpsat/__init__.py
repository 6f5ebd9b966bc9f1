"""What the exact model and the period model share. Importing this loads OR-Tools."""

from .amounts import Amounts, add_at_most
from .choices import Choices, fitting_bunchers
from .search import Limits, TooLargeError, search

__all__ = ["Amounts", "Choices", "Limits", "TooLargeError", "add_at_most", "fitting_bunchers", "search"]
