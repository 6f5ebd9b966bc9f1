"""One choice that a plan makes for an order, with what else was possible and what was not."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass
class Topic:
    name: str
    why: str
    allowed: list[dict[str, Any]] = field(default_factory=list)
    """The options that the rules allow, with figures to compare them by. Each says whether it was `chosen`."""
    excluded: dict[str, list[str]] = field(default_factory=dict)
    """The other options, by what excludes them."""


def by_obstacle(obstacles: Mapping[Any, str | None]) -> dict[str, list[str]]:
    """Turn the obstacle of each option, None if it has none, into `Topic.excluded`."""
    excluded = defaultdict(list)
    for option, obstacle in obstacles.items():
        if obstacle:
            excluded[obstacle].append(str(option))
    return dict(excluded)
