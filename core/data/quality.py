"""What in a series deserves a second look. Nothing here changes a value."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from core.data.grid import Mask
from core.data.report import Report
from core.data.result import Severity
from core.data.series import Floats, Kind, Period
from core.i18n import Message, msg

_NEIGHBOURS = 7
_LEAST_TELLING_COUNT = 20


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
        count = incomplete_at_end(values, 7 if period is Period.DAY else 1)
        warn(
            msg("The last values are far below those before, and are probably incomplete."),
            times[len(times) - count :],
        )
    if period is Period.WEEK and not report.plain_numbers:
        weekdays = times.astype(np.int64) % 7
        odd = weekdays != np.bincount(weekdays).argmax()
        warn(msg("Some dates fall on another day of the week than the rest."), times[odd])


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
    return (values > 3 * level) & (values > 2 * adjacent) & (values > level + _LEAST_TELLING_COUNT)


def incomplete_at_end(values: Floats, cycle: int) -> int:
    """How many of the last values are under half of the same weekday, or the periods, before them."""
    count = 0
    for place in range(len(values) - 1, max(len(values) - 15, 2 * cycle - 1), -1):
        before = min(values[place - cycle], values[place - 2 * cycle])
        if before < _LEAST_TELLING_COUNT or values[place] >= before / 2:
            break
        count += 1
    return count
