"""What a reader must know before trusting a fit, in plain words."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from core.estimate.fit.result import Curve, Estimate, Fit
from core.estimate.fit.unknowns import Role
from core.estimate.rt.cautions import FEW_CASES
from core.i18n import Message, msg
from core.model import roles

_ENTANGLED = 0.99  # a correlation
_PRECISE = 0.005  # a relative standard error that makes a correlation harmless
_RISE = 1.5  # from the first values to the peak
_FASTEST = 2.0  # per day
_BARELY = 1.1  # an R0
_VAGUE = 20.0  # the ratio of an interval's ends


@dataclass(frozen=True)
class _Names:
    """Joined when shown, so that each follows a change of language."""

    estimates: Sequence[Estimate]

    def __str__(self) -> str:
        return ", ".join(str(estimate.label) for estimate in self.estimates)


def cautions(fit: Fit, is_settled: bool) -> Iterator[Message]:
    yield from _about_the_curves(fit)
    if not is_settled:
        yield msg("The search was still improving when it stopped, so a better fit may exist. Estimate fewer values.")
    yield from _hasty(fit)
    yield from _barely_spreading(fit)
    yield from _entangled(fit, trusts_r0=not doubt_on_r0(fit))
    yield from _unsettled_values(fit)
    yield from _rivals(fit)
    if (factor := fit.uncertainty.narrowness) > 1:
        yield msg(
            "The residuals are correlated: the data stay above or below the curve for long stretches. The intervals "
            "are therefore too narrow, by a factor of about {factor}. Let transmission change, or try another model.",
            factor=max(2, round(factor)),
        )
    if fit.uncertainty.is_overdispersed:
        yield msg(
            "The counts scatter more than Poisson allows, so the intervals were widened. The negative binomial suits "
            "them better."
        )


def misses_the_data(fit: Fit) -> bool:
    return any(curve.is_no_better_than_flat or _misses_the_rise(curve) for curve in fit.curves)


def _misses_the_rise(curve: Curve) -> bool:
    """A wave with a long level tail can be fitted best by a plain decline, whose R₀ is below 1."""
    width = max(3, len(curve.values) // 10)
    means = np.convolve(curve.values, np.full(width, 1 / width), "valid")
    return bool(curve.expected.argmax() == 0 and means.max() > max(_RISE * means[0], FEW_CASES))


def doubt_on_r0(fit: Fit) -> Message | None:
    """Why R₀ must not be shown as a finding, in a few words."""
    if misses_the_data(fit):
        return msg("the curve misses the data")
    if fit.r0 and fit.r0.high > max(1.0, _VAGUE * fit.r0.low):
        return msg("the data do not determine it")
    return msg("the fitted stay lasts only hours") if any(_hasty(fit)) else None


def _about_the_curves(fit: Fit) -> Iterator[Message]:
    for curve in fit.curves:
        if curve.is_no_better_than_flat:
            yield msg(
                "The curve follows “{name}” no better than a flat line, so do not rely on the estimates. Check the "
                "population, fit one wave at a time, or estimate more values.",
                name=curve.observed.series.name,
            )
        elif _misses_the_rise(curve):
            yield msg(
                "“{name}” rises to a peak, but the curve only falls, so do not rely on the estimates. Fit the dates "
                "of one wave, let transmission change on a date, or estimate the reporting fraction.",
                name=curve.observed.series.name,
            )


def _hasty(fit: Fit) -> Iterator[Message]:
    """With few cases for its population, a model can end an outbreak only by an R0 near 1 and a very short illness."""
    model = fit.scenario.model
    for estimate, unknown in zip(fit.estimates, fit.prepared.unknowns, strict=True):
        name = unknown.free.name
        is_a_rate = unknown.role is Role.PARAMETER and roles.has_duration(model, name)
        if is_a_rate and estimate.value > max(_FASTEST, model.parameters[name].high or 0):
            yield msg(
                "{name} = {value:.3g} means a stay of only {hours:.2g} hours, so do not trust it, nor R₀. This happens "
                "when few of the cases are reported. Fix {name} at a known value, and estimate the reporting fraction.",
                name=estimate.label,
                value=estimate.value,
                hours=24 / estimate.value,
            )


def _barely_spreading(fit: Fit) -> Iterator[Message]:
    """A wave that turns while nearly everybody is still susceptible: its R0 rests on the population assumed."""
    has_turned = any(0 < curve.expected.argmax() < len(curve.expected) - 1 for curve in fit.curves)
    has_other_cause = fit.scenario.changes or any(each.role is Role.REPORTING for each in fit.prepared.unknowns)
    if fit.r0 and 1 < fit.r0.value < _BARELY and has_turned and not has_other_cause and not doubt_on_r0(fit):
        yield msg(
            "R₀ is barely above 1 because the model can end this wave only by running out of susceptible people. If "
            "most infections go unreported, or measures ended the wave, R₀ is higher than its interval says. Fix the "
            "length of the illness and estimate the reporting fraction, or let transmission change."
        )


def _entangled(fit: Fit, trusts_r0: bool) -> Iterator[Message]:
    spread = fit.uncertainty
    errors = spread.errors * spread.narrowness
    linked = (abs(spread.correlations) > _ENTANGLED) & (np.maximum.outer(errors, errors) > _PRECISE)
    reach = np.linalg.matrix_power(linked.astype(float), len(errors)) > 0
    for group in dict.fromkeys(tuple(np.flatnonzero(row).tolist()) for row in reach if row.sum() > 1):
        members = [fit.estimates[index] for index in group]
        warning = msg(
            "{names} and {last} are not separately identifiable: the data determine a combination of them far "
            "better than each one. Do not quote them one by one; fix one at a value known from other studies.",
            names=_Names(members[:-1]),
            last=members[-1].label,
        )
        if trusts_r0 and (r0 := fit.r0) and 0 < 3 * _width(r0) < min(1, *map(_width, members)):
            warning = msg("{problem} {remedy}", problem=warning, remedy=msg("R₀ is much better determined."))
        yield warning


def _width(estimate: Estimate) -> float:
    return (estimate.high - estimate.low) / abs(estimate.value) if estimate.value else np.inf


def _unsettled_values(fit: Fit) -> Iterator[Message]:
    vague = []
    for estimate, unknown in zip(fit.estimates, fit.prepared.unknowns, strict=True):
        bound = min(unknown.low, unknown.high, key=lambda end: abs(end - estimate.value))
        if abs(estimate.value - bound) <= 1e-6 * abs(bound):
            is_natural = bound == 0 or (bound == 1 and unknown.free.high is None)
            yield msg(
                "{name} sits on its bound, {bound:g}, so its interval is only a rough guide. {remedy}",
                name=estimate.label,
                bound=bound,
                remedy=msg("Fix it there.") if is_natural else msg("Widen the bound if that is plausible."),
            )
        elif (estimate.high - estimate.low) > 0.8 * (unknown.high - unknown.low) or (
            unknown.role is not Role.DELAY and estimate.high > _VAGUE * estimate.low >= 0
        ):
            vague.append(estimate)
    if vague and not fit.rivals:
        yield msg(
            "The data say little about {names}. Fix what is known from other studies, or fit more dates.",
            names=_Names(vague),
        )


def _rivals(fit: Fit) -> Iterator[Message]:
    for rival in fit.rivals[:1]:
        spread = fit.uncertainty
        index = int(np.argmax(abs(spread.coordinates.place(rival.values) - spread.place) / spread.errors))
        yield msg(
            "Quite different values fit about as well, such as {name} = {value:.3g}, and the intervals span them. "
            "To tell them apart, fix or bound a value that is known from other studies.",
            name=fit.estimates[index].label,
            value=float(rival.values[index]),
        )
