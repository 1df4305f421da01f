"""Whether a series counts new cases, a running total, or the people present."""

import re
from dataclasses import dataclass

import numpy as np

from core.data import words
from core.data.report import Report
from core.data.series import Floats, Kind
from core.i18n import Message, msg

_LONGEST_RISE = 20
"""New cases hardly ever rise for more periods than this without a fall."""
_SURE_STEPS = 60
_NEW_IN_A_NAME = re.compile(
    r"(?i)(nuev[oa]|nov[oa]|new)[ _-]*(le[oó]n|laredo|esparta|segovia|zelan|york|jersey|m[eé]xico|hampshire|"
    r"zealand|south|brunswick|caledonia|guinea|delhi|orleans|scotia|igua|friburgo|hamburgo)"
)


@dataclass(frozen=True)
class Clues:
    name: str
    """Of the column of values."""
    context: str
    """Titles, and the names of the sheet and the file."""
    siblings: list[str]
    """The names of the columns of numbers."""
    weekly: bool


@dataclass(frozen=True)
class _Shape:
    steps: int
    rises: int
    falls: int
    climbs: bool
    holds: int
    """Values above zero that the next one repeats."""
    eases: bool
    """Whether it rises no faster in its second half, or has several steps that are small for it."""

    @classmethod
    def of(cls, values: Floats) -> "_Shape":
        steps, levels = np.diff(values), values[:-1]
        rises, falls = int(np.sum(steps > 0)), int(np.sum(steps < 0))
        lost = -steps[steps < 0].sum()
        climbs = rises > 0 and falls <= 0.15 * rises and lost <= 0.15 * (values[-1] - values[0])
        slow = (levels >= 10) & (steps >= 0) & (steps <= 0.15 * levels) & (steps < 0.8 * np.maximum.accumulate(steps))
        half = len(steps) // 2
        eases = slow.sum() >= 3 or steps[len(steps) - half :].sum() <= 1.1 * steps[:half].sum()
        return cls(len(steps), rises, falls, bool(climbs), int(np.sum((steps == 0) & (levels > 0))), bool(eases))

    @property
    def climbs_but_for_a_drop(self) -> bool:
        """As a running total does that starts over, or has a mistyped or partial value."""
        return self.rises >= _LONGEST_RISE * max(self.falls, 1)

    def is_running_total(self, may_well_rise: bool) -> bool:
        """Every wave begins with weeks of ever faster rises, but new cases that ease off soon fall."""
        if self.steps < 7 or (self.rises < 3 and self.holds < _LONGEST_RISE):
            return False
        return not may_well_rise or self.steps >= _LONGEST_RISE or (self.eases and not self.falls)


def kind_name(kind: Kind) -> Message:
    return {
        Kind.INCIDENCE: msg("incidence (new in each period)"),
        Kind.CUMULATIVE: msg("cumulative (a running total)"),
        Kind.PREVALENCE: msg("prevalence (present on each date)"),
    }[kind]


def guess_kind(clues: Clues, values: Floats, report: Report) -> Kind:
    """From the column's name, the shape of the values, and titles and other columns, in that order."""
    said, shape = _words_of(clues.name), _Shape.of(values)
    if said & words.RUNNING:
        return Kind.CUMULATIVE
    if said & (words.NEW | words.CURRENT):
        kind = Kind.INCIDENCE if said & words.NEW else Kind.PREVALENCE
        is_sure = shape.falls > 0 or shape.rises <= _LONGEST_RISE
    else:
        kind, is_sure = _unnamed_kind(said, clues, shape, report.choices.to_incidence)
    if not is_sure:
        doubt = msg("The values hardly ever fall: they may be a running total or a growing outbreak. Check the kind.")
        problem = msg("{problem} They were read as {kind}.", problem=doubt, kind=kind_name(kind))
        other = (Kind.PREVALENCE,) if kind is Kind.PREVALENCE or said & words.IN_CARE else ()
        report.doubt("kind", problem, (Kind.INCIDENCE, Kind.CUMULATIVE, *other))
    return kind


def _unnamed_kind(said: words.Words, clues: Clues, shape: _Shape, to_be_differenced: bool) -> tuple[Kind, bool]:
    """The likeliest kind, and whether it is sure."""
    around, siblings = _words_of(clues.context), [_words_of(name) for name in clues.siblings]
    not_new = _has_new_twin(said, siblings)
    other = Kind.PREVALENCE if said & words.IN_CARE or around & words.CURRENT or not_new else Kind.INCIDENCE
    if _has_running_twin(said, siblings) or not (shape.climbs or shape.climbs_but_for_a_drop):
        return other, True
    if around & words.RUNNING or to_be_differenced:
        return Kind.CUMULATIVE, shape.climbs
    # In a weekly table, a column named only "Total" adds up those beside it.
    says_total = said & words.TOTAL and not (said & words.BY_PERIOD or (clues.weekly and said <= words.TOTAL))
    may_well_rise = clues.weekly or bool(said & words.BY_PERIOD or around & words.NEW)
    if not_new or says_total or shape.is_running_total(may_well_rise):
        return Kind.CUMULATIVE, shape.climbs and shape.steps >= _SURE_STEPS
    return other, shape.rises < 2 and shape.holds < 5


def _words_of(text: str) -> words.Words:
    """Nuevo León says nothing of new cases."""
    return words.words_of(_NEW_IN_A_NAME.sub(" ", text))


def _has_new_twin(said: words.Words, siblings: list[words.Words]) -> bool:
    """Beside "new positives", the column "positives" must be something other than the new ones."""
    twins = (twin - words.NEW for twin in siblings if twin & words.NEW)
    return bool(said & words.EVENTS) and said - words.TOTAL in twins


def _has_running_twin(said: words.Words, siblings: list[words.Words]) -> bool:
    """Beside "cumulative cases", the column "cases" is no running total."""
    own = said - words.BY_PERIOD - words.LINKS
    twins = [twin - words.RUNNING - words.LINKS for twin in siblings if twin & words.RUNNING]
    return bool(own) and (own in twins or (len(siblings) == 2 and twins == [frozenset()]))
