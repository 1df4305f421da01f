"""Scenarios under uncertain values. The example capacity means nothing, so they are reported without it."""

from dataclasses import replace

from core.i18n import tr
from core.model.symbols import symbol_text
from core.plan.comparison.result import Toll
from core.plan.interventions.watch import Watch
from core.plan.uncertainty.result import Study
from gui.captions import curve_label
from gui.formatting import number_text
from gui.plan.uncertainty import wording
from gui.plan.uncertainty.figures import band_note, bands_figure, ranking_figure
from gui.report.blocks import Plot, Table
from gui.report.desk import Desk
from gui.report.scenario_sections import example_plans_warning, ready_plans, watch_text
from gui.report.section import Section, joined, texts
from gui.report.steps import Steps
from gui.state.plan.baseline import shown_start
from gui.state.plan.uncertainty import Uncertainties


def uncertainty_section(desk: Desk) -> Steps[Section]:
    state, plans = desk.session.part(Uncertainties), (yield from ready_plans(desk))
    state.request()
    study = yield from desk.await_result(state.study)
    if plans.capacity_is_example:
        study = _without_capacity(study)
    if plans.planning.plans is None and "scenarios" not in desk.topics:
        study = replace(study, spreads=study.spreads[:1])
    start, count = shown_start(desk.session), len(study.spreads)
    shown, toll = state.choices.shown_in(study)
    is_example = not state.fit and state.choices.ranges is None
    tables = yield from desk.compute(lambda _: wording.study_tables(study, start))
    return Section(
        joined(_doubt_text(study), study.spreads[0].is_over is not None and wording.finding(study)),
        points=[_ranking_text(study, shown, toll)],
        warnings=texts(
            [is_example and tr("The ranges are Brote's example, not a measure of what is known.")],
            example_plans_warning(plans) if count > 1 else (),
            study.cautions,
        ),
        results=[
            Table(*wording.study_rows(study), title=tr("Figures and their intervals")),
            Plot(bands_figure(study, shown, start, state.choices.log_axis)),
            Plot(ranking_figure(study, shown, toll)),
        ],
        assumptions=[wording.source_text(study), watch_text(study.baseline, study.watch), band_note()],
        tables=tables,
        spare_figures=[bands_figure(study, other, start) for other in range(count) if other != shown],
    )


def _doubt_text(study: Study) -> str:
    return tr(
        "The model was run {count} times, with its uncertain values varied. The baseline's peak of “{curve}” is then "
        "about {peak}; the brackets hold 95% of the runs.",
        count=number_text(study.sample.count),
        curve=curve_label(study.baseline.model, study.watch.curve),
        peak=wording.spread_text(study.spreads[0].tolls[Toll.PEAK]),
    )


def _ranking_text(study: Study, shown: int, toll: Toll) -> str:
    """With the meaning of the symbols that it names."""
    quantities = {**study.baseline.model.parameters, **study.baseline.model.compartments}
    named = (quantities.get(one.key.partition("@")[0]) for one in wording.weightiest(study, shown, toll))
    meanings = "; ".join(texts(f"{symbol_text(one.name)}: {one.label}" for one in named if one and one.label))
    return joined(wording.ranking_finding(study, shown, toll), meanings and f"({meanings})")


def _without_capacity(study: Study) -> Study:
    spreads = (
        replace(
            one,
            capacities=None,
            is_over=None,
            tolls={toll: values for toll, values in one.tolls.items() if toll is not Toll.DAYS_OVER},
            influence={toll: values for toll, values in one.influence.items() if toll is not Toll.DAYS_OVER},
        )
        for one in study.spreads
    )
    return replace(study, watch=Watch(study.watch.curve), spreads=tuple(spreads))
