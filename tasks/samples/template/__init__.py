"""An example snapshot for a user to fill in."""

from calendar import SATURDAY
from contextlib import suppress
from datetime import date, timedelta
from pathlib import Path

import polars as pl

from ....schemas.errors import InputError
from .example import example_tables
from .explanation import ADVICE, columns_in_markdown
from .settings import SETTINGS, SETTINGS_FILE
from .workbook import write_workbook


def write_template(path: Path) -> Path:
    """A workbook if the path ends in .xlsx, or else a folder of CSV files. Nothing is overwritten.

    Gives the settings file, which stands beside the workbook or the CSV files.
    """
    is_workbook = path.suffix.lower() == ".xlsx"
    if path.exists() and (
        is_workbook or not path.is_dir() or any(file.name != SETTINGS_FILE for file in path.iterdir())
    ):
        raise InputError(f"{path} exists already. Give a new path, or remove it first.")
    if path.suffix.lower() in (".csv", ".ods", ".xls", ".xlsm", ".zip"):
        raise InputError(f"A template cannot be a {path.suffix} file. End the path in .xlsx, or name a folder.")
    today, folder = date.today(), path.parent if is_workbook else path
    folder.mkdir(parents=True, exist_ok=True)
    (write_workbook if is_workbook else _write_folder)(example_tables(today), path)
    settings = folder / SETTINGS_FILE
    with suppress(FileExistsError), settings.open("x", encoding="utf-8") as file:
        file.write(SETTINGS.format(saturday=today + timedelta((SATURDAY - today.weekday()) % 7)))
    return settings


def _write_folder(tables: dict[str, pl.DataFrame], path: Path) -> None:
    for table, frame in tables.items():
        frame.write_csv(path / f"{table}.csv", datetime_format="%Y-%m-%d %H:%M:%S")
    readme = "\n\n".join(["# A wireplan snapshot", "\n".join(f"- {line}" for line in ADVICE), columns_in_markdown()])
    (path / "README.md").write_text(f"{readme}\n", encoding="utf-8")
