"""How the files mark a run that the floor must not work to."""

_NOT_IN_FORCE = {"scenario": "Scenario", "draft": "Draft", "withdrawn": "Withdrawn plan"}


def warning_of(kind: str) -> str | None:
    return f"{_NOT_IN_FORCE[kind]}, not for the floor" if kind in _NOT_IN_FORCE else None
