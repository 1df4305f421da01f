"""Invented series and files that begin on a Sunday."""

from datetime import date, timedelta

import numpy as np

from core.data.series import Kind, Period, Series

SUNDAY = date(2021, 1, 3)


def saturday(week):
    """The last day of that week, counted from 1."""
    return SUNDAY + timedelta(7 * week - 1)


def series_of(values, period=Period.DAY, kind=Kind.INCIDENCE):
    """A NaN is an absent date."""
    values, step = np.asarray(values, float), 7 if period is Period.WEEK else 1
    days = step * np.flatnonzero(~np.isnan(values)).astype(float)
    dates = np.datetime64(SUNDAY) + days.astype("timedelta64[D]")
    return Series("cases", dates, days, values[~np.isnan(values)], days, days + step, kind, period)


def wave(weeks=20, seed=1):
    days = np.arange(7 * weeks)
    return np.random.default_rng(seed).poisson(30 + 300 * np.exp(-(((days - 80) / 30) ** 2))).astype(float)


def csv_text(values, step=1, name="cases", first=SUNDAY):
    rows = (f"{first + timedelta(step * place)},{value:.0f}" for place, value in enumerate(values))
    return "\n".join([f"date,{name}", *rows, ""])


def quantiles(forecast):
    return np.array([week.quantiles for week in forecast.weeks])
