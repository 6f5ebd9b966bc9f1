"""Copies of what a notification needs, for the day on which Prefect is down or the settings cannot be read.

They may hold secrets. So they are kept in Prefect's home, beside its database of blocks, for their owner's eyes only.
"""

import hashlib
import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Any

from .session import prefect_settings


def remember(key: str, values: dict[str, Any]) -> None:
    file = _file(key)
    with suppress(OSError):  # Today's message can go without it.
        if recall(key) != values:
            file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            draft = file.with_suffix(f".{os.getpid()}")
            draft.touch(mode=0o600)
            draft.write_text(json.dumps(values))
            draft.replace(file)


def recall(key: str) -> dict[str, Any] | None:
    with suppress(OSError, ValueError):
        return json.loads(_file(key).read_text())
    return None


def forget(key: str) -> None:
    with suppress(OSError):
        _file(key).unlink()


def _file(key: str) -> Path:
    return prefect_settings().home / "wireplan" / f"{hashlib.sha256(os.fsencode(key)).hexdigest()[:16]}.json"
