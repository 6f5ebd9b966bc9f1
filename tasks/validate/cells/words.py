"""The words that stand for yes and no."""

from ....schemas.names import fold

YES = ("x", "true", "yes", "y", "t", "1", "evet", "e", "doğru", "var", "ja", "j", "wahr")
NO = ("false", "no", "n", "f", "0", "hayır", "h", "yanlış", "yok", "nein", "falsch")
FLAGS = dict.fromkeys(map(fold, YES), True) | dict.fromkeys(map(fold, NO), False)
FINISHES = {"p": False, "plain": False, "tinned": True}
"""The plant's own words for the `tinned` flag. Its T is among the words for yes."""


def read_flag(text: str, name: str) -> bool | None:
    word = {"1.0": "1", "1,0": "1", "-1": "1", "0.0": "0", "0,0": "0"}.get(text, text)
    return (FLAGS | FINISHES if name == "tinned" else FLAGS).get(fold(word)) if word.isalnum() else None
