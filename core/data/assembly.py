"""From observations to a series, as the file stores it."""

from dataclasses import dataclass

import numpy as np

from core.data import limits, words
from core.data.choices import COUNT_ROWS
from core.data.grid import Column
from core.data.kinds import Clues, guess_kind, kind_name
from core.data.numbers import is_rate
from core.data.observations import Observations
from core.data.periods import DAYS_IN, absent_times, choose_period, spans, to_dates
from core.data.quality import check_quality, check_stray_dates
from core.data.report import Doubt, Report, grouped, quoted
from core.data.result import Severity
from core.data.series import Floats, Kind, Period, Series
from core.data.summing import population_of, refuse_mixed_measures, refuse_sum, report_sums, sum_by_time
from core.data.table import Table
from core.data.timeline import Timeline
from core.data.totals import without_totals
from core.i18n import Message, msg


@dataclass(frozen=True, eq=False)
class Subject:
    """What the observations are of."""

    table: Table
    source_name: str
    date: str
    value: str
    """Empty for a wide table that does not name what it counts."""
    labels: list[Column]
    wanted: dict[str, list[str]]
    population: str | None

    @property
    def line_list(self) -> bool:
        return self.value == COUNT_ROWS

    @property
    def chosen_labels(self) -> list[str]:
        return [value for values in self.wanted.values() for value in values]


def assemble(seen: Observations, subject: Subject, report: Report) -> Series:
    if np.isnan(seen.values).all():
        problem = msg("The chosen rows have no date with a value. Choose other rows or columns.")
        raise Doubt("date" if subject.line_list else "where" if subject.wanted else "value", problem)
    if not subject.line_list:
        additive = not is_rate(subject.value)
        # Before the totals go: "Total cases" is no total of a row of deaths.
        refuse_mixed_measures(seen, subject.labels, subject.wanted)
        seen = without_totals(seen, subject.labels, additive, report)
        if not additive:
            refuse_sum(seen, subject.labels, subject.wanted)
        report_sums(seen, subject.labels, subject.table.counts, report)
    times, values = sum_by_time(seen)
    timeline = seen.timeline
    if not timeline.plain:
        _check_span(times)
        check_stray_dates(times, report)
    kind = _kind(subject, timeline, values, report)
    period = choose_period(timeline, kind, subject.line_list, report)
    report.use(kind=kind, period=period)
    report.note(msg("Read as {kind}, {period}.", kind=kind_name(kind), period=period_name(period)))
    if subject.line_list:
        times, values = _with_zeros(times, values, period, timeline.plain, report)
    else:
        absent = np.setdiff1d(absent_times(times, period, timeline.plain), seen.by_time[0])
        report.on_times(Severity.WARNING, msg("Some dates are absent. They are missing, not zero."), absent)
    check_quality(times, values, kind, period, report)

    days = times * DAYS_IN.get(period, 1) if timeline.plain else times
    starts, ends = spans(days, period, timeline, subject.date, report)
    return Series(
        name=_name(subject),
        dates=None if timeline.plain else to_dates(times),
        days=days - days[0],
        values=values,
        starts=starts - days[0],
        ends=ends - days[0],
        kind=kind,
        period=period,
        numbers=times if timeline.plain else None,
        population=_population(seen, subject, report),
    )


def period_name(period: Period) -> Message:
    return {
        Period.DAY: msg("by day"),
        Period.WEEK: msg("by week"),
        Period.MONTH: msg("by month"),
        Period.IRREGULAR: msg("at other intervals"),
    }[period]


def _check_span(times: Floats) -> None:
    if times[-1] - times[0] > limits.YEARS * 365.25:
        first, last = to_dates(times[[0, -1]])
        problem = msg(
            "The dates run from {first} to {last}, more than {limit} years. Correct the mistyped year, "
            "or choose another column.",
            first=str(first),
            last=str(last),
            limit=limits.YEARS,
        )
        raise Doubt("date", problem)


def _kind(subject: Subject, timeline: Timeline, values: Floats, report: Report) -> Kind:
    if report.choices.kind:
        return report.choices.kind
    if subject.line_list:
        return Kind.INCIDENCE
    # Where a row says what it measures, that is as good as a column's name.
    measures = [value for value in subject.chosen_labels if words.mentions(value, words.MEASURES)]
    context = [*subject.table.titles, report.sheet, subject.source_name]
    name = " ".join([subject.value, *measures])
    weekly = choose_period(timeline, Kind.INCIDENCE, False, report) is Period.WEEK
    return guess_kind(Clues(name, " ".join(context), list(report.reading.value_columns), weekly), values, report)


def _with_zeros(times: Floats, values: Floats, period: Period, plain: bool, report: Report) -> tuple[Floats, Floats]:
    report.note(
        msg(
            "Each row was counted as one case: {count} in all. A date with no row has 0.",
            count=grouped(values.sum()),
        )
    )
    every = np.union1d(times, absent_times(times, period, plain))
    counts = np.zeros(len(every))
    counts[np.searchsorted(every, times)] = values
    return every, counts


def _population(seen: Observations, subject: Subject, report: Report) -> float | None:
    population = report.choices.population
    if population is None and subject.population:
        population = population_of(seen, subject.table, subject.population, subject.labels)
        if population is not None:
            report.use(population=population)
            report.note(
                msg(
                    "Population: {count}, from “{name}”.",
                    count=grouped(population),
                    name=quoted(subject.population),
                )
            )
    return population


def _name(subject: Subject) -> str:
    measure = subject.date if subject.line_list else subject.value
    return " · ".join(filter(None, [measure, *subject.chosen_labels])) or subject.source_name
