"""Messages for the terminal, on which users' text must stay text."""

import re

import click

from ...schemas.passwords import masked

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def printable(text: str) -> str:
    """The text with a mark in place of each control character, newlines and tabs aside."""
    return _CONTROL_CHARACTERS.sub("\N{REPLACEMENT CHARACTER}", text)


def note(message: str) -> None:
    click.echo(f"Note: {printable(masked(message))}", err=True)


def warn(message: str) -> None:
    click.echo(f"Warning: {printable(masked(message))}", err=True)
