"""Changes the record of a stored run."""

from pathlib import Path
from typing import Any

import duckdb

from .connect import connect
from .history import record_history
from .install import install_views_and_comments
from .migrate import migrate
from .paths import WarehousePaths
from .publish import cannot_write, publish
from .read import find_run
from .swap import draft_of


def amend_run(db: Path, run: str, **columns: Any) -> str:
    """Set columns of its row in results.runs, and return its id."""
    run_id, paths = find_run(db, run), WarehousePaths(db)
    publish(db)
    try:
        with paths.locked("publish"), draft_of(paths) as draft, connect(draft, read_only=False) as connection:
            migrate(connection, paths.file)
            record_history(connection)  # A warehouse of an older format has none yet.
            changes = ", ".join(f'"{column}" = ?' for column in columns)
            connection.execute(f"update results.runs set {changes} where run_id = ?", [*columns.values(), run_id])
            record_history(connection)
            install_views_and_comments(connection)
            connection.execute("checkpoint warehouse")
    except (OSError, duckdb.Error) as error:
        raise cannot_write(paths, error) from None
    return run_id
