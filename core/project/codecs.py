"""Parts from which the format is put together. Each writes a value as plain JSON data, and reads it back checked."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from core.errors import InputError
from core.i18n import Message, msg

Shelves = dict[str, list[Any]]
"""Lists at the top of the file, whose items the rest refers to by their place."""

_NOT_FINITE = ("inf", "-inf", "nan")  # JSON has no such numbers


class Flaw(Exception):
    def __init__(self, reason: Message, place: tuple[str | int, ...] = ()) -> None:
        super().__init__(reason, place)
        self.reason, self.place = reason, place

    @property
    def detail(self) -> Message:
        return msg("{place}: {problem}", place=" / ".join(map(str, self.place)), problem=self.reason)


@dataclass(frozen=True)
class Codec:
    write: Callable[[Any, Shelves], Any]
    read: Callable[[Any, Shelves], Any]

    def read_at(self, key: str | int, data: Any, shelves: Shelves) -> Any:
        """Any failure says where in the file it is."""
        try:
            return self.read(data, shelves)
        except Flaw as flaw:
            raise Flaw(flaw.reason, (key, *flaw.place)) from None
        except InputError as error:
            raise Flaw(error.message, (key,)) from None
        except (ValueError, TypeError, LookupError, OverflowError, RecursionError):
            raise Flaw(msg("This value is not valid."), (key,)) from None


def require(is_valid: object) -> None:
    if not is_valid:
        raise ValueError


def _plain(kind: type, *others: type) -> Codec:
    def read(data: Any, _: Shelves) -> Any:
        require(type(data) in (kind, *others))
        return kind(data)

    return Codec(lambda value, _: kind(value), read)


def converted(codec: Codec, write: Callable[[Any], Any], read: Callable[[Any], Any]) -> Codec:
    return Codec(
        lambda value, shelves: codec.write(write(value), shelves), lambda data, shelves: read(codec.read(data, shelves))
    )


def checked(codec: Codec, check: Callable[[Any], object]) -> Codec:
    """`check` refuses a value that was read by raising, as `require` does."""

    def read(value: Any) -> Any:
        check(value)
        return value

    return converted(codec, lambda value: value, read)


def within(codec: Codec, low: float, high: float = math.inf) -> Codec:
    return checked(codec, lambda value: require(low <= value <= high))


TEXT, FLAG, WHOLE = _plain(str), _plain(bool), _plain(int)
NUMBER = checked(_plain(float, int), lambda value: require(math.isfinite(value)))
ANY_NUMBER = Codec(
    lambda value, _: float(value) if math.isfinite(value) else str(float(value)),
    lambda data, shelves: float(data) if data in _NOT_FINITE else NUMBER.read(data, shelves),
)
COUNT = within(WHOLE, 0, 2**31 - 1)
DATE = converted(TEXT, date.isoformat, date.fromisoformat)


def optional(codec: Codec) -> Codec:
    return Codec(
        lambda value, shelves: None if value is None else codec.write(value, shelves),
        lambda data, shelves: None if data is None else codec.read(data, shelves),
    )


def one_of(**values: Any) -> Codec:
    """Values by the names that the file gives them."""
    names = {value: name for name, value in values.items()}
    return converted(TEXT, names.__getitem__, values.__getitem__)


def many(codec: Codec, length: int | None = None) -> Codec:
    def read(data: Any, shelves: Shelves) -> tuple[Any, ...]:
        require(isinstance(data, list) and length in (None, len(data)))
        return tuple(codec.read_at(place, item, shelves) for place, item in enumerate(data))

    return Codec(lambda values, shelves: [codec.write(value, shelves) for value in values], read)


def by_name(codec: Codec) -> Codec:
    def read(data: Any, shelves: Shelves) -> dict[str, Any]:
        require(isinstance(data, dict))
        return {name: codec.read_at(name, item, shelves) for name, item in data.items()}

    return Codec(lambda values, shelves: {name: codec.write(value, shelves) for name, value in values.items()}, read)


def array(codec: Codec) -> Codec:
    return converted(many(codec), lambda values: np.asarray(values).tolist(), lambda rows: np.array(rows, dtype=float))


def sections(**fields: Codec) -> Codec:
    """A mapping of which any key may be absent."""

    def read(data: Any, shelves: Shelves) -> dict[str, Any]:
        require(isinstance(data, dict))
        if unknown := data.keys() - fields.keys():
            raise Flaw(msg("Brote does not know this entry."), (min(unknown)[:60],))
        return {name: fields[name].read_at(name, item, shelves) for name, item in data.items()}

    return Codec(lambda values, shelves: {name: fields[name].write(one, shelves) for name, one in values.items()}, read)


def table(**fields: Codec) -> Codec:
    """A mapping with just these keys."""

    def check(values: Mapping[str, Any]) -> None:
        if missing := fields.keys() - values.keys():
            raise Flaw(msg("This entry is missing."), (min(missing),))

    return checked(sections(**fields), check)


def record(make: Callable[..., Any], /, **fields: Codec | tuple[str, Codec]) -> Codec:
    """An object. Each keyword is a name in the file and never changes; (attribute, codec) maps it to another."""
    pairs = {name: field if isinstance(field, tuple) else (name, field) for name, field in fields.items()}
    return converted(
        table(**{name: codec for name, (_, codec) in pairs.items()}),
        lambda value: {name: getattr(value, attribute) for name, (attribute, _) in pairs.items()},
        lambda values: make(**{attribute: values[name] for name, (attribute, _) in pairs.items()}),
    )


def place_on(shelf: str) -> Codec:
    """The place itself, for those who hold the list."""

    def read(data: Any, shelves: Shelves) -> int:
        require(COUNT.read(data, shelves) < len(shelves[shelf]))
        return int(data)

    return Codec(COUNT.write, read)


def shelved(shelf: str) -> Codec:
    """An object that is written once, and is one object again when read."""

    def write(value: Any, shelves: Shelves) -> int:
        if value not in shelves[shelf]:
            shelves[shelf].append(value)
        return shelves[shelf].index(value)

    return Codec(write, lambda data, shelves: shelves[shelf][place_on(shelf).read(data, shelves)])
