"""Growth by phases: an exponential between each two turning points, and the β and R₀ that it implies."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from core.csv_output import Column
from core.data.series import Kind, Series
from core.errors import InputError
from core.estimate.counts import Calendar, Counts, check_population, counts_of
from core.estimate.growth.exponential import fit_exponential
from core.estimate.growth.late_turn import late_turn
from core.estimate.growth.turning_points import FEWEST_IN_PHASE, propose_breaks
from core.i18n import Message, msg
from core.progress import Progress, ignore_progress

INFECTIOUS_DAYS = 15.0
MORTALITY = 1 / 27375  # a life of 75 years
_FEW_CASES = 30
_FAR_OFF = 3.0
_PLAIN_CHANGE = 10.0  # between a phase's first and last quarters


@dataclass(frozen=True)
class Phase:
    """Days count from the series' first value. What cannot be estimated is None."""

    first_day: float
    last_day: float
    days: tuple[float, ...]  # of its values
    observed: tuple[float, ...]  # in people for each usual period
    fitted: tuple[float, ...] = ()
    rate: float | None = None
    rate_interval: tuple[float, float] | None = None
    beta_per_day: float | None = None  # for βSI/N
    beta: float | None = None  # for βSI; needs the population
    r0: float | None = None
    r0_interval: tuple[float, float] | None = None

    @property
    def doubling_days(self) -> float | None:
        """Negative in a decline, where it is the time to halve."""
        return math.log(2) / self.rate if self.rate else None

    @property
    def has_trend(self) -> bool:
        """A phase that bends can leave its rate uncertain, and yet have risen or fallen beyond doubt."""
        if not (self.rate and self.rate_interval):
            return False
        first, last = (sum(self.observed[end]) for end in _ends_of(self))
        low, high = (first, last) if self.rate > 0 else (last, first)
        return not self.rate_interval[0] < 0 < self.rate_interval[1] or high > max(_FEW_CASES, _PLAIN_CHANGE * low)


@dataclass(frozen=True)
class Growth:
    calendar: Calendar
    phases: tuple[Phase, ...]
    infectious_days: float
    population: float | None
    period_days: float | None  # what each plotted value covers; None for a level
    warnings: tuple[Message, ...]

    @property
    def breaks(self) -> tuple[float, ...]:
        return tuple(phase.first_day for phase in self.phases[1:])

    @property
    def assumption(self) -> Message:
        return msg(
            "β and R₀ are each phase's average in an SIR model where everybody is susceptible and a case is "
            "infectious for {days:g} days. Growth rates and doubling times do not depend on that.",
            days=self.infectious_days,
        )


def fit_growth(
    series: Series,
    breaks: Iterable[float] | None = None,
    infectious_days: float = INFECTIOUS_DAYS,
    population: float | None = None,
    progress: Progress = ignore_progress,
) -> Growth:
    """Each of `breaks`, in days since the first value, opens a phase. With None they are proposed."""
    check_infectious_days(infectious_days)
    population = series.population if population is None else population
    check_population(population)
    counts = counts_of(series)
    if len(counts) < FEWEST_IN_PHASE:
        raise InputError(
            msg(
                "This method needs at least {fewest} values, and has {count}. Choose a longer range of dates.",
                fewest=FEWEST_IN_PHASE,
                count=len(counts),
            )
        )
    edges = _edges(counts, propose_breaks(counts) if breaks is None else breaks)
    period = float(np.median(counts.widths)) / (series.mean_of if series.kind is Kind.INCIDENCE else 1)
    phases, totals = [], []
    for first, last in pairwise(edges):
        progress(first / len(counts))
        part = counts.only(slice(first, last))
        last_day = counts.days[last] - 1 if last < len(counts) else max(counts.days[-1], counts.ends[-1] - 1)
        phases.append(_phase(part, float(last_day), period, 1 / infectious_days + MORTALITY, population))
        totals.append(float(part.values.sum()))
    warnings = [*counts.warnings, *_doubts(phases, totals)]
    warnings += late_turn(counts.only(slice(edges[-2], None)), phases[-1].rate)
    if all(phase.rate is None for phase in phases):
        raise InputError(
            msg("No growth rate fits, because the cases all fall at one end. Choose a longer range of dates.")
        )
    if (counts.values < 0).any():
        warnings.append(msg("Negative values were fitted as they are. If they are large corrections, they mislead."))
    if series.mean_of > 1 or series.window:
        warnings.append(msg("A moving mean or sum turns later than the cases do, and makes intervals too narrow."))
    shown_period = None if counts.is_level else period
    return Growth(counts.calendar, tuple(phases), infectious_days, population, shown_period, tuple(warnings))


def check_infectious_days(days: float) -> None:
    if not 0.1 <= days <= 36_500:
        raise InputError(msg("The infectious period cannot be {days:g} days. Give from 0.1 to 36500.", days=days))


def growth_columns(growth: Growth) -> list[Column]:
    phases, time_of = growth.phases, growth.calendar.time_of
    columns: list[Column] = [
        ("from", [time_of(phase.first_day) for phase in phases]),
        ("to", [time_of(phase.last_day) for phase in phases]),
    ]
    for name in ("rate", "doubling_days", "r0", "beta", "beta_per_day"):
        columns.append((name, [getattr(phase, name) for phase in phases]))
    for name in ("rate", "r0"):
        intervals = [getattr(phase, f"{name}_interval") or (None, None) for phase in phases]
        lower, upper = zip(*intervals, strict=True)
        columns += [(f"{name}_lower", lower), (f"{name}_upper", upper)]
    return columns


def _edges(counts: Counts, breaks: Iterable[float]) -> list[int]:
    """The index of the first value of each phase, and then the number of values."""
    text_of, days = counts.calendar.text_of, sorted(set(breaks))
    for day in days:
        if not counts.days[0] < day <= counts.days[-1]:
            raise InputError(
                msg(
                    "A phase cannot open on {time}. Choose a time after {first} and before {last}.",
                    time=text_of(day),
                    first=text_of(counts.days[0]),
                    last=text_of(counts.days[-1]),
                )
            )
    edges = [0, *np.searchsorted(counts.days, days).tolist(), len(counts)]
    for day, (first, last) in zip([counts.days[0], *days], pairwise(edges), strict=True):
        if last - first < FEWEST_IN_PHASE:
            raise InputError(
                msg(
                    "The phase from {time} has fewer than {fewest} values. Move or remove a turning point.",
                    time=text_of(day),
                    fewest=FEWEST_IN_PHASE,
                )
            )
    return edges


def _phase(counts: Counts, last_day: float, period: float, removal: float, population: float | None) -> Phase:
    scale = 1.0 if counts.is_level else period
    observed = tuple((counts.values / counts.widths * scale).tolist())
    known = (float(counts.days[0]), last_day, tuple(counts.days.tolist()), observed)
    curve = fit_exponential(counts)
    if curve is None:
        return Phase(*known)
    low, high = curve.rate - curve.margin, curve.rate + curve.margin
    estimated = (tuple((curve.fitted * scale).tolist()), curve.rate, (low, high))
    beta = curve.rate + removal
    if beta < 0:
        return Phase(*known, *estimated)
    r0_interval = (max(0.0, 1 + low / removal), 1 + high / removal)
    return Phase(*known, *estimated, beta, beta / population if population else None, beta / removal, r0_interval)


def _doubts(phases: list[Phase], totals: list[float]) -> Iterator[Message]:
    """One message for each kind of doubt, however many phases share it."""

    def listed(is_doubted: Callable[[Phase, float], bool]) -> str:
        pairs = enumerate(zip(phases, totals, strict=True), 1)
        return ", ".join(str(number) for number, pair in pairs if is_doubted(*pair))

    if numbers := listed(lambda phase, _: phase.rate is None):
        yield msg("Phases with no growth rate, as they have no cases or all at one end: {numbers}.", numbers=numbers)
    if numbers := listed(lambda phase, _: phase.rate is not None and phase.r0 is None):
        yield msg(
            "Phases that fall faster than cases recover, and so have no β or R₀: {numbers}. "
            "The infectious period is probably shorter than assumed.",
            numbers=numbers,
        )
    if numbers := listed(lambda phase, cases: phase.rate is not None and cases < _FEW_CASES):
        yield msg("Phases with too few cases for their rate to be trusted: {numbers}.", numbers=numbers)
    if numbers := listed(lambda phase, cases: phase.rate is not None and cases >= _FEW_CASES and _bends(phase)):
        yield msg(
            "Phases far from one exponential, whose rate describes only their larger counts: {numbers}. "
            "A log scale shows where another turning point is needed.",
            numbers=numbers,
        )


def _ends_of(phase: Phase) -> tuple[slice, slice]:
    quarter = max(2, len(phase.days) // 4)
    return slice(quarter), slice(-quarter, None)


def _bends(phase: Phase) -> bool:
    """Least squares hardly sees the low end of a phase, where an outbreak may have grown many times faster."""
    ends = [(sum(phase.observed[end]), sum(phase.fitted[end])) for end in _ends_of(phase)]
    return any(max(totals) > max(_FEW_CASES, _FAR_OFF * min(totals)) for totals in ends)
