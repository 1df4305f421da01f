"""A study as sentences and tables. They need only the result."""

import math
from datetime import date

import numpy as np
from numpy.typing import NDArray

from core.i18n import tr
from core.plan.comparison.result import Toll
from core.plan.uncertainty.ranking import noise_level
from core.plan.uncertainty.result import Input, Spread, Study, known_quantiles
from core.plan.uncertainty.tables import study_columns
from gui.captions import scenario_caption
from gui.formatting import editable_number, interval_text, number_text
from gui.page import Tables
from gui.plan.wording import plan_name, toll_names

_UNSEEN = 3  # what none of n draws shows has a chance below 3 / n, with 95% confidence


def source_text(study: Study) -> str:
    sample = study.sample
    if sample.ranges:
        spans = (
            f"{one.label(study.baseline)}: {editable_number(one.low)}–{editable_number(one.high)}"
            for one in sample.ranges
        )
        return tr(
            "{count} draws from these ranges: {ranges}.", count=number_text(sample.count), ranges="; ".join(spans)
        )
    names = ", ".join(str(one.label) for one in sample.inputs)
    return tr("{count} draws from the fit of {names}.", count=number_text(sample.count), names=names)


def caption(study: Study) -> str:
    return f"{scenario_caption(study.baseline)} · {tr('Seed')} {study.sample.seed} · {source_text(study)}"


def chance_text(spread: Spread) -> str:
    """Never 0% or 100%: draws cannot show either."""
    if spread.chance_over is None:
        return "–"
    least, most = (round(100 * share) for share in spread.chance_over)
    if least != most:
        return f"{least}–{most}\u202f%"
    if 0 < least < 100:
        return f"{least}\u202f%"
    margin = math.ceil(100 * _UNSEEN / len(spread.stops))
    return f"> {100 - margin}\u202f%" if least else f"< {margin}\u202f%"


def _rounded(value: float) -> str:
    """To three figures, which is already more than the draws settle."""
    return number_text(float(f"{value:.3g}"), 3)


def spread_text(values: NDArray[np.float64], toll: Toll = Toll.PEAK) -> str:
    quantiles = known_quantiles(values)
    low, _, median, _, high = (quantiles.round(1) + 0.0 if toll is Toll.DAYS_OVER else quantiles).tolist()
    if math.isnan(median):
        return "–"
    return f"{_rounded(median)} ({interval_text(low, high, _rounded)})"


def study_rows(study: Study) -> tuple[list[str], list[list[str]]]:
    """The header and the rows: a column for each scenario."""
    spreads, rows = study.spreads, []
    if spreads[0].is_over is not None:
        rows.append([tr("Chance of exceeding capacity"), *map(chance_text, spreads)])
    for toll in spreads[0].tolls:
        name, averted = toll_names()[toll]
        rows.append([name, *(spread_text(one.tolls[toll], toll) for one in spreads)])
        if len(spreads) > 1:
            rows.append([averted, "", *(spread_text(study.averted(one, toll), toll) for one in spreads[1:])])
    if any(one.stopped for one in spreads):
        rows.append([tr("Draws that stop early"), *(number_text(one.stopped) for one in spreads)])
    return [tr("Median (95% of draws)"), *(plan_name(one.plan) for one in spreads)], rows


def with_intervals_below(rows: list[list[str]]) -> list[list[str]]:
    """For a narrow table: the intervals of `study_rows` get rows of their own."""
    parted = []
    for name, *cells in rows:
        medians, _, intervals = zip(*(cell.partition(" (") for cell in cells), strict=True)
        parted.append([name, *medians])
        if any(intervals):
            parted.append(["", *(interval and f"({interval}" for interval in intervals)])
    return parted


def study_tables(study: Study, start: date | None) -> Tables:
    titles = {
        "summary": tr("Figures and their intervals"),
        "bands": tr("Bands"),
        "ranking": tr("What matters"),
        "draws": tr("Draws"),
    }
    return {title: study_columns(study, table, start) for table, title in titles.items()}


def finding(study: Study) -> str:
    baseline, *others = study.spreads
    if baseline.is_over is None:
        return tr("The baseline peaks at {peak}.", peak=spread_text(baseline.tolls[Toll.PEAK]))
    text = tr("The chance that the baseline exceeds capacity is {chance}.", chance=chance_text(baseline))
    safest = min(study.spreads, key=lambda one: max(one.chance_over or ()))
    if others and chance_text(safest) == chance_text(baseline):
        return f"{text} {tr('No scenario lowers it.')}"
    if others:
        return f"{text} " + tr(
            "It is lowest with “{name}”: {chance}.", name=safest.plan.name, chance=chance_text(safest)
        )
    return text


def noise_in(study: Study, spread: Spread) -> float:
    return noise_level(study.sample.count - spread.stopped, len(study.sample.inputs))


def weightiest(study: Study, shown: int, toll: Toll) -> list[Input]:
    """The input that matters most and those that cannot be told from it; none if no effect is clear."""
    spread = study.spreads[shown]
    sizes, noise = abs(np.nan_to_num(spread.influence[toll])), noise_in(study, spread)
    strengths = np.arctanh(sizes.clip(max=0.999))  # on this scale, noise is the same at any strength
    is_close = (strengths >= strengths.max() - math.sqrt(2) * noise) & (sizes > noise)
    return [study.sample.inputs[index] for index in np.flatnonzero(is_close)]


def ranking_finding(study: Study, shown: int, toll: Toll) -> str:
    figure = f"{toll_names()[toll][0]} ({plan_name(study.spreads[shown].plan)})"
    inputs = weightiest(study, shown, toll)
    names = ", ".join(str(one.label) for one in inputs)
    if not inputs:
        return tr("{figure}: no value has a clear effect.", figure=figure)
    if len(inputs) > 1:
        return tr("{figure}: {names} matter most, about equally.", figure=figure, names=names)
    return tr("{figure}: {name} matters most.", figure=figure, name=names)
