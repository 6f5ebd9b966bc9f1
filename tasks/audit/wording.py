"""Times and durations to the second, so that a planner can correct a row by them."""

from datetime import datetime


def moment(when: datetime) -> str:
    return when.isoformat(sep=" ", timespec="seconds" if when.second else "minutes")


def duration(seconds: float) -> str:
    minutes, second = divmod(round(seconds), 60)
    hours, minute = divmod(minutes, 60)
    return (
        " ".join(f"{count} {unit}" for count, unit in ((hours, "h"), (minute, "min"), (second, "s")) if count) or "0 s"
    )
