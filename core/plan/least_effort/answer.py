"""The least of an intervention, or its latest start, that keeps a curve under capacity. Every trial is a run."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from core.errors import ComputationError, InputError
from core.i18n import Message, msg
from core.model.scenario import LONGEST_HORIZON, Scenario
from core.plan.comparison.outcome import looking_further, outcome_of
from core.plan.comparison.result import Outcome
from core.plan.interventions.days import day_label
from core.plan.interventions.plans import Kind, Plan, apply_plan
from core.plan.interventions.watch import Watch
from core.plan.least_effort.result import LeastEffort, Question, Trial, Verdict
from core.plan.least_effort.search import Search
from core.progress import Progress, ignore_progress
from core.solve.curves import Measure

_SCANNED = 25
_USUAL_RUNS = 60  # for the progress bar only


def least_effort(
    baseline: Scenario, watch: Watch, question: Question, progress: Progress = ignore_progress
) -> LeastEffort:
    if watch.capacity is None and not watch.capacity_parameter(baseline.model):
        raise InputError(msg("The model gives no capacity for {name}. Give one.", name=watch.curve.name))
    most = Plan("", (*question.on_top_of.interventions, question.most))
    apply_plan(baseline, most)
    if question.latest_start and question.most.parameter in baseline.model.delay_parameters:
        apply_plan(baseline, question.plan(1.0))  # says why it has no other start
    runs = _Runs(baseline, watch, question, progress)
    further = looking_further(baseline, (most,))

    result = runs.answer(further if question.past_horizon else baseline)
    if question.past_horizon and (_may_rise_later(result) or _ends_late(result)) and further.days < LONGEST_HORIZON:
        result = runs.answer(looking_further(further, ()))
    last = result.outcomes[-1]
    later = None if question.past_horizon else runs.outcome(looking_further(baseline, (last.plan,)), last.plan)
    return replace(result, cautions=tuple(_cautions(result, later, runs.since)))


def _may_rise_later(result: LeastEffort) -> bool:
    return result.verdict in (Verdict.FOUND, Verdict.NOT_NEEDED) and result.outcomes[-1].still_rising


def _ends_late(result: LeastEffort) -> bool:
    """Whether the answer leaves too few days in which to see a rebound."""
    return result.answer is not None and 2 * (result.answer.end or 0.0) > result.judged_until


class _Runs:
    def __init__(self, baseline: Scenario, watch: Watch, question: Question, progress: Progress) -> None:
        self._baseline, self._watch, self._question, self._progress = baseline, watch, question, progress
        self._count, self.since = 0, 0.0

    def outcome(self, judged: Scenario, plan: Plan) -> Outcome:
        self._count += 1
        done = 1 - math.exp(-2 * self._count / _USUAL_RUNS)
        return outcome_of(judged, plan, self._watch, lambda _: self._progress(done), self.since)

    def answer(self, judged: Scenario) -> LeastEffort:
        question = self._question
        without = self.outcome(judged, question.on_top_of)
        result = LeastEffort(self._baseline, self._watch, question, Verdict.NOT_NEEDED, judged.days, without)
        if without.first_day_over is None:
            if without.stop and self._stops_early(without):
                raise ComputationError(without.stop.message)
            return result
        if (deadline := self._deadline(without)) <= question.most.start and not self._moves_the_bar():
            # A wave that is past cannot be helped, but the next one can.
            self.since = question.most.start
            ahead = self.outcome(judged, question.on_top_of)
            if ahead.first_day_over is None or not self._is_under_at_start(ahead):
                self.since = 0.0
                return replace(result, verdict=Verdict.TOO_LATE)
            result, deadline = replace(result, without=ahead), self._deadline(ahead)

        def attempt(value: float) -> Trial:
            outcome = self.outcome(judged, question.plan(value))
            if outcome.excess is None or self._stops_early(outcome):
                return Trial(value, math.nan, math.inf)
            return Trial(value, outcome.peak, outcome.excess)

        efforts = self._efforts(deadline)
        search = Search(attempt, efforts)
        if (edge := search.first_success()) is None:
            value = min(search.trials, key=lambda trial: float(f"{trial.excess:.6g}")).value
            if value not in (efforts[0], efforts[-1]):
                value = float(f"{round(value / self._step(value)) * self._step(value):.12g}")
                value = min(max(value, min(efforts)), max(efforts))
            result = replace(result, verdict=Verdict.NOT_ENOUGH)
        else:
            value = search.rounded(edge, efforts[-1], self._step(edge))
            if (too_much := search.last_success()) is not None:
                too_much = search.rounded(too_much, value, self._step(too_much))
            result = replace(result, verdict=Verdict.FOUND, threshold=edge, too_much=too_much)
        trials = tuple(sorted(search.trials, key=lambda trial: trial.value))
        return replace(result, value=value, outcome=self.outcome(judged, question.plan(value)), trials=trials)

    def _deadline(self, without: Outcome) -> float:
        """A day's total can still be changed until that day is over."""
        return (without.first_day_over or 0.0) + (self._watch.curve.measure is Measure.DAILY)

    def _is_under_at_start(self, outcome: Outcome) -> bool:
        levels = outcome.values if outcome.capacities is None else outcome.capacities
        return bool(np.interp(self.since, outcome.times, outcome.values - levels) <= 0)

    def _stops_early(self, outcome: Outcome) -> bool:
        return outcome.stop is not None and outcome.stop.day < self._baseline.days

    def _moves_the_bar(self) -> bool:
        """A parameter can change an output, a delay or the capacity from the very moment that it is set."""
        return self._question.most.kind is Kind.HOLD and self._question.most.start == 0

    def _efforts(self, deadline: float) -> list[float]:
        most = self._question.most
        if self._question.latest_start:
            values = np.linspace(max(deadline, most.start), most.start, _SCANNED)
        elif most.kind is Kind.VACCINATE:  # the rate that is needed may be of any order of magnitude
            values = most.amount * np.append(0, np.geomspace(1e-5, 1, _SCANNED))
        else:
            least = self._baseline.parameter_at(most.parameter, most.start) if most.kind is Kind.HOLD else 0.0
            values = np.linspace(least, most.amount, _SCANNED)
        return list(values.tolist())

    def _step(self, edge: float) -> float:
        """To what an answer is rounded: a day, a tenth of a percentage point, or three digits."""
        if self._question.latest_start:
            return 1.0 if edge >= 5 else 0.1
        if self._question.most.kind in (Kind.CUT, Kind.COVER):
            return 0.001
        return float(10.0 ** (math.floor(math.log10(abs(edge))) - 2)) if edge else 1.0


def _cautions(result: LeastEffort, later: Outcome | None, since: float) -> Iterator[Message]:
    last, is_safe = result.outcomes[-1], result.verdict in (Verdict.FOUND, Verdict.NOT_NEEDED)
    dated = partial(day_label, start=result.baseline.start)
    if since:
        yield msg("The curve was over capacity before day {day}. Only the days from then on count.", day=dated(since))
    if rebound := last.doubtful_rebound(result.baseline.start):
        yield rebound
    if is_safe and later and later.first_day_over is not None:
        yield msg(
            "This holds only up to the horizon: the curve goes over capacity on day {day}.",
            day=dated(later.first_day_over),
        )
    elif _may_rise_later(result) and (later is None or later.still_rising):
        yield msg(
            "The curve is still rising on day {day}, and may go over capacity later.", day=dated(result.judged_until)
        )
    if last.stop:
        yield msg("{problem} {remedy}", problem=msg("Later days could not be checked."), remedy=last.stop.message)
    if stopped := sum(trial.excess == math.inf for trial in result.trials):
        yield msg(
            "The model broke down before the horizon in {count} of the {total} runs. Those count as not enough.",
            count=stopped,
            total=len(result.trials),
        )
