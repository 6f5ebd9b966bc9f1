"""Runs the annealing on several threads, within a budget, and keeps the best plan."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from ..outcome import Outcome, TracePoint
from ..plan import Plan, amounts_of, cost_of
from ..problem import Problem
from .anneal import anneal
from .convert import to_plan, to_state
from .guide import Guide, make_guide
from .tuning import Tuning

ROUNDS = 100
BATCH = 2000

Watch = Callable[[float, float], bool | None]
"""Hears the share of the budget that is spent and the best cost so far. A true answer ends the search."""


class Budget(NamedTuple):
    seconds: float
    iterations: int | None = None
    """For each worker. If given, the clock plays no part."""


class Worker:
    def __init__(self, problem: Problem, guide: Guide, tuning: Tuning, start: Plan, seed: int) -> None:
        self.fixed = problem, guide, tuning
        self.state = to_state(problem, start, seed)
        self.best = self.state.nodes.copy(), self.state.jobs.copy()
        w = np.array([getattr(tuning, f) for f in tuning._fields if f.startswith("w_")])
        self.menu = np.repeat(np.arange(len(w)), np.round(w / w.sum() * 1000).astype(int)).astype(np.int8)
        self.targets, self.stats = np.zeros((16, 2), np.int64), np.zeros((len(w), 4))
        self.iterations = 0

    @property
    def best_cost(self) -> float:
        return float(self.state.tally["best_cost"][0])

    def run(self, progress: float, iterations: int) -> None:
        tuning = self.fixed[2]
        temperature = tuning.hot * (tuning.cold / tuning.hot) ** progress
        anneal(*self.fixed, self.state, *self.best, self.menu, self.targets, temperature, iterations, self.stats)
        self.iterations += iterations


def search(problem: Problem, start: Plan, budget: Budget, seed: int, threads: int, watch: Watch | None) -> Outcome:
    if not len(problem.orders):
        return Outcome(start, 0.0, "optimal")
    guide, tuning = make_guide(problem), Tuning()
    seeds = np.random.SeedSequence(seed).generate_state(threads)
    workers = [Worker(problem, guide, tuning, start, int(own_seed)) for own_seed in seeds]
    workers[0].run(0.0, 0)
    began, halt = time.monotonic(), threading.Event()

    def work(worker: Worker, until: float) -> None:
        while not halt.is_set():
            if budget.iterations is None:
                progress, batch = (time.monotonic() - began) / max(budget.seconds, 1e-9), BATCH
            else:
                progress = worker.iterations / max(budget.iterations, 1)
                batch = min(BATCH, round(until * budget.iterations) - worker.iterations)
            if progress >= until or batch <= 0:
                return
            worker.run(progress, batch)

    def best_plan() -> Plan:
        return to_plan(problem, *min(workers, key=lambda worker: worker.best_cost).best)

    def point(plan: Plan) -> TracePoint:
        iterations = sum(worker.iterations for worker in workers)
        return TracePoint(time.monotonic() - began, iterations, cost_of(problem, plan), amounts_of(problem, plan))

    trace = [point(start)]
    with ThreadPoolExecutor(threads) as pool:
        try:
            for number in range(1, ROUNDS + 1):
                list(pool.map(work, workers, [number / ROUNDS] * threads))
                trace.append(point(best_plan()))
                if watch and watch(number / ROUNDS, trace[-1].cost):
                    halt.set()
                    break
        except KeyboardInterrupt:
            halt.set()
    plan = best_plan()
    last = point(plan)
    status = "interrupted" if halt.is_set() else "feasible"
    return Outcome(plan, last.cost, status, None, last.seconds, last.iterations, tuple(trace))
