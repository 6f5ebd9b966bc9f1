"""Charges the drawing machines' setups to the orders.

Each order pays a fee for being drawn. A machine earns the fee less what its own offer costs above the order's best,
but only for diameters that it visits, and it must travel there. Whatever the fees are, their sum less the machines'
greatest profits is a lower bound on what a plan costs above the best offers.
"""

import math

import numpy as np

from ..core.compiled import allocation_free_kernel, kernel
from ..core.problem import Problem, Records, record
from ..core.rules import setup_mm

BID = record(extra=np.float64, diameter_mm=np.float64, won=np.float64, order=np.int32, machine=np.int32)


@kernel
def raise_fees(problem: Problem, bids: Records, fees: Records, most: Records, steps: Records, unit: float) -> float:
    """Take subgradient steps on the fees and return the best bound met. Bids are sorted by machine and diameter."""
    best = 0.0
    takers = np.zeros(len(fees))
    for step in steps:
        takers[:] = 0
        bound, first = fees.sum(), 0
        for end in range(1, len(bids) + 1):
            if end == len(bids) or bids[end].machine != bids[first].machine:
                profit, low, high = _best_range(problem, bids[first:end], fees)
                bound -= profit
                for bid in bids[first + low : first + high]:
                    if fees[bid.order] > bid.extra:
                        takers[bid.order] += 1
                        bid.won += 1
                first = end
        best = max(best, bound)
        for order in range(len(fees)):
            change = step * (fees[order] + unit) * max(-2.0, 1 - takers[order])
            fees[order] = min(most[order], max(0.0, fees[order] + change))
    return best


@allocation_free_kernel
def _best_range(problem: Problem, bids: Records, fees: Records) -> tuple[float, int, int]:
    """One machine's greatest profit, and the bids that make it. It goes to one end of a range, then to the other."""
    weight, now_mm = problem.weights.setup_mm, problem.machines[bids[0].machine].diameter_mm
    best, low, high, earned = 0.0, 0, 0, 0.0
    upward, upward_low, downward, downward_low = -math.inf, 0, -math.inf, 0
    for row in range(len(bids)):
        bid = bids[row]
        position, approach = weight * bid.diameter_mm, weight * setup_mm(now_mm, bid.diameter_mm)
        if position - earned - approach > upward:
            upward, upward_low = position - earned - approach, row
        if position - earned > downward:
            downward, downward_low = position - earned, row
        earned += max(0.0, fees[bid.order] - bid.extra)
        if upward + earned - position > best:
            best, low, high = upward + earned - position, upward_low, row + 1
        if downward + earned - position - approach > best:
            best, low, high = downward + earned - position - approach, downward_low, row + 1
    return best, low, high
