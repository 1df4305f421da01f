"""The numbers and days that both pages on control write."""

import math
from datetime import date

from core.i18n import tr
from core.model.scenario import LONGEST_HORIZON
from core.plan.control.outbreak import Outbreak
from gui.formatting import date_of, date_text, number_text
from gui.plan.wording import count_text


def people_text(outbreak: Outbreak, share: float) -> str:
    return count_text(share * outbreak.population)


def days_text(days: float) -> str:
    return number_text(round(days, 1), 7)


def safe_day_text(day: float, start: date | None) -> str:
    """Rounded down, as a date is: a start that is rounded up comes too late."""
    if start and day <= LONGEST_HORIZON:
        return date_text(date_of(day, start))
    return tr("day {day}", day=days_text(_shown_day(day)))


def span_text(first: float, last: float) -> str:
    """The days between two moments as they are shown, so that the figures on the page add up."""
    return days_text(_shown_day(last) - _shown_day(first))


def _shown_day(day: float) -> float:
    return math.floor(10 * day + 1e-6) / 10
