"""Turns a text file's bytes into text, and says so when its code page is only a guess."""

import codecs
import re
from typing import NamedTuple

from ..grids.grid import Note, UnreadableError

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# The first code page under which all the letters belong to one language is taken. A statistical detector has too
# little to go on in a table of numbers with three place names.
ALPHABETS = (
    ("cp1254", "çğıİöşüâîû"),
    ("cp1252", "äöüßé"),
    ("cp1252", "àâæçéèêëîïôœùûüÿ"),
    ("cp1252", "áéíñóúüàâãçêôõ"),
    ("cp1252", "àèéìòù"),
    ("cp1252", "åäöæøé"),
    ("cp1250", "ąćęłńóśźż"),
    ("cp1250", "áäčďéěíĺľňóôŕřšťúůýž"),
    ("cp1250", "áéíóöőúüű"),
    ("cp1250", "ăâîşţ"),
    ("cp1250", "čćđšž"),
    ("cp1251", "абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїєґ"),
    ("cp1253", "αβγδεζηθικλμνξοπρσςτυφχψωάέήίόύώϊϋ"),
    ("cp1257", "āčēģīķļņšūžąęėįųõäöü"),
)
SYMBOLS = set("\u00a0°²µ×Ø€–—‘’“”„…·®©™±§«»")
ASCII = bytes(range(128))
UTF8_LETTER = re.compile(rb"[\xc3-\xc5][\x80-\xbf]")
BINARY = re.compile(r"[\x01-\x08]|\A%PDF-")
SETTLE = "Save it as UTF-8, or set inputs.encoding to its code page."


class Decoded(NamedTuple):
    text: str
    encoding: str
    notes: list[Note]


def decode(data: bytes, code_page: str | None) -> Decoded:
    """The text with `\\n` line ends. `code_page` applies only to what is not Unicode."""
    notes = []
    encoding = _unicode_encoding(data) or code_page or _damaged_utf8(data)
    if encoding is None:
        encoding, certain = _code_page(data)
        if not certain:
            notes.append(_guessed(data, encoding))
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise UnreadableError(f"is not valid {encoding} text", f"Export it again. {SETTLE}", line) from None
    if BINARY.search(text, 0, 1000):
        raise UnreadableError("is not text, a workbook or Parquet", "Export it as CSV, xlsx or Parquet.")
    if (hole := text.find("\0" * 64)) >= 0:
        line = text.count("\n", 0, hole) + 1
        raise UnreadableError("has a run of zero bytes, as a failed copy leaves", "Export or copy it again.", line)
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return Decoded(text, encoding, notes)


def _unicode_encoding(data: bytes) -> str | None:
    for mark, encoding in MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:200]
    if start.count(0) > len(start) // 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    if data.isascii():
        return "utf-8"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return None
    return "utf-8"


def _damaged_utf8(data: bytes) -> str | None:
    """UTF-8 with a stray byte must fail as UTF-8, since a code page would garble all its other letters."""
    return "utf-8" if 4 * len(UTF8_LETTER.findall(data)) > len(data.translate(None, ASCII)) else None


def _code_page(data: bytes) -> tuple[str, bool]:
    """The likeliest code page, and whether the letters leave no real doubt."""
    beyond_ascii = bytes(set(data.translate(None, ASCII)))
    for rank, (encoding, alphabet) in enumerate(ALPHABETS):
        if set(beyond_ascii.decode(encoding, "replace")) <= set(alphabet + alphabet.upper()) | SYMBOLS:
            return encoding, rank < 2
    # It differs from the Western code page only in Icelandic letters, so it suits a mix of languages best.
    return "cp1254", False


def _guessed(data: bytes, encoding: str) -> Note:
    text = data.decode(encoding, "replace")
    first = next((at for at, letter in enumerate(text) if not letter.isascii()), 0)
    sample = text[max(0, first - 12) : first + 12]
    message = f"the code page is not marked; it was read as {encoding}, which gives {sample!r}"
    remedy = f'If that is right, set inputs.encoding = "{encoding}". If not, set its own, or export it as UTF-8.'
    return Note("guessed_encoding", message, remedy, text.count("\n", 0, first) + 1, "warning")
