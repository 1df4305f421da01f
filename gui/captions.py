"""What a model's parts and curves are called in the window."""

from functools import lru_cache

from core.i18n import Text, tr
from core.model.model import INFECTIONS, Model
from core.model.scenario import Scenario
from core.model.symbols import symbol_text
from core.solve.curves import Measure, ModelCurve
from gui.formatting import editable_number, unit_text


def named(name: str, label: Text) -> str:
    return f"{symbol_text(name)} · {label}" if label else symbol_text(name)


def curve_label(model: Model, curve: ModelCurve) -> str:
    if curve.measure is Measure.COMPARTMENT:
        return named(curve.name, model.compartments[curve.name].label)
    if curve.measure is Measure.OUTPUT:
        return named(curve.name, model.outputs[curve.name].label)
    name = flow_label(model, curve.name)
    return tr("{name} per day", name=name) if curve.measure is Measure.DAILY else tr("{name} to date", name=name)


def flow_label(model: Model, name: str) -> str:
    return str(model.totals[name] or (tr("New infections") if name == INFECTIONS else name))


def compartment_unit(model: Model, name: str) -> str:
    return unit_text(model.compartments[name].unit) or tr("people")


def curve_unit(model: Model, curve: ModelCurve) -> str:
    """Empty for an output, which may be anything."""
    if curve.measure is Measure.OUTPUT:
        return ""
    if curve.measure is Measure.COMPARTMENT:
        return compartment_unit(model, curve.name)
    ends = (flow.target or flow.source for flow in model.flows if flow.name == curve.name)
    return compartment_unit(model, next(filter(None, ends)))


_unmodified = lru_cache(maxsize=1)(Scenario.of)


def is_modified(scenario: Scenario) -> bool:
    return scenario != _unmodified(scenario.model, scenario.preset)


def scenario_title(scenario: Scenario) -> str:
    return scenario.model.id if scenario.preset in (None, "default") else f"{scenario.model.id} {scenario.preset}"


def scenario_caption(scenario: Scenario) -> str:
    """Says on an exported figure which run it shows."""
    model = scenario.model
    title = str(model.name)
    if scenario.preset:
        preset = model.presets[scenario.preset].name
        title += " · " + (tr("{name} (modified)", name=preset) if is_modified(scenario) else str(preset))
    values = [f"{symbol_text(name)} = {editable_number(value)}" for name, value in scenario.parameters.items()]
    if scenario.changes:
        values.append(tr("changes over time: {count}", count=len(scenario.changes)))
    return " · ".join([title, "; ".join(values)]) if values else title
