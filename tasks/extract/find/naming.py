"""Which table a file, a sheet or a database table is named after."""

import re

from ....schemas.inputs import INPUTS
from ....schemas.names import fold
from ....schemas.settings.inputs import InputSettings

STAMP = r"[0-9]+(?:t[0-9]+z?)?"
EXTENSION = re.compile(r"\.(?:csv|tsv|txt|dat|xls[xm]?|ods|m?html?|mht|xml|parquet)$", re.IGNORECASE)


def table_named(name: str, settings: InputSettings, *, stamped: bool = True) -> str | None:
    """In any case or spacing, singular or plural. A file's name may end in a date or a number."""
    folded = fold(name)
    own_names = {fold(EXTENSION.sub("", settings.table(table).name or table)): table for table in INPUTS}
    if folded in own_names:
        return own_names[folded]
    for own, table in own_names.items():
        # ZPP01 is not ZPP010 with a stamp, but ZPP01_20261109 is.
        stamp = f"(?:{'[0-9]{5}' * own[-1:].isdigit()}{STAMP})?" * stamped
        if re.fullmatch(f"{own.removesuffix('s')}s?{stamp}", folded):
            return table
    return None
