"""Models, scenarios and curves in a project file."""

from collections.abc import Sequence

from core.model.catalogue import catalogue_ids, load_model
from core.model.loader import parse_model
from core.model.model import Change, Model
from core.model.scenario import Scenario
from core.project.codecs import (
    DATE,
    NUMBER,
    TEXT,
    Codec,
    by_name,
    checked,
    converted,
    many,
    one_of,
    optional,
    record,
    require,
    shelved,
)
from core.solve.curves import Measure, ModelCurve


def model_text(known: Sequence[Model] = ()) -> Codec:
    """A model that is still the same in the catalogue, or among those `known`, is read as that very one."""

    def model_of(id: str, text: str) -> Model:
        namesakes = [load_model(id)] if id in catalogue_ids() else [model for model in known if model.id == id]
        return next((model for model in namesakes if model.text == text), None) or parse_model(text, f"{id}.toml")

    return record(model_of, id=TEXT, text=converted(many(TEXT), lambda text: text.split("\n"), "\n".join))


def is_built_in(model: Model) -> bool:
    return model.id in catalogue_ids() and load_model(model.id) is model


def check_preset(model: Model, preset: str | None) -> None:
    require(preset is None or preset in model.presets)


def _curve_of(key: str) -> ModelCurve:
    measure, _, name = key.partition(":")
    return ModelCurve(Measure(measure), name)


def _check_scenario(scenario: Scenario) -> None:
    check_preset(scenario.model, scenario.preset)


MODEL = shelved("models")
SCENARIO = checked(
    record(
        Scenario,
        model=MODEL,
        preset=optional(TEXT),
        parameters=by_name(NUMBER),
        initial=by_name(NUMBER),
        changes=many(record(Change, parameter=TEXT, day=NUMBER, value=NUMBER)),
        days=NUMBER,
        start=optional(DATE),
    ),
    _check_scenario,
)
_MEASURE = one_of(
    compartment=Measure.COMPARTMENT, output=Measure.OUTPUT, daily=Measure.DAILY, cumulative=Measure.CUMULATIVE
)
CURVE = record(ModelCurve, measure=_MEASURE, name=TEXT)
CURVE_KEY = converted(CURVE, _curve_of, lambda curve: curve.key)
