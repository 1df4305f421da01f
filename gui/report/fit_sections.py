"""What is estimated by holding the model against a series: the fit, its projection, and the filter."""

from collections.abc import Iterator
from dataclasses import replace

from core.data.result import Severity
from core.data.series import Series
from core.estimate.fit.result import Fit
from core.estimate.fit.tables import comparison_columns, curve_columns, estimate_columns
from core.i18n import tr
from gui.fit.model_figures import Drawing, fit_figure, residual_figure
from gui.fit.model_page import FittedPage
from gui.fit.model_results import FitFigures
from gui.fit.model_wording import comparison_rows, dates_text, estimate_rows
from gui.forecast.assimilation_page import AssimilationPage
from gui.forecast.projection_page import ProjectionPage
from gui.formatting import number_text, percent_text
from gui.plots.figure import Figure
from gui.report.blocks import Block, Facts, Paragraph, Plot, Table
from gui.report.desk import Desk
from gui.report.section import Section, assumptions_on, facts_of, joined, plots_on, texts, warnings_on
from gui.report.steps import Steps
from gui.state.estimate.fits import Fits, fit_behind
from gui.state.session import Session
from gui.theme import LIGHT


def fit_section(desk: Desk) -> Steps[Section]:
    """The fit that gave the baseline its values, if one did: fitting again could part the two."""
    session, fits = desk.session, desk.session.part(Fits)
    if (fit := fit_behind(session)) is None:
        fits.request()
        fit = yield from desk.await_result(fits.fitting)
    figures, ranking = FitFigures(), fits.ranking(fit)
    figures.show_fit(fit)
    facts = facts_of((figures.r0, figures.rmse, figures.aic))
    figures.deleteLater()
    yield False
    quality: list[Block] = [
        Paragraph(joined(_error_text(fit), tr("Method: {method}.", method=fit.loss.label)), leads=True),
        facts,
        Plot(residual_figure(Drawing(len(fit.curves)), fit)),
    ]
    if len(ranking) > 1:
        header, rows = comparison_rows(ranking, fit)
        quality += [
            Table(header[1:], [[joined(*cells[:2]), *cells[2:]] for cells in rows], (0, 5, 6), tr("Models compared")),
            Paragraph(tr("A ΔAIC under 2 is a tie with the best; over 10 is clearly worse."), is_aside=True),
        ]
    shares = (
        tr("It takes {share} of “{name}” to be reported.", share=percent_text(share), name=curve.observed.series.name)
        for share, curve in zip(fit.reporting, fit.curves, strict=True)
    )
    return Section(
        joined(_subject(fit), _error_text(fit)),
        points=Facts(facts.items[:1]).sentences(),
        warnings=_warnings(session, fit),
        results=[Plot(_figure(fit, session.log_axis)), Table(*estimate_rows(fit), (0, 3), tr("Estimates"))],
        quality=quality,
        assumptions=texts(
            [tr("The intervals take the model, and every value that was not fitted, to be right.")], shares
        ),
        tables={
            tr("Estimates"): estimate_columns(fit),
            tr("The series and its fitted curves"): curve_columns(fit),
            tr("Models compared"): comparison_columns(ranking),
        },
        fit=fit,
    )


def _warnings(session: Session, fit: Fit) -> list[str]:
    """Those of the page for fits, which is not shown here, since it would fit again."""
    page = FittedPage(session, LIGHT)
    page.deleteLater()
    series, chosen = [curve.observed.series for curve in fit.curves], session.part(Fits).choices.datasets
    of_data = (
        page.data_warnings() if series == [dataset.series for dataset in chosen] else _reader_warnings(session, series)
    )
    return texts(page.population_warnings(), fit.warnings, of_data)


def _reader_warnings(session: Session, fitted: list[Series]) -> Iterator[object]:
    """Of series that are no longer the chosen ones."""
    readings = {dataset.series: dataset.reading for dataset in session.datasets.items}
    for series in fitted:
        if reading := readings.get(series):
            yield from (finding.message for finding in reading.findings if finding.severity is Severity.WARNING)
        else:
            yield tr("“{name}” was closed or read again after this fit. Fit again if it changed.", name=series.name)


def inherited_warnings(desk: Desk, fit: Fit | None) -> list[str]:
    """For results that rest on `fit`: its warnings, unless the report gives them already."""
    warnings = _warnings(desk.session, fit) if fit else []
    is_told = "fit" in desk.topics and fit is (fit_behind(desk.session) or desk.session.part(Fits).fitting.current)
    return [tr("The warnings on the fitted model hold here too.")] if warnings and is_told else warnings


def _span(fit: Fit) -> tuple[float, float]:
    """In days of the first series."""
    shift = fit.curves[0].observed.offset
    return fit.first_day - shift, fit.last_day - shift


def _figure(fit: Fit, is_log: bool) -> Figure:
    first = fit.curves[0].observed
    observed = [replace(curve.observed, offset=curve.observed.offset - first.offset) for curve in fit.curves]
    return fit_figure(Drawing(len(observed), is_log=is_log), first.series, observed, _span(fit), _span(fit), fit)


def _subject(fit: Fit) -> str:
    names = ", ".join(tr("“{name}”", name=curve.observed.series.name) for curve in fit.curves)
    model = fit.scenario.model.name
    return tr("The model “{model}” was fitted to {names}, {dates}.", model=model, names=names, dates=dates_text(fit))


def _error_text(fit: Fit) -> str:
    return tr(
        "Its curve is usually about {error} away from the {count} reported values, of which the highest is {highest}.",
        error=number_text(fit.rmse, 3),
        count=number_text(fit.count),
        highest=number_text(max(float(curve.values.max()) for curve in fit.curves)),
    )


def projection_section(desk: Desk) -> Steps[Section]:
    page = yield from desk.open(ProjectionPage)
    fit = yield from desk.await_result(page.fits.fitting)
    yield from desk.await_result(page.state.ahead)
    ahead, *checks = plots_on(page)
    is_of = len(fit.curves) > 1 and assumptions_on(page)[-1]  # says which series the key figures are of
    unchecked = page.state.check.problem and joined(
        tr("The projection could not be checked."), page.state.check.problem
    )
    return Section(
        joined("fit" not in desk.topics and _subject(fit), tr("Run forward, the fitted model gives:")),
        points=texts(facts_of(page.figures[:2]).sentences(), [is_of]),
        warnings=texts(warnings_on(page), [unchecked], inherited_warnings(desk, fit)),
        results=[facts_of(page.figures[:2]), ahead],
        quality=[]
        if unchecked
        else [
            Paragraph(tr("The projection was checked against values that its fit did not see."), leads=True),
            facts_of(page.figures[2:]),
            *checks,
        ],
        assumptions=[
            tr(
                "The projection assumes no changes but those that the scenario schedules. Its band holds the doubt "
                "about the estimates, and not new measures, variants or habits."
            )
        ],
        tables=page.tables(),
        fit=fit,
    )


def tracking_section(desk: Desk) -> Steps[Section]:
    page = yield from desk.open(AssimilationPage)
    plots, model = plots_on(page), desk.session.state.scenario.model
    finding = tr(
        "The model “{model}” was made to follow “{name}”, with a transmission rate that changes.",
        model=model.name,
        name=page.series_name,
    )
    return Section(
        finding,
        points=facts_of((page.reproduction, page.latest)).sentences(),
        warnings=warnings_on(page),
        results=[facts_of((page.latest, page.reproduction, page.scatter)), *plots],
        assumptions=assumptions_on(page),
        tables=page.tables(),
    )
