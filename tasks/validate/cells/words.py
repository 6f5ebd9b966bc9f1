"""The words that stand for yes and no."""

from ....schemas.inputs.strands import FINISHES
from ....schemas.names import fold

YES = ("x", "true", "yes", "y", "t", "1", "evet", "e", "doğru", "var", "ja", "j", "wahr")
NO = ("false", "no", "n", "f", "0", "hayır", "h", "yanlış", "yok", "nein", "falsch")
FLAGS = dict.fromkeys(map(fold, YES), True) | dict.fromkeys(map(fold, NO), False)


def read_flag(text: str, name: str) -> bool | None:
    word = {"1.0": "1", "1,0": "1", "-1": "1", "0.0": "0", "0,0": "0"}.get(text, text)
    if name.endswith("tinned") and text[:1].isalpha() and text[-1].isalpha() and fold(text) in FINISHES:
        return FINISHES[fold(text)]
    return FLAGS.get(fold(word)) if word.isalnum() else None
