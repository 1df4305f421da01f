"""A model file to a `Model`. `docs/model-files.md` describes the format."""

import codecs
import tomllib
from collections.abc import Collection
from graphlib import CycleError
from pathlib import Path
from types import MappingProxyType
from typing import Any

from core.errors import InputError
from core.files import unreadable
from core.i18n import Text, msg
from core.model.expression import Binary, Call, Comparison, Expression, Name, Number
from core.model.fields import Field
from core.model.formulas import Formulas
from core.model.model import GROUPS, INFECTIONS, Change, Flow, Model, Output, Preset, Quantity, route
from core.model.scenario import Scenario

FORMAT = 1
DEFAULT_DAYS = 180.0
_LARGEST_FILE = 5_000_000
_MODEL_KEYS = (
    *("format", "name", "description", "source", "group", "infected", "days"),
    *("compartments", "parameters", "definitions", "outputs", "capacities", "flows", "presets"),
)
_VALUE_KEYS = ("value", "min", "max", "unit", "label", "help")
_FLOW_KEYS = ("from", "to", "rate", "infection", "name", "label", "stop_when_empty")
_PRESET_KEYS = ("name", "note", "source", "start", "days", "parameters", "initial", "changes")


def read_model_file(path: Path) -> Model:
    return parse_model(read_model_text(path), path.name)


def read_model_text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            content = file.read(_LARGEST_FILE + 1)
    except OSError as error:
        raise unreadable(path, error) from error
    if len(content) > _LARGEST_FILE:
        raise Field(None, path.name).error(msg("This is too large to be a model file (over 5 MB). Choose another."))
    return _decode(content)


def _decode(content: bytes) -> str:
    """TOML is UTF-8, but Windows editors also save these."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", errors="replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252", errors="replace")


def parse_model(text: str, file_name: str = "model.toml") -> Model:
    return build_model(parse_toml(text, file_name), file_name, text)


def build_model(tables: dict[str, Any], file_name: str, text: str) -> Model:
    root = _checked_root(Field(tables, file_name))
    compartments = _quantities(root["compartments"], taken=())
    if not compartments:
        raise root["compartments"].error(msg("This is missing or empty. Add it."))
    parameters = _quantities(root["parameters"], taken=compartments)
    definitions = _named(root["definitions"], taken=[*compartments, *parameters])
    formulas = Formulas(compartments, parameters, definitions)
    # An output may show a definition under the same name.
    outputs = _named(root["outputs"], taken=[*compartments, *parameters])
    model_id = Path(file_name).stem
    model = Model(
        id=model_id,
        name=root["name"].text() or Text(model_id),
        description=root["description"].text(),
        source=root["source"].text(),
        group=root["group"].optional_choice(GROUPS),
        days=_value(root["days"]) if root["days"].given else DEFAULT_DAYS,
        compartments=MappingProxyType(compartments),
        parameters=MappingProxyType(parameters),
        definitions=MappingProxyType(formulas.definitions),
        flows=_flows(root, compartments, formulas, taken=[*compartments, *outputs]),
        infected=tuple(dict.fromkeys(item.choice(compartments) for item in root["infected"].items())),
        outputs=MappingProxyType({name: _output(field, formulas) for name, field in outputs.items()}),
        capacities=MappingProxyType(
            {name: field.choice(parameters) for name, field in root["capacities"].entries(compartments).items()}
        ),
        presets=MappingProxyType({name: _preset(name, field) for name, field in root["presets"].entries().items()}),
        text=text,
    )
    _check_whole(model, root)
    return model


def parse_toml(text: str, file_name: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise Field(None, file_name).error(
            msg(
                "This is not valid TOML ({detail}). Check the quotes and brackets there, write decimals "
                "with a point, and put names with accents or Greek letters in quotes.",
                detail=error,
            )
        ) from None


def _checked_root(root: Field) -> Field:
    if not root["format"].given:
        raise root.error(msg("A model file starts with the line “format = 1”. Add it."))
    if root["format"].number() != FORMAT:
        raise root["format"].error(msg("This version of Brote reads format 1. Update Brote to open this file."))
    return root.table(_MODEL_KEYS)


def _named(section: Field, taken: Collection[str]) -> dict[str, Field]:
    entries = section.entries()
    for name in entries:
        section.check_new_name(name, taken)
    return entries


def _value(field: Field) -> float:
    return (field.table(_VALUE_KEYS)["value"] if isinstance(field.value, dict) else field).number()


def _quantities(section: Field, taken: Collection[str]) -> dict[str, Quantity]:
    return {name: _quantity(name, field) for name, field in _named(section, taken).items()}


def _quantity(name: str, field: Field) -> Quantity:
    if not isinstance(field.value, dict):
        return Quantity(name, field.number())
    low, high = field["min"].optional_number(), field["max"].optional_number()
    if low is not None and high is not None and low > high:
        raise field.error(msg("“min” is above “max”. Swap them."))
    return Quantity(name, _value(field), low, high, field["unit"].text(), field["label"].text(), field["help"].text())


def _output(field: Field, formulas: Formulas) -> Output:
    if not isinstance(field.value, dict):
        return Output(formulas.read(field))
    table = field.table(("formula", "label"))
    return Output(formulas.read(table["formula"]), table["label"].text())


def _flows(root: Field, compartments: Collection[str], formulas: Formulas, taken: Collection[str]) -> tuple[Flow, ...]:
    flows = []
    for number, item in enumerate(root["flows"].items(), start=1):
        ends = route(item.table().value.get("from"), item.table().value.get("to"))
        field = root.part(item.value, msg("flow {number} ({route})", number=number, route=ends), "flows", number - 1)
        flows.append(_flow(field.table(_FLOW_KEYS), compartments, formulas, taken))
    if not flows:
        raise root["flows"].error(msg("This is missing or empty. Add it."))
    return tuple(flows)


def _flow(field: Field, compartments: Collection[str], formulas: Formulas, taken: Collection[str]) -> Flow:
    source, target = field["from"].optional_choice(compartments), field["to"].optional_choice(compartments)
    if source == target:
        raise field.error(msg("A flow needs “from”, “to” or both, and they must differ."))
    infection, stops = field["infection"].flag(), field["stop_when_empty"].flag()
    if stops and source is None:
        raise field.error(msg("A flow without “from” has no source to empty. Remove “stop_when_empty”."))
    given_name = field["name"].text()
    name = given_name.en or given_name.es or (INFECTIONS if infection else None)
    if name in (*taken, "t"):
        raise field["name"].error(msg("The name “{name}” already means something else. Choose another.", name=name))
    label = field["label"].text() or (given_name if given_name.es else Text())
    rate = formulas.read(field["rate"])
    unguarded = _without_empty_guard(rate, source) if source else None
    return Flow(source, target, unguarded or rate, infection, name, label, stops or unguarded is not None)


def _without_empty_guard(rate: Expression, source: str) -> Expression | None:
    """`u` from `if(S > 0, u, 0)` and its like, which the solver then stops exactly at zero."""
    level, zero = Name(source), Number(0.0)
    occupied = (Comparison(">", level, zero), Comparison("<", zero, level))
    match rate:
        case Call("if", (test, inner, otherwise)) if test in occupied and otherwise == zero:
            return inner
        case Call("if", (test, otherwise, inner)) if test == Comparison("<=", level, zero) and otherwise == zero:
            return inner
        case Binary("*", left, right) if left in occupied or right in occupied:
            return right if left in occupied else left
    return None


def _preset(name: str, field: Field) -> Preset:
    table = field.table(_PRESET_KEYS)
    return Preset(
        name=table["name"].text() or Text(name),
        note=table["note"].text(),
        source=table["source"].text(),
        start=table["start"].optional_date(),
        days=table["days"].optional_number(),
        parameters=MappingProxyType({key: _value(value) for key, value in table["parameters"].entries().items()}),
        initial=MappingProxyType({key: _value(value) for key, value in table["initial"].entries().items()}),
        changes=tuple(read_change(item) for item in table["changes"].items()),
    )


def read_change(field: Field) -> Change:
    if not isinstance(field.value, list) or len(field.value) != 3:
        raise field.error(msg('Write each change as ["parameter", day, new value].'))
    parameter, day, value = field.items()
    return Change(parameter.string(), day.number(), value.number())


def _check_whole(model: Model, root: Field) -> None:
    try:
        _ = model.exhaustible
    except CycleError:
        raise root["flows"].error(
            msg("Flows that stop when empty form a circle. Make one of them proportional to its source.")
        ) from None
    for preset in (None, *model.presets):
        try:
            Scenario.of(model, preset)
        except InputError as error:
            raise (root if preset is None else root["presets"][preset]).error(error.message) from None
