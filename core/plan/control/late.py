"""One feedback rule, run on the true state, on the late report, and on an observer's prediction.

All is kept in the outbreak's own time. The decision of day d reads the reports of up to d − τ₂, and acts from d + τ₁.
"""

import math
from dataclasses import replace
from itertools import groupby

import numpy as np

from core.errors import InputError
from core.i18n import Message, msg
from core.model.scenario import Scenario
from core.plan.control.choices import Information, Limits, check_delay
from core.plan.control.feedback import Rule
from core.plan.control.motion import advanced, course, observed_course
from core.plan.control.orbits import State
from core.plan.control.outbreak import Outbreak, outbreak_of
from core.plan.control.problem import Problem
from core.plan.control.results import OVER_CAP, Knowledge, LateComparison, Path, Run
from core.plan.control.shortest import horizon_for, schedule_of
from core.plan.crossings import days_above_zero
from core.progress import Progress, ignore_progress

_MOST_DECISIONS = 4000
_TIME_DIGITS = 9  # a report and a cut that fall on one day share its row


def late_control(
    scenario: Scenario, limits: Limits, information: Information, progress: Progress = ignore_progress
) -> LateComparison:
    outbreak = _with_delays(outbreak_of(scenario), information)
    if not outbreak.start.i:
        name = outbreak.structure.infectious
        raise InputError(msg("Nobody is infectious on day 0. Give {name} an initial value above 0.", name=name))
    schedule = schedule_of(outbreak, limits)
    horizon = min(horizon_for(outbreak, schedule), _MOST_DECISIONS * information.review)
    runs = {}
    for index, knowledge in enumerate(Knowledge):
        loop = _Loop(outbreak, limits, information, horizon, knowledge)
        for decision in range(loop.decisions):
            progress((index + decision / loop.decisions) / len(Knowledge))
            loop.decide(decision)
        runs[knowledge] = loop.outcome()
    estimates = loop.rows[:, 2], np.exp(loop.rows[:, 3])
    notices = _notices(outbreak, information, runs)
    return LateComparison(outbreak, limits, information, schedule.feasible, runs, *estimates, notices)


def _with_delays(outbreak: Outbreak, information: Information) -> Outbreak:
    action = outbreak.action_delay if information.action_delay is None else information.action_delay
    report = outbreak.report_delay if information.report_delay is None else information.report_delay
    check_delay(action)
    check_delay(report)
    return replace(outbreak, action_delay=action, report_delay=report)


class _Loop:
    def __init__(
        self, outbreak: Outbreak, limits: Limits, information: Information, horizon: float, knowledge: Knowledge
    ) -> None:
        self._problem, self._knowledge, self._gains = Problem(outbreak.free, limits), knowledge, information.gains
        self._rule = Rule(self._problem, information.review)
        self.decisions = max(0, math.ceil((horizon - outbreak.action_delay) / information.review - 1e-6))
        days = information.review * np.arange(self.decisions)
        step = 0.1 if horizon <= 400 else 0.5 if horizon <= 2000 else 1.0
        acting, reported, regular = (
            times.clip(0, horizon).round(_TIME_DIGITS)
            for times in (
                np.append(days + outbreak.action_delay, horizon),
                days - outbreak.report_delay,
                np.arange(0, horizon, step),
            )
        )
        self._times = np.unique(np.concatenate([acting, reported, regular]))
        self._acting, self._reported = (self._times.searchsorted(times).tolist() for times in (acting, reported))
        self._cuts = np.zeros(len(self._times))
        s, log_i = outbreak.start.s, math.log(outbreak.start.i)
        first = [s, log_i, information.guess, log_i] if knowledge is Knowledge.PREDICTED else [s, log_i]
        self.rows = np.tile(first, (len(self._times), 1))
        self._peak = outbreak.start.i
        self._move(0, self._acting[0], 0.0)

    def decide(self, decision: int) -> None:
        now, report = self._acting[decision], self._reported[decision]
        if self._knowledge is Knowledge.PREDICTED:
            believed = self._predicted(report, now)
        else:
            believed = self._state(now if self._knowledge is Knowledge.TRUE else report)
        self._move(now, self._acting[decision + 1], self._rule.cut(believed))

    def _state(self, row: int) -> State:
        return State(max(float(self.rows[row, 0]), 0.0), math.exp(self.rows[row, 1]))

    def _predicted(self, report: int, now: int) -> State:
        """The estimate at the last report, carried forward through the cuts already decided. Our construction."""
        i = math.exp(min(self.rows[report, 3], 0.0))
        state = State(min(max(float(self.rows[report, 2]), 0.0), 1 - i), i)
        for cut, group in groupby(self._cuts[report:now].tolist()):
            until = report + len(list(group))
            state = advanced(self._problem.free.cut_by(cut), state, self._times[until] - self._times[report])
            report = until
        return state

    def _move(self, first: int, last: int, cut: float) -> None:
        orbits, row = self._problem.free.cut_by(cut), self.rows[first].tolist()
        days = self._times[first + 1 : last + 1] - self._times[first]
        is_observed = self._knowledge is Knowledge.PREDICTED
        rows = observed_course(orbits, row, days, self._gains) if is_observed else course(orbits, row, days)
        self.rows[first + 1 : last + 1], self._cuts[first : last + 1] = rows, cut
        self._peak = max(self._peak, orbits.peak_between(self._state(first), self._state(last)))

    def outcome(self) -> Run:
        problem, times, cuts = self._problem, self._times, self._cuts
        path = Path(times, self.rows[:, 0].clip(0), np.exp(self.rows[:, 1]), cuts)
        is_over = problem.allows(problem.free.peak(self._state(-1)))
        acting = np.flatnonzero(cuts)
        return Run(
            path,
            self._peak,
            overshoot=0.0 if self._peak <= problem.cap * (1 + 1e-6) else self._peak / problem.cap - 1,
            days_over_cap=float(days_above_zero(times, path.i - OVER_CAP * problem.cap)),
            days_of_measures=float(np.diff(times)[cuts[:-1] > 0].sum()),
            start=float(times[acting[0]]) if len(acting) else None,
            end=float(times[acting[-1] + 1]) if len(acting) and is_over and not cuts[-1] else None,
            is_over=is_over,
        )


def _notices(outbreak: Outbreak, information: Information, runs: dict[Knowledge, Run]) -> tuple[Message, ...]:
    notices = list(outbreak.notices)
    if not information.has_proved_gains:
        notices.append(msg("With these gains the observer is not proved to converge. Try 2 and 1."))
    if not all(run.is_over and not run.path.reduction[-1] for run in runs.values()):
        notices.append(
            msg(
                "Not every run is over by day {day:g}, so its figures may still grow. "
                "Choose a longer horizon; a run takes {most} decisions at most.",
                day=runs[Knowledge.TRUE].path.times[-1],
                most=_MOST_DECISIONS,
            )
        )
    return tuple(notices)
