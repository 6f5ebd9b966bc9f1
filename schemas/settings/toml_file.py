"""A user's TOML file, which can tell the line that a key stands on."""

import codecs
import re
import tomllib
import unicodedata
from pathlib import Path
from typing import Any

from ..errors import InputError
from .faults import Key

UNSEEN = re.compile("[\u00a0\u2000-\u200f\u202f\u2060\u3000\ufeff]")
"""Spaces and marks that come with text copied from a page or a mail, and that no editor shows."""


class TomlFile:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._text, self.values = _parsed(path, _read(path))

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


def _parsed(path: Path, text: str) -> tuple[str, dict[str, Any]]:
    """An unseen space counts as a plain one where TOML trips over it. Inside quotes it stays what it is."""
    while True:
        try:
            return text, tomllib.loads(text)
        except tomllib.TOMLDecodeError as error:
            at = _offset(text, str(error))
            if not UNSEEN.match(text, at):
                raise InputError(f"{path} is not valid TOML: {error}. {_remedy(text[at : at + 1])}") from None
            text = f"{text[:at]} {text[at + 1 :]}"


def _offset(text: str, error: str) -> int:
    if not (place := re.search(r"line (\d+), column (\d+)\)$", error)):
        return len(text)
    return sum(len(line) + 1 for line in text.split("\n")[: int(place[1]) - 1]) + int(place[2]) - 1


def _remedy(letter: str) -> str:
    if letter == ",":
        return "Write a number with a point as its decimal mark, and no mark for thousands."
    if letter.isascii() or letter.isalpha():
        return "Text needs quotes, and a path with backslashes single ones."
    name = unicodedata.name(letter, "control character").lower()
    return f'There is a {name} ({letter}) there. Type it again as a plain character, such as " or -.'


def _read(path: Path) -> str:
    try:
        content = path.read_bytes()
        # Windows PowerShell writes UTF-16, and Notepad a mark before UTF-8.
        return content.decode("utf-16" if content.startswith(codecs.BOM_UTF16_LE) else "utf-8-sig")
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
    except UnicodeDecodeError:
        raise InputError(f"{path} is not UTF-8 text. Save it as UTF-8.") from None
