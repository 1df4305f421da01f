"""A series' times and periods, on an axis and in words."""

from dataclasses import dataclass
from datetime import date

from core.data.series import Floats, Series
from core.estimate.counts import Calendar, counts_of
from core.i18n import tr
from gui.formatting import date_text, number_text
from gui.plots import rulers
from gui.plots.colors import PURPLE
from gui.plots.figure import Axis, Shape, Style, Trace, padded


@dataclass(frozen=True)
class _Numbers(rulers.Linear):
    """Days since the first value, marked with the file's own day or week numbers."""

    first: float = 0.0
    step: float = 1.0

    def ticks(self, low: float, high: float, most: float) -> rulers.Ticks:
        numbers = super().ticks(self.first + low / self.step, self.first + high / self.step, most)
        return {(number - self.first) * self.step: text for number, text in numbers.items() if number % 1 == 0}


def time_axis(calendar: Calendar, first: float, last: float) -> Axis:
    if isinstance(calendar.first, date):
        return Axis(tr("Date"), padded(first, last, 0.015), rulers.Calendar(start=calendar.first))
    ruler = _Numbers(abridged=False, first=calendar.first, step=calendar.days_per_number)
    titles = {1: tr("Day number"), 7: tr("Week number")}
    return Axis(titles.get(round(ruler.step), tr("Month number")), padded(first, last, 0.015), ruler)


def incomplete_trace(days: Floats, values: Floats) -> Trace:
    return Trace(days, values, Style(PURPLE, Shape.CROSSES, 9), tr("Incomplete (not used)"))


def incomplete_end(series: Series, part: Series, period: float | None) -> Trace:
    """What `series` has beyond `part`, in people for each `period`."""
    counts = counts_of(series)
    end = counts.only(counts.days > part.days[-1])
    return incomplete_trace(end.days, end.values / end.widths * (period or 1))


def period_title(days: float | None) -> str:
    if days is None:
        return tr("People")
    titles = {1.0: tr("Per day"), 7.0: tr("Per week")}
    return titles.get(days, tr("Per {days} days", days=number_text(days, 3)))


def time_text(calendar: Calendar, day: float) -> str:
    time = calendar.time_of(day)
    return date_text(time) if isinstance(time, date) else number_text(time)
