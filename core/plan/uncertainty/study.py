"""Runs the baseline and every plan under the same draws, and says where the result could mislead."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from core.errors import ComputationError
from core.i18n import Message, msg
from core.model.scenario import Scenario
from core.plan.comparison.compare import compare_plans
from core.plan.comparison.result import about_plan
from core.plan.interventions.plans import Plan
from core.plan.interventions.watch import Watch
from core.plan.uncertainty.result import Sample, Spread, Study
from core.plan.uncertainty.spread import band_times, measuring_step, spread_of
from core.progress import Progress, ignore_progress

_NOTABLE = 0.025  # of the draws: as many as lie beyond one edge of a band


def study_plans(
    baseline: Scenario, plans: Sequence[Plan], watch: Watch, sample: Sample, progress: Progress = ignore_progress
) -> Study:
    """`sample` comes from `sample_ranges` or `sample_fit`, for this same baseline."""
    every, times = (Plan(""), *plans), band_times(baseline, watch)

    def report(done: int, fraction: float) -> None:
        progress((done + fraction) / len(every))

    central = compare_plans(baseline, plans, watch, lambda _: progress(0.0))  # it names a plan that does not suit
    step = measuring_step(baseline, watch, sample, times, lambda _: progress(0.0))
    spreads = []
    for index, (plan, row) in enumerate(zip(every, central.rows, strict=True)):
        spread = spread_of(baseline, plan, watch, sample, times, step, partial(report, index))
        cautions = (about_plan(plan, text) for text in _cautions(spread, row.is_cut_short, baseline.days))
        spreads.append(replace(spread, cautions=tuple(cautions)))
        if spreads[0].stopped == sample.count:
            raise ComputationError(msg("No draw reaches the horizon. {stop}", stop=_typical_stop(spreads[0])))
    return Study(baseline, watch, sample, times, tuple(spreads))


def _typical_stop(spread: Spread) -> Message:
    stops = [stop for stop in spread.stops if stop]
    [(reason, _)] = Counter(stop.reason for stop in stops).most_common(1)
    return next(stop.message for stop in stops if stop.reason is reason)


def _cautions(spread: Spread, is_cut_short: bool, horizon: float) -> Iterator[Message]:
    if spread.stopped:
        yield msg(
            "{stopped} of the {count} draws stop early. The bands and intervals lack them, and may be too narrow or "
            "shifted. One of them: {stop}",
            stopped=spread.stopped,
            count=len(spread.stops),
            stop=_typical_stop(spread),
        )
    if is_cut_short or spread.still_rising > _NOTABLE:
        yield msg(
            "On day {day:g} the epidemic is not over in some of the draws. What comes later is not counted.",
            day=horizon,
        )
