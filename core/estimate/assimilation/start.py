"""Checks that a model can follow a series, and gives the filter its first guess."""

from dataclasses import replace

import numpy as np

from core.analysis.comparison import likely_target, targets_for
from core.data.series import Floats, Series
from core.errors import InputError
from core.estimate import transmission
from core.estimate.assimilation.ensemble import Problem
from core.estimate.counts import Counts, NeedsChoice, check_reported
from core.estimate.growth.invasion import Invasion
from core.i18n import msg
from core.model import roles
from core.model.model import Model
from core.model.scenario import LONGEST_HORIZON, Scenario
from core.names import suggest
from core.solve.curves import Measure
from core.solve.trajectory import simulate

_FEWEST_COUNTS = 6
_WIDEST_SPREAD = 0.5


def problem_of(scenario: Scenario, series: Series, counts: Counts, observe: str | None, reported: float) -> Problem:
    model = scenario.model
    if scenario.state_delays:
        raise InputError(
            msg("The filter cannot follow a model with delays. Choose one without them, such as SIR or SEIR.")
        )
    check_reported(reported)
    names = transmission.transmission_parameters(model)
    target, counts = _target(series, model, observe), _from_first_case(counts)
    start = counts.calendar.start
    offset = float((start - scenario.start).days) if start and scenario.start else 0.0
    if counts.ends[-1] - counts.starts[0] > LONGEST_HORIZON:
        raise InputError(msg("The series spans more than 100 years. Check its dates, or choose a shorter range."))
    invasion = Invasion(replace(scenario, days=float(np.clip(counts.ends[-1] + offset, 1, LONGEST_HORIZON))), names)
    _check_room(invasion.scenario, counts, target, reported)

    opening = np.array([counts.starts[0] + offset])
    first = counts.only(slice(max(3, int(np.searchsorted(counts.days, counts.days[0] + 7)))))
    rate = max(0.0, float(np.polyfit(first.days, np.log((first.values + 1) / first.widths), 1)[0])) / 2
    level, guess, faster = (
        invasion.factor_for(growth, opening) for growth in (0.0, rate, rate + 0.3 / np.sqrt(counts.spacing))
    )
    shape = invasion.shape(guess, rate, opening)
    started = invasion.scenario.with_values({name: value * guess for name, value in invasion.base.items()})
    return Problem(
        scenario=_matching(started, shape, first, target, reported),
        offset=offset,
        counts=counts,
        target=target,
        reported=reported,
        base={name: value * level for name, value in invasion.base.items()},
        transmitting=invasion.transmitting,
        first_guess=float(np.log(guess / level)),
        spread=float(np.clip(np.log(faster / guess), 0.02, _WIDEST_SPREAD)),
    )


def _target(series: Series, model: Model, observe: str | None) -> str:
    names, likely = (
        [curve.name for curve in targets_for(series, model) if curve.measure is not Measure.OUTPUT],
        likely_target(series, model),
    )
    if observe is None and likely and likely.name in names:
        return likely.name
    if observe in names:
        return observe
    if observe is None:
        problem = msg("Brote cannot tell what “{name}” counts in this model. Choose it.", name=series.name)
    else:
        problem = msg(
            "The series cannot count “{name}”: new cases go with a named flow, and a prevalence with a compartment.",
            name=observe,
        )
    raise NeedsChoice("--observe", msg("{problem} {remedy}", problem=problem, remedy=suggest(observe or "", names)))


def _from_first_case(counts: Counts) -> Counts:
    counts = counts.only(slice(int((counts.values > 0).argmax()) if len(counts) else 0, None))
    if len(counts) < _FEWEST_COUNTS:
        raise InputError(
            msg(
                "The filter needs at least {fewest} counts from the first case on, and has {count}. "
                "Choose a longer range of dates.",
                fewest=_FEWEST_COUNTS,
                count=len(counts),
            )
        )
    if counts.values.max() < 1:
        raise InputError(msg("The values are all below 1. The filter needs counts of people, not shares or rates."))
    return counts


def _check_room(scenario: Scenario, counts: Counts, target: str, reported: float) -> None:
    is_once = roles.infects_each_person_once(scenario.model) and not counts.is_level
    needed = (counts.values.sum() if is_once else counts.values.max()) / reported
    if needed > transmission.population_of(scenario):
        raise transmission.too_few_people(scenario)


def _matching(scenario: Scenario, shape: dict[str, float], first: Counts, target: str, reported: float) -> Scenario:
    """With as many infected as give about the first counts. The filter starts far less sure than this."""
    small = 1e-6 * transmission.population_of(scenario)
    seeded = transmission.with_infected(scenario, {name: share * small for name, share in shape.items()})
    origin = first.days[0] if first.is_level else first.starts[0]
    run = simulate(replace(seeded, days=float(first.ends[-1] - origin)))
    if first.is_level:
        expected: Floats = np.interp(first.days - origin, run.times, run.compartments[target])
    else:
        totals = np.interp(np.array([first.starts, first.ends]) - origin, run.times, run.cumulative[target])
        expected = totals[1] - totals[0]
    if not expected.sum() > 0:
        raise InputError(
            msg("“{name}” stays at zero in this model. Check its parameters, or choose another curve.", name=target)
        )
    amount = min(small * first.values.sum() / reported / expected.sum(), 2e5 * small / sum(shape.values()))
    return transmission.with_infected(scenario, {name: share * amount for name, share in shape.items()})
