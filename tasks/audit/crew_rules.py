"""The rule that binds machines to each other: they share their setters."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import NamedTuple

from ..wording import counted
from .crews import Scope
from .order_rules import ROUNDING_SECONDS
from .plant import Plant
from .schedule import Operation
from .wording import moment


class _Call(NamedTuple):
    """A changeover that takes a setter."""

    crew: Scope
    end: datetime
    operation: Operation


def changeovers_have_a_setter(operations: Iterable[Operation], plant: Plant) -> Iterator[tuple[Operation, str]]:
    under_way = defaultdict[Scope, list[_Call]](list)
    for call in sorted(_calls(operations, plant), key=lambda call: call.operation.start):
        start, machine_id = call.operation.start, call.operation.machine.machine_id
        others = [other for other in under_way[call.crew] if other.end > start]
        under_way[call.crew] = [*others, call]
        if len(others) >= (size := plant.crews.size(call.crew, start)):
            busy_on = ", ".join(other.operation.machine.machine_id for other in others[:3]) + ", …" * (len(others) > 3)
            why = f"its crew of {counted(size, 'setter')} is busy on {busy_on}" if size else "its crew is not at work"
            yield call.operation, f"needs a changeover on {machine_id} at {moment(start)}, when {why}"


def lacks_a_setter(operation: Operation, others: Iterable[Operation], plant: Plant) -> bool:
    """Whether its crew could not serve it as well as the others."""

    def breaches(operations: list[Operation]) -> int:
        return len(list(changeovers_have_a_setter(operations, plant)))

    return breaches([*(others := list(others)), operation]) > breaches(others)


def _calls(operations: Iterable[Operation], plant: Plant) -> Iterator[_Call]:
    for operation in operations:
        seconds = operation.changeover.hours * 3600 - ROUNDING_SECONDS
        if seconds > 0 and (crew := plant.crews.of(operation.machine)):
            yield _Call(crew, plant.uptime[operation.machine.machine_id].finish(operation.start, seconds), operation)
