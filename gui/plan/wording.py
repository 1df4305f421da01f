"""The names and numbers that every page of Plan writes."""

import math
from datetime import date

from core.i18n import tr
from core.plan.comparison.result import Toll
from core.plan.interventions.plans import Plan
from gui.formatting import date_of, date_text, number_text


def plan_name(plan: Plan) -> str:
    return plan.name or tr("Baseline")


def day_text(day: float, start: date | None) -> str:
    return date_text(date_of(day, start)) if start else tr("day {day}", day=number_text(day))


def count_text(value: float | None) -> str:
    """Whole people, or three digits where they are few."""
    if value is None:
        return "–"
    return number_text(round(value) if 100 <= abs(value) < math.inf else value, 3)


def toll_names() -> dict[Toll, tuple[str, str]]:
    """Of each toll, and of what is averted of it."""
    return {
        Toll.PEAK: (tr("Peak"), tr("Peak lower by")),
        Toll.INFECTIONS: (tr("New infections"), tr("Infections averted")),
        Toll.DEATHS: (tr("Deaths"), tr("Deaths averted")),
        Toll.DAYS_OVER: (tr("Days over capacity"), tr("Days averted")),
    }
