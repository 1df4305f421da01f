"""Keeping a cap. These are written from their results: building either page would stall the window."""

from core.i18n import tr
from core.plan.control.choices import Limits
from core.plan.control.results import LateComparison, Shortest
from gui.plan.control import late_figures, late_wording, shortest_figures, shortest_wording
from gui.report.blocks import Facts, Plot, Table
from gui.report.desk import Desk
from gui.report.section import Section, texts
from gui.report.steps import Steps
from gui.state.plan.baseline import shown_start
from gui.state.plan.late import LateState
from gui.state.plan.shortest import ShortestState


def shortest_section(desk: Desk) -> Steps[Section]:
    state, start = desk.session.part(ShortestState), shown_start(desk.session)
    state.request()
    plan = yield from desk.await_result(state.plan)
    return Section(
        shortest_wording.findings(plan, start),
        warnings=_warnings(plan),
        results=[
            Facts(shortest_wording.key_figures(plan, start)),
            Table(*shortest_wording.phase_table(plan, start), (0, 1), tr("The plan, phase by phase")),
            Plot(shortest_figures.infectious_figure(plan, start)),
            Plot(shortest_figures.reduction_figure(plan, start)),
            Plot(shortest_figures.regions_figure(plan)),
        ],
        tables=(yield from desk.compute(lambda _: shortest_wording.csv_tables(plan, start))),
    )


def late_section(desk: Desk) -> Steps[Section]:
    state, start = desk.session.part(LateState), shown_start(desk.session)
    state.request()
    comparison = yield from desk.await_result(state.comparison)
    return Section(
        late_wording.findings(comparison),
        warnings=_warnings(comparison),
        results=[
            Table(*late_wording.comparison_table(comparison, start), title=tr("Side by side")),
            Plot(late_figures.infectious_figure(comparison, start)),
            Plot(late_figures.reduction_figure(comparison, start)),
            Plot(late_figures.estimate_figure(comparison, start)),
        ],
        tables=(yield from desk.compute(lambda _: late_wording.csv_tables(comparison, start))),
    )


def _warnings(result: Shortest | LateComparison) -> list[str]:
    is_example = result.limits == Limits()
    return texts([is_example and tr("The cap and the strongest cut are Brote's examples.")], result.notices)
