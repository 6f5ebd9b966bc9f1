"""Lays out tables and paragraphs for the terminal."""

import textwrap
from collections.abc import Sequence

WIDTH = 110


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
