"""The marks that reporting leaves on counts, and that would pass for changes in transmission."""

from dataclasses import replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from core.data.series import Floats
from core.estimate.counts import Counts
from core.i18n import msg

_FEWEST_WEEKS = 4
_TOO_MANY_FOR_ZERO = 10  # among counts of this size, chance gives a zero less than once in 200


def without_false_zeros(counts: Counts, shortest_days: int = 1) -> Counts:
    """A run of zeros amid many cases is a time without reports, such as six days of a week that is reported on one.

    If the count after it is large enough to hold the run's cases, it covers the run too. Otherwise the run is missing.
    """
    values, starts, kept = counts.values, counts.starts.copy(), np.ones(len(counts), dtype=bool)
    near = max(2, round(7 / counts.spacing))
    runs = np.flatnonzero(np.diff(values == 0, prepend=False, append=False)).reshape(-1, 2)
    found = []
    for first, after in runs[runs[:, 0] > 0]:
        earlier, later = values[max(0, first - near) : first], values[after : after + near]
        level = min(side.mean() for side in (earlier, later) if len(side))
        if level < _TOO_MANY_FOR_ZERO or counts.ends[after - 1] - counts.starts[first] < shortest_days:
            continue
        found += counts.days[first:after].tolist()
        kept[first:after] = False
        usual = values[after + 1 : after + 1 + near].mean() if len(later) > 1 else level
        if len(later) and not counts.is_level and later[0] >= np.sqrt(after - first + 1) * min(level, usual):
            starts[after] = starts[first]
            kept[:first] &= values[: first - 1].any()  # nothing says what the very first batch covers
    if not found:
        return counts
    warning = msg(
        "Zeros amid many cases were taken as dates without a report: {count}, the first on {first}. "
        "A large count after them was taken to include their cases.",
        count=len(found),
        first=counts.calendar.text_of(found[0]),
    )
    return replace(counts, starts=starts, warnings=(*counts.warnings, warning)).only(kept)


def extra_variance(counts: Counts, one_case: float = 1.0) -> float:
    """The variance of a value's logarithm beyond that of counting, from how it departs from its neighbours."""
    lag = 7 if counts.spacing == 1 and len(counts) >= 7 * _FEWEST_WEEKS else 1  # the same weekday
    padded = counts.values.clip(0) + one_case / 2
    logs, counting = np.log(padded / counts.widths), (one_case / padded)[lag:-lag]
    bends = logs[2 * lag :] - 2 * logs[lag:-lag] + logs[: -2 * lag]
    telling = counting < 0.5
    if telling.sum() < 4:
        return 0.0
    # Neighbouring bends share the curve's own shape, which their difference removes. Its variance is 12 or 20 times
    # a value's, and the median of a squared normal variable is 0.455 of its variance.
    spread = np.median(np.diff(bends[telling]) ** 2) / 0.455 / (12 if lag == 7 else 20)
    return max(0.0, float(spread - np.median(counting[telling])))


def weekday_weights(counts: Counts) -> Floats:
    """How each value's days are usually reported, against an average day. All 1 unless the pattern is clear.

    Left in, a weekend's dip would pass for a fall in transmission.
    """
    plain = np.ones(len(counts))
    if counts.is_level or len(counts) < 7 * _FEWEST_WEEKS:
        return plain
    is_whole = (counts.ends[6:] - counts.starts[:-6] == 7) & (counts.widths[3:-3] == 1)
    means = sliding_window_view(counts.values, 7).mean(axis=1)
    used = is_whole & (means >= 2)
    weekdays = counts.starts[3:-3][used].astype(np.int64) % 7
    seen = np.bincount(weekdays, minlength=7)
    if seen.min() < _FEWEST_WEEKS - 1:
        return plain
    ratios = counts.values[3:-3][used] / means[used]
    factors = np.bincount(weekdays, ratios) / seen
    noise = ((ratios - factors[weekdays]) ** 2).sum() / (len(ratios) - 7)
    if seen @ (factors - ratios.mean()) ** 2 / 6 <= 4 * noise:
        return plain
    factors = (factors / factors.mean()).clip(0.01)
    return np.array(
        [factors[np.arange(int(a), int(b)) % 7].mean() for a, b in zip(counts.starts, counts.ends, strict=True)]
    )
