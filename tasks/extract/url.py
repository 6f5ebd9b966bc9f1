"""Tells a database URL from a path, and keeps its password out of sight."""

import re
from urllib.parse import unquote, unquote_plus

SCHEME = r"[A-Za-z][\w+.:-]+://"
# Up to the last `@`, since people leave an `@` in a password unescaped.
IN_AUTHORITY = re.compile(rf"^({SCHEME}[^:/]*):(.*)@", re.DOTALL)
IN_QUERY = re.compile(r"((?:password|passwd|pwd|secret|token)(?:=|%3D))([^&]*)", re.IGNORECASE)


def is_database(source: str) -> bool:
    return re.match(SCHEME, source) is not None


def without_password(source: str) -> str:
    """The source as it may be shown and stored. A path is left as it is."""
    if not is_database(source):
        return source
    return IN_QUERY.sub(r"\1***", IN_AUTHORITY.sub(r"\1:***@", source))


def scrubbed(message: str, url: str) -> str:
    """A driver's message without the passwords of a URL, or the pieces that it may have cut them into."""
    written = [found[2] for found in (IN_AUTHORITY.match(url), *IN_QUERY.finditer(url)) if found]
    secrets = {decode(secret) for secret in written for decode in (str, unquote, unquote_plus)}
    secrets |= {piece for secret in secrets for piece in re.split(r"[@:/;?]", secret) if len(piece) > 2}
    for secret in sorted(filter(None, secrets), key=len, reverse=True):
        message = message.replace(secret, "***")
    return message
