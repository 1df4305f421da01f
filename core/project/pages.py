"""The choices of the Analyse, Fit, Forecast and Editor pages, and of reports, in a project file."""

from datetime import date

from core.analysis.grids import Quantity, Varied
from core.estimate.counts import check_population, check_reported
from core.estimate.fit.outlook import check_days
from core.estimate.forecast.result import MOST_WEEKS
from core.estimate.growth.phases import check_infectious_days
from core.estimate.rt.cori import check_window
from core.estimate.rt.serial_interval import check_serial_interval
from core.project.codecs import (
    ANY_NUMBER,
    COUNT,
    DATE,
    FLAG,
    NUMBER,
    TEXT,
    Codec,
    by_name,
    checked,
    many,
    one_of,
    optional,
    place_on,
    record,
    require,
    sections,
    table,
    within,
)
from core.project.datasets import PERIOD, ROWS
from core.project.fits import LOSS
from core.project.models import CURVE, MODEL, SCENARIO, check_preset
from core.project.plans import PLAN_PAGES
from core.project.project import Section
from core.solve.curves import curves_of


def _check_analysis(one: Section) -> None:
    model = one["model"]
    check_preset(model, one["preset"])
    require(one["bifurcating"].name in model.parameters if one["bifurcating"] else not model.parameters)
    require({one["across"].name, one["up"].name, one["swept"]} <= {*model.parameters, *model.compartments})
    require(one["drawn"] in model.compartments and one["curve"] in curves_of(model) and one["values"])


_VARIED = record(Varied, name=TEXT, low=NUMBER, high=NUMBER)
_ANALYSIS = table(
    model=MODEL,
    preset=optional(TEXT),
    bifurcating=optional(_VARIED),
    drawn=TEXT,
    branch=optional(COUNT),
    across=_VARIED,
    up=_VARIED,
    quantity=one_of(r0=Quantity.R0, r_start=Quantity.R_AT_START, peak=Quantity.PEAK, final_size=Quantity.FINAL_SIZE),
    swept=TEXT,
    values=many(NUMBER),
    curve=CURVE,
)

_TIME = Codec(
    lambda time, shelves: (DATE if isinstance(time, date) else NUMBER).write(time, shelves),
    lambda data, shelves: (DATE if isinstance(data, str) else NUMBER).read(data, shelves),
)
_GROWTH = table(
    infectious_days=checked(NUMBER, check_infectious_days),
    is_period_chosen=FLAG,
    allow_for_depletion=FLAG,
    turning_points=many(
        table(file=COUNT, sheet=optional(TEXT), where=ROWS, value_column=optional(TEXT), times=many(_TIME))
    ),
    applied=optional(many(SCENARIO, 2)),
)
_POPULATION = table(file=COUNT, where=ROWS, imported=optional(NUMBER), population=checked(NUMBER, check_population))

_FREEDOM = {"is_free": FLAG, "low": optional(ANY_NUMBER), "high": optional(ANY_NUMBER)}
_FIT = table(
    loss=optional(LOSS),
    profile=FLAG,
    shown_series=COUNT,
    shows_all_dates=FLAG,
    series=many(
        table(
            dataset=place_on("datasets"),
            is_added=FLAG,
            target=optional(TEXT),
            reporting=within(NUMBER, 0, 1),
            span=optional(many(NUMBER, 2)),
            leads=many(table(preset=optional(TEXT), days=within(NUMBER, 0))),
        )
    ),
    free_values=many(table(model=MODEL, name=TEXT, day=optional(NUMBER), **_FREEDOM)),
    free_reporting=many(table(dataset=place_on("datasets"), **_FREEDOM)),
)

_RT = table(
    si_mean=NUMBER,
    si_sd=NUMBER,
    window=checked(NUMBER, check_window),
    skip_negative=FLAG,
    is_interval_chosen=FLAG,
    shows_model=optional(FLAG),
)
_FORECAST = table(
    weeks=within(COUNT, 1, MOST_WEEKS),
    log_axis=FLAG,
    shown_lead=within(COUNT, 1, MOST_WEEKS),
    series=many(
        table(
            file=COUNT,
            name=TEXT,
            period=PERIOD,
            is_undated=FLAG,
            origin=optional(DATE),
            from_saturday=FLAG,
            drop_last=optional(COUNT),
            population=optional(NUMBER),
            is_tested=FLAG,
        )
    ),
)

PAGES = sections(
    analyse=table(baselines=many(checked(_ANALYSIS, _check_analysis))),
    populations=table(typed=many(_POPULATION)),
    growth=_GROWTH,
    fit=_FIT,
    projection=table(ahead=optional(checked(NUMBER, check_days)), held=optional(checked(NUMBER, check_days))),
    rt=checked(_RT, lambda one: check_serial_interval(one["si_mean"], one["si_sd"])),
    assimilation=table(reported=checked(NUMBER, check_reported), skip_negative=FLAG, shows_reproduction=FLAG),
    forecast=_FORECAST,
    **PLAN_PAGES,
    editor=table(drafts=many(table(text=TEXT, saved=TEXT, replaces=TEXT))),
    report=table(title=TEXT, author=TEXT, ticks=by_name(FLAG)),
)
