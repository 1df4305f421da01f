"""Compares plans with their baseline, and says where the comparison could mislead."""

from collections.abc import Iterator, Sequence
from datetime import date

from core.errors import InputError
from core.i18n import Message, msg
from core.model.scenario import Scenario
from core.plan.comparison.outcome import looking_further, outcome_of
from core.plan.comparison.result import Outcome, PlanComparison, Row, Toll, about_plan
from core.plan.interventions.days import day_label
from core.plan.interventions.plans import Plan
from core.plan.interventions.watch import Watch
from core.progress import Progress, ignore_progress

_NOTABLE = 0.02  # of a toll; less than this after the horizon changes no decision


def compare_plans(
    baseline: Scenario,
    plans: Sequence[Plan],
    watch: Watch,
    progress: Progress = ignore_progress,
    earlier: PlanComparison | None = None,
) -> PlanComparison:
    """A plan that `earlier` ran in the same way is not run again, so that editing one costs only its own runs."""
    further, every = looking_further(baseline, tuple(plans)), (Plan(""), *plans)
    is_alike = earlier and (earlier.baseline, earlier.watch, earlier.later_day) == (baseline, watch, further.days)
    known = {row.outcome.plan: row for row in earlier.rows} if earlier and is_alike else {}
    rows: list[Row] = []
    for plan in every:
        rows.append(known.get(plan) or _row(baseline, further, plan, watch, lambda _: progress(len(rows) / len(every))))
    cautions = [about_plan(row.outcome.plan, text) for row in rows for text in _cautions(row, rows[0], baseline)]
    return PlanComparison(baseline, watch, tuple(rows), further.days, tuple(cautions))


def _row(baseline: Scenario, further: Scenario, plan: Plan, watch: Watch, progress: Progress) -> Row:
    try:
        now, later = (outcome_of(one, plan, watch, progress) for one in (baseline, further))
    except InputError as error:
        raise InputError(about_plan(plan, error.message)) from None
    return Row(now, later, _is_cut_short(now, later))


def _grows(now: Outcome, later: Outcome, toll: Toll) -> bool:
    before, after = getattr(now, toll), getattr(later, toll)
    return before is not None and after - before > _NOTABLE * abs(after)


def _is_cut_short(now: Outcome, later: Outcome) -> bool:
    return not now.stop and any(_grows(now, later, toll) for toll in Toll)


def _cautions(row: Row, baseline: Row, scenario: Scenario) -> Iterator[Message]:
    now, later, horizon, start = row.outcome, row.later, scenario.days, scenario.start
    if now.stop:
        yield now.stop.message
    if any(one.start >= horizon for one in now.plan.interventions):
        yield msg("An intervention starts after the horizon, and so changes none of these figures.")
    if rebound := (later if _grows(now, later, Toll.PEAK) else now).doubtful_rebound(start):
        yield rebound
    if not row.is_cut_short:
        return
    parts = [msg("The epidemic is not over on day {day}.", day=day_label(horizon, start))]
    if _grows(now, later, Toll.PEAK):
        is_new = not now.days_over_capacity and later.first_day_over is not None
        parts.append(
            msg("It goes over capacity on day {day}.", day=day_label(later.first_day_over or 0.0, start))
            if is_new
            else msg("The curve rises higher afterwards.")
        )
    if row is not baseline:
        parts.append(_postponement(row, baseline, start))
    yield _joined(parts)


def _postponement(row: Row, baseline: Row, start: date | None) -> Message:
    soon = row.outcome.share_averted(Toll.INFECTIONS, baseline.outcome)
    in_the_end = row.later.share_averted(Toll.INFECTIONS, baseline.later)
    if soon is None or in_the_end is None:
        return msg("What it averts may be only postponed.")
    day, later = day_label(row.later.times[-1], start), round(100 * in_the_end)
    if in_the_end < soon - _NOTABLE:
        return msg(
            "By day {day} it averts {later}% of infections, not {now}%: the rest are only postponed.",
            day=day,
            later=later,
            now=round(100 * soon),
        )
    return msg("By day {day} it averts {later}% of infections.", day=day, later=later)


def _joined(sentences: list[Message]) -> Message:
    first, *rest = sentences
    return msg("{problem} {remedy}", problem=first, remedy=_joined(rest)) if rest else first
