"""Judges a file by its content, never by its extension, and hands it to the reader for that form."""

import gzip
import zlib
from io import BytesIO

import polars as pl
from pyarrow import ArrowException
from pyarrow.parquet import ParquetFile

from ....schemas.inputs import INPUTS
from ....schemas.inputs.limits import MAX_BYTES
from ..grids.grid import Grid, UnreadableError, refuse_past
from ..grids.header import Headers
from ..grids.typed import grid_from_frame
from .decoding import decode
from .delimited import read_delimited
from .framed import read_framed
from .markup import MARKUP, MHTML, declared_charset, html_of_mhtml, read_markup

ZIP, OLE, PARQUET, GZIP, SQLITE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1", b"\x1f\x8b", b"SQLite format 3\0"


def is_workbook(start: bytes) -> bool:
    return start.startswith((ZIP, OLE))


def read_file(data: bytes, file: str, headers: Headers, code_page: str | None) -> Grid:
    """The table in any file but a workbook."""
    if data.startswith(GZIP):
        data = _unpacked(data, file)
    if data.startswith(PARQUET):
        return _read_parquet(data, file, INPUTS[headers.table].max_rows)
    if MHTML.match(data[:4096]):
        text, encoding, notes = html_of_mhtml(data, code_page)
    else:
        text, encoding, notes = decode(data, declared_charset(data) or code_page)
    if MARKUP.match(text):
        grid = read_markup(text, headers)
    else:
        refuse_past(INPUTS[headers.table].max_rows, text.count("\n") - 1, "rows", file)
        grid = read_framed(text, headers) or read_delimited(text, headers)
    grid.encoding = encoding
    grid.notes += notes
    return grid


def _unpacked(data: bytes, file: str) -> bytes:
    try:
        with gzip.open(BytesIO(data)) as packed:
            # Seeking unpacks without keeping anything, so what is too large never takes the memory.
            refuse_past(MAX_BYTES, size := packed.seek(MAX_BYTES + 1), "bytes unpacked", file)
            packed.seek(0)
            return packed.read(size)
    except (OSError, EOFError, zlib.error) as error:
        raise UnreadableError(f"cannot be unpacked: {error}", "Export it again.") from None


def _read_parquet(data: bytes, file: str, max_rows: int) -> Grid:
    # Polars' own reader panics on some damaged files.
    try:
        parquet = ParquetFile(BytesIO(data))
        refuse_past(max_rows, parquet.metadata.num_rows, "rows", file)
        groups = map(parquet.metadata.row_group, range(parquet.num_row_groups))
        refuse_past(MAX_BYTES, sum(group.total_byte_size for group in groups), "bytes unpacked", file)
        table = parquet.read()
        table.validate(full=True)
        return grid_from_frame(pl.DataFrame(table), "Parquet")
    except (ArrowException, pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError, ValueError) as error:
        raise UnreadableError(f"cannot be read as Parquet: {error}", "Export it again.") from None
