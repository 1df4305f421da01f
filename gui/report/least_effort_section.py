"""The least effort."""

from core.i18n import tr
from gui.plan.intervention_wording import intervention_text
from gui.plan.least_effort.page import LeastEffortPage
from gui.report.desk import Desk
from gui.report.scenario_sections import plan_assumptions, watch_text
from gui.report.section import Section, joined, plots_on, texts, warnings_on
from gui.report.steps import Steps
from gui.state.plan.baseline import shown_start
from gui.state.plan.plans import Plans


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
