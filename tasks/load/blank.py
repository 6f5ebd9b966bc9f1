"""A warehouse with no runs. Making one takes longer than adding a run to it, so that is begun early."""

from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb

from ...schemas.contract import python_models
from .connect import connect
from .install import install_views_and_comments
from .migrate import migrate
from .paths import WarehousePaths


def prepare_warehouse(db: Path) -> None:
    """Begin on the blank one if `db` will need it. Nothing appears at `db` until a run is published."""
    with suppress(OSError):  # `check_destinations` says what is wrong with the place.
        if not WarehousePaths(db).has_file():
            _making()


def start_from_blank(draft: Path) -> None:
    if content := _making().result():
        draft.write_bytes(content)


@cache
def _making() -> Future[bytes | None]:
    python_models()  # Imported here, as two threads that enter one package's circular imports can break them.
    return ThreadPoolExecutor(1).submit(_make)


def _make() -> bytes | None:
    """None if the temporary folder cannot take it. A draft is then built where it is."""
    with suppress(OSError, duckdb.Error), TemporaryDirectory(prefix="wireplan-") as folder:
        with connect(file := Path(folder, "blank.duckdb"), read_only=False) as connection:
            connection.execute("set enable_optimizer = false")  # Of its 1,500 statements, none has rows to speak of.
            migrate(connection, file)
            install_views_and_comments(connection)
            connection.execute("checkpoint warehouse")
        return file.read_bytes()
    return None
