"""What is estimated from a series alone: R(t), the coming weeks, and growth."""

from dataclasses import replace

from core.data.series import Period, Series
from core.errors import BroteError
from core.estimate.forecast.backtest import backtest
from core.estimate.forecast.result import Backtest, ForecastWeek, Time
from core.estimate.forecast.tables import skill_columns, trial_columns
from core.estimate.growth.phases import Growth
from core.i18n import tr
from gui.fit.growth_page import GrowthPage
from gui.fit.growth_view import growth_tables, phase_rows
from gui.forecast import forecast_wording as wording
from gui.forecast.forecast_figures import backtest_figure, fan_figure
from gui.forecast.forecast_page import ForecastPage
from gui.forecast.rt_figures import rt_figure
from gui.forecast.rt_page import RtPage
from gui.formatting import duration_text, number_text
from gui.plots.figure import Band, Figure, extent, padded
from gui.report.blocks import Block, Paragraph, Plot, Table
from gui.report.desk import Desk
from gui.report.section import Section, assumptions_on, facts_of, joined, plots_on, texts, warnings_on
from gui.report.steps import Steps
from gui.state.estimate.fits import fit_behind
from gui.state.estimate.forecasts import SeriesForecast

_RECENT_DAYS = 183


def rt_section(desk: Desk) -> Steps[Section]:
    page = yield from desk.open(RtPage)
    (whole, cases), tables = (plot.figure for plot in plots_on(page)), page.tables()
    result, dataset = (yield from desk.await_result(page.state.estimate)), desk.session.datasets.selected
    fitted = [curve.observed.series for curve in fit.curves] if (fit := fit_behind(desk.session)) else []
    if dataset and dataset.series and dataset.series not in fitted:
        # The R(t) of a model that was not fitted says nothing about these cases.
        whole = rt_figure(result, dataset.series, dataset.name, None)
        tables = {title: [one for one in columns if one[0] != "model"] for title, columns in tables.items()}
    trends = {
        tr("Growing"): tr("At the end of the data, the epidemic is growing."),
        tr("Declining"): tr("At the end of the data, the epidemic is declining."),
    }
    unsure = tr(
        "The data do not show whether the epidemic is growing or declining: {reason}.", reason=page.trend.detail
    )
    estimate = tr(
        "In “{name}”, over the {period}, each case led to about {r} new ones (R; {interval}).",
        name=page.series_name,
        period=page.cases.detail,
        r=page.latest.value,
        interval=page.latest.detail,
    )
    return Section(
        joined(trends.get(page.trend.value, unsure), estimate, tr("Cases grow while R is above 1.")),
        warnings=warnings_on(page),
        results=[facts_of((page.latest, page.trend, page.cases)), *_close_up(whole, result.days[-1]), Plot(whole)],
        assumptions=texts(assumptions_on(page), [f"{whole.caption}."]),
        tables=tables,
        spare_figures=[cases],
    )


def _close_up(figure: Figure, end: float) -> list[Plot]:
    """Of the last months, which a plot of several years would hide."""
    first, last = figure.x.span
    if last - first < 3 * _RECENT_DAYS:
        return []
    recent = replace(figure.x, span=padded(end - _RECENT_DAYS, end, 0.015))
    tops = (area.high[area.x >= recent.span[0]] for area in figure.areas if isinstance(area, Band))
    y = replace(figure.y, span=padded(0, min(figure.y.span[1], max(1.5, extent(*tops)[1])), 0.03))
    return [Plot(replace(figure, title=tr("R(t) in the last six months"), x=recent, y=y))]


def forecast_section(desk: Desk) -> Steps[Section]:
    """Always with its back-test, which the window leaves to a button."""
    page = yield from desk.open(ForecastPage)
    state, warnings, tables = page.state, warnings_on(page), page.tables()
    outlook, tested = state.latest
    if outlook is None:
        return Section(problem=page.fan.veil.text())
    settings = state.settings
    try:
        tested = tested or (yield from desk.compute(lambda done: backtest(outlook.series, settings, progress=done)))
    except BroteError as error:
        warnings.append(joined(tr("Not back-tested on this series."), error))
    quality: list[Block] = []
    if tested:
        warnings = texts([tested.verdict] * tested.overall.is_worse, warnings, tested.warnings)
        tables |= {tr("Back-test scores"): skill_columns(tested), tr("Past forecasts"): trial_columns(tested)}
        ahead = min((weeks for weeks, _ in tested.by_week), key=lambda weeks: abs(weeks - state.shown_lead))
        quality = [
            Paragraph(joined(_test_text(tested), tested.verdict), leads=True),
            Table(*wording.skill_rows(tested), title=tr("Back-test scores")),
            Paragraph(page.backtest.legend.text(), is_aside=True),
            Plot(backtest_figure(outlook, tested, ahead, state.log_axis)),
        ]
    return Section(
        _reported_text(outlook),
        points=texts(
            (_expected_text(outlook, outlook.forecast.weeks[place]) for place in (0, -1)),
            [tested and not tested.overall.is_worse and tested.verdict],
        ),
        warnings=warnings,
        results=[
            Plot(fan_figure(outlook, tested, state.log_axis)),
            Table(*wording.forecast_rows(outlook), title=tr("Forecast of weekly totals")),
        ],
        quality=quality,
        assumptions=[wording.method_text(outlook.forecast)],
        tables=tables,
    )


def _week_text(end: Time, series: Series) -> str:
    if series.dates is None and series.period is Period.WEEK:
        return tr("the week numbered {number}", number=end)
    return tr("the week ending {date}", date=wording.time_text(end, series))


def _reported_text(outlook: SeriesForecast) -> str:
    last = outlook.forecast.history[-1]
    return tr(
        "“{name}” reports {total} for {week}, the last whole week that the forecast uses.",
        name=outlook.name,
        total=number_text(last.total),
        week=_week_text(last.end, outlook.series),
    )


def _expected_text(outlook: SeriesForecast, week: ForecastWeek) -> str:
    low, high = (number_text(end, 3) for end in week.interval(95))
    return tr(
        "For {week}, expect about {median}; very likely (95%) from {low} to {high}.",
        week=_week_text(week.end, outlook.series),
        median=number_text(week.median, 3),
        low=low,
        high=high,
    )


def _test_text(tested: Backtest) -> str:
    return tr(
        "The forecast was repeated from each past week. Of {count} past forecasts, {share} held the reported total "
        "within their 95% interval.",
        count=number_text(tested.overall.forecasts),
        share=wording.coverage_text(tested.overall, 95),
    )


def growth_section(desk: Desk) -> Steps[Section]:
    page = yield from desk.open(GrowthPage)
    plots, state = plots_on(page), page.state
    growth = yield from desk.await_result(state.growth)
    schedule = state.schedule.current if state.is_applied else None
    # What the page says of a model that never took up these phases is left out with that model.
    unused = state.schedule.current if schedule is None else None
    header, rows = phase_rows(growth, schedule)
    return Section(
        joined(tr("The latest phase of “{name}” is {dates}.", name=page.series_name, dates=rows[-1][1]), _pace(growth)),
        warnings=[text for text in warnings_on(page) if text not in texts(unused.warnings if unused else ())],
        results=[*plots, Table(header, rows, (0, 1), tr("Phases"))],
        assumptions=texts([growth.assumption], schedule.assumptions if schedule else ()),
        tables=growth_tables(growth, schedule),
    )


def _pace(growth: Growth) -> str:
    phase = growth.phases[-1]
    if (
        phase.doubling_days is None
        or phase.rate_interval is None
        or min(phase.rate_interval) < 0 < max(phase.rate_interval)
    ):
        return tr("It shows no clear trend.")
    time = duration_text(abs(phase.doubling_days))
    if phase.doubling_days > 0:
        return tr("On average over that phase, the values double every {time}.", time=time)
    return tr("On average over that phase, the values halve every {time}.", time=time)
