"""Runs the workers side by side within a budget, in rounds between which they confer."""

import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..core.example import example
from ..core.kernel_cache import completing
from ..core.outcome import Outcome, TracePoint, Watch
from ..core.plan import Plan
from ..core.problem import Problem
from ..core.signals import wait_for_all, winding_up
from .aims import Judge, Judged, Preferences, Score
from .cooling import ANNEALED, POLISHED, REPAIRED, cooled_for, count_cycles, scale_cooling
from .guide import appraised, list_candidates
from .menu import make_menu
from .steering import Steering
from .terms import SearchTerms
from .worker import Task, Worker

ROUNDS = 100
# Moves between two looks at the clock: a few milliseconds.
BATCH = 1000
# A start that the repair improves by less than this share is worth keeping in outline.
GOOD_START = 0.2
# The rounds after which the worse half of the workers go on from the better half's plans.
SELECTIONS = range(45, 90, 10)
# New terms take as long as a few moves for each order, so they wait for this many.
MOVES_PER_ORDER_ON_THE_SAME_TERMS = 3
MOST_TIE_MOVES_PER_ORDER = 1000
# With nothing new, a plan in force gives way only to one that costs less by this share.
WORTH_A_REPLAN = 0.02
PERFECT = Score(0, 0, 0, 0)


class Budget(NamedTuple):
    seconds: float
    iterations: int | None = None
    """For each worker. If given, the clock plays no part."""


class _NoTimeError(Exception):
    """The budget is spent, or the search halted, while the guide of a large problem is being worked out."""


def search(
    problem: Problem,
    starts: Sequence[Plan],
    preferences: Preferences,
    budget: Budget,
    seed: int,
    threads: int,
    watch: Watch | None = None,
) -> Outcome:
    """The best plan found, which is the best of `starts` if there is none better. Ctrl-C ends the search early."""
    if not len(problem.orders):
        return Outcome(starts[0], 0.0, "optimal")
    load_kernels()
    team = _Team(problem, starts, preferences, budget, seed)
    trace = [team.trace_point()]
    with winding_up(team.halt), ThreadPoolExecutor(threads) as pool:
        try:
            team.hire(threads)
            for number in range(1, ROUNDS + 1):
                if team.best.score == PERFECT and number <= POLISHED * ROUNDS:
                    team.skip_to(POLISHED)
                    continue
                if number == round(POLISHED * ROUNDS) + 1:
                    team.turn_to_ties()
                wait_for_all(pool.submit(team.work, worker, number / ROUNDS) for worker in team.workers)
                if team.is_halted:
                    break
                team.confer(number)
                trace.append(team.trace_point())
                if watch and watch(number / ROUNDS, trace[-1].cost):
                    team.halt()
                if team.is_halted or team.is_out_of_time:
                    break
        except _NoTimeError:
            pass
        except BaseException:
            team.halt()
            raise
    team.conclude()
    last = team.trace_point()
    status = "interrupted" if team.is_halted else "optimal" if team.best.score == PERFECT else "feasible"
    return Outcome(
        team.best.plan, last.cost, status, None, last.seconds, last.iterations, (*trace, last), team.best.score[:-1]
    )


@cache
def load_kernels() -> None:
    """Compile the search, or read it from the cache. No search's time goes into that."""
    problem, plan = example()
    with completing(Path(__file__).parent):
        team = _Team(problem, [plan], Preferences(), Budget(0), 0)
        team.hire(1)
        team.workers[0].load_kernels()


class _Team:
    def __init__(
        self, problem: Problem, starts: Sequence[Plan], preferences: Preferences, budget: Budget, seed: int
    ) -> None:
        self._problem, self._preferences, self._budget, self._began = problem, preferences, budget, time.monotonic()
        self.is_halted = False
        self._judge = Judge(problem, preferences)
        self.best = self._start = min(map(self._judge, starts), key=lambda judged: judged.score)
        if preferences.in_force and preferences.new_link:
            self._start = self._judge(preferences.in_force)  # However poor it is, no search finds its way back to it.
        self._cooling = cooling = scale_cooling(problem)._replace(gentle=preferences.new_link > 0)
        self._steering = Steering(problem, preferences, self._judge.old_links, cooling.hot, seed)
        self._steering.follow_maxima(self._start)
        self._seeds, self._moves_on_new_terms, self._round_of_new_terms = np.random.SeedSequence(seed), 0, 0
        self._skipped, self._most_iterations = 0.0, np.inf
        self.workers: list[Worker] = []

    def hire(self, threads: int) -> None:
        """Work out the task, and set a worker for each thread to it."""
        self._candidates = list_candidates(self._problem, self._check_time)
        self._task = self._task_on(self._steering.terms())
        seeds = self._seeds.generate_state(threads, np.uint64)
        self.workers = [Worker(self._task, self._cooling, _anchored(self._start), int(own)) for own in seeds]
        self._seconds_left = self._budget.seconds - self._elapsed()
        self._last_judged = self.workers[0].best_cost

    @property
    def is_out_of_time(self) -> bool:
        return self._budget.iterations is None and self._elapsed() >= self._budget.seconds

    def halt(self) -> None:
        self.is_halted = True

    def work(self, worker: Worker, until: float) -> None:
        """Run a worker until that share of the budget is spent."""
        while not self.is_halted:
            progress, batch = (
                self._progress(worker) + self._skipped,
                min(BATCH, self._most_iterations - worker.iterations),
            )
            if self._budget.iterations is not None:
                batch = min(batch, round((until - self._skipped) * self._budget.iterations) - worker.iterations)
            if progress >= until or batch <= 0:
                return
            worker.run(progress, int(batch))

    def confer(self, number: int) -> None:
        """After that round: keep the best plan, let the workers learn from each other, and adapt the terms."""
        leader = min(self.workers, key=lambda worker: worker.best_cost)
        is_tie_round = number > POLISHED * ROUNDS
        if leader.best_cost != self._last_judged:
            self._last_judged = leader.best_cost
            self._consider(self._judge(leader.best_plan()), is_tie_round)
        if number == round(REPAIRED * ROUNDS):
            self._plan_cooling(leader.iterations / REPAIRED)
        elif number == round(ANNEALED * ROUNDS) and not (self._steering.adapts and leader.cooling.cycles == 1):
            for worker in self.workers:
                worker.go_on_from(self.best.plan, self._task)
        elif number in SELECTIONS and leader.cooling.cycles == 1:
            ranked = sorted(self.workers, key=lambda worker: worker.cost)
            for better, worse in zip(ranked, ranked[::-1][: len(ranked) // 2], strict=False):
                if better.cooling == worse.cooling:
                    worse.go_on_from(better.plan(), self._task)
        moves = leader.iterations - self._moves_on_new_terms
        if (
            self._steering.adapts
            and not is_tie_round
            and moves >= MOVES_PER_ORDER_ON_THE_SAME_TERMS * len(self.best.ends)
        ):
            stride = np.sqrt(number - self._round_of_new_terms)
            self._moves_on_new_terms, self._round_of_new_terms = leader.iterations, number
            self._adapt(leader.cooling.temperature(number / ROUNDS) / self._cooling.hot, stride)

    def skip_to(self, progress: float) -> None:
        self._skipped = max(0.0, progress - self._progress(self.workers[0]))

    def turn_to_ties(self) -> None:
        self._task = self._task_on(self._steering.terms_for_ties())
        if self.best.score == PERFECT:
            self._most_iterations = self.workers[0].iterations + MOST_TIE_MOVES_PER_ORDER * len(self.best.ends)
        for worker in self.workers:
            worker.go_on_from(self.best.plan, self._task)
            worker.count_from_zero()

    def conclude(self) -> None:
        """Take in what a round that was cut short has found. A plan in force stays if too little would be gained."""
        if self.workers:
            self._consider(self._judge(min(self.workers, key=lambda worker: worker.best_cost).best_plan()), False)
        if (in_force := self._preferences.in_force) and self._preferences.is_nothing_new:
            kept = self._judge(in_force)
            # By the measures alone: the preferences may tell how to change a plan, but are no reason to.
            cost, least = (np.dot(self._problem.weights, each.amounts) for each in (kept, self.best))
            if (*kept.score[:-1], (1 - WORTH_A_REPLAN) * cost) <= (*self.best.score[:-1], least):
                self.best = kept

    def trace_point(self) -> TracePoint:
        iterations, amounts = sum(worker.iterations for worker in self.workers), self.best.amounts
        return TracePoint(self._elapsed(), iterations, float(np.dot(self._problem.weights, amounts)), amounts)

    def _plan_cooling(self, iterations: float) -> None:
        """Once it is known about how many moves each worker will make."""
        cycles = count_cycles(self._problem, iterations)
        is_good = self.best.score.cost > (1 - GOOD_START) * self._start.score.cost
        for index, worker in enumerate(self.workers):
            gentle = worker.cooling.gentle or (is_good and index % 2 == 0 and not self._steering.adapts)
            worker.cooling = worker.cooling._replace(cycles=cycles, gentle=gentle)
            if self._task.terms.prices.may_idle:
                worker.cooling = cooled_for(worker.cooling, iterations / len(self.best.ends))

    def _consider(self, found: Judged, wins_a_tie: bool) -> None:
        rounded = found.score._replace(cost=found.score.cost - 1e-7 * wins_a_tie)
        if rounded < self.best.score:
            self.best = found

    def _adapt(self, heat: float, stride: float) -> None:
        current = [self._judge(worker.plan()) for worker in self.workers]
        for judged in current:
            self._consider(judged, False)
        self._steering.adapt(current, heat, stride)
        self._task = self._task_on(self._steering.terms())
        for worker, judged in zip(self.workers, current, strict=True):
            worker.go_on_from(judged.plan, self._task)

    def _task_on(self, terms: SearchTerms) -> Task:
        guide = appraised(terms.problem, self._candidates, terms.prices, terms.jobs, self._check_time)
        return Task(terms, guide, make_menu(terms.problem, terms.prices, 0.6 * self._cooling.hot))

    def _check_time(self) -> None:
        if self.is_halted or self.is_out_of_time:
            raise _NoTimeError

    def _progress(self, worker: Worker) -> float:
        seconds, iterations = self._budget
        if iterations is not None:
            return worker.iterations / max(iterations, 1)
        left = seconds - self._elapsed()
        return 1 - left / self._seconds_left if left > 0 else 1.0

    def _elapsed(self) -> float:
        return time.monotonic() - self._began


def _anchored(start: Judged) -> Plan:
    """The plan with its drawings held at their times, which counts only where they may idle."""
    operations = start.plan.operations.copy()
    operations["not_before"] = np.where(operations["lot"] == 0, operations["start"], operations["not_before"])
    return Plan(start.plan.choice, operations)
