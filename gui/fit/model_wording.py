"""A fit as the texts of tables, key figures and captions."""

import math

from core.estimate.fit.cautions import doubt_on_r0
from core.estimate.fit.result import Estimate, Fit
from core.estimate.fit.tables import Ranking
from core.estimate.fit.unknowns import Role, Unknown
from core.i18n import tr
from core.model import roles
from gui.captions import compartment_unit
from gui.formatting import decimals_text, duration_text, interval_text, number_text, unit_text
from gui.series_time import time_text

Table = tuple[list[str], list[list[str]]]


def _digits(estimate: Estimate) -> int:
    """Enough to tell the interval's ends apart."""
    share = (estimate.high - estimate.low) / abs(estimate.value) if estimate.value else 1.0
    return 3 if share > 0.2 else 4 if share > 0.002 or not share else 5


def value_text(estimate: Estimate) -> str:
    """Without an upper limit, the best value is wherever the search happened to stop."""
    return tr("unknown") if math.isinf(estimate.high) else number_text(estimate.value, _digits(estimate))


def r0_texts(fit: Fit) -> tuple[str, str]:
    """As a headline, and its detail."""
    if (r0 := fit.r0) is None:
        return "–", tr("not defined")
    if r0.low == r0.high:
        return value_text(r0), range_text(r0)
    if doubt := doubt_on_r0(fit):
        return tr("Unknown"), str(doubt)
    if fit.uncertainty.narrowness > 1:
        return value_text(r0), tr("{interval}, too narrow", interval=range_text(r0))
    return value_text(r0), tr("95%: {interval}", interval=range_text(r0))


def range_text(estimate: Estimate) -> str:
    digits = _digits(estimate)
    if estimate.low == estimate.high:
        return tr("set by fixed values")
    if math.isinf(estimate.high):
        return tr("{low} or more", low=number_text(estimate.low, digits))
    return interval_text(estimate.low, estimate.high, lambda end: number_text(end, digits))


def dates_text(fit: Fit) -> str:
    first, last = (day_text(fit, day) for day in (fit.first_day, fit.last_day))
    return f"{first} – {last}"


def day_text(fit: Fit, day: float) -> str:
    """For a day of the fit's scenario."""
    return time_text(fit.calendar, day - fit.curves[0].observed.offset)


def estimate_rows(fit: Fit) -> Table:
    units = [_unit(fit, unknown, one.value) for unknown, one in zip(fit.prepared.unknowns, fit.estimates, strict=True)]
    units += [_r0_doubt_text(fit)] * len(fit.reproduction)
    rows = zip((*fit.estimates, *fit.reproduction), units, strict=True)
    method = tr("95% profile interval") if fit.prepared.problem.profile else tr("{percent}% interval", percent=95)
    if fit.uncertainty.narrowness > 1:
        method = tr("95% (too narrow)")
    header = [tr("Quantity"), tr("Estimate"), method, tr("Unit")]
    return header, [[str(one.label), value_text(one), range_text(one), unit] for one, unit in rows]


def _r0_doubt_text(fit: Fit) -> str:
    """A table must not vouch for an R₀ that the headline withholds."""
    is_estimated = fit.r0 is not None and fit.r0.low < fit.r0.high
    return tr("Not to be trusted") if is_estimated and doubt_on_r0(fit) else ""


def _unit(fit: Fit, unknown: Unknown, value: float) -> str:
    model, name = fit.scenario.model, unknown.free.name
    if unknown.role is Role.REPORTING:
        return tr("fraction")
    if unknown.role is Role.INITIAL:
        return compartment_unit(model, name)
    duration = duration_text(1 / value) if roles.has_duration(model, name) and value > 1e-9 else ""
    return " · ".join(filter(None, (unit_text(model.parameters[name].unit), duration)))


def free_text(fit: Fit) -> str:
    return ", ".join(str(estimate.label) for estimate in fit.estimates)


def comparison_rows(ranking: Ranking, shown: Fit) -> Table:
    header = ["", tr("Model"), "ΔAIC", "AIC", "RMSE", "R₀", tr("Estimated"), tr("Method")]
    rows = [
        [
            "▶" if fit is shown else "",
            str(fit.scenario.model.name).partition(":")[0],
            "–" if excess is None else decimals_text(excess, 1),
            decimals_text(fit.aic, 1),
            number_text(fit.rmse),
            r0_texts(fit)[0],
            free_text(fit),
            str(fit.loss.label),
        ]
        for fit, excess in ranking
    ]
    return header, rows


def caption(fit: Fit) -> str:
    """An exported figure travels without the window, so it says whether there were warnings."""
    values = "; ".join(f"{one.label} = {value_text(one)}" for one in (*fit.estimates, *fit.reproduction[:1]))
    parts = [str(fit.scenario.model.name), dates_text(fit), str(fit.loss.label), values]
    if fit.warnings:
        parts.append(tr("warnings on this fit: {count}", count=len(fit.warnings)))
    return " · ".join(parts)
