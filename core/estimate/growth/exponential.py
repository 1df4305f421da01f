"""Fits k·exp(λt) to one phase by least squares, and says how sure λ is."""

from dataclasses import dataclass

import numpy as np

from core.data.series import Floats
from core.estimate.counts import Counts

_STEEPEST = 3.0  # λ times the days between values: a twentyfold change from each to the next
_SCAN, _ZOOMS = 401, 7


@dataclass(frozen=True, eq=False)
class Exponential:
    rate: float
    fitted: Floats  # people a day, or the level, at each value
    margin: float  # half the width of the rate's 95% interval


def fit_exponential(counts: Counts) -> Exponential | None:
    """None where no rate fits best: there is no case, or all of them are at one end."""
    widths = counts.widths
    middles = counts.days if counts.is_level else (counts.starts + counts.ends) / 2
    times, observed = middles - middles.mean(), counts.values / widths
    if not (observed > 0).any():
        return None

    def shapes(rates: Floats) -> Floats:
        """The curve's mean over each period, so that long and short periods can be mixed."""
        exponents, halves = np.outer(rates, times), abs(np.outer(rates, widths)) / 2 + 1e-12
        exponents += halves + np.log(-np.expm1(-2 * halves) / (2 * halves))
        return np.exp(exponents - exponents.max(axis=1, keepdims=True))

    # For each λ the best k is known, so only λ is searched: first all over, since there may be several minima.
    steepest = _STEEPEST / counts.spacing
    bend = np.arcsinh(steepest * np.ptp(times))
    rates = np.sinh(np.linspace(-bend, bend, _SCAN)) / np.ptp(times)
    for zoom in range(_ZOOMS + 1):
        curves = shapes(rates)
        curves *= ((curves @ (widths * observed)).clip(0) / (curves**2 @ widths))[:, None]
        best = int(((curves - observed) ** 2 @ widths).argmin())
        if zoom == 0 and best in (0, _SCAN - 1):
            return None
        rate, fitted = float(rates[best]), curves[best]
        rates = np.linspace(rates[max(best - 1, 0)], rates[min(best + 1, len(rates) - 1)], 41)
    if abs(rate) * np.ptp(times) < 1e-7:  # rounding, on a flat series
        rate = 0.0
    return Exponential(rate, fitted, _margin(times, widths, observed, fitted))


def _margin(times: Floats, widths: Floats, observed: Floats, fitted: Floats) -> float:
    """A sandwich estimate: counts scatter more where they are high, and neighbours err alike."""
    from scipy.special import stdtrit  # the window imports this module as it starts

    size = float(fitted.max())
    curve, residuals = fitted / size, (observed - fitted) / size
    slopes = np.column_stack([curve, curve * times / np.ptp(times)])
    influence = np.linalg.pinv(slopes.T * widths @ slopes) @ (slopes.T * widths)
    unexplained = (1 - (slopes * influence.T).sum(axis=1)).clip(0.02)
    floor = 0.02  # or a stray case where the curve is near zero would set the scale for all
    shares = np.linspace(0, 1, 11)[:, None]
    shapes = (1 - shares) * (curve + floor) / widths + shares * (curve + floor) ** 2
    scales = (residuals**2 / unexplained / shapes).mean(axis=1) + 1e-300
    best = int((np.log(shapes).mean(axis=1) + np.log(scales)).argmin())
    deviations = np.sqrt(scales[best] * shapes[best])

    count, standard = len(times), residuals / deviations
    correlation = (standard[1:] @ standard[:-1]) / (standard @ standard + 1e-300)
    correlation = float(np.clip(correlation + (2 + 4 * correlation) / count, 0, 0.97))  # less its bias
    terms = influence[1] * deviations
    products = np.correlate(terms, terms, "full")
    variance = products @ correlation ** abs(np.arange(1 - count, count))
    freedom = max(min(3.0, count - 2), (count - 2) * (1 - correlation) / (1 + correlation))
    return float(stdtrit(freedom, 0.975) * np.sqrt(max(variance, 0)) / np.ptp(times))
