"""What a step is measured on, and what comes of it."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache

from core.data.series import Series
from core.errors import BroteError
from core.estimate.fit.outlook import Projection
from core.estimate.fit.result import Fit
from core.estimate.growth.phases import Growth
from core.i18n import Message, msg
from core.lessons.formulas import Formula, Term
from core.lessons.lesson import Data
from core.lessons.vocabulary import Need
from core.model.evaluate import Values, evaluate
from core.model.scenario import Scenario
from core.progress import Progress


@dataclass(frozen=True)
class Situation:
    scenario: Scenario
    series: tuple[tuple[Data, Series], ...] = ()  # all of the set-up's, or none
    fit: Fit | None = None
    projection: Projection | None = None
    growth: Growth | None = None

    def offers(self, term: Term) -> bool:
        if term.need is Need.DATA:
            return any(data.id == term.arguments[0] for data, _ in self.series)
        results = {Need.FIT: self.fit, Need.PROJECTION: self.projection, Need.PHASES: self.growth}
        return term.need is Need.NOTHING or results[term.need] is not None


@dataclass(frozen=True, eq=False)
class Outcome:
    """A formula that is in neither waits for a series or a fit."""

    values: Mapping[Formula, float]
    problems: Mapping[Formula, Message]


def measure(formulas: Iterable[Formula], now: Situation, before: Scenario, progress: Progress) -> Outcome:
    from core.lessons.data_measures import Measures  # SciPy loads on the worker

    measures = {False: Measures(now, progress), True: Measures(Situation(before, now.series), progress)}

    @cache
    def value_of(term: Term) -> float:
        progress(0.0)
        return float(getattr(measures[term.is_before], term.measure)(*term.arguments))

    values, problems = {}, {}
    for formula in formulas:
        if not all(map(now.offers, formula.terms.values())):
            continue
        try:
            known: Values = {name: value_of(term) for name, term in formula.terms.items()}
        except BroteError as error:
            reason = error.message
        else:
            value = float(evaluate([formula.expression], {}, known)[0])
            # A comparison would turn a missing value into a plain "no".
            if math.isfinite(value) and not any(map(math.isnan, known.values())):
                values[formula] = value
                continue
            reason = msg("It has no finite value.")
        problems[formula] = msg("“{formula}” cannot be worked out. {reason}", formula=formula.text, reason=reason)
    return Outcome(values, problems)
