"""Reads SAP's list format, in which every row stands between pipes and the columns line up."""

from collections.abc import Iterator
from itertools import islice, pairwise

from ..grids.grid import Grid, Note, Row, cell_frame
from ..grids.header import SEARCHED_ROWS, Headers
from .cells import lines_of


def read_framed(text: str, headers: Headers) -> Grid | None:
    """The list, or None if the text has no framed header."""
    lines = list(islice(lines_of(text), SEARCHED_ROWS))
    rows = [_between_pipes(line) if _is_framed(line) else [] for line in lines]
    if not any(map(headers.score, rows)):
        return None
    index = headers.locate(rows)
    if not any(_is_rule(line) for line in lines[max(0, index - 1) : index + 2]):
        return None
    notes: list[Note] = []
    cells = cell_frame(_rows(text, index, lines[index], notes), len(rows[index]))
    return Grid("framed list", rows[index], cells, rows[:index], notes=notes)


def _is_framed(line: str) -> bool:
    return line.lstrip().startswith("|")


def _is_rule(line: str) -> bool:
    return "--" in line and not line.strip("-|+=: \f")


def _between_pipes(line: str) -> list[str]:
    return line.strip().removesuffix("|").split("|")[1:]


def _rows(text: str, header_index: int, header: str, notes: list[Note]) -> Iterator[Row]:
    width = len(_between_pipes(header))
    pipes = [at for at, letter in enumerate(header.strip()) if letter == "|"]
    for number, padded in islice(enumerate(lines_of(text), 1), header_index + 1, None):
        line = padded.strip()
        if _is_rule(line) or (not _is_framed(line) and line.count("|") < max(2, width - 1)):
            continue
        cells = _between_pipes(line)
        if len(cells) > width and len(line) == pipes[-1] + 1 and all(line[at] == "|" for at in pipes):
            cells = [line[left + 1 : right] for left, right in pairwise(pipes)]
        elif len(cells) == 1 < width and len(line) > pipes[1] + 1:
            continue  # A framed title or remark, which runs across the columns.
        if len(cells) != width or not _is_framed(line) or line.endswith("|") != header.rstrip().endswith("|"):
            message = "the row does not line up with the header's frame"
            notes.append(Note("misaligned_row", message, "Export the list again, wide enough for whole rows.", number))
        yield number, cells
