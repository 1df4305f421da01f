"""The least effort in words and figures. They need only the result."""

from dataclasses import replace
from datetime import date

import numpy as np

from core.i18n import tr
from core.model.symbols import symbol_text
from core.plan.interventions.plans import Kind, Plan
from core.plan.least_effort.result import LeastEffort, Verdict
from gui.captions import scenario_caption
from gui.explore.time_series_figure import time_axis
from gui.plan.figures import BASELINE, CAPACITY, outcome_traces, shading, watched_axis
from gui.plan.intervention_wording import action_text, amount_text, intervention_text
from gui.plan.wording import count_text, day_text, plan_name
from gui.plots.colors import BLUE, GREEN
from gui.plots.figure import Axis, Figure, Shape, Style, Trace, extent, padded, vertical_axis
from gui.plots.rulers import Linear, Logarithmic


def headline(result: LeastEffort, start: date | None) -> str:
    if answer := result.answer:
        if result.question.latest_start:
            return tr("Start no later than {day}", day=day_text(answer.start, start))
        return action_text(answer)
    return tr("Nothing is needed") if result.verdict is Verdict.NOT_NEEDED else tr("Nothing here is enough")


def explanation(result: LeastEffort, start: date | None) -> str:
    without, outcome, until = result.without, result.outcome, day_text(result.judged_until, start)
    if result.verdict is Verdict.NOT_NEEDED:
        return tr(
            "The curve peaks at {peak} and stays under capacity up to {day}.",
            peak=count_text(without.peak),
            day=day_text(float(without.times[-1]), start),
        )
    if outcome is None:
        return tr(
            "The curve is already over capacity on {day}, before the intervention can act. Start earlier, or raise "
            "the capacity.",
            day=day_text(round(without.first_day_over or 0.0, 1), start),
        )
    peak, before = count_text(outcome.peak), count_text(without.peak)
    plan = intervention_text(outcome.plan.interventions[-1], start)
    if result.verdict is Verdict.FOUND:
        return tr(
            "{plan}: the peak is then {peak} instead of {before}. A run up to {day} stays under capacity.",
            plan=plan,
            day=until,
            peak=peak,
            before=before,
        )
    if outcome.stop and outcome.stop.day < result.baseline.days:
        return tr("No run with this intervention reached the horizon.")
    return tr(
        "Closest: {plan}. The peak is still {peak} ({before} without it). Try an earlier, longer or stronger "
        "intervention, or add it to another scenario.",
        plan=plan,
        peak=peak,
        before=before,
    )


def warnings(result: LeastEffort, start: date | None) -> list[str]:
    texts = list(map(str, result.cautions))
    if (value := result.too_much) is None:
        return texts
    if result.question.latest_start:
        text = tr(
            "Earlier is not always better: with a start before {day}, the curve goes over capacity again.",
            day=day_text(value, start),
        )
    else:
        amount = amount_text(result.question.intervention(value))
        text = tr("More is not better here: past {value}, the curve goes over capacity again.", value=amount)
    return [text, *texts]


def answer_plan(result: LeastEffort, start: date | None) -> Plan | None:
    """As a scenario, named after the answer."""
    if result.answer is None or result.value is None:
        return None
    name = " + ".join(filter(None, (result.question.on_top_of.name, headline(result, start))))
    return result.question.plan(result.value, name)


def curves_figure(result: LeastEffort, start: date | None) -> Figure:
    """Up to the horizon, or as far past it as there is a wave to see."""
    baseline, outcomes = result.baseline, result.outcomes
    names = [plan_name(result.without.plan), tr("With the answer") if result.answer else tr("The closest")]
    traces = outcome_traces(outcomes, [BASELINE, Style(BLUE, size=3)][: len(outcomes)], names[: len(outcomes)])
    days = min(max(baseline.days, *(1.4 * outcome.peak_day for outcome in outcomes)), result.judged_until)
    return Figure(
        tr("With and without it"),
        time_axis(days, start),
        watched_axis(baseline, result.watch, outcomes, Linear()),
        traces,
        marks=(baseline.days,) if days > baseline.days else (),
        caption=_caption(result, start),
        areas=(shading(outcomes[-1].plan.interventions, BLUE),),
    )


def effort_figure(result: LeastEffort, start: date | None) -> Figure:
    """The peak of every run that the search made. Needs `trials`."""
    question, kind = result.question, result.question.most.kind
    scale = 100 if kind in (Kind.CUT, Kind.COVER) and not question.latest_start else 1
    is_log = kind is Kind.VACCINATE and not question.latest_start and question.most.amount > 0
    trials = [trial for trial in result.trials if trial.value > 0 or not is_log]
    values, peaks = scale * np.array([trial.value for trial in trials]), np.array([trial.peak for trial in trials])
    enough = np.array([trial.suffices for trial in trials])
    traces = [
        Trace(values, peaks, Style(BLUE), tr("Peak")),
        Trace(values[enough], peaks[enough], Style(GREEN, Shape.DOTS, 6), tr("Stays under capacity")),
    ]
    if (levels := result.without.capacities) is not None and levels.min() == levels.max():
        traces.append(Trace(values[[0, -1]], levels[[0, -1]], CAPACITY, tr("Capacity")))
    titles = {
        Kind.CUT: tr("Reduction (%)"),
        Kind.VACCINATE: tr("People a day"),
        Kind.COVER: tr("Coverage of the susceptible (%)"),
        Kind.HOLD: symbol_text(question.most.parameter),
    }
    x = Axis(titles[kind], (0, 1), Logarithmic() if is_log else Linear())
    if question.latest_start:
        x = replace(time_axis(1, start), title=tr("Start date") if start else tr("Day of the start"))
    return Figure(
        tr("The peak for each effort"),
        replace(x, span=padded(*extent(x.ruler.place(values)), 0.02)),
        vertical_axis(tr("Peak"), [trace.y for trace in traces], Linear()),
        tuple(traces),
        marks=(scale * result.value,) if result.answer and result.value is not None else (),
        caption=_caption(result, start),
    )


def _caption(result: LeastEffort, start: date | None) -> str:
    return f"{scenario_caption(result.baseline)} · {explanation(result, start)}"
