"""The warehouse: storing runs whole, and reading them back.

The live file is never written to. A finished run's database is first kept beside it. Publishing adds every kept run
to a copy of the file and swaps the copy in, so that a reader, or a crash, meets either all of a run or none of it.
"""

from .amend import amend_run
from .damage import damaged_runs
from .destinations import check_destinations
from .kept import new_run_database
from .prune import prune
from .publish import load, publish
from .read import LATEST, find_run, list_runs, open_warehouse, read_run

__all__ = [
    "LATEST",
    "amend_run",
    "check_destinations",
    "damaged_runs",
    "find_run",
    "list_runs",
    "load",
    "new_run_database",
    "open_warehouse",
    "prune",
    "publish",
    "read_run",
]
