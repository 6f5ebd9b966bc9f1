"""Improves a sequence until no exchange of two neighbouring stretches, or of two orders, costs less."""

from typing import NamedTuple

import numpy as np

from ..core.compiled import kernel_argument, kernel_part
from ..core.problem import Records, record

GAIN = 1e-7
LINK = record(seconds=np.float64, cost=np.float64, is_short=np.bool_)  # short: among the least from its subject
PLACE = record(
    end=np.float64,
    lateness=np.float64,  # negative if it is early
    rate=np.float64,
    late_rate_behind=np.float64,  # of the late orders after this place
    late_cost_behind=np.float64,
    subject=np.uint32,
)


@kernel_argument
class Line(NamedTuple):
    """Subjects are the orders, and then one for both the line's start and its end."""

    links: Records
    """By subject and next subject: the changeover and the next one's run."""
    due: Records
    rates: Records
    places: Records
    """The sequence in hand, between the start and the end."""


@kernel_part
def descend(line: Line) -> float:
    """Gives the cost of the sequence that it ends in."""
    count, cost = len(line.places) - 2, _time(line)
    before, unimproved = 0, 0
    while unimproved < count:
        if _exchange_behind(line, before) or _swap_behind(line, before):
            cost, unimproved = _time(line), 0
        else:
            unimproved += 1
        before = (before + 1) % count
    return cost


@kernel_part
def _time(line: Line) -> float:
    places, cost = line.places, 0.0
    for index in range(1, len(places)):
        place, previous = places[index], places[index - 1]
        link = line.links[previous.subject, place.subject]
        place.end, place.rate, cost = previous.end + link.seconds, line.rates[place.subject], cost + link.cost
        place.lateness = place.end - line.due[place.subject]
    for index in range(len(places) - 1, 0, -1):
        place, previous = places[index], places[index - 1]
        previous.late_rate_behind = place.late_rate_behind + place.rate * (place.lateness > 0)
        previous.late_cost_behind = place.late_cost_behind + place.rate * max(0.0, place.lateness)
    return cost + places[0].late_cost_behind


@kernel_part
def _shifted(line: Line, before: int, last: int, seconds: float) -> tuple[float, float]:
    """What moving a stretch by that much adds to its lateness, and the rate at which it then grows."""
    cost = rate = 0.0
    for index in range(before + 1, last + 1):
        place = line.places[np.uint32(index)]
        cost += place.rate * max(0.0, place.lateness + seconds)
        rate += place.rate * (place.lateness + seconds > 0)
    return cost - line.places[before].late_cost_behind + line.places[last].late_cost_behind, rate


@kernel_part
def _exchange_behind(line: Line, before: int) -> bool:
    """Make the best exchange of two stretches, of which the first begins right after a place, if any pays.

    Lateness is convex in a delay, so a tangent bounds it from below, and few exchanges need to be priced in full.
    """
    places, links, count = line.places, line.links, len(line.places) - 2
    head, first = places[before], places[before + 1]
    best, best_middle, best_last = -GAIN, 0, 0
    for middle in range(before + 1, count):
        left, right = places[middle], places[middle + 1]
        joined, old_in = links[head.subject, right.subject], links[head.subject, first.subject]
        earlier = head.end + joined.seconds - right.end
        cost = joined.cost - old_in.cost - links[left.subject, right.subject].cost
        known_delay, known_cost, rate = 0.0, 0.0, head.late_rate_behind - left.late_rate_behind
        # A long changeover is taken on only for moving a single order.
        for last in range(middle + 1, count + 1 if joined.is_short or middle == before + 1 else middle + 2):
            tail, behind = places[np.uint32(last)], places[np.uint32(last + 1)]
            cost += tail.rate * (max(0.0, tail.lateness + earlier) - max(0.0, tail.lateness))
            back, onward = links[tail.subject, first.subject], links[left.subject, behind.subject]
            delay = tail.end + earlier + back.seconds - first.end
            net = left.end + delay + onward.seconds - behind.end
            total = cost + back.cost + onward.cost - links[tail.subject, behind.subject].cost
            at_least = max(net * tail.late_rate_behind, -tail.late_cost_behind)
            if total + at_least + known_cost + rate * (delay - known_delay) < best:
                known_delay, (known_cost, rate) = delay, _shifted(line, before, middle, delay)
                if total + at_least + known_cost < best:
                    total += known_cost + _shifted(line, last, count, net)[0]
                    if total < best:
                        best, best_middle, best_last = total, middle, last
    if best_last:
        _reverse(line, before + 1, best_middle)
        _reverse(line, best_middle + 1, best_last)
        _reverse(line, before + 1, best_last)
    return best_last > 0


@kernel_part
def _swap_behind(line: Line, before: int) -> bool:
    """Let the order right after a place change places with a later one, if that pays."""
    places, links, count = line.places, line.links, len(line.places) - 2
    head, one = places[before], places[before + 1]
    for index in range(before + 3, count + 1):
        next_one, previous, other, behind = places[before + 2], places[index - 1], places[index], places[index + 1]
        cost, end = 0.0, head.end
        for earlier, later in ((head, other), (other, next_one), (previous, one), (one, behind)):
            cost += links[earlier.subject, later.subject].cost
        for earlier, later in ((head, one), (one, next_one), (previous, other), (other, behind)):
            cost -= links[earlier.subject, later.subject].cost
        end += links[head.subject, other.subject].seconds
        cost += other.rate * (max(0.0, other.lateness + end - other.end) - max(0.0, other.lateness))
        delay = end + links[other.subject, next_one.subject].seconds - next_one.end
        end = previous.end + delay + links[previous.subject, one.subject].seconds
        cost += one.rate * (max(0.0, one.lateness + end - one.end) - max(0.0, one.lateness))
        net = end + links[one.subject, behind.subject].seconds - behind.end
        if cost + delay * (one.late_rate_behind - previous.late_rate_behind) + net * other.late_rate_behind < -GAIN:
            cost += _shifted(line, before + 1, index - 1, delay)[0] + _shifted(line, index, count, net)[0]
            if cost < -GAIN:
                one.subject, other.subject = other.subject, one.subject
                return True
    return False


@kernel_part
def _reverse(line: Line, first: int, last: int) -> None:
    while first < last:
        one, other = line.places[first], line.places[last]
        one.subject, other.subject = other.subject, one.subject
        first, last = first + 1, last - 1
