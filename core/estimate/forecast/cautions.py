"""What the user should know before trusting a forecast."""

from datetime import date

import numpy as np

from core.data.daily import DailyCounts, period_days
from core.data.incomplete import incomplete_days, low_days
from core.data.report import grouped
from core.data.series import Floats, Kind, Period, Series
from core.estimate.forecast.result import INTERVALS, Settings
from core.estimate.forecast.weeks import is_saturday, time_before
from core.i18n import Message, msg

_FEW_WEEKS = 8
_FEW_CASES = 10
LONGEST_CLIMB = 20
"""New cases hardly ever rise this many times without a fall."""


def on_weeks(series: Series, settings: Settings, origin: int) -> list[Message]:
    last = time_before(series, origin)
    if series.period is Period.WEEK and settings.origin not in (None, last):
        return [
            msg(
                "The weeks are the file's own. The one that holds {date} ends later, so it is forecast and not used.",
                date=settings.origin,
            )
        ]
    if series.period is not Period.WEEK and isinstance(last, date) and not is_saturday(last):
        return [
            msg(
                "The weeks are runs of seven days after {date}. "
                "For epidemiological weeks (Sunday to Saturday), forecast from a Saturday.",
                date=last,
            )
        ]
    return []


def on_kind(series: Series, used: DailyCounts) -> list[Message]:
    values = used.daily[:: period_days(series)]
    steps = np.diff(values[~np.isnan(values)])
    if series.kind is Kind.INCIDENCE and np.count_nonzero(steps > 0) >= LONGEST_CLIMB and not (steps < 0).any():
        return [msg("The values never fall. If they are a running total, change the kind: this forecast is wrong.")]
    return []


def on_end(series: Series, settings: Settings, known: DailyCounts, used: DailyCounts, origin: int) -> list[Message]:
    warnings = []
    if used.end < known.end and settings.drop_last is None:
        warnings.append(
            msg(
                "The values after {date} lie far below those before, and were dropped as incomplete; they can be kept "
                "if they are not. The last ones used may be short too, which would make this forecast too low.",
                date=time_before(series, used.end),
            )
        )
    elif incomplete_days(series, used):
        warnings.append(msg("The last values used look incomplete, so the forecast may be too low. Drop more of them."))
    elif series.period is not Period.IRREGULAR and (low := low_days(series, used)):
        warnings.append(
            msg(
                "The values after {date} are low, but fall steadily, so they were kept. "
                "If their reports are still arriving, this forecast is too low: drop them.",
                date=time_before(series, used.end - low),
            )
        )
    if known.end < origin:
        warnings.append(
            msg(
                "The data ends on {date}, before the forecast begins, so its intervals are wider.",
                date=time_before(series, known.end),
            )
        )
    return warnings


def on_growth(series: Series, used: DailyCounts, quantiles: Floats, origin: int) -> list[Message]:
    """The method expects every rise to slow, so it must say when one that goes on would end far above its median."""
    totals = used.totals()[-3:] / used.unit
    if not (totals[-1] >= _FEW_CASES and totals[-1] > totals[-2] > totals[-3] > 0):
        return []
    growth = min(totals[-1] / totals[-2], np.sqrt(totals[-1] / totals[-3]))
    weeks = (origin - used.end) / 7 + np.arange(1, len(quantiles) + 1)
    unchecked = used.unit * totals[-1] * growth**weeks
    beyond = np.flatnonzero(unchecked > quantiles[:, INTERVALS[80][1]])
    if not len(beyond):
        return []
    return [
        msg(
            "Cases are rising by about {percent}% a week, and the forecast expects that to slow. "
            "If it does not, the week ending {date} would bring about {cases}.",
            date=time_before(series, origin + 7 * (int(beyond[0]) + 1)),
            cases=grouped(float(f"{unchecked[beyond[0]]:.2g}")),
            percent=round(100 * (growth - 1)),
        )
    ]


def on_counts(used: DailyCounts) -> list[Message]:
    warnings = []
    totals = used.totals()
    recent = totals[~np.isnan(totals)][-4:]
    if np.count_nonzero(~np.isnan(totals[np.argmax(totals > 0) :])) < _FEW_WEEKS:
        warnings.append(
            msg(
                "With fewer than {count} whole weeks since the first case, this forecast is only a rough guide.",
                count=_FEW_WEEKS,
            )
        )
    if len(recent) and recent[-1] == 0:
        warnings.append(msg("The last week has no cases. If reporting has stopped, this forecast is too low."))
    elif len(recent) and recent.max() < _FEW_CASES * used.unit:
        warnings.append(msg("With so few cases, chance hides the trend, and one new cluster can pass the intervals."))
    if (used.daily[-7 * _FEW_WEEKS :] < 0).any():
        warnings.append(msg("Recent values hold negative corrections, which blur the trend."))
    if not used.is_whole:
        warnings.append(msg("Some values are not whole numbers. The intervals were made for counts, not for rates."))
    return warnings
