"""The `[delivery]` table: where else each plan goes."""

import re
from pathlib import Path

from pydantic import SecretStr, field_validator

from .section import Section


class Delivery(Section):
    database: SecretStr | None = None
    """The URL of a database that gets each plan. WIREPLAN_DELIVERY__DATABASE keeps it out of the file."""
    prefix: str = "wireplan_"
    """How the names of the delivered tables start. A schema may come first, as in "planning.wireplan_"."""
    folder: Path | None = None
    """A folder that gets each plan as Parquet files."""

    @property
    def places(self) -> list[str | Path]:
        """A database is given by its URL."""
        url = self.database.get_secret_value() if self.database else None
        return [place for place in (url, self.folder) if place]

    @field_validator("prefix")
    @classmethod
    def _plain_name(cls, prefix: str) -> str:
        if not re.fullmatch(r"(?:[^.]+\.)?(?:[A-Za-z]\w{0,29})?", prefix):
            raise ValueError('write up to 30 letters, digits and underscores, as "wireplan_" or "planning.wireplan_"')
        return prefix
