"""Reads the tables that SAP and Excel write as HTML, MHTML or XML Spreadsheet 2003, often under the name `.xls`."""

import email
import email.policy
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from lxml import etree  # pyright: ignore[reportAttributeAccessIssue]

from ....schemas.inputs.limits import MAX_COLUMNS
from ..grids.grid import Grid, Row, UnreadableError, Unseen
from ..grids.header import Headers, grid_from_rows
from ..grids.typed import as_text
from .decoding import Decoded, decode
from .workbook_guards import NO_RESULT

MHTML = re.compile(
    rb"\A(?:\xef\xbb\xbf)?\s*(?:[\w-]+:.*\n(?:[ \t].*\n)*)*?(?:MIME-Version|Content-Type):", re.IGNORECASE
)
MARKUP = re.compile(r"\s*<(?:[?!]|html|head|body|meta|table|style|div|workbook)", re.IGNORECASE)
SPREADSHEET = "urn:schemas-microsoft-com:office:spreadsheet"
NO_DISPLAY = re.compile(r"display:\s*none", re.IGNORECASE)
CHARSET = re.compile(rb"""<(?:meta|\?xml)[^>]+(?:charset|encoding)=["']?([\w-]+)""", re.IGNORECASE)


def html_of_mhtml(data: bytes, code_page: str | None) -> Decoded:
    """The page that holds the table. Excel puts it after a frame set."""
    message = email.message_from_bytes(data.removeprefix(b"\xef\xbb\xbf").lstrip(), policy=email.policy.compat32)
    if message.defects:
        raise UnreadableError("is an MHTML file that is cut off or damaged", "Export it again.")
    pages = [
        (page, part.get_content_charset())
        for part in message.walk()
        if part.get_content_type() == "text/html" and isinstance(page := part.get_payload(decode=True), bytes)
    ]
    if not pages:
        raise UnreadableError("is an MHTML file without a page", "Export it again.")
    page, charset = max(pages, key=lambda found: found[0].lower().count(b"<tr"))
    return decode(page, _known(charset) or declared_charset(page) or code_page)


def declared_charset(data: bytes) -> str | None:
    declared = CHARSET.search(data[:4096])
    return _known(declared[1].decode()) if declared else None


def _known(charset: str | None) -> str | None:
    try:
        "".encode(charset or "")
    except (LookupError, ValueError):
        return None
    return charset


def read_markup(text: str, headers: Headers) -> Grid:
    """The table. A row's line is its number among the rows, which is where Excel shows it."""
    if not re.search(r"</(?:\w+:)?table\s*>", text[text.lower().rfind("<tr") + 1 :], re.IGNORECASE):
        raise UnreadableError("has no whole table: it is cut off, or is not an export", "Export it again.")
    unseen = Unseen()
    if SPREADSHEET in text[:4096] and "<tr" not in text:
        unseen.counts_from_1904 = "Date1904" in text[:8192]
        grid = grid_from_rows(_xml_rows(text, unseen), headers, "XML sheet")
        grid.typed, grid.unseen = True, unseen
        return grid
    page = etree.fromstring(text.encode(), etree.HTMLParser(encoding="utf-8", huge_tree=True))
    if page is None:
        raise UnreadableError("holds no table", "Export it again.")
    unseen.hidden_lines = {
        line for line, row in enumerate(page.iter("tr"), 1) if NO_DISPLAY.search(row.get("style", ""))
    }
    return replace(grid_from_rows(_html_rows(page), headers, "HTML"), unseen=unseen)


def _html_rows(page: Any) -> Iterator[Row]:
    for line_break in page.iter("br"):
        line_break.text = " "
    spanning: dict[int, tuple[str, int]] = {}
    for number, row in enumerate(page.iter("tr"), 1):
        if row.find(".//tr") is not None:
            continue  # A row of the page's layout, with the table inside it.
        above = {position: text for position, (text, last_row) in spanning.items() if last_row >= number}
        cells: list[str] = []
        for cell in row.iterchildren("td", "th"):
            while len(cells) in above:
                cells.append(above[len(cells)])
            text = "".join(cell.itertext()) if len(cell) else cell.text or ""
            if cell.attrib:
                spanning[len(cells)] = text, number + _count(cell.get("rowspan"), 1) - 1
            cells += [text] + [""] * (_count(cell.get("colspan"), 1) - 1)
        yield number, cells + [above.get(position, "") for position in range(len(cells), max(above, default=-1) + 1)]


def _xml_rows(text: str, unseen: Unseen) -> Iterator[Row]:
    try:
        book = etree.fromstring(text.strip().encode(), etree.XMLParser(encoding="utf-8", resolve_entities=False))
    except etree.XMLSyntaxError as error:
        raise UnreadableError(f"is not valid XML: {error.msg}", "Export it again.") from None
    if len(set(book.findall(".//{*}Row/.."))) > 1:
        raise UnreadableError("is an XML spreadsheet with several sheets", "Save it as xlsx.")
    for number, row in enumerate(book.iter("{*}Row"), 1):
        if row.get(f"{{{SPREADSHEET}}}Hidden") == "1":
            unseen.hidden_lines.add(number)
        cells: list[str] = []
        for cell in row.iter("{*}Cell"):
            cells += [""] * (_count(cell.get(f"{{{SPREADSHEET}}}Index"), 0) - 1 - len(cells))
            cells += [_xml_value(cell)] + [""] * _count(cell.get(f"{{{SPREADSHEET}}}MergeAcross"), 0)
        yield number, cells


def _xml_value(cell: Any) -> str:
    if (data := cell.find("{*}Data")) is None:
        return NO_RESULT if cell.get(f"{{{SPREADSHEET}}}Formula") else ""
    text = "".join(data.itertext())
    is_fraction = re.fullmatch(r"-?\d+\.\d+", text) and data.get(f"{{{SPREADSHEET}}}Type") == "Number"
    return as_text(float(text)) if is_fraction else text


def _count(attribute: str | None, default: int) -> int:
    return min(int(attribute[:9]), MAX_COLUMNS) if attribute and attribute.isdecimal() else default
