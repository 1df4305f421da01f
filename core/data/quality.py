"""What in a series deserves a second look. Nothing here changes a value."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from core.data.grid import Mask
from core.data.incomplete import TELLING_COUNT, complete_part, count_low_at_end
from core.data.periods import times_of
from core.data.report import Report
from core.data.result import Severity
from core.data.series import Floats, Kind, Period, Series
from core.i18n import Message, msg

_NEIGHBOURS = 7


def check_quality(times: Floats, values: Floats, kind: Kind, period: Period, report: Report) -> None:
    def warn(problem: Message, concerned: Floats) -> None:
        report.on_times(Severity.WARNING, problem, concerned)

    spike = msg("Values far above their neighbours may be a backlog reported at once.")
    if kind is Kind.CUMULATIVE:
        steps = np.diff(values)
        warn(msg("The cumulative total falls."), times[1:][steps < 0])
        # Over a gap, the rise is that of several periods.
        usual_step = np.median(np.diff(times)) if len(steps) else 1
        warn(spike, times[1:][_spikes(steps / np.diff(times) * usual_step)])
    else:
        warn(msg("Negative values, probably corrections, were kept."), times[values < 0])
    if kind is Kind.INCIDENCE:
        warn(spike, times[_spikes(values)])
    if period is Period.WEEK and not report.plain_numbers:
        weekdays = times.astype(np.int64) % 7
        odd = weekdays != np.bincount(weekdays).argmax()
        warn(msg("Some dates fall on another day of the week than the rest."), times[odd])


def check_end(stored: Series, series: Series, report: Report) -> None:
    """Tells what estimates make of the end of `series`, which is `stored` after its conversions and cuts."""
    if count := len(series) - len(complete_part(series)):
        if series.kind is Kind.CUMULATIVE:
            problem = msg("The running total rises far less at its end than before, and is probably incomplete.")
        else:
            problem = msg("The last values are far below those before, and are probably incomplete.")
        report.on_times(Severity.WARNING, problem, times_of(series)[-count:])
        return
    low = _low_end(series)
    if not len(low) and series is not stored:
        # A sum or a mean hides a drop, and so does a range with too few values before it.
        low = _low_end(stored)
        if series.dates is not None:
            low = low[low < times_of(series)[-1] + series.ends[-1] - series.days[-1]]
    problem = msg(
        "The last reports are low, but estimates keep them. If more are still to arrive, choose an earlier last date."
    )
    report.on_times(Severity.WARNING, problem, low)


def _low_end(series: Series) -> Floats:
    return times_of(series)[len(series) - count_low_at_end(series) :]


def check_stray_dates(times: Floats, report: Report) -> None:
    """A mistyped year sets a few rows far from all the others."""
    steps = np.diff(times)
    if len(steps) >= 4:
        clusters = np.cumsum(np.concatenate([[0], steps > max(180, 20 * np.median(steps))]))
        stray = np.bincount(clusters)[clusters] <= max(1, len(times) // 50)
        report.on_times(Severity.WARNING, msg("Some dates lie far from the rest; check their year."), times[stray])


def _spikes(values: Floats) -> Mask:
    if len(values) < 5:
        return np.zeros(len(values), bool)
    around = sliding_window_view(np.pad(values, _NEIGHBOURS), 2 * _NEIGHBOURS + 1)
    # The second largest neighbour, so that two backlogs close together do not hide each other.
    level = np.sort(np.delete(around, _NEIGHBOURS, axis=1))[:, -2]
    adjacent = np.maximum(around[:, _NEIGHBOURS - 1], around[:, _NEIGHBOURS + 1])
    adjacent[-1] *= 2  # fast growth looks alike, until the next value is known
    return (values > 3 * level) & (values > 2 * adjacent) & (values > level + TELLING_COUNT)
