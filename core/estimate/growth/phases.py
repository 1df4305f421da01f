"""Growth by phases: an exponential between each two turning points, and the β and R₀ that it implies."""

import math
from collections.abc import Iterable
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
    phases, warnings = [], list(counts.warnings)
    for number, (first, last) in enumerate(pairwise(edges), 1):
        progress(first / len(counts))
        part = counts.only(slice(first, last))
        last_day = counts.days[last] - 1 if last < len(counts) else max(counts.days[-1], counts.ends[-1] - 1)
        phases.append(_phase(part, float(last_day), period, 1 / infectious_days + MORTALITY, population))
        warnings += _doubts(phases[-1], number, float(part.values.sum()))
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


def _doubts(phase: Phase, number: int, cases: float) -> list[Message]:
    if phase.rate is None:
        return [msg("Phase {number} has no growth rate: it has no cases, or all at one end.", number=number)]
    doubts = []
    if phase.r0 is None:
        doubts.append(
            msg(
                "Phase {number} falls faster than cases recover, so it has no β or R₀. "
                "The infectious period is probably shorter than assumed.",
                number=number,
            )
        )
    if cases < _FEW_CASES:
        doubts.append(msg("Phase {number} has too few cases for its rate to be trusted.", number=number))
    elif _bends(phase):
        doubts.append(
            msg(
                "Phase {number} is far from one exponential, so its rate describes only its larger counts. "
                "Look at it on the log scale, and add a turning point.",
                number=number,
            )
        )
    return doubts


def _bends(phase: Phase) -> bool:
    """Least squares hardly sees the low end of a phase, where an outbreak may have grown many times faster."""
    quarter = max(2, len(phase.days) // 4)
    ends = [(sum(phase.observed[end]), sum(phase.fitted[end])) for end in (slice(quarter), slice(-quarter, None))]
    return any(max(totals) > max(_FEW_CASES, _FAR_OFF * min(totals)) for totals in ends)
