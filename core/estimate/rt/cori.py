"""R(t) from new cases, by the method of Cori et al. (2013)."""

from dataclasses import dataclass, replace

import numpy as np

from core.csv_output import Column
from core.data.incomplete import complete_part
from core.data.series import Floats, Kind, Series
from core.errors import InputError
from core.estimate.counts import LONGEST_PERIOD, Calendar, Counts, raw_counts_of
from core.estimate.rt.cautions import FEW_CASES, Caution, caution_notes, incomplete_note, method_notes, scatter_notes
from core.estimate.rt.daily import daily_cases
from core.estimate.rt.reporting import extra_variance, without_false_zeros
from core.estimate.rt.serial_interval import check_serial_interval, daily_weights
from core.i18n import Message, msg

WINDOW_DAYS = 7
_PRIOR_SHAPE, _PRIOR_RATE = 1.0, 0.2  # mean 5, standard deviation 5
_MOST_UNSEEN = 0.05
_MOST_FILLED = 0.25
_HIDDEN_MARGIN = 2.0
_SHORTEST_SILENCE = 4  # days; a window absorbs a weekend without reports
_RECENT_DAYS = 140
_LONGEST_SERIES = 40_000


@dataclass(frozen=True)
class CaseReproduction:
    """An estimate for each window, dated by its last day in days since the series' first value."""

    calendar: Calendar
    days: tuple[float, ...]
    mean: tuple[float, ...]
    lower: tuple[float, ...]
    upper: tuple[float, ...]
    cases: tuple[float, ...]  # in the window
    cautions: tuple[Caution | None, ...]
    latest_range: tuple[float, float]  # the interval at `latest`, widened by the scatter of the recent counts
    si_mean: float
    si_sd: float
    window_days: float  # the usual length, which is whole reporting periods
    warnings: tuple[Message, ...]

    @property
    def latest(self) -> int:
        """The place of the last estimate that holds no incomplete count."""
        return len(self.days) - 1 - self.cautions.count(Caution.INCOMPLETE)


def estimate_rt(
    series: Series, si_mean: float, si_sd: float, window: int = WINDOW_DAYS, skip_negative: bool = False
) -> CaseReproduction:
    """`window` is the least number of days over which R is taken as constant."""
    check_serial_interval(si_mean, si_sd)
    whole, part = _estimate(series, si_mean, si_sd, window, skip_negative), complete_part(series)
    if part is series:
        return whole
    # Weekly totals are spread along one curve, which an incomplete end would bend in the weeks before it too.
    sound = _estimate(part, si_mean, si_sd, window, skip_negative)
    late = int(np.searchsorted(whole.days, sound.days[-1], side="right"))
    columns = ("days", "mean", "lower", "upper", "cases")
    return replace(
        sound,
        **{name: getattr(sound, name) + getattr(whole, name)[late:] for name in columns},
        cautions=sound.cautions + (Caution.INCOMPLETE,) * (len(whole.days) - late),
        warnings=(incomplete_note(whole.calendar.text_of(series.days[len(part)])), *sound.warnings),
    )


def _estimate(series: Series, si_mean: float, si_sd: float, window: int, skip_negative: bool) -> CaseReproduction:
    counts = _checked_counts(series, window, skip_negative)
    cases, *other_spreads = daily_cases(counts)
    weights = daily_weights(si_mean, si_sd, len(cases))
    windows = _Windows(counts, window, si_mean)

    def pressure_of(daily: Floats) -> Floats:
        """The cases to expect in each window if R were 1."""
        return windows.sums(np.convolve(daily, weights[: np.flatnonzero(weights > 1e-18).max(initial=0) + 1]))

    seen, pressure = windows.sums(cases), pressure_of(cases)
    # Had cases gone on at their first level before the series began, this much would be missing from the pressure.
    unseen = windows.sums((1 - np.cumsum(weights)).clip(0)) * cases[: max(7, int(counts.widths[0]))].mean()
    is_patchy = windows.sums(np.ones(len(cases))) < windows.lengths / 2
    is_filled = pressure_of(cases * ~windows.is_known) > _MOST_FILLED * pressure
    doubts = [seen < FEW_CASES - 1e-6, unseen > _MOST_UNSEEN * pressure, is_patchy | is_filled]
    kept = pressure >= _PRIOR_RATE  # below that, the answer would be the prior's mean of 5, not the data's
    if not kept.any():
        raise InputError(
            msg("There are too few cases, or they are too far apart, to estimate R. Use a larger area or other dates.")
        )
    cautions, days = (
        np.select(doubts, [Caution.FEW_CASES, Caution.EARLY, Caution.GAP], "")[kept],
        windows.last_days[kept],
    )
    mean, lower, upper = _posterior(seen[kept], pressure[kept], [pressure_of(other)[kept] for other in other_spreads])
    latest = _widened(mean[-1], lower[-1], upper[-1], _noise_variance(counts, weights, int(windows.lengths[-1])))
    warnings = [
        *counts.warnings,
        *scatter_notes((lower[-1], upper[-1]), latest),
        *method_notes(counts, si_mean, window, windows.is_known),
        *caution_notes(counts, days, cautions),
    ]
    if left_out := int((~kept).sum()):
        warnings.append(
            msg("Dates left out, as almost no known case could have caused theirs: {count}.", count=left_out)
        )
    return CaseReproduction(
        calendar=counts.calendar,
        days=tuple(days.tolist()),
        mean=tuple(mean.tolist()),
        lower=tuple(lower.tolist()),
        upper=tuple(upper.tolist()),
        cases=tuple(seen[kept].tolist()),
        cautions=tuple(Caution(caution) if caution else None for caution in cautions),
        latest_range=latest,
        si_mean=si_mean,
        si_sd=si_sd,
        window_days=float(np.median(windows.lengths)),
        warnings=tuple(warnings),
    )


class _Windows:
    """One ends with each period, and is made of whole ones. The first period is in none: nothing precedes it."""

    def __init__(self, counts: Counts, least_days: int, si_mean: float) -> None:
        starts, ends = ((edges - counts.starts[0]).astype(np.int64) for edges in (counts.starts, counts.ends))
        self.is_known, may_open = np.zeros(ends[-1], dtype=bool), np.ones(ends[-1], dtype=bool)
        for start, end in zip(starts, ends, strict=True):
            self.is_known[start:end], may_open[start + 1 : end] = end - start <= LONGEST_PERIOD, False
        openings = np.flatnonzero(may_open)
        starts = openings[(np.searchsorted(openings, ends - least_days, side="right") - 1).clip(0)]
        usable = (starts > 0) & (ends > si_mean)
        if not usable.any():
            raise _too_short(max(least_days, si_mean))
        self._spans = list(zip(starts[usable], ends[usable], strict=True))
        self.lengths, self.last_days = (ends - starts)[usable], ends[usable] + counts.starts[0] - 1

    def sums(self, daily: Floats) -> Floats:
        """A missing day has no count to explain, so it is left out of both sides of the ratio."""
        known = daily[: len(self.is_known)] * self.is_known
        return np.array([known[start:end].sum() for start, end in self._spans])


def _posterior(seen: Floats, pressure: Floats, other_pressures: list[Floats]) -> tuple[Floats, Floats, Floats]:
    """The mean and the 95% interval, widened by what totals hide of their days. Daily counts hide nothing."""
    from scipy.special import gammaincinv  # the window imports this module as it starts

    shape, rate = _PRIOR_SHAPE + seen, _PRIOR_RATE + pressure
    hidden = _HIDDEN_MARGIN * abs(np.log((_PRIOR_RATE + np.array(other_pressures)) / rate)).max(axis=0)
    below, above = (np.hypot(np.log(gammaincinv(shape, level) / shape), hidden) for level in (0.025, 0.975))
    return shape / rate, shape / rate * np.exp(-below), shape / rate * np.exp(above)


def _noise_variance(counts: Counts, weights: Floats, window: int) -> float:
    """What scatter beyond chance adds to the logarithm of R. A day's error cancels as far as it is on both sides."""
    scatter = extra_variance(counts.only(counts.days > counts.days[-1] - _RECENT_DAYS))
    sides = np.convolve(np.full(window, 1 / window), np.concatenate([[1], -weights[1:]]))
    return scatter * counts.widths[-1] * float(sides @ sides)


def _widened(mean: float, lower: float, upper: float, variance: float) -> tuple[float, float]:
    below, above = np.hypot(np.log([mean / lower, upper / mean]), 1.96 * np.sqrt(variance))
    return float(mean * np.exp(-below)), float(mean * np.exp(above))


def rt_columns(result: CaseReproduction) -> list[Column]:
    dates = [result.calendar.time_of(day) for day in result.days]
    return [("date", dates), ("mean", result.mean), ("lower", result.lower), ("upper", result.upper)]


def check_window(days: float) -> None:
    if not 1 <= days <= 365 or days % 1:
        raise InputError(msg("R cannot be estimated over {days:g} days. Give a whole number from 1 to 365.", days=days))


def _checked_counts(series: Series, window: int, skip_negative: bool) -> Counts:
    check_window(window)
    if series.kind is Kind.PREVALENCE and not series.window:
        raise InputError(
            msg(
                "R(t) needs new cases, and this series counts the people present on each date. "
                "Choose a series of new cases, or change its kind if that is wrong."
            )
        )
    counts = without_false_zeros(raw_counts_of(series, skip_negative), _SHORTEST_SILENCE)
    if len(counts) < 3:
        raise _too_short(window)
    if counts.ends[-1] - counts.starts[0] > _LONGEST_SERIES:
        raise InputError(msg("The series spans more than 100 years. Check its dates, or choose a shorter range."))
    return counts


def _too_short(days: float) -> InputError:
    return InputError(
        msg(
            "The series is too short. R(t) needs at least 3 values, over more than {days:g} days. "
            "Choose a longer range of dates.",
            days=days,
        )
    )
