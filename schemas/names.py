"""When two spellings of a file, a sheet, a header or a word are the same name."""

import unicodedata
from collections.abc import Iterable
from difflib import get_close_matches


def fold(name: str) -> str:
    """Only the letters and digits, without case or accents: `MACHİNE İD` is `machine_id`."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name).casefold().replace("ı", "i")))


def nearest(name: str, candidates: Iterable[str], likeness: float = 0.8) -> str | None:
    """The candidate that `name` is probably a slip for."""
    by_fold = {fold(candidate): candidate for candidate in candidates}
    matches = get_close_matches(fold(name), by_fold, n=1, cutoff=likeness)
    return by_fold[matches[0]] if matches else None


def did_you_mean(name: str, candidates: Iterable[str], likeness: float = 0.5) -> str:
    """A sentence, to append to a message, that offers the nearest candidate. Empty if none is near."""
    meant = nearest(name, candidates, likeness)
    return "" if meant is None else f" Did you mean `{meant}`?"
