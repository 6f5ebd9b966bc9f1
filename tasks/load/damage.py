"""Kept runs that cannot be read. They are moved aside, so that they hold up no other, and are never deleted."""

from contextlib import suppress
from pathlib import Path

import duckdb

from ...sql.runner import new_connection
from .kept import DamagedRunError, attached, kept_runs
from .migrate import run_tables
from .paths import WarehousePaths


def damaged_runs(db: Path) -> list[str]:
    """A warning for each run that has been moved aside, until someone removes it."""
    paths = WarehousePaths(db)
    return [
        f"The kept run {path} is damaged{_cause(path)}, and is not published. Plan its snapshot again and delete it, "
        f"or mend it and move it back to {paths.kept}."
        for path in sorted(paths.damaged.glob("[0-9]*"))
        if path.suffix != ".txt"
    ]


def set_damaged_runs_aside(paths: WarehousePaths) -> bool:
    """Whether there were any. This reads every kept run in full."""
    causes = {path: cause for path in kept_runs(paths).values() if (cause := _damage(path))}
    for path, cause in causes.items():
        paths.damaged.mkdir(exist_ok=True)
        path.replace(paths.damaged / path.name).with_suffix(".txt").write_text(cause, encoding="utf-8")
    return bool(causes)


def _damage(path: Path) -> str | None:
    try:
        with new_connection() as connection, attached(connection, path) as names:
            for name in names:
                rows = connection.sql(f"from kept.{name}")
                if strange := [column for column in rows.columns if column not in run_tables()[name]]:
                    return f"this version of wireplan has no {name}.{strange[0]}"
                rows.aggregate("max(hash(columns(*)))").fetchall()
    except DamagedRunError as error:
        return error.cause
    except duckdb.Error as error:
        return DamagedRunError(path, error).cause
    return None


def _cause(path: Path) -> str:
    with suppress(OSError):
        return f" ({path.with_suffix('.txt').read_text(encoding='utf-8')})"
    return ""
