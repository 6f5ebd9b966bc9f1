"""What the exact model and the period model share. Importing this loads OR-Tools."""

from .choices import Choices, fitting_bunchers
from .search import Limits, TooLargeError, search

__all__ = ["Choices", "Limits", "TooLargeError", "fitting_bunchers", "search"]
