"""The planner's edits: one list of the values in `schemas/edits.py`, which outlasts the snapshot that it was made on.

`making.py` makes them, and is the place to start. Most change the validated tables, and `undo.py` keeps what they
replace. The others change the plan in force, in `places.py`. `lasting.py` says when each one ends.
"""

from .checking import unmet_edits
from .lasting import kept_machines, without_spent
from .listing import as_table, cell_table, edits_lacking, edits_of, snapshot_orders, with_overtime, without_overtime
from .making import with_edits
from .news import news_of, with_news
from .places import plan_in_force, with_standing_locks
from .undo import unedited
from .wording import in_words

__all__ = [
    "as_table",
    "cell_table",
    "edits_lacking",
    "edits_of",
    "in_words",
    "kept_machines",
    "news_of",
    "plan_in_force",
    "snapshot_orders",
    "unedited",
    "unmet_edits",
    "with_edits",
    "with_news",
    "with_overtime",
    "with_standing_locks",
    "without_overtime",
    "without_spent",
]
