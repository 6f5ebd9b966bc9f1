"""One function for each form of file."""

from collections.abc import Callable
from pathlib import Path

from .snapshot import Shop

Reader = Callable[[Path], Shop]
UNIT = 0.01
"""Hours, where an instance counts in whole units of time."""


def tardiness(path: Path) -> Shop:
    _, times, weights, due = _whole_numbers(path)
    # Only the name holds the number of machines, as in wt100-4m-11.
    machines = int(path.stem.split("-")[1].removesuffix("m")) if "-" in path.stem else 1
    return _one_stage([times] * machines, weights, due)


def completion_times(path: Path) -> Shop:
    _, weights, *times = _whole_numbers(path)
    return _one_stage(times, weights, [0] * len(weights))


def tardiness_with_setups(path: Path) -> Shop:
    blocks = _blocks(path)
    times, weights, due = ([int(row[0]) for row in blocks[title]] for title in ("Process Times", "Weights", "Duedates"))
    setups = [(0, int(old), int(new), UNIT * time) for old, new, time in blocks["Setup Times"]]
    return _one_stage([times], weights, due)._replace(setups=setups)


def factory(path: Path) -> Shop:
    """Without its maintenance."""
    blocks, runs, setups = _blocks(path), [], []
    for machine, may_run in enumerate(blocks["ELEG"]):
        jobs = [job for job, may in enumerate(may_run) if may]
        after = dict(enumerate(blocks[f"M_{machine}"])) | {-1: blocks["MDS"][machine]}
        runs += [(job, machine, blocks["P"][machine][job]) for job in jobs]
        setups += [(machine, old, new, after[old][new]) for old in (-1, *jobs) for new in jobs if old != new]
    return Shop(runs, [1] * len(blocks["ELEG"]), setups=setups, free_from=blocks["R"][0])


def two_stages(path: Path) -> Shop:
    _, _, (first, second), _, _, *rows = [line.split() for line in path.read_text().splitlines() if line.strip()]
    runs = [
        (int(job) - 1, int(machine) - 1 + int(first) * (stage == "2"), UNIT * int(time))
        for job, stage, machine, time in rows
    ]
    return Shop(runs, [1] * int(first) + [2] * int(second))


def _one_stage(times: list[list[int]], weights: list[int], due: list[int]) -> Shop:
    runs = [(job, machine, UNIT * time) for machine, row in enumerate(times) for job, time in enumerate(row)]
    return Shop(runs, [1] * len(times), weights, [UNIT * each for each in due])


def _whole_numbers(path: Path) -> list[list[int]]:
    return [[int(word) for word in line.split()] for line in path.read_text().splitlines() if line.strip()]


def _blocks(path: Path) -> dict[str, list[list[float]]]:
    """The rows of numbers under each line of text."""
    blocks: dict[str, list[list[float]]] = {}
    rows: list[list[float]] = []
    for line in path.read_text().splitlines():
        if line.lstrip("-")[:1].isdigit():
            rows.append([float(word) for word in line.replace(";", " ").split()])
        elif line.strip():
            rows = blocks.setdefault(line.strip().removesuffix(":"), [])
    return blocks
