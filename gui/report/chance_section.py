"""Runs by chance. They are written from their result: building the page would stall the window."""

from core.i18n import tr
from core.plan.stochastic.outcomes import fates_of
from gui.plan.chance import wording
from gui.plan.chance.figures import paths_figure, size_figure
from gui.plan.intervention_wording import plan_text
from gui.report.blocks import Facts, Plot
from gui.report.desk import Desk
from gui.report.scenario_sections import example_plans_warning, ready_plans
from gui.report.section import Section, joined, texts
from gui.report.steps import Steps
from gui.state.plan.baseline import shown_start
from gui.state.plan.chance import ChanceState


def chance_section(desk: Desk) -> Steps[Section]:
    state, plans = desk.session.part(ChanceState), (yield from ready_plans(desk))
    state.request()
    ensemble = yield from desk.await_result(state.runs)
    fates, curve, plan = fates_of(ensemble, state.choices.threshold), state.curve, state.plan
    start, caption = (
        shown_start(desk.session),
        wording.caption(ensemble, desk.session.state.scenario, state.choices.plan),
    )
    figures = (paths_figure(ensemble, curve, start, caption), size_figure(ensemble, fates, curve, caption))
    measures = plan and tr("With “{name}”: {measures}.", name=plan.name, measures=plan_text(plan, start))
    return Section(
        joined(measures, wording.finding(ensemble, fates, curve)),
        warnings=texts(example_plans_warning(plans) if plan else (), wording.warnings(ensemble, fates)),
        results=[Facts(wording.headlines(ensemble, fates, curve)), *(Plot(figure) for figure in figures if figure)],
        assumptions=wording.assumptions(ensemble, fates),
        tables=(yield from desk.compute(lambda _: wording.csv_tables(ensemble, fates))),
    )
