"""Runs the workers side by side within a budget, in rounds between which they confer."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from ..core.compiled import compilation_timer
from ..core.outcome import Outcome, TracePoint, Watch
from ..core.plan import Plan, amounts_of, cost_of
from ..core.problem import Problem
from .cooling import ANNEALED, REPAIRED, count_cycles, scale_cooling
from .guide import make_guide
from .menu import make_menu
from .worker import Worker

ROUNDS = 100
# Moves between two looks at the clock: a few milliseconds.
BATCH = 1000
# A start that the repair improves by less than this share is worth keeping in outline.
GOOD_START = 0.2
# The rounds after which the worse half of the workers go on from the better half's plans.
SELECTIONS = range(45, 90, 10)


class Budget(NamedTuple):
    seconds: float
    iterations: int | None = None
    """For each worker. If given, the clock plays no part."""


def search(problem: Problem, start: Plan, budget: Budget, seed: int, threads: int, watch: Watch | None) -> Outcome:
    """The best plan found, which is `start` if there is none better. Ctrl-C ends the search early."""
    if cost_of(problem, start) == 0:
        return Outcome(start, 0.0, "optimal")
    team, interrupted = _Team(problem, start, budget, seed, threads), False
    trace = [team.trace_point(start)]
    with ThreadPoolExecutor(threads) as pool:
        try:
            for number in range(1, ROUNDS + 1):
                list(pool.map(team.work, team.workers, [number / ROUNDS] * threads))
                team.confer(number, trace[0].cost)
                trace.append(team.trace_point(team.leader.best_plan()))
                interrupted = bool(watch and watch(number / ROUNDS, trace[-1].cost))
                if interrupted or trace[-1].cost == 0:
                    break
        except KeyboardInterrupt:
            interrupted = True
        finally:
            team.halt.set()
    plan = team.leader.best_plan()
    last = team.trace_point(plan)
    status = "interrupted" if interrupted else "feasible" if last.cost else "optimal"
    return Outcome(plan, last.cost, status, None, last.seconds, last.iterations, (*trace, last))


class _Team:
    def __init__(self, problem: Problem, start: Plan, budget: Budget, seed: int, threads: int) -> None:
        self._problem, self._budget, self._began = problem, budget, time.monotonic()
        self.halt = threading.Event()
        with compilation_timer(self._discount):
            guide, cooling = make_guide(problem), scale_cooling(problem)
            menu = make_menu(problem, 0.6 * cooling.hot)
            seeds = np.random.SeedSequence(seed).generate_state(threads, np.uint64)
            self.workers = [Worker(problem, guide, menu, cooling, start, int(own)) for own in seeds]
            self.leader.run(0.0, 0)
            self.leader.best_plan()
        self._seconds_left = budget.seconds - self._elapsed()

    @property
    def leader(self) -> Worker:
        return min(self.workers, key=lambda worker: worker.best_cost)

    def work(self, worker: Worker, until: float) -> None:
        """Run a worker until that share of the budget is spent."""
        seconds, iterations = self._budget
        while not self.halt.is_set():
            if iterations is None:
                left = seconds - self._elapsed()
                progress, batch = 1 - left / self._seconds_left if left > 0 else 1.0, BATCH
            else:
                progress = worker.iterations / max(iterations, 1)
                batch = min(BATCH, round(until * iterations) - worker.iterations)
            if progress >= until or batch <= 0:
                return
            worker.run(progress, batch)

    def confer(self, number: int, start_cost: float) -> None:
        leader = self.leader
        if number == round(REPAIRED * ROUNDS):
            cycles = count_cycles(self._problem, leader.iterations / REPAIRED)
            is_good = leader.best_cost > (1 - GOOD_START) * start_cost
            for index, worker in enumerate(self.workers):
                worker.cooling = worker.cooling._replace(cycles=cycles, gentle=is_good and index % 2 == 0)
        elif number == round(ANNEALED * ROUNDS):
            for worker in self.workers:
                worker.take_over(leader, its_best=True)
        elif number in SELECTIONS and leader.cooling.cycles == 1:
            ranked = sorted(self.workers, key=lambda worker: worker.cost)
            for better, worse in zip(ranked, ranked[::-1][: len(ranked) // 2], strict=False):
                if better.cooling == worse.cooling:
                    worse.take_over(better, its_best=False)

    def trace_point(self, plan: Plan) -> TracePoint:
        iterations = sum(worker.iterations for worker in self.workers)
        return TracePoint(self._elapsed(), iterations, cost_of(self._problem, plan), amounts_of(self._problem, plan))

    def _elapsed(self) -> float:
        return time.monotonic() - self._began

    def _discount(self, seconds: float) -> None:
        self._began += seconds
