"""Splits the lines of delimited text into cells, whatever was done to their quotes."""

import re
from collections.abc import Iterator

from ..grids.grid import Row

MAX_CELL_LINES = 50


def lines_of(text: str, start: int = 0) -> Iterator[str]:
    """Each line from an offset on, without a copy of the whole text."""
    while start < len(text):
        end = _line_end(text, start)
        yield text[start:end]
        start = end + 1


class Splitter:
    """Reads quotes as RFC 4180 has them, and any other quote as a letter.

    Python's csv module lets one stray quote swallow every row up to the next quote, without a word.
    """

    def __init__(self, delimiter: str, width: int | None = None) -> None:
        self.delimiter, self.width = delimiter, width
        self._quoted = re.compile(rf' *"((?:[^"]|"")*+)" *(?={re.escape(delimiter)}|\n|\Z)')

    def rows(self, text: str, start: int = 0, line: int = 1) -> Iterator[Row]:
        """The rows from an offset on, each with the number of its first line."""
        while start < len(text):
            end = _line_end(text, start)
            if text.find('"', start, end) < 0:
                cells = text[start:end].split(self.delimiter)
            else:
                cells, end = self._quoted_row(text, start)
            yield line, cells
            line += 1 + text.count("\n", start, end)
            start = end + 1

    def _quoted_row(self, text: str, start: int) -> tuple[list[str], int]:
        line_end = _line_end(text, start)
        cells, end = self._cells(text, start, len(text))
        if end > line_end and not self._is_one_row(text[start:end], cells):
            cells, end = self._cells(text, start, line_end)
        if self.width is not None and len(cells) < self.width:
            # Two stray quotes in one line look like one quoted cell.
            plain = text[start:line_end].split(self.delimiter)
            if len(plain) == self.width:
                return plain, line_end
        return cells, end

    def _is_one_row(self, lines: str, cells: list[str]) -> bool:
        """Whether a quoted cell runs over several lines, rather than two stray quotes standing in different rows."""
        if self.width is None:
            return True
        if len(cells) != self.width or lines.count("\n") >= MAX_CELL_LINES:
            return False
        apart = [self._cells(line, 0, len(line))[0] for line in lines.split("\n")]
        with_quotes = [cell for row in apart for cell in row if '"' in cell]
        has_two_strays = len(with_quotes) == 2 and all(cell.count('"') == 1 < len(cell) for cell in with_quotes)
        return not (has_two_strays and len(apart[0]) == len(apart[-1]) == self.width)

    def _cells(self, text: str, at: int, limit: int) -> tuple[list[str], int]:
        cells, line_end = [], _line_end(text, at)
        while True:
            if quoted := self._quoted.match(text, at, limit):
                cell, at = quoted[1].replace('""', '"'), quoted.end()
                if at > line_end:
                    line_end = _line_end(text, at)
            else:
                end = text.find(self.delimiter, at, line_end)
                end = line_end if end < 0 else end
                cell, at = text[at:end], end
            cells.append(cell)
            if at >= line_end:
                return cells, at
            at += 1


def _line_end(text: str, start: int) -> int:
    end = text.find("\n", start)
    return len(text) if end < 0 else end
