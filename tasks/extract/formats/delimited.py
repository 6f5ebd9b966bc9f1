"""Reads text whose cells are set apart by a comma, a semicolon, a tab or a pipe."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

import polars as pl

from ..grids.grid import EmptyError, Grid, Note, Row, cell_frame, check_width
from ..grids.header import SEARCHED_ROWS, Headers
from .cells import Splitter, lines_of

DELIMITERS = {"\t": "tab", ";": "semicolon", "|": "pipe", ",": "comma"}
DECLARATION = re.compile(r'"?sep=([^"\n])"?[,;\t]*\n', re.IGNORECASE)
BLOCK_CHARACTERS = 2**23


def read_delimited(text: str, headers: Headers) -> Grid:
    if not text or text.isspace():
        raise EmptyError
    declared = DECLARATION.match(text)
    start = "\n".join(islice(lines_of(text), SEARCHED_ROWS))
    lines = start.split("\n")
    # All the delimiters that the text lacks read it alike, as one column.
    absent = [delimiter for delimiter in DELIMITERS if delimiter not in start]
    tried = declared[1] if declared else [delimiter for delimiter in DELIMITERS if delimiter not in absent[1:]]
    candidates = [_header_line(lines, delimiter, headers) for delimiter in tried]
    delimiter, index = max(candidates, key=lambda candidate: candidate[0])[1:]

    offset = sum(len(line) + 1 for line in lines[:index])
    header = next(Splitter(delimiter).rows(text, offset), (0, [""]))[1]
    if headers.score(header) < headers.score(_split(lines[index], delimiter)):
        header = _split(lines[index], delimiter)
    check_width(len(header))
    header_lines = 1 + sum(cell.count("\n") for cell in header)
    offset += sum(len(line) + 1 for line in islice(lines_of(text, offset), header_lines))
    first_line = index + header_lines + 1

    notes: list[Note] = []
    cells = _read_regular(text, offset, first_line, delimiter, len(header))
    if cells is None:
        rows = Splitter(delimiter, len(header)).rows(text, offset, first_line)
        cells = cell_frame(_noting_misfits(rows, header, delimiter, notes), len(header))
    form = f"{DELIMITERS.get(delimiter, repr(delimiter))}-separated text"
    titles = [_split(line, delimiter) for line in lines[:index]]
    return Grid(form, header, cells, titles, notes=notes)


def _split(line: str, delimiter: str) -> list[str]:
    if '"' not in line:
        return line.split(delimiter)
    return list(next(Splitter(delimiter).rows(line), (0, [""]))[1])


def _header_line(lines: list[str], delimiter: str, headers: Headers) -> tuple[tuple[int, int], str, int]:
    """How well a delimiter does, the delimiter, and the header's line under it."""
    rows = [_split(line, delimiter) for line in lines]
    index = headers.locate(rows)
    return (headers.score(rows[index]), len(rows[index])), delimiter, index


def _read_regular(text: str, offset: int, first_line: int, delimiter: str, width: int) -> pl.DataFrame | None:
    """The fast path, for text in which every line is one full row with well-formed quotes."""
    if not delimiter.isascii() or width == 1:
        return None
    mark = rf"\x{ord(delimiter):02x}"
    cell = rf'(?:"(?:[^"\n]|"")*"|[^"\n{mark}]*)'
    pattern = rf"\A(?:{cell}(?:{mark}{cell}){{{width - 1}}}(?:\n|\z))*\n*\z"
    schema = {str(position): pl.String for position in range(width)}
    frames = [pl.DataFrame(schema=schema)]
    while offset < len(text):
        end = text.find("\n", offset + BLOCK_CHARACTERS) + 1 or len(text)
        block, offset = text[offset:end], end
        if block.isspace() or not pl.Series([block]).str.contains(pattern).item():
            return None
        frames.append(pl.read_csv(block.encode(), has_header=False, separator=delimiter, schema=schema))
    return pl.concat(frames).select(pl.int_range(first_line, first_line + pl.len()).alias("line"), pl.all())


def _noting_misfits(rows: Iterator[Row], header: Sequence[str], delimiter: str, notes: list[Note]) -> Iterator[Row]:
    """Pass the rows on, and note those whose cells may have slipped into the wrong columns."""
    width = len(header)
    named = max((at + 1 for at, name in enumerate(header) if name.strip()), default=width)
    padded: list[tuple[int, int]] = []
    counts = set()
    for line, cells in rows:
        yield line, cells
        if not any(cell.strip() for cell in cells):
            continue
        counts.add(len(cells))
        if any(cell.strip() for cell in cells[width:]):
            notes.append(_too_long(line, len(cells), width))
        elif len(cells) > width:
            padded.append((line, len(cells)))
        elif len(cells) < named and delimiter != "\t":  # SAP leaves out the tabs after a row's last filled cell.
            message = f"the row has {len(cells)} cells and the header {width}; the last ones are taken as blank"
            notes.append(Note("short_row", message, "Check that no cell is missing or cut off.", line, "warning"))
    # A delimiter after every row is a habit. After only some, it is what an unquoted `22,5,` looks like.
    if len(counts) > 1:
        notes.extend(_too_long(line, count, width) for line, count in padded)


def _too_long(line: int, count: int, width: int) -> Note:
    message = f"the row has {count} cells, but the header has {width}"
    return Note("long_row", message, "Put quotes around any cell that holds the delimiter.", line)
