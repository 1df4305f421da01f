"""The other questions of Plan: the least effort, chance, and control."""

from core.i18n import tr
from core.plan.control.choices import Limits
from core.plan.stochastic.outcomes import fates_of
from gui.plan.chance import wording as chance_wording
from gui.plan.chance.page import ChancePage
from gui.plan.control.late_page import LatePage
from gui.plan.control.page import ControlPage
from gui.plan.control.shortest_page import ShortestPage
from gui.plan.least_effort.page import LeastEffortPage
from gui.plan.scenarios.intervention_wording import intervention_text, plan_text
from gui.report.desk import Desk
from gui.report.scenario_sections import example_plans_warning, plan_assumptions, watch_text
from gui.report.section import Section, facts_of, joined, plots_on, table_of, texts, warnings_on
from gui.report.steps import Steps
from gui.state.plan.baseline import shown_start
from gui.state.plan.plans import Plans
from gui.state.plan.shortest import ShortestState


def least_effort_section(desk: Desk) -> Steps[Section]:
    page = yield from desk.open(LeastEffortPage)
    plots, plans = plots_on(page), desk.session.part(Plans)
    result = yield from desk.await_result(page.efforts.search)
    question, start = result.question, shown_start(desk.session)
    under = question.on_top_of.name and tr("It comes on top of “{name}”.", name=question.on_top_of.name)
    lead = (
        tr("This is the least that is enough.")
        if result.answer and not question.latest_start
        else f"{page.headline.text()}."
    )
    example = tr("The capacity is Brote's example, not a real one. This answer only shows how the search works.")
    return Section(
        joined(watch_text(result.baseline, result.watch), lead, page.explanation.text(), under),
        warnings=texts([plans.capacity_is_example and example], warnings_on(page)),
        results=plots,
        assumptions=[
            tr("The search went as far as this: {most}.", most=intervention_text(question.most, start)),
            *plan_assumptions(result.baseline, tuple(outcome.plan for outcome in result.outcomes)),
        ],
        tables=page.tables(),
    )


def chance_section(desk: Desk) -> Steps[Section]:
    page = yield from desk.open(ChancePage)
    plots, state = plots_on(page), page.state
    ensemble = yield from desk.await_result(state.runs)
    plan = state.plan and tr(
        "With “{name}”: {measures}.", name=state.plan.name, measures=plan_text(state.plan, shown_start(desk.session))
    )
    return Section(
        joined(plan, page.sentence.text),
        warnings=texts(example_plans_warning(state.plans) if plan else (), warnings_on(page)),
        results=[facts_of(page.figures), *plots],
        assumptions=chance_wording.assumptions(ensemble, fates_of(ensemble, state.choices.threshold)),
        tables=page.tables(),
    )


def _control_warnings(page: ControlPage) -> list[str]:
    is_example = page.session.part(ShortestState).limits == Limits()
    return texts([is_example and tr("The cap and the strongest cut are Brote's examples.")], warnings_on(page))


def shortest_section(desk: Desk) -> Steps[Section]:
    page = yield from desk.open(ShortestPage)
    plots = plots_on(page)
    return Section(
        page.findings.text,
        warnings=_control_warnings(page),
        results=[facts_of(page.key_figures), *table_of(page.table, (0, 1)), *plots],
        tables=page.tables(),
    )


def late_section(desk: Desk) -> Steps[Section]:
    page = yield from desk.open(LatePage)
    plots = plots_on(page)
    return Section(
        page.findings.text,
        warnings=_control_warnings(page),
        results=[*table_of(page.table), *plots],
        tables=page.tables(),
    )
