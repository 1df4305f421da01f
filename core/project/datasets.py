"""Series and their import choices in a project file. No cell of the file that they came from is written."""

from dataclasses import replace

import numpy as np

from core.data.choices import Choices, WeekSystem
from core.data.result import Finding, Layout, Reading, Severity
from core.data.series import Kind, Period, Series
from core.i18n import Message, msg
from core.project.codecs import (
    COUNT,
    DATE,
    FLAG,
    NUMBER,
    TEXT,
    WHOLE,
    array,
    checked,
    converted,
    many,
    one_of,
    optional,
    record,
    require,
    shelved,
    within,
)
from core.project.messages import MESSAGE
from core.project.models import CURVE_KEY
from core.project.project import SavedDataset

_QUOTED_CELLS = "examples"  # the gap in a finding that quotes the file
_WITHHELD = msg("(examples are not kept in a project)")


def _without_cells(message: Message) -> Message:
    values = {name: _without_cells(one) if isinstance(one, Message) else one for name, one in message.values.items()}
    return replace(message, values=values | ({_QUOTED_CELLS: _WITHHELD} if _QUOTED_CELLS in values else {}))


def _check_series(series: Series) -> None:
    require((series.dates is None) != (series.numbers is None))
    require({len(one) for one in (series.times, series.days, series.starts, series.ends)} == {len(series)})
    require(series.days[0] == 0 and (np.diff(series.days) > 0).all() and (series.starts < series.ends).all())
    if series.dates is None:
        require((np.diff(series.times.astype(float)) > 0).all())
    else:
        require(((series.dates - series.dates[0]).astype(float) == series.days).all())


KIND = one_of(incidence=Kind.INCIDENCE, cumulative=Kind.CUMULATIVE, prevalence=Kind.PREVALENCE)
PERIOD = one_of(day=Period.DAY, week=Period.WEEK, month=Period.MONTH, irregular=Period.IRREGULAR)
ROWS = many(many(TEXT, 2))
_DATES = converted(many(DATE), np.ndarray.tolist, lambda days: np.array(days, dtype="datetime64[D]"))

SERIES_VALUES = checked(
    record(
        Series,
        name=TEXT,
        kind=KIND,
        period=PERIOD,
        window=optional(within(COUNT, 1)),
        mean_of=within(COUNT, 1),
        per_100k=FLAG,
        population=optional(within(NUMBER, 0)),
        dates=optional(_DATES),
        numbers=optional(array(NUMBER)),
        days=array(NUMBER),
        starts=array(NUMBER),
        ends=array(NUMBER),
        values=array(NUMBER),
    ),
    _check_series,
)
SERIES = shelved("series")

_CHOICES = record(
    Choices,
    sheet=optional(TEXT),
    date_column=("date", optional(TEXT)),
    value_column=("value", optional(TEXT)),
    where=ROWS,
    kind=optional(KIND),
    period=optional(PERIOD),
    year=optional(COUNT),
    day_first=optional(FLAG),
    week_system=optional(one_of(sunday=WeekSystem.SUNDAY, iso=WeekSystem.ISO)),
    decimal_mark=optional(one_of(point=".", comma=",")),
    encoding=optional(TEXT),
    from_date=optional(DATE),
    to_date=optional(DATE),
    to_incidence=FLAG,
    weekly_totals=FLAG,
    window=optional(COUNT),
    moving_mean=optional(COUNT),
    per_100k=FLAG,
    population=optional(NUMBER),
)
_FINDING = record(
    Finding,
    severity=one_of(note=Severity.NOTE, warning=Severity.WARNING),
    message=converted(MESSAGE, _without_cells, lambda message: message),
    dates=many(DATE),
    # Only whether there are any matters once the file is gone, and a line list may have a million.
    first_lines=("lines", converted(many(WHOLE), lambda lines: lines[:10], tuple)),
)
# The preview, the filters and the lists of columns stay out: they hold the file's own text.
_READING = record(
    Reading,
    series=SERIES,
    used=_CHOICES,
    layout=optional(one_of(long=Layout.LONG, wide=Layout.WIDE, line_list=Layout.LINE_LIST)),
    findings=many(_FINDING),
)
DATASET = record(
    SavedDataset,
    file=COUNT,
    file_name=optional(TEXT),
    title=TEXT,
    choices=_CHOICES,
    reading=optional(_READING),
    target=optional(CURVE_KEY),
    shown=FLAG,
)
