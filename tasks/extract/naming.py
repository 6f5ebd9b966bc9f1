"""Which table a file, a sheet or a database table is named after."""

import re

from ...schemas.inputs import INPUTS
from ...schemas.inputs.names import fold
from ...schemas.settings.inputs import InputSettings

STAMP = re.compile(r"s?(?:\d+(?:t\d+z?)?)?")


def table_named(name: str, settings: InputSettings, *, stamped: bool = True) -> str | None:
    """In any case or spacing, singular or plural. A file's name may end in a date or a number."""
    folded = fold(name)
    own_names = {table: fold(settings.table(table).name or table) for table in INPUTS}
    for table, own in own_names.items():
        if folded == own:
            return table
    for table, own in own_names.items():
        rest = folded.removeprefix(own.removesuffix("s"))
        if rest != folded and (STAMP.fullmatch(rest) if stamped else rest in ("", "s")):
            return table
    return None
