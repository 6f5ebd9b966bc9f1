"""Messages for the terminal, on which users' text must stay text."""

import re
import textwrap
from collections.abc import Sequence

import click

from ...schemas.passwords import masked

WIDTH = 110
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def printable(text: str) -> str:
    """The text with a mark in place of each control character, newlines and tabs aside."""
    return _CONTROL_CHARACTERS.sub("\N{REPLACEMENT CHARACTER}", text)


def warn(message: str) -> None:
    click.echo(f"Warning: {printable(masked(message))}", err=True)


def aligned(rows: Sequence[Sequence[str]], left_columns: int) -> str:
    """Rows as a plain table: the first columns flush left, and the others, which hold figures, flush right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    pads = [str.ljust if index < left_columns else str.rjust for index in range(len(widths))]
    lines = ("  ".join(pad(cell, width) for pad, cell, width in zip(pads, row, widths, strict=True)) for row in rows)
    return "\n".join(line.rstrip() for line in lines)


def indented(rows: Sequence[Sequence[str]], left_columns: int) -> str:
    return textwrap.indent(aligned(rows, left_columns), "  ")


def prose(text: str) -> str:
    """An indented paragraph."""
    return textwrap.fill(text, WIDTH, initial_indent="  ", subsequent_indent="  ", break_on_hyphens=False)
