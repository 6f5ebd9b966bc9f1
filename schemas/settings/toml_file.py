"""A user's TOML file, which can tell the line that a key stands on."""

import codecs
import tomllib
from pathlib import Path
from typing import Any

from ..errors import InputError
from .faults import Key


class TomlFile:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._text = _read(path)
        try:
            self.values = tomllib.loads(self._text)
        except tomllib.TOMLDecodeError as error:
            raise InputError(
                f"{path} is not valid TOML: {error}. Text needs quotes, and a path with backslashes single ones."
            ) from None

    def place(self, key: Key) -> str:
        """The file and line of a key, or of as much of it as the file holds."""
        while key and not holds(self.values, key):
            key = key[:-1]
        # tomllib keeps no positions, so look for the shortest start of the file that has the key.
        lines = self._text.split("\n")
        statement_start = 1
        for end in range(1, len(lines) + 1):
            try:
                if holds(tomllib.loads("\n".join(lines[:end]) + "\n"), key):
                    break
            except tomllib.TOMLDecodeError:
                continue
            statement_start = end + 1
        return f"{self.path}, line {statement_start}"


def holds(values: Any, key: Key) -> bool:
    """Whether nested tables and arrays have a value at `key`."""
    for part in key:
        if not isinstance(values, dict | list):
            return False
        if part not in (values if isinstance(values, dict) else range(len(values))):
            return False
        values = values[part]  # pyright: ignore[reportArgumentType, reportCallIssue]
    return True


def _read(path: Path) -> str:
    try:
        content = path.read_bytes()
        # Windows PowerShell writes UTF-16, and Notepad a mark before UTF-8.
        return content.decode("utf-16" if content.startswith(codecs.BOM_UTF16_LE) else "utf-8-sig")
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
    except UnicodeDecodeError:
        raise InputError(f"{path} is not UTF-8 text. Save it as UTF-8.") from None
