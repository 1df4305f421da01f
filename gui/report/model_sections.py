"""The model's own run, and the pages of Analyse."""

from collections.abc import Callable

from core.i18n import tr
from gui.explore.eigenvalue_map import EigenvalueCard
from gui.explore.phase_portrait import PhasePortraitCard
from gui.explore.summary import Summary
from gui.explore.time_series import TimeSeriesCard
from gui.export.results_table import results_columns
from gui.formatting import number_text
from gui.page import MakePage, Page
from gui.plan.wording import day_text
from gui.plots.figure import Figure
from gui.report.blocks import Facts, Paragraph, Plot
from gui.report.desk import Desk
from gui.report.section import Section, facts_of, joined, plots_on, table_of, texts, warnings_on
from gui.report.steps import Steps
from gui.state.plan.baseline import shown_start
from gui.state.session import Session
from gui.widgets.key_figure import KeyFigure
from gui.widgets.result_table import ResultTable
from gui.widgets.sentence import Sentence


def run_section(desk: Desk) -> Steps[Section]:
    """Explore's parts are opened one by one: the whole workspace would stall the window."""
    session, figures = desk.session, list[Figure]()
    summary = yield from desk.open(lambda session, _: Summary(session))
    if not session.results.is_current:
        return Section(problem=str(session.results.problem or session.results.staleness))
    for make in (TimeSeriesCard, PhasePortraitCard, EigenvalueCard):
        card = yield from desk.open(make)
        figures += filter(None, [card.exportable()])
    facts = facts_of((summary.outlook.r0, summary.outlook.herd_immunity, summary.peak, summary.peak_day, summary.total))
    return Section(
        summary.outlook.sentence.text,
        points=texts([_peak_text(session)], Facts(facts.items[4:]).sentences()),
        warnings=texts([summary.notice.text()]),
        results=[facts, Plot(figures[0])],
        tables={tr("Time series"): results_columns(session)},
        spare_figures=figures[1:],
    )


def _peak_text(session: Session) -> str:
    exploration = session.results.exploration
    if exploration is None or (peak := exploration.figures.peak) is None:
        return ""
    count, day = number_text(peak.value, 3), day_text(peak.rounded_day, shown_start(session))
    if peak.still_rising or exploration.trajectory.stop:
        return tr("Up to the end of the run, at most {count} are infectious at once.", count=count)
    return tr("At the peak ({day}), {count} are infectious at once.", day=day, count=count)


def page_section(make: MakePage, is_worded: bool = True) -> Callable[[Desk], Steps[Section]]:
    """All that a page shows. These are for specialists, so they give no finding."""

    def section(desk: Desk) -> Steps[Section]:
        page: Page = yield from desk.open(make)
        plots = plots_on(page)
        captions = " ".join(plot.figure.caption for plot in plots)
        sentences = (one.text for one in page.findChildren(Sentence) if is_worded and one.text not in captions)
        tables = (table for table in page.findChildren(ResultTable) if table.isVisibleTo(page))
        return Section(
            warnings=warnings_on(page),
            results=[
                Paragraph(joined(*sentences), leads=True),
                facts_of(page.findChildren(KeyFigure)),
                *plots,
                *(block for table in tables for block in table_of(table)),
            ],
            tables=page.tables(),
        )

    return section
