"""The words and codes by which ERPs say that a row is open, held, closed or void."""

import re
from collections.abc import Callable, Iterable
from functools import partial

from ..names import fold
from ..settings.inputs import WITH_STATUS, InputSettings, Status
from .blanks import NULL_WORDS

STRONGEST_FIRST: tuple[Status, ...] = ("void", "closed", "held", "open")
"""Where a row's cells differ, the first of these holds."""

_WORDS: dict[Status, str] = {
    "void": "void, voided, cancel, cancelled, canceled, deleted, reversed, rejected, withdrawn, obsolete, aborted, "
    "deletion flag, storniert, gelöscht, abgesagt, iptal, iptal edildi, silindi",
    "closed": "closed, close, complete, completed, finished, done, ended, delivered, shipped, invoiced, posted, "
    "technically complete, technically completed, reported as finished, complete no charges, abgeschlossen, erledigt, "
    "beendet, fertig, geliefert, kapalı, kapandı, tamam, tamamlandı, bitti",
    "held": "held, hold, on hold, blocked, locked, stopped, suspended, pause, paused, interrupted, postponed, "
    "credit hold, quality hold, gesperrt, angehalten, pausiert, unterbrochen, beklemede, durduruldu, bloke",
    "open": "open, new, draft, created, entered, estimated, planned, firm, firmed, firm planned, scheduled, approved, "
    "submitted, confirmed, released, unreleased, active, ready, waiting, pending, queued, not started, started, setup, "
    "running, resumed, progress, in progress, in process, in production, work in progress, wip, partial, to close, "
    "partially confirmed, partially delivered, material transferred, to do, overdue, late, normal, ok, unplanned, "
    "down, breakdown, maintenance, offen, eröffnet, geplant, freigegeben, in arbeit, açık, planlandı, devam ediyor",
}
_SAP_CODES: dict[Status, str] = {
    "void": "DLFL DLT DLID LÖVM LÖKZ",
    "closed": "TECO CLSD DLV NOCO TABG ABGS GLFT",
    "held": "LKD SPER",
    "open": "CRTD REL PREL PCNF CNF PDLV OSNO NOPR EROF FREI TFRE TRÜC RÜCK TGLI",
}
"""SAP lists several in one cell, among many more that say nothing of this."""
_BY_WORD: dict[str, Status] = {fold(word): status for status, words in _WORDS.items() for word in words.split(",")}
_BY_CODE = {code: status for status, codes in _SAP_CODES.items() for code in codes.split()}

_OWNER = "order|job|jobcard|work|workorder|wo|mo|prod|production|productionorder|system|sys|user|row|line|doc|document"
_OWNER += "|operation|confirmation|stop|downtime|maintenance|auftrags?|siparis|isemri"
_SAYS_STATUS = re.compile(f"(?:{_OWNER})?(?:status(?:code|text|name)?|state|durumu?)|st[a-z]?txt")
_FLAGS: dict[Status, str] = {
    "void": "cancell?ed|deleted|void(?:ed)?|reversed|deletion(?:flag|indicator)|loekz|xloek|lvorm|stokz|iptal",
    "closed": "closed|completed?|finished|done|teco",
    "held": "(?:on)?hold|held|blocked|paused|suspended|gesperrt",
}
_YES, _NO = {"x", "y", "yes", "t", "true", "1", "evet", "ja", "wahr"}, {"n", "no", "f", "false", "0", "hayir", "nein"}

Meanings = dict[str, Status | None]
"""The status that each of a column's values stands for, or None if that is not known."""


def statuses_in(table: str, header: str, values: Callable[[], Iterable[str]], settings: InputSettings) -> Meanings:
    """Empty for a column that says nothing of its rows' status. The user's own meanings come first."""
    if table not in WITH_STATUS or settings.ignores(header, f"{table}.{header}"):
        return {}
    name = fold(header)
    own = next((given for column, given in settings.table(table).status.items() if fold(column) == name), None)
    read = _reader(name)
    if own is None and read is None:
        return {}
    mapped: Meanings = {_plain(value): status for value, status in (own or {}).items()}
    filled = (cell for cell in values() if not re.fullmatch(f"{NULL_WORDS}|", cell.strip()))
    meanings: Meanings = {cell: mapped.get(_plain(cell)) or (read(cell) if read else "open") for cell in filled}
    if read is _worded or own is not None or all(meanings.values()):
        return meanings
    # Among other numbers a 1 is no flag. `completed` is as often a quantity or a time.
    is_closing = re.fullmatch(_FLAGS["closed"], name)
    return {} if is_closing else {cell: None for cell, status in meanings.items() if status != "open"}


def _reader(header: str) -> Callable[[str], Status | None] | None:
    if header == "docstatus":  # ERPNext: draft, submitted, cancelled.
        return lambda cell: _flag(cell, "void", {"2"}, {"0", "1"})
    if header == "stzhl":  # SAP: the confirmation that this one cancels.
        return lambda cell: "void" if _plain(cell) != "0" else "open"
    if re.fullmatch("(?:is)?active|akti[fv]", header):
        return lambda cell: _flag(cell, "void", _NO, _YES)
    for status, names in _FLAGS.items():
        if re.fullmatch(f"(?:is)?(?:{names})", header):
            return partial(_flag, status=status, raised=_YES, lowered=_NO)
    return _worded if _SAYS_STATUS.fullmatch(header) else None


def _flag(cell: str, status: Status, raised: set[str], lowered: set[str]) -> Status | None:
    return status if _plain(cell) in raised else "open" if _plain(cell) in lowered else None


def _worded(cell: str) -> Status | None:
    """Words may have a number before them and a remark behind, as in `40 - On hold (credit)`."""
    words = re.split(r"[(:;,]| - ", re.sub(r"^\d+\W+(?=\D)", "", cell.strip()))[0]
    codes = {_BY_CODE.get(code) for code in re.findall(r"\w+", cell.upper())}
    coded: list[Status] = [status for status in STRONGEST_FIRST if status in codes]
    return _BY_WORD.get(fold(words)) or (coded[0] if coded else None)


def _plain(cell: str) -> str:
    """A code is the same whatever a spreadsheet has done to its zeros."""
    text = re.sub(r"^0*(\d+)(?:[.,]0+)?$", r"\1", cell.strip())
    return fold(text) or text
