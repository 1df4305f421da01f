"""The `[data]` section of a lesson file. A lesson names no path: it holds its table, or asks the user for a file."""

from core.data.choices import RANGES, Choices, Source
from core.data.series import Kind
from core.i18n import Text, msg
from core.lessons.lesson import Data, WantedFile
from core.model.fields import Field
from core.resources import RESOURCES

_SOURCES = ("example", "table", "file")
_KEYS = (*_SOURCES, "origin", "name", "curve", "date", "value", "where", "kind", "from", "to", "window", "population")
_EXAMPLES = RESOURCES / "examples"


def read_data(section: Field) -> dict[str, Data]:
    for name in (entries := section.entries()):
        section.check_new_name(name, ())
    return {name: _data(name, field.table(_KEYS)) for name, field in entries.items()}


def whole_number(field: Field, low: int, high: int) -> int | None:
    if field.given and not (low <= field.number() <= high and field.number().is_integer()):
        raise field.error(msg("This must be a whole number from {low} to {high}.", low=low, high=high))
    return int(field.value) if field.given else None


def _data(name: str, table: Field) -> Data:
    kind = table["kind"].optional_choice([kind.value for kind in Kind])
    choices = Choices(
        date=_optional_string(table["date"]),
        value=_optional_string(table["value"]),
        where=tuple((column, field.string()) for column, field in table["where"].entries().items()),
        kind=Kind(kind) if kind else None,
        from_date=table["from"].optional_date(),
        to_date=table["to"].optional_date(),
        window=whole_number(table["window"], *RANGES["window"]),
        population=whole_number(table["population"], *RANGES["population"]),
    )
    return Data(name, table["name"].text() or Text(name), _source(table), choices, _optional_string(table["curve"]))


def _source(table: Field) -> Source | WantedFile:
    if sum(table[key].given for key in _SOURCES) != 1:
        raise table.error(msg("A series comes from “example”, “table” or “file”. Give exactly one of them."))
    if table["example"].given:
        return Source(_EXAMPLES / table["example"].choice(sorted(path.name for path in _EXAMPLES.iterdir())))
    if table["table"].given:
        return Source(text=table["table"].string())
    return WantedFile(table["file"].string(), table["origin"].text())


def _optional_string(field: Field) -> str | None:
    return field.string() if field.given else None
