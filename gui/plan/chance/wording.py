"""Runs by chance, in words and tables."""

import math

import numpy as np

from core.i18n import Message, tr
from core.model.scenario import Scenario
from core.plan.stochastic import tables
from core.plan.stochastic.ensemble import Ensemble
from core.plan.stochastic.outcomes import Fates, Floats, Share, quantiles_of
from core.plan.stochastic.settings import Method
from core.solve.curves import ModelCurve
from gui.captions import curve_label, scenario_caption
from gui.formatting import interval_text, number_text
from gui.page import Tables
from gui.plan.wording import count_text

Headline = tuple[str, str, str]  # heading, value, detail

_RARE = 0.01


def method_name(method: Method) -> str:
    return {Method.AUTO: tr("Automatic"), Method.EXACT: tr("Exact"), Method.LEAPS: tr("Binomial leaps")}[method]


def caption(ensemble: Ensemble, baseline: Scenario, plan: str | None) -> str:
    """All that it takes to repeat the runs."""
    seed = tr("seed: {seed}", seed=ensemble.settings.seed)
    parts = (scenario_caption(baseline), plan, method_name(ensemble.method), _runs_text(ensemble), seed)
    return " · ".join(filter(None, parts))


def headlines(ensemble: Ensemble | None, fates: Fates | None, curve: ModelCurve) -> list[Headline]:
    """Where some outbreaks grew large, size and peak are theirs: a median of two kinds of run describes neither."""
    dying = size = peak = method = ("–", "")
    size_heading, peak_heading = tr("Final size (median)"), tr("Peak (median)")
    if ensemble:
        peak, method = _typical(ensemble.curves[curve].highest), (method_name(ensemble.method), _runs_text(ensemble))
    if ensemble and fates and ensemble.sizes is not None:
        low, high = fates.died_out.interval
        dying = (share_text(fates.died_out), tr("95%: {interval}", interval=interval_text(low, high, _percent)))
        size = _typical(ensemble.sizes)
        if 0 < len(fates.large_sizes) < ensemble.settings.runs:
            size_heading, peak_heading = tr("Final size if large (median)"), tr("Peak if large (median)")
            size = _typical(fates.large_sizes)
            peak = _typical(ensemble.curves[curve].highest[ensemble.sizes >= fates.threshold])
    return [(tr("Dies out early"), *dying), (size_heading, *size), (peak_heading, *peak), (tr("Method"), *method)]


def finding(ensemble: Ensemble, fates: Fates | None, curve: ModelCurve) -> str:
    if fates is None:
        return tr("The model does not say who is infected, so there is no chance of dying out to work out.")
    sentences = [
        tr(
            "In {count} of {runs} runs the outbreak dies out early: fewer than {size} people are ever infected, "
            "and no infection is left on day {day}.",
            count=number_text(fates.died_out.count),
            runs=number_text(fates.died_out.runs),
            size=number_text(fates.threshold),
            day=number_text(ensemble.scenario.days),
        )
    ]
    if ensemble.deterministic_size is not None:
        sentences.append(
            tr(
                "Without chance, {size} are infected, and “{curve}” peaks at {peak}.",
                size=count_text(ensemble.deterministic_size),
                curve=curve_label(ensemble.scenario.model, curve),
                peak=count_text(np.fmax.reduce(tables.deterministic_values(ensemble, curve))),
            )
        )
    return " ".join(sentences)


def warnings(ensemble: Ensemble, fates: Fates | None) -> list[Message]:
    return [*ensemble.cautions, *(fates.cautions if fates else ())]


def csv_tables(ensemble: Ensemble, fates: Fates | None) -> Tables:
    return {
        tr("Summary"): tables.summary_columns(ensemble, fates),
        tr("Each run on the last day"): tables.run_columns(ensemble),
        tr("Bands"): tables.band_columns(ensemble),
        tr("Sample runs"): tables.path_columns(ensemble),
    } | ({tr("Final size"): tables.histogram_columns(ensemble)} if fates else {})


def assumptions(ensemble: Ensemble, fates: Fates | None) -> list[str]:
    notes = [
        tr(
            "Runs differ by luck alone: the parameters are taken as known, and everybody in a compartment is alike. "
            "If a few people cause most infections, outbreaks die out more often than this."
        ),
        tr("Curves and peaks are read once a day."),
    ]
    if fates and fates.over.count > fates.died_out.count:
        notes.append(
            tr("Counting large outbreaks too, {share} are over by the last day.", share=share_text(fates.over))
        )
    return notes


def suggestion(ensemble: Ensemble, fates: Fates | None) -> list[str]:
    scenario = ensemble.scenario
    has_many_first = sum(scenario.initial[name] for name in scenario.model.infected) > 1
    if fates and has_many_first and fates.died_out.value < _RARE:
        return [tr("Chance matters most with few cases: try 1 infected person under Initial values.")]
    return []


def share_text(share: Share) -> str:
    """A share of runs never proves that something is impossible, or certain."""
    low, high = share.interval
    if share.count == 0:
        return f"< {_percent(high)}"
    return f"> {_percent(low)}" if share.count == share.runs else _percent(share.value)


def _runs_text(ensemble: Ensemble) -> str:
    return tr("runs: {runs}", runs=number_text(ensemble.settings.runs))


def _percent(share: float) -> str:
    """To a tenth of a point, or finer if that would round to none or to all."""
    distance = min(share, 1 - share)
    places = max(3, -math.floor(math.log10(distance))) if distance > 1e-12 else 3
    return f"{number_text(round(100 * share, places - 2), 8)}\N{NARROW NO-BREAK SPACE}%"


def _typical(values: Floats) -> tuple[str, str]:
    low, _, median, _, high = quantiles_of(values).tolist()
    return count_text(median), tr("95% of runs: {interval}", interval=interval_text(low, high, count_text))
