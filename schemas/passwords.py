"""Tells a connection string from a path, and keeps its password out of sight."""

import re
from collections.abc import Iterable
from pathlib import Path
from urllib.parse import unquote, unquote_plus

_SCHEME = r"[A-Za-z][\w+.:-]+"  # One letter is a Windows drive.
_GAP = r"(?:\s|\+|%20)*"
_KEY = rf"(?:pass(?:word|wd|phrase)|pwd|secret|token){_GAP}(?:=|%3D){_GAP}"
_QUOTED = r"""\{(?:[^}]|\}\})*\}|'(?:\\.|[^'\\])*'|"[^"]*\""""
_WRAPPING = " \t\r\n\ufeff\"'`‘’“”"


def _patterns(*patterns: str) -> list[re.Pattern[str]]:
    return [re.compile(pattern, re.IGNORECASE | re.DOTALL) for pattern in patterns]


_URL = re.compile(rf"{_SCHEME}://")
_WITHOUT_SCHEME = (
    r"^[^\s/\\:]{2,}:(?!//)(?P<secret>.*)@",  # user:password@host, and a URL that has lost a slash
    r"^(?:jdbc:[\w:]+:)?\w+/(?P<secret>.+)@(?=//|[\w.-]+:\d)",  # Oracle's user/password@host:1521
)
_OTHER_FORMS = _patterns(
    r"(?:^|[\s;])(?:password|passwd|pwd)\s*=",
    r"^(?:driver|dsn|provider|server|data source|host|dbname|uid|user(?: id)?)\s*=[^/\\]*(?:[;\s]\w[\w ]*=|$)",
    *_WITHOUT_SCHEME,
)
# In a connection string it is better to hide too much: people leave `@`, `;` and spaces in a password unescaped.
_IN_A_SOURCE = _patterns(
    r"://[^:/]*:(?P<secret>.*)@",
    r"://[^:/@\[]*:(?!\d+(?:[/?;,]|$))(?P<secret>[^@]*)$",  # A URL that was cut short before its host.
    rf"[?&]\w*{_KEY}(?P<secret>.*?)(?=&\w+=|$)",
    rf"(?<![?&]){_KEY}(?P<secret>(?:{_QUOTED})?.*?)(?=;\s*\w[\w ]*=|&\w+=|$)",
    *_WITHOUT_SCHEME,
)
_IN_A_MESSAGE = _patterns(
    r"\w\w:/{1,3}[^\s:/]*:(?P<secret>\S*)@",
    rf"{_KEY}(?P<secret>{_QUOTED}|[^\s;&]+)",
)


def unwrapped(source: str) -> str:
    """Without the spaces and quotes that an env file or a paste leaves around it."""
    return source.strip(_WRAPPING)


def is_database(source: str) -> bool:
    """Whether it is a URL or any other connection string, usable or not."""
    if _URL.search(source):
        return True
    return any(form.search(unwrapped(source)) for form in _OTHER_FORMS) and not _exists(source)


def without_password(source: str) -> str:
    """The source as it may be shown and stored. A path is left as it is."""
    return _hidden(unwrapped(source), _IN_A_SOURCE) if is_database(source) else source


def masked(text: str) -> str:
    """Any text, without the passwords of the connection strings in it."""
    return _hidden(text, _IN_A_MESSAGE)


def scrubbed(message: str, source: str) -> str:
    """A driver's message without the passwords of a source, or the pieces that it may have cut them into."""
    written = [found["secret"] for pattern in _IN_A_SOURCE for found in pattern.finditer(unwrapped(source))]
    secrets = {decode(secret) for secret in written for decode in (str, unquote, unquote_plus)}
    secrets |= {piece for secret in secrets for piece in re.split(r"[@:/;?&{}]", secret) if len(piece) > 2}
    for secret in sorted(filter(None, secrets), key=len, reverse=True):
        message = message.replace(secret, "***")
    return masked(message)


def _hidden(text: str, patterns: Iterable[re.Pattern[str]]) -> str:
    """Every pattern sees the whole text, as two of them may each claim a part of one password."""
    shown, hidden_to = "", 0
    for start, end in sorted(found.span("secret") for pattern in patterns for found in pattern.finditer(text)):
        if start > hidden_to:
            shown += f"{text[hidden_to:start]}***"
        hidden_to = max(hidden_to, end)
    return shown + text[hidden_to:]


def _exists(path: str) -> bool:
    try:
        return Path(path).exists()
    except OSError:  # Too long for a name, for one.
        return False
