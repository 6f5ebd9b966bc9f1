"""Decides each file's decimal mark, and its order of day and month, from the evidence of the whole snapshot."""

from dataclasses import dataclass, field


@dataclass
class Notation:
    """One question of notation, such as the decimal mark, and what the cells that can be read only one way show."""

    setting: str | None
    forms: dict[str, object]
    """For each table, what its file looks like. Files that look alike probably came from one program."""
    shown: dict[str, set[str]] = field(default_factory=dict)

    def observe(self, table: str, answers: set[str]) -> None:
        self.shown.setdefault(table, set()).update(answers)

    def of(self, table: str) -> str | None:
        """The file's own answer, else the setting, else that of files like it, else that of all. None: ask."""
        own = self.shown.get(table, set())
        if own:
            return _only(own) or self.setting
        return self.setting or _only(self._of_peers(table) or set().union(*self.shown.values()))

    def is_borrowed(self, table: str) -> bool:
        """Whether the answer comes only from files of another form."""
        return not (self.setting or self._of_peers(table))

    def _of_peers(self, table: str) -> set[str]:
        return set().union(*(shown for peer, shown in self.shown.items() if self.forms[peer] == self.forms[table]))


def _only(answers: set[str]) -> str | None:
    return next(iter(answers)) if len(answers) == 1 else None
