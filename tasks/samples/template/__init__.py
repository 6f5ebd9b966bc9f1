"""An example snapshot for a user to fill in."""

from datetime import date
from pathlib import Path

from ....schemas.errors import InputError
from .example import example_tables
from .explanation import ADVICE, columns_in_markdown
from .workbook import write_workbook


def write_template(path: Path) -> None:
    """A workbook if the path ends in .xlsx, or else a folder of CSV files. Nothing is overwritten."""
    is_workbook = path.suffix.lower() == ".xlsx"
    if path.exists() and (is_workbook or not path.is_dir() or any(path.iterdir())):
        raise InputError(f"{path} exists already. Give a new path, or remove it first.")
    if path.suffix.lower() in (".csv", ".ods", ".xls", ".xlsm", ".zip"):
        raise InputError(f"A template cannot be a {path.suffix} file. End the path in .xlsx, or name a folder.")
    tables = example_tables(date.today())
    (path.parent if is_workbook else path).mkdir(parents=True, exist_ok=True)
    if is_workbook:
        write_workbook(tables, path)
        return
    for table, frame in tables.items():
        frame.write_csv(path / f"{table}.csv", datetime_format="%Y-%m-%d %H:%M:%S")
    readme = "\n\n".join(["# A wireplan snapshot", "\n".join(f"- {line}" for line in ADVICE), columns_in_markdown()])
    (path / "README.md").write_text(f"{readme}\n", encoding="utf-8")
