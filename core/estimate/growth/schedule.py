"""Turns the phases of a series into a scenario of any model, and says what that assumed."""

from dataclasses import dataclass

import numpy as np

from core.analysis.comparison import likely_target, targets_for
from core.data.series import Series
from core.errors import InputError
from core.estimate import transmission
from core.estimate.growth.phases import Growth
from core.estimate.growth.shooting import Shooting
from core.i18n import Message, msg
from core.model.scenario import Scenario
from core.model.symbols import symbol_text
from core.progress import Progress, ignore_progress

_FAR_OFF = 2.0


@dataclass(frozen=True)
class Schedule:
    scenario: Scenario
    parameter: str
    values: tuple[float, ...]  # of `parameter`, in each phase
    assumptions: tuple[Message, ...]
    warnings: tuple[Message, ...]


def schedule_phases(
    growth: Growth,
    series: Series,
    scenario: Scenario,
    allow_for_depletion: bool = True,
    chosen_target: str | None = None,
    progress: Progress = ignore_progress,
) -> Schedule:
    """`growth` must be that of `series`. `chosen_target` is the key of the model's curve that the series measures.

    Without `allow_for_depletion`, each β is the one that would give the phase's growth on day 0.
    """
    transmission.transmission_parameters(scenario.model)  # the likelier fault, so its message comes first
    chosen = [curve for curve in targets_for(series, scenario.model) if curve.key == chosen_target]
    target = chosen[0] if chosen else likely_target(series, scenario.model)
    if target is None:
        raise InputError(
            msg(
                "The model has no curve for “{name}”. Choose a model that counts it, or a series of cases.",
                name=series.name,
            )
        )
    shooting, warnings = Shooting(growth, series, scenario, target, progress), []
    try:
        factors = shooting.factors(allow_for_depletion)
    except InputError:
        if not allow_for_depletion:
            raise
        allow_for_depletion, factors = False, shooting.factors(False)
        warnings.append(
            msg(
                "The fall in susceptible people could not be allowed for: too few are left to grow as the series "
                "does. Check the population, or fit the model instead."
            )
        )
    name, result = shooting.invasion.name, shooting.scenario_with(factors)
    values = tuple(shooting.invasion.base[name] * factor for factor in factors)
    warnings += _warnings(shooting, growth, factors)
    return Schedule(result, name, values, _assumptions(shooting, result, allow_for_depletion), tuple(warnings))


def _assumptions(shooting: Shooting, scenario: Scenario, allow_for_depletion: bool) -> tuple[Message, ...]:
    names, population = ", ".join(map(symbol_text, shooting.invasion.base)), transmission.population_of(scenario)
    if allow_for_depletion:
        rule = msg(
            "The model's transmission rate ({names}) is the one at which it grows as each phase did, given its own "
            "durations and the people infected so far.",
            names=names,
        )
    else:
        rule = msg(
            "The model's transmission rate ({names}) is the one at which it would grow as each phase did, given its "
            "own durations, if the susceptible people stayed as on day 0.",
            names=names,
        )
    model = scenario.model
    start = msg(
        "The model takes the series' dates and a population of {population}, {percent:.3g}% of it susceptible. "
        "It starts with {cases} infected, to match the first phase. "
        "Every case is taken to be reported, with no delay.",
        population=transmission.people_text(population),
        percent=100 * sum(scenario.initial[name] for name in transmission.susceptible_hosts(model)) / population,
        cases=transmission.people_text(sum(scenario.initial[name] for name in shooting.invasion.infected)),
    )
    if not shooting.lead:
        return rule, start
    return (
        rule,
        start,
        msg("A change acts {days:g} days late in this model, so each is made that much sooner.", days=shooting.lead),
    )


def _warnings(shooting: Shooting, growth: Growth, factors: list[float]) -> list[Message]:
    warnings = []
    for number, (phase, factor) in enumerate(zip(growth.phases, factors, strict=True), 1):
        if phase.rate is None:
            warnings.append(msg("The model is held level in phase {number}, which has no rate.", number=number))
        elif not factor:
            warnings.append(
                msg(
                    "The model cannot follow phase {number}, even with no transmission. Its cases may last too long.",
                    number=number,
                )
            )
    run = shooting.run(factors)
    if run.stop:
        return [*warnings, run.stop.message]
    ratios = shooting.ratios(run)
    misses = abs(np.log(np.where(np.isfinite(ratios), ratios, 1).clip(1e-300)))
    if misses.max() > np.log(_FAR_OFF):
        warnings.append(
            msg(
                "In phase {number} the model gives {ratio:.2g} times the series' total: the schedule copies "
                "growth, not levels. For a closer curve, fit the model.",
                number=int(misses.argmax()) + 1,
                ratio=float(ratios[misses.argmax()]),
            )
        )
    return warnings
