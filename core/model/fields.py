"""Typed access to the tables of a model file. Every error says where in the file it is."""

import math
import re
import unicodedata
from collections.abc import Collection
from datetime import date, datetime
from typing import Any

from core.errors import InputError
from core.i18n import LANGUAGES, Message, Text, msg
from core.model.expression import RESERVED_NAMES
from core.model.parser import NAME_PATTERN
from core.names import suggest

Address = tuple[str | int, ...]
"""The keys that lead to a value, such as ("flows", 0, "rate")."""


class FieldError(InputError):
    """Keeps its place apart from its `problem`, so that an editor can show one at the other."""

    def __init__(self, place: Message | str, problem: Message, address: Address, position: int | None) -> None:
        super().__init__(msg("{place}: {problem}", place=place, problem=problem))
        self.problem, self.address = problem, address
        self.position = position  # within an expression


class Field:
    """A value in the file, and its place. An absent value is None, which TOML itself does not have."""

    def __init__(self, value: Any, place: Message | str, address: Address = ()) -> None:
        self.value: Any = unicodedata.normalize("NFC", value) if isinstance(value, str) else value
        self.place, self.address = place, address

    @property
    def given(self) -> bool:
        return self.value is not None

    def error(self, problem: Message, position: int | None = None) -> FieldError:
        return FieldError(self.place, problem, self.address, position)

    def part(self, value: Any, name: Message | str, *keys: str | int) -> "Field":
        return Field(value, msg("{place}, {part}", place=self.place, part=name), (*self.address, *keys))

    def __getitem__(self, key: str) -> "Field":
        return self.part(self.value.get(key), key, key)

    def required(self) -> "Field":
        if not self.given:
            raise self.error(msg("This is missing or empty. Add it."))
        return self

    def table(self, keys: Collection[str] | None = None) -> "Field":
        """This field as a table that has no key but `keys`."""
        if self.given and not isinstance(self.value, dict):
            raise self.error(msg("This must be a table of name = value pairs."))
        table = Field(
            {unicodedata.normalize("NFC", key): value for key, value in (self.value or {}).items()},
            self.place,
            self.address,
        )
        for key in table.value:
            if keys is not None and key not in keys:
                raise self._at(key).error(unknown_name(key, keys))
        return table

    def entries(self, keys: Collection[str] | None = None) -> dict[str, "Field"]:
        table = self.table(keys)
        return {key: table[key] for key in table.value}

    def items(self) -> list["Field"]:
        if self.given and not isinstance(self.value, list):
            raise self.error(msg("This must be a list, in square brackets."))
        return [Field(value, self.place, self.address) for value in self.value or []]

    def number(self) -> float:
        value = self.required().value
        is_number = isinstance(value, int | float) and not isinstance(value, bool)
        if not is_number or abs(value) > 1e300 or math.isnan(value):
            raise self.error(msg("This must be a finite number without quotes, such as 0.5."))
        return float(value)

    def optional_number(self) -> float | None:
        return self.number() if self.given else None

    def flag(self) -> bool:
        if self.given and not isinstance(self.value, bool):
            raise self.error(msg("This must be true or false, without quotes."))
        return bool(self.value)

    def string(self) -> str:
        if not isinstance(self.required().value, str):
            raise self.error(msg("This must be a text, in quotes."))
        return str(self.value)

    def text(self) -> Text:
        if isinstance(self.value, dict):
            return Text(**{code: field.string() for code, field in self.entries(LANGUAGES).items()})
        return Text(self.string()) if self.given else Text()

    def choice(self, known: Collection[str]) -> str:
        if self.string() not in known:
            raise self.error(unknown_name(self.value, known))
        return str(self.value)

    def optional_choice(self, known: Collection[str]) -> str | None:
        return self.choice(known) if self.given else None

    def optional_date(self) -> date | None:
        if isinstance(self.value, datetime):
            return self.value.date()
        if not self.given or isinstance(self.value, date):
            return self.value
        try:
            return date.fromisoformat(str(self.value))
        except ValueError:
            raise self.error(msg("This must be a date, such as 2020-03-18.")) from None

    def check_new_name(self, name: str, taken: Collection[str]) -> None:
        entry = self._at(name)
        if not re.fullmatch(NAME_PATTERN, name):
            raise entry.error(
                msg("“{name}” cannot be a name. Use letters, digits and _, starting with a letter.", name=name)
            )
        if name in RESERVED_NAMES or name in taken:
            raise entry.error(msg("The name “{name}” already means something else. Choose another.", name=name))

    def _at(self, key: str) -> "Field":
        """For an error that names `key` itself, and so need not repeat it in its place."""
        return Field(None, self.place, (*self.address, key))


def unknown_name(name: str, known: Collection[str]) -> Message:
    return msg("“{name}” is not known here. {remedy}", name=name, remedy=suggest(name, known))
