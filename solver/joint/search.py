"""A prepared search, and one run of it: rounds of annealing, between which the best plan is kept and prices adapt."""

from collections.abc import Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from functools import cache
from pathlib import Path

import numpy as np

from ..compiling.folders import completing
from ..core.example import example
from ..core.outcome import Outcome, TracePoint, Watch
from ..core.plan import Plan
from ..core.problem import Problem, Records
from ..core.signals import winding_up
from .clock import Budget, Clock, NoTimeError
from .cooling import ANNEALED, POLISHED, REPAIRED, fitted, for_late_work, scale_cooling
from .guide import Guide, appraised, list_candidates
from .judge import Judge, Judged, Rank
from .menu import make_menu
from .preferences import Preferences
from .replan import NEWCOMERS_PUSH, Replan
from .steering import Steering
from .tariff import Tariff
from .team import Team
from .waits import moved_up_where_it_pays, with_buffers
from .worker import Task

ROUNDS = 100
# A start that the repair improves by less than this share is worth keeping in outline.
GOOD_START = 0.2
# The rounds after which the worse half of the workers go on from the better half's plans.
SELECTIONS = range(45, 90, 10)
# A new tariff takes as long as some ten moves for each order, so it waits for this many.
MOVES_PER_ORDER_ON_A_TARIFF = 20
MOST_TIE_MOVES_PER_ORDER = 1000
PERFECT = Rank(0, 0, 0, 0)


class Search:
    """What can be worked out once for a problem. It can then be run any number of times, from any plans."""

    def __init__(self, problem: Problem, preferences: Preferences, replan: Replan | None = None) -> None:
        self.problem, self.preferences, self.replan = problem, preferences, replan
        self.judge = Judge(problem, preferences)
        self._candidates: Guide | None = None

    def run(
        self,
        starts: Sequence[Plan],
        budget: Budget,
        seed: int,
        threads: int,
        watch: Watch | None = None,
        orders: Sequence[int] | None = None,
    ) -> Outcome:
        """The best plan found, which is the best of `starts` if there is none better. Ctrl-C ends the search early.

        Given `orders`, it works on those, and moves others only to make room for them.
        """
        if not len(self.problem.orders):
            return Outcome(starts[0], 0.0, "optimal")
        load_kernels()
        run = _Run(self, starts, Clock(budget), seed, orders)
        with winding_up(run.clock.halt), ThreadPoolExecutor(threads) as pool:
            try:
                run.anneal(run.new_team(threads), pool, watch)
            except NoTimeError:
                pass
            except BaseException:
                run.clock.halt()
                raise
        return run.outcome()

    def guide(self, tariff: Tariff, clock: Clock) -> Guide:
        self._candidates = self._candidates or list_candidates(self.problem, clock.check)
        return appraised(tariff, self._candidates, clock.check)


@cache
def load_kernels() -> None:
    """Compile the search, or read it from the cache. No search's time goes into that."""
    problem, plan = example()
    with completing(Path(__file__).parent):
        _Run(Search(problem, Preferences()), [plan], Clock(Budget(0)), 0, None).new_team(1).leader.load_kernels()


class _Run:
    def __init__(
        self, search: Search, starts: Sequence[Plan], clock: Clock, seed: int, orders: Sequence[int] | None
    ) -> None:
        problem, replan = search.problem, search.replan
        self._search, self._judge, self._seed, self.clock = search, search.judge, seed, clock
        self._orders: Records = np.array(orders or range(len(problem.orders)), np.int64)
        self._best = self._start = min(map(self._judge, starts), key=lambda judged: judged.rank)
        self._cooling = scale_cooling(problem)._replace(gentle=bool(replan or orders))
        push = NEWCOMERS_PUSH if replan else 1.0
        self._steering = Steering(problem, search.preferences, self._judge.old_links, self._cooling.hot, push, seed)
        self._steering.begin_at(self._start)
        self._moves_at_tariff = self._round_of_tariff = self._iterations = 0
        self._guided: Task | None = None
        self._trace = [self._trace_point()]

    def new_team(self, size: int) -> Team:
        return Team(self._task(self._steering.tariff()), self._cooling, self._start.plan, self._seed, size)

    def anneal(self, team: Team, pool: Executor, watch: Watch | None) -> None:
        clock, last_judged = self.clock, team.leader.best_cost
        clock.begin_moves()
        for number in range(1, ROUNDS + 1):
            is_for_ties = number > POLISHED * ROUNDS
            if self._best.rank == PERFECT and not is_for_ties:
                clock.skip_to(POLISHED, team.workers[0].iterations)
                continue
            if number == round(POLISHED * ROUNDS) + 1:
                self._turn_to_ties(team)
            team.work(pool, clock, number / ROUNDS)
            self._iterations = team.iterations
            if team.leader.best_cost != last_judged:
                last_judged = team.leader.best_cost
                self._consider(self._judge.staffed(team.leader.best_plan()), wins_a_tie=is_for_ties)
            if clock.is_halted:
                return
            if not is_for_ties:
                self._confer(team, number)
            self._trace.append(self._trace_point())
            if watch and watch(number / ROUNDS, self._best.cost):
                clock.halt()
            if clock.is_up:
                return

    def outcome(self) -> Outcome:
        search, replan = self._search, self._search.replan
        if replan and replan.prefers(kept := self._judge(replan.carried_on), self._best):
            self._best = kept
        else:
            if search.problem.has_crews:  # The moves left room for waits, and not all of it is needed.
                self._best = moved_up_where_it_pays(search.problem, self._judge, self._best)
            self._best = with_buffers(search.problem, search.preferences, self._judge, self._best)
        best, last = self._best, self._trace_point()
        status = "interrupted" if self.clock.is_halted else "optimal" if best.rank == PERFECT else "feasible"
        trace = (*self._trace, last)
        return Outcome(best.plan, best.cost, status, None, last.seconds, last.iterations, trace, best.rank.shortfall)

    def _confer(self, team: Team, number: int) -> None:
        """After that round: let the workers learn from each other, and adapt the tariff."""
        leader, adapts = team.leader, self._steering.adapts
        is_one_cycle = leader.cooling.cycles == 1
        if number == round(REPAIRED * ROUNDS):
            self._plan_cooling(team, leader.iterations / REPAIRED)
        elif number == round(ANNEALED * ROUNDS) and not (adapts and is_one_cycle):
            team.go_on_from([self._best.plan], team.task)
        elif number in SELECTIONS and is_one_cycle:
            team.select()
        if adapts and leader.iterations - self._moves_at_tariff >= MOVES_PER_ORDER_ON_A_TARIFF * len(self._best.ends):
            stride = np.sqrt(number - self._round_of_tariff)
            self._moves_at_tariff, self._round_of_tariff = leader.iterations, number
            self._adapt(team, leader.cooling.temperature(number / ROUNDS) / self._cooling.hot, stride)

    def _plan_cooling(self, team: Team, iterations: float) -> None:
        """Once it is known about how many moves each worker will make."""
        cooling = for_late_work(self._cooling, self._search.problem, self._best.ends)
        cooling = fitted(cooling, iterations / len(self._orders), team.task.tariff.prices.may_idle)
        is_good = self._best.rank.cost > (1 - GOOD_START) * self._start.rank.cost and not self._steering.adapts
        for index, worker in enumerate(team.workers):
            worker.cooling = cooling._replace(gentle=cooling.gentle or (is_good and index % 2 == 0))

    def _adapt(self, team: Team, heat: float, stride: float) -> None:
        current = [self._judge.staffed(worker.plan()) for worker in team.workers]
        for judged in current:
            self._consider(judged)
        self._steering.adapt(current, heat, stride)
        team.go_on_from([judged.plan for judged in current], self._task(self._steering.tariff()))

    def _turn_to_ties(self, team: Team) -> None:
        if self._best.rank == PERFECT:
            self.clock.most_iterations = team.workers[0].iterations + MOST_TIE_MOVES_PER_ORDER * len(self._orders)
        team.go_on_from([self._best.plan], self._task(self._steering.tariff_for_ties()))
        for worker in team.workers:
            worker.count_from_zero()

    def _task(self, tariff: Tariff) -> Task:
        """A guide takes as long as several moves for each order, so it serves until the prices have drifted."""
        if not (self._guided and tariff.is_like(self._guided.tariff)):
            guide = self._search.guide(tariff, self.clock)
            menu = make_menu(tariff.problem, tariff.prices, 0.6 * self._cooling.hot, self._orders)
            self._guided = Task(tariff, guide, menu)
        return self._guided._replace(tariff=tariff)

    def _consider(self, found: Judged, wins_a_tie: bool = False) -> None:
        if found.rank._replace(cost=found.rank.cost - 1e-7 * wins_a_tie) < self._best.rank:
            self._best = found

    def _trace_point(self) -> TracePoint:
        return TracePoint(self.clock.elapsed, self._iterations, self._best.cost, self._best.amounts)
