"""Scenarios. The example capacity means nothing, so they are reported without it."""

from datetime import date

from core.i18n import tr
from core.model.scenario import Scenario
from core.plan.comparison.result import Outcome, PlanComparison, Row, Toll
from core.plan.interventions.plans import Plan
from core.plan.interventions.watch import Watch
from gui.captions import curve_label
from gui.formatting import number_text
from gui.plan import intervention_wording as words
from gui.plan.scenarios import figures
from gui.plan.wording import count_text, day_text
from gui.report.blocks import Paragraph, Plot, Table
from gui.report.desk import Desk
from gui.report.section import Section, joined, texts
from gui.report.steps import Steps
from gui.state.plan.baseline import end_of_data, shown_start
from gui.state.plan.editor import PlanEditor, compare_on_worker
from gui.state.plan.plans import Plans

_MOST_TOLD = 8  # scenarios; with more, the table is easier to read than sentences


def ready_plans(desk: Desk) -> Steps[Plans]:
    plans = desk.session.part(Plans)
    while not plans.is_ready:
        yield True
    return plans


def example_plans_warning(plans: Plans) -> list[str]:
    is_needed = plans.planning.plans is None and plans.plans
    return [tr("These scenarios are Brote's examples. Nobody has proposed them as plans.")] if is_needed else []


def watch_text(baseline: Scenario, watch: Watch) -> str:
    curve = curve_label(baseline.model, watch.curve)
    if (capacity := watch.first_capacity(baseline)) is None:
        return tr("The peaks are those of “{curve}”. No capacity was given.", curve=curve)
    return tr("“{curve}” is judged against a capacity of {capacity}.", curve=curve, capacity=number_text(capacity))


def plan_assumptions(baseline: Scenario, plans: tuple[Plan, ...]) -> list[str]:
    kinds = {one.kind for plan in plans for one in plan.interventions}
    may_overlap = any(len(plan.interventions) > 1 for plan in plans)
    in_full = kinds and tr("Each intervention takes full effect on its first day, and ends at once.")
    return texts(words.assumptions(baseline.model, kinds), [in_full, may_overlap and words.overlap_rule()])


def scenarios_section(desk: Desk) -> Steps[Section]:
    session, state = desk.session, (yield from ready_plans(desk))
    baseline, plans, start = session.state.scenario, state.plans, shown_start(session)
    watch = Watch(state.watch.curve) if state.capacity_is_example else state.watch
    comparison = yield from desk.compute(lambda progress: compare_on_worker(baseline, plans, watch, progress))
    tables = yield from desk.compute(lambda _: figures.comparison_tables(comparison, start))
    figure = figures.overlay_figure(comparison, start, log_axis=session.part(PlanEditor).log_axis)
    figure = figures.with_fitted_days(figure, end) if (end := end_of_data(session)) else figure
    header, rows = figures.comparison_rows(comparison, start)
    turned = list(zip(header, *rows, strict=True))
    defined = [[plan.name, words.plan_text(plan, start)] for plan in plans]
    return Section(
        joined(watch_text(baseline, watch), _baseline_text(comparison, start), figures.finding(comparison)),
        points=[_plan_text(comparison, row, start) for row in comparison.rows[1:]]
        if len(plans) <= _MOST_TOLD
        else [tr("The table of scenarios compares all {count}.", count=len(plans))],
        warnings=texts(example_plans_warning(state), comparison.cautions),
        results=[
            Plot(figure),
            Table(turned[0], turned[1:], title=tr("Comparison of scenarios")),
            Paragraph(figures.table_notes(comparison, start), is_aside=True),
            *[Table([tr("Scenario"), tr("Measures")], defined, (0, 1), tr("What each scenario does"))] * bool(plans),
        ],
        assumptions=plan_assumptions(baseline, plans),
        tables=tables,
    )


def _peak_text(outcome: Outcome, start: date | None) -> str:
    peak, day = count_text(outcome.peak), day_text(round(outcome.peak_day, 1), start)
    if outcome.stop:
        return tr("the run stops before the horizon")
    if outcome.still_rising:
        return tr("the curve reaches {peak} and is still rising ({day})", peak=peak, day=day)
    return tr("the peak is {peak} ({day})", peak=peak, day=day)


def _baseline_text(comparison: PlanComparison, start: date | None) -> str:
    outcome, until = comparison.rows[0].outcome, day_text(comparison.baseline.days, start)
    infections, deaths = (outcome.toll(toll) for toll in (Toll.INFECTIONS, Toll.DEATHS))
    return joined(
        tr("In the baseline, with no further measures, {peak}.", peak=_peak_text(outcome, start)),
        infections is not None
        and tr("New infections in all: {count} (up to {day}).", count=count_text(infections), day=until),
        deaths is not None and tr("Deaths: {count}.", count=count_text(deaths)),
    )


def _plan_text(comparison: PlanComparison, row: Row, start: date | None) -> str:
    outcome = row.outcome
    sentences = [tr("With “{name}”, {peak}.", name=outcome.plan.name, peak=_peak_text(outcome, start))]
    if averted := comparison.averted(row, Toll.INFECTIONS):
        count = count_text(abs(averted))
        sentences.append(
            tr("It averts {count} infections.", count=count)
            if averted > 0
            else tr("It adds {count} infections.", count=count)
        )
    if averted := comparison.averted(row, Toll.DEATHS):
        count = count_text(abs(averted))
        sentences.append(
            tr("It averts {count} deaths.", count=count) if averted > 0 else tr("It adds {count} deaths.", count=count)
        )
    return joined(*sentences, row.is_cut_short and tr("Its epidemic is not over at the horizon."))
