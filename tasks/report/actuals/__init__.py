"""actuals.html: what really happened, week by week and machine by machine."""

from .page import write_actuals_page
from .weeks import caveats, on_time_text

__all__ = ["caveats", "on_time_text", "write_actuals_page"]
