"""The shortest intervention in words and tables."""

import math
from datetime import date

from core.i18n import tr
from core.plan.control.results import Action, Phase, Shortest
from core.plan.control.tables import path_columns, phase_columns
from gui.formatting import percent_text
from gui.page import Tables
from gui.plan.control.wording import people_text, safe_day_text, span_text


def _least_text(plan: Shortest) -> str:
    """Rounded up, so that the cut as shown is enough."""
    least = plan.schedule.least_reduction
    return tr("None is enough") if least is None else percent_text(math.ceil(1000 * least - 1e-9) / 1000)


def findings(plan: Shortest, start: date | None) -> str:
    outbreak, schedule = plan.outbreak, plan.schedule
    cap, peak = people_text(outbreak, plan.limits.cap), people_text(outbreak, schedule.peak)
    if schedule.start is not None and schedule.end is not None:
        return tr(
            "Measures from {first} to {last} keep the infectious within the cap of {cap}; without them they reach "
            "{peak}. The plan leaves no margin: a later start or a weaker cut passes the cap.",
            first=safe_day_text(schedule.start, start),
            last=safe_day_text(schedule.end, start),
            cap=cap,
            peak=people_text(outbreak, outbreak.free.peak(outbreak.start)),
        )
    if schedule.feasible:
        return tr("No measures are needed: the infectious peak at {peak}, within the cap of {cap}.", peak=peak, cap=cap)
    if schedule.least_reduction is None:
        return tr(
            "The cap of {cap} is passed before any measure can act. With the strongest cut the peak is {peak}.",
            cap=cap,
            peak=peak,
        )
    return tr(
        "The cap of {cap} cannot be kept: even with the strongest cut at once, the infectious reach {peak}. "
        "It takes a cut of at least {least}, or a higher cap.",
        cap=cap,
        peak=peak,
        least=_least_text(plan),
    )


def key_figures(plan: Shortest | None, start: date | None) -> list[tuple[str, str, str]]:
    """A heading, a value and a detail for each."""
    headings = (tr("Can the cap be kept?"), tr("Measures begin"), tr("Measures end"), tr("Least cut that is enough"))
    values = [("–", "")] * len(headings)
    if plan:
        schedule, first, last = plan.schedule, plan.schedule.start, plan.schedule.end
        peak = tr("lowest peak: {peak}", peak=people_text(plan.outbreak, schedule.peak))
        values[0] = (tr("Yes"), "") if schedule.feasible else (tr("No"), peak)
        values[3] = (_least_text(plan), tr("if applied at once") if schedule.least_reduction else "")
        if first is not None and last is not None:
            values[1] = (safe_day_text(first, start), tr("at the latest"))
            values[2] = (safe_day_text(last, start), tr("after {count} days", count=span_text(first, last)))
        elif schedule.feasible:
            values[1] = (tr("Not needed"), "")
    return [(heading, *value) for heading, value in zip(headings, values, strict=True)]


def phase_table(plan: Shortest, start: date | None) -> tuple[list[str], list[list[str]]]:
    """The header, and a row for each phase."""
    names = {
        Action.WAIT: tr("Wait"),
        Action.BRAKE: tr("Brake"),
        Action.HOLD: tr("Hold at the cap"),
        Action.PUSH: tr("Last push"),
        Action.FREE: tr("No measures"),
    }

    def cells(phase: Phase) -> list[str]:
        cut = " → ".join(dict.fromkeys(map(percent_text, phase.reductions)))
        days = span_text(phase.start, phase.end) if phase.end < math.inf else "–"
        return [names[phase.action], safe_day_text(phase.start, start), days, cut]

    return [tr("Phase"), tr("Begins"), tr("Days"), tr("Cut")], [cells(phase) for phase in plan.schedule.phases]


def csv_tables(plan: Shortest, start: date | None) -> Tables:
    return {
        tr("Curves"): path_columns(plan.outbreak, plan.daily, start),
        tr("The plan, phase by phase"): phase_columns(plan.schedule),
    }
