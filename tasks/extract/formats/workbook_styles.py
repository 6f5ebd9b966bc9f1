"""What the styles of an xlsx sheet tell a reader: that a row is struck out, or that 270 is `270 min`."""

import re
from typing import Any

from ..grids.grid import Unseen
from .workbook_size import column_number

STYLED_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]+)(\d+)"[^<>]*? s="(\d+)"[^<>/]*>')
SUFFIX = re.compile(r"[#0][#0,.]*((?:\\.|\"[^\"]*\"| )+)")


def note_styles(unseen: Unseen, styles: Any, sheet: bytes) -> None:
    strikes = (font.find("{*}strike") for font in styles.iterfind("{*}fonts/{*}font"))
    struck_fonts = {str(at) for at, strike in enumerate(strikes) if _is_on(strike)}
    suffixes = {
        form.get("numFmtId"): re.sub(r'["\\]', "", found[1]).strip()
        for form in styles.iterfind("{*}numFmts/{*}numFmt")
        if (found := SUFFIX.match(form.get("formatCode", "")))
    }
    if not (struck_fonts or any(suffixes.values())):
        return
    formats = {b"%d" % at: each.attrib for at, each in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))}
    for letters, line, style in STYLED_CELL.findall(sheet):
        own = formats.get(style, {})
        if own.get("fontId") in struck_fonts:
            unseen.struck_lines.setdefault(column_number(letters) - 1, []).append(int(line))
        if suffix := suffixes.get(own.get("numFmtId")):
            unseen.shown_units[column_number(letters) - 1] = suffix


def _is_on(switch: Any) -> bool:
    return switch is not None and switch.get("val") not in ("0", "false")
