"""A model file being edited. It need not be a valid model, only valid TOML."""

from collections.abc import Callable, Mapping
from typing import Any

from core.editor.statements import read_statements
from core.editor.writer import Writer
from core.model.fields import Address
from core.model.loader import parse_toml

NAMED_SECTIONS = ("compartments", "parameters", "definitions", "outputs")


class Document:
    def __init__(self, text: str) -> None:
        self.tables = parse_toml(text, "")
        self.statements, self._ending = read_statements(text)

    def text(self) -> str:
        return "".join(Writer(self.statements).table((), self.tables)) + self._ending

    @property
    def fits_forms(self) -> bool:
        """Whether each section is of its kind. Only typing in the text can make it otherwise."""
        tables = [self.tables.get(section, {}) for section in (*NAMED_SECTIONS, "capacities", "presets")]
        lists = [self.tables.get(section, []) for section in ("flows", "infected")]
        tables += [self.get(section, key) for section in ("flows", "presets") for key in self.keys(section)]
        return all(isinstance(one, list) for one in lists) and all(isinstance(one, dict) for one in tables)

    def get(self, *address: str | int) -> Any:
        """None if there is no such value."""
        value: Any = self.tables
        for key in address:
            if isinstance(value, list) and isinstance(key, int):
                value = value[key] if key < len(value) else None
            else:
                value = value.get(key) if isinstance(value, dict) else None
        return value

    def keys(self, *address: str | int) -> list[Any]:
        """The names in a table, or the indices of a list."""
        value = self.get(*address)
        return [*value] if isinstance(value, dict) else [*range(len(value))] if isinstance(value, list) else []

    def put(self, address: Address, value: Any) -> None:
        """None removes."""
        if value is None:
            self.remove(address)
            return
        if self.get(*address[:-1]) is None:
            self.put(address[:-1], {})
        self.get(*address[:-1])[address[-1]] = value

    def remove(self, address: Address) -> None:
        if self.get(*address) is not None:
            self.arrange(address[:-1], [key for key in self.keys(*address[:-1]) if key != address[-1]])

    def move(self, address: Address, step: int) -> None:
        keys = self.keys(*address[:-1])
        place = max(0, keys.index(address[-1]) + step)
        keys.remove(address[-1])
        self.arrange(address[:-1], [*keys[:place], address[-1], *keys[place:]])

    def rekey(self, address: Address, name: str) -> None:
        if self.get(*address) is not None:
            self._replace(address[:-1], {key: name if key == address[-1] else key for key in self.keys(*address[:-1])})

    def arrange(self, address: Address, keys: list[Any]) -> None:
        """Keeps only `keys`, in that order."""
        is_list = isinstance(self.get(*address), list)
        self._replace(address, {key: place if is_list else key for place, key in enumerate(keys)})

    def rewrite(self, address: Address, change: Callable[[Any], Any]) -> None:
        if (value := self.get(*address)) is not None:
            self.put(address, change(value))

    def _replace(self, parent: Address, new_keys: Mapping[Any, Any]) -> None:
        """Statements follow their values, so that a comment stays with what it is about."""
        values, size = self.get(*parent), len(parent)
        kept = {new: values[old] for old, new in new_keys.items()}
        if isinstance(values, list):
            values[:] = kept.values()
        else:
            values.clear()
            values.update(kept)
        statements, self.statements = self.statements, {}
        for address, statement in statements.items():
            if address[:size] != parent or address == parent:
                self.statements[address] = statement
            elif address[size] in new_keys:
                self.statements[(*parent, new_keys[address[size]], *address[size + 1 :])] = statement
