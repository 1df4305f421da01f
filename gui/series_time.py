"""A series' times and periods, on an axis and in words."""

from datetime import date

from core.estimate.counts import Calendar
from core.i18n import tr
from gui.formatting import date_text, number_text
from gui.plots import rulers
from gui.plots.figure import Axis, padded


def time_axis(calendar: Calendar, first: float, last: float) -> Axis:
    if calendar.start:
        return Axis(tr("Date"), padded(first, last, 0.015), rulers.Calendar(start=calendar.start))
    return Axis(tr("Days since the first value"), padded(first, last, 0.015), rulers.Linear(abridged=False))


def period_title(days: float | None) -> str:
    if days is None:
        return tr("People")
    titles = {1.0: tr("Per day"), 7.0: tr("Per week")}
    return titles.get(days, tr("Per {days} days", days=number_text(days, 3)))


def time_text(calendar: Calendar, day: float) -> str:
    time = calendar.time_of(day)
    return date_text(time) if isinstance(time, date) else number_text(time)
