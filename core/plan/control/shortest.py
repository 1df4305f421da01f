"""The shortest intervention that keeps the infectious under a cap (Angulo et al. 2021)."""

import math

import numpy as np

from core.i18n import Message, msg
from core.model.scenario import LONGEST_HORIZON, Scenario
from core.plan.control.choices import Limits
from core.plan.control.motion import advanced, path
from core.plan.control.orbits import Array, State
from core.plan.control.outbreak import Outbreak, outbreak_of
from core.plan.control.problem import Problem
from core.plan.control.results import Action, Path, Phase, Schedule, Shortest
from core.solve.trajectory import regular_times

_NEGLIGIBLE_DAYS = 1e-6
_TWO_YEARS = 730.5
_POINTS = 150  # in each phase of a drawn path


def schedule_of(outbreak: Outbreak, limits: Limits) -> Schedule:
    problem, first, delay = Problem(outbreak.free, limits), outbreak.start, outbreak.action_delay
    free, strongest = problem.free, (limits.max_reduction, limits.max_reduction)
    if problem.allows(free.peak(first)):
        return Schedule(True, (_without_measures(outbreak),), free.peak(first), 0.0)
    earliest = advanced(free, first, delay)
    unavoidable = free.peak_between(first, earliest)
    least = problem.least_reduction(earliest) if problem.allows(unavoidable) else None
    lowest_peak = max(unavoidable, problem.braked.peak(earliest))
    if problem.allows(lowest_peak):
        return Schedule(True, _phases(problem, first), limits.cap, least)
    waiting = [Phase(Action.WAIT, 0.0, delay, first, (0.0, 0.0))] if delay else []
    return Schedule(False, (*waiting, Phase(Action.BRAKE, delay, math.inf, earliest, strongest)), lowest_peak, least)


def _phases(problem: Problem, first: State) -> tuple[Phase, ...]:
    free, braked, cap, strongest = problem.free, problem.braked, problem.cap, problem.strongest
    waited = problem.wait_burden(first)
    met = free.after(first, waited)
    capped = State(min(met.s, braked.threshold), cap)
    pushed = State(problem.push_start(capped.s), cap)
    burden = problem.push_burden(pushed)
    holding = (problem.holding_cut(capped.s), problem.holding_cut(pushed.s))
    legs = (
        (Action.WAIT, first, free.days(first, waited), (0.0, 0.0)),
        (Action.BRAKE, met, braked.days_to_peak(met), (strongest, strongest)),
        (Action.HOLD, capped, (capped.s - pushed.s) / (free.gamma * cap), holding),
        (Action.PUSH, pushed, braked.days(pushed, burden), (strongest, strongest)),
        (Action.FREE, braked.after(pushed, burden), math.inf, (0.0, 0.0)),
    )
    phases, day = [], 0.0
    for action, state, days, reductions in legs:
        if days > _NEGLIGIBLE_DAYS or action is Action.PUSH:
            phases.append(Phase(action, day, day + days, state, reductions))
            day += days
    return tuple(phases)


def horizon_for(outbreak: Outbreak, schedule: Schedule) -> float:
    """The scenario's, or more if that would cut off the plan or the peak that follows its last phase."""
    last = schedule.phases[-1]
    orbits = outbreak.free.cut_by(last.reductions[0])
    needed = last.start + orbits.days_to_peak(last.state)
    days = outbreak.scenario.days
    return days if needed <= days else float(math.ceil(min(1.2 * needed, LONGEST_HORIZON)))


def sampled(outbreak: Outbreak, schedule: Schedule, times: Array) -> Path:
    """The plan on given days, which rise."""
    starts = np.searchsorted(times, [phase.start for phase in schedule.phases[1:]])
    return _joined(outbreak, list(zip(schedule.phases, np.split(times, starts), strict=True)))


def _joined(outbreak: Outbreak, parts: list[tuple[Phase, Array]]) -> Path:
    free, pieces = outbreak.free, []
    for phase, times in parts:
        if phase.action is Action.HOLD:
            s = phase.state.s - free.gamma * phase.state.i * (times - phase.start)
            cut = (1 - free.threshold / s).clip(0, phase.reductions[0])
            pieces.append((times, s, np.full(len(times), phase.state.i), cut))
        else:
            s, i = path(free.cut_by(phase.reductions[0]), phase.state, times - phase.start)
            pieces.append((times, s, i, np.full(len(times), phase.reductions[0])))
    return Path(*map(np.concatenate, zip(*pieces, strict=True)))


def _telling_days(outbreak: Outbreak, phase: Phase, horizon: float) -> Array:
    """Densest where the outbreak moves fast, so that a long horizon does not flatten its peak."""
    peak = outbreak.free.cut_by(phase.reductions[0]).days_to_peak(phase.state)
    busy = min(phase.end, phase.start + 2 * peak + 5 / outbreak.free.gamma)
    return np.linspace(min(phase.start, horizon), np.minimum([busy, phase.end], horizon), _POINTS).ravel()


def shortest_intervention(scenario: Scenario, limits: Limits) -> Shortest:
    outbreak = outbreak_of(scenario)
    schedule = schedule_of(outbreak, limits)
    horizon, unchecked = horizon_for(outbreak, schedule), _without_measures(outbreak)
    whole_days = np.arange(0, horizon, math.ceil(horizon / 1000))
    days = np.union1d(whole_days, [_telling_days(outbreak, each, horizon) for each in (*schedule.phases, unchecked)])
    parts = [(phase, days[(phase.start <= days) & (days <= phase.end)]) for phase in schedule.phases]
    paths = _joined(outbreak, parts), _joined(outbreak, [(unchecked, days)])
    daily = sampled(outbreak, schedule, regular_times(horizon))
    return Shortest(outbreak, limits, schedule, *paths, daily, _notices(outbreak, schedule))


def _without_measures(outbreak: Outbreak) -> Phase:
    return Phase(Action.FREE, 0.0, math.inf, outbreak.start, (0.0, 0.0))


def _notices(outbreak: Outbreak, schedule: Schedule) -> tuple[Message, ...]:
    notices = list(outbreak.notices)
    if outbreak.action_delay and schedule.measures:
        notices.append(
            msg(
                "Measures act {days:g} days after they are decided. The days shown are those on which they act.",
                days=outbreak.action_delay,
            )
        )
    if schedule.end and schedule.end > _TWO_YEARS:
        notices.append(
            msg("The plan ends after more than two years. This model has no births, vaccines or loss of immunity.")
        )
    if schedule.end and schedule.end > LONGEST_HORIZON:
        notices.append(msg("Only its first 100 years are shown."))
    return tuple(notices)
