"""Works out a step's formulas on the live model."""

import math
from collections.abc import Iterable
from functools import cache

from core.errors import BroteError
from core.i18n import msg
from core.lessons.formulas import Formula, Term
from core.lessons.situation import Outcome, Situation
from core.model.evaluate import Values, evaluate
from core.model.scenario import Scenario
from core.progress import Progress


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
