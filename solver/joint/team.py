"""The workers of one search, and how they learn from each other."""

from concurrent.futures import Executor

import numpy as np

from ..core.plan import Plan
from ..core.signals import wait_for_all
from .clock import Clock
from .cooling import Cooling
from .worker import Task, Worker


class Team:
    def __init__(self, task: Task, cooling: Cooling, start: Plan, seed: int, size: int) -> None:
        seeds = np.random.SeedSequence(seed).generate_state(size, np.uint64)
        self.task, self.workers = task, [Worker(task, cooling, _keeping_times(start), int(own)) for own in seeds]

    @property
    def leader(self) -> Worker:
        return min(self.workers, key=lambda worker: worker.best_cost)

    @property
    def iterations(self) -> int:
        return sum(worker.iterations for worker in self.workers)

    def work(self, pool: Executor, clock: Clock, until: float) -> None:
        """Side by side, until that share of the budget is spent."""

        def work(worker: Worker) -> None:
            while batch := clock.batch(worker.iterations, until):
                worker.run(clock.progress(worker.iterations), batch)

        wait_for_all(pool.submit(work, worker) for worker in self.workers)

    def select(self) -> None:
        """The worse half go on from the better half's plans."""
        ranked = sorted(self.workers, key=lambda worker: worker.cost)
        for better, worse in zip(ranked, ranked[::-1][: len(ranked) // 2], strict=False):
            if better.cooling == worse.cooling:
                worse.go_on_from(better.plan(), self.task)

    def go_on_from(self, plans: list[Plan], task: Task) -> None:
        """Each worker from its own plan, or all from one."""
        self.task = task
        for index, worker in enumerate(self.workers):
            worker.go_on_from(plans[index % len(plans)], task)


def _keeping_times(plan: Plan) -> Plan:
    """The plan with its drawings put off until their times, which counts only where they may idle."""
    operations = plan.operations.copy()
    operations["not_before"] = np.where(operations["lot"] == 0, operations["start"], operations["not_before"])
    return Plan(plan.choice, operations)
