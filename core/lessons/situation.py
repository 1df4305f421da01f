"""What a step is measured on, and what comes of it."""

from collections.abc import Mapping
from dataclasses import dataclass

from core.data.series import Series
from core.estimate.fit.outlook import Projection
from core.estimate.fit.result import Fit
from core.estimate.growth.phases import Growth
from core.i18n import Message
from core.lessons.formulas import Formula, Term
from core.lessons.lesson import Data
from core.lessons.vocabulary import Need
from core.model.scenario import Scenario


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
