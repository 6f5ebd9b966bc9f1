"""Names the files and sheets that are not read, and warns of those that seem to hold something that a plan needs."""

import re
from collections.abc import Collection, Iterator, Mapping

from ....schemas.inputs import INPUTS
from ....schemas.names import fold, nearest
from ....schemas.settings.inputs import InputSettings
from ..grids.grid import Note
from ..raw.unread import named

CALENDAR = re.compile("shift|calendar|holiday|overtime|workinghours|workingtime|vardiya|tatil|schicht|feiertag")
OTHER_NAMES = {
    "downtime": re.compile("^stops?$|maintenance|breakdown|outage|durus|wartung"),
    "changeovers": re.compile("setup|matrix|rustzeit"),
    "progress": re.compile("confirmation|jobcard|afru|ruckmeldung"),
}
IF_NOT = "If not, list it in inputs.ignored."


def unread_files(
    unused: Mapping[str, str], absent: Collection[str], settings: InputSettings
) -> Iterator[tuple[str | None, str | None, Note]]:
    """A table, a file and a finding for each. `unused` gives each file or sheet its bare name."""
    left = {
        file: name
        for file, name in unused.items()
        # A workbook that holds no table at all is named without its sheets.
        if fold(name) != "readme" and not settings.ignores(file, name) and file.rpartition("[")[0] not in unused
    }
    for table in (table for table in INPUTS if table in absent):
        if file := _likeliest(table, left):
            del left[file]
            remedy = f"If it is that table, and up to date, rename it {table}, or set inputs.tables.{table}.name."
            message = f"it is ignored, but looks like the table {table}"
            yield table, file, Note("similar_file", message, f"{remedy} {IF_NOT}", severity="warning")
    for file in [file for file, name in left.items() if CALENDAR.search(fold(name))]:
        del left[file]
        remedy = (
            "Give working hours under [[shifts]] and [[overtime]] in the settings, and holidays as rows of downtime. "
            "Then list it in inputs.ignored."
        )
        message = "it is not read, but looks like a calendar"
        yield None, file, Note("unread_calendar", message, remedy, severity="warning")
    if left:
        remedy = "Name what holds a table in inputs.tables.<table>.name, and list the rest in inputs.ignored."
        yield None, None, Note("unread_files", f"not read: {named(list(left))}", remedy, severity="note")


def _likeliest(table: str, names: Mapping[str, str]) -> str | None:
    meant, other_names = nearest(table, names.values(), likeness=0.75), OTHER_NAMES.get(table)
    alike = [
        file
        for file, name in names.items()
        if name == meant or fold(table) in fold(name) or (other_names and other_names.search(fold(name)))
    ]
    return min(alike, key=lambda file: names[file] != meant, default=None)
