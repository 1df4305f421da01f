"""The model in a report: its equations, and each of its values with where it came from."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from core.diagram.layout import lay_out
from core.estimate.fit.problem import Free
from core.estimate.fit.result import Fit
from core.i18n import tr
from core.model.latex import equations
from core.model.model import Model
from core.model.scenario import Scenario
from core.model.symbols import symbol_text
from core.plan.uncertainty.settings import places_of
from core.progress import Progress
from gui.captions import compartment_unit
from gui.fit.model_wording import range_text
from gui.formatting import editable_number, unit_text
from gui.plan.wording import day_text
from gui.report.blocks import Block, Formula, Paragraph, Table
from gui.report.section import joined
from gui.theme import LIGHT
from gui.typesetting import typeset

_WIDEST_LINE = 680.0  # as typeset, before it is scaled to the page


def typeset_equations(model: Model, progress: Progress) -> list[Formula]:
    """For a worker. It also lays the diagram out, which is slow only the first time."""
    lay_out(model)
    formulas, sides = [], equations(model)
    for index, (left, right) in enumerate(sides):
        progress(index / len(sides))
        formulas.append(Formula([typeset(line, LIGHT.ink) for line in _lines(f"{left} = {right}", progress)]))
    return formulas


def _width(latex: str) -> float:
    return float(re.findall(rb'width="([\d.]+)"', typeset(latex, LIGHT.ink))[0])


def _lines(latex: str, progress: Progress) -> list[str]:
    """Broken between terms, where it would not fit."""
    if _width(latex) <= _WIDEST_LINE:
        return [latex]
    lines, used = [""], 0.0
    for term in _terms(latex):
        progress(0.0)
        if used and used + _width(term) > _WIDEST_LINE:
            lines, used = [*lines, ""], 0.0
        lines[-1] += term
        used += _width(term) + 10
    return lines


def _terms(latex: str) -> Iterator[str]:
    depth = start = 0
    for mark in re.finditer(r"\\left|\\right|\\begin|\\end|[{}]| [+-] ", latex):
        depth += (mark[0] in ("{", r"\left", r"\begin")) - (mark[0] in ("}", r"\right", r"\end"))
        if not depth and mark[0].startswith(" "):
            yield latex[start : mark.start()]
            start = mark.start()
    yield latex[start:]


def value_blocks(scenario: Scenario, fit: Fit | None, start: date | None, title: str) -> list[Block]:
    """A value counts as fitted while it is still that of `fit`."""
    model, preset = scenario.model, Scenario.of(scenario.model, scenario.preset)
    given = _values(preset)
    estimates = {one.key: one for one in fit.estimates} if fit and fit.scenario.model is model else {}
    fitted = _values(fit.scenario) if fit and estimates else {}

    def origin(place: Free, value: float) -> str:
        if place.key in estimates and fitted.get(place) == value:
            return tr("Fitted (95%: {interval})", interval=range_text(estimates[place.key]))
        if place not in given:
            return tr("Added")
        if given[place] == value:
            is_own = scenario.preset and _is_set_by_preset(scenario, place)
            return tr("Preset [2]") if is_own else tr("Model [1]")
        before = editable_number(given[place])
        if fitted.get(place) == value and place.name in model.compartments:
            return tr("Set for the fit (was {value})", value=before)
        return tr("Changed (was {value})", value=before)

    rows = []
    for place, value in _values(scenario).items():
        symbol, is_initial = symbol_text(place.name), place.name in model.compartments
        quantity = model.compartments[place.name] if is_initial else model.parameters[place.name]
        meaning, unit = (
            str(quantity.label),
            compartment_unit(model, place.name) if is_initial else unit_text(quantity.unit),
        )
        if place.day is not None:
            meaning = joined(meaning, tr("(from {day})", day=day_text(place.day, start)))
        rows.append([symbol + "(0)" * is_initial, meaning, editable_number(value), unit, origin(place, value)])
    header = [tr("Symbol"), tr("Meaning"), tr("Value"), tr("Unit"), tr("Origin")]
    removed = [
        f"{symbol_text(place.name)} {tr('(from {day})', day=day_text(place.day, start))}"
        for place in given
        if place.day is not None and place not in _values(scenario)
    ]
    notes = [
        removed and tr("Changes of the preset that were removed: {changes}.", changes="; ".join(removed)),
        tr("The run goes from {first} to {last}.", first=day_text(0, start), last=day_text(scenario.days, start)),
        *_sources(scenario),
    ]
    return [Table(header, rows, (0, 1, 3, 4), title), *(Paragraph(str(note), is_aside=True) for note in notes if note)]


def _values(scenario: Scenario) -> dict[Free, float]:
    in_order = replace(scenario, changes=tuple(sorted(scenario.changes, key=lambda change: change.day)))
    return {Free(*place): value for place, value in places_of(in_order).items()}


def _is_set_by_preset(scenario: Scenario, place: Free) -> bool:
    preset = scenario.model.presets[str(scenario.preset)]
    return scenario.preset == "default" or place.day is not None or place.name in {*preset.parameters, *preset.initial}


def _sources(scenario: Scenario) -> Iterator[str]:
    model, unknown = scenario.model, tr("none is given")
    yield tr("[1] The usual values of the model. Source of the model: {source}.", source=model.source or unknown)
    if scenario.preset:
        preset = model.presets[scenario.preset]
        source = tr("[2] Preset “{name}”. Source: {source}.", name=preset.name, source=preset.source or unknown)
        yield joined(source, preset.note and tr("With its own values: {note}", note=preset.note))
