"""Tables back to TOML. Whatever the old statements still describe keeps its spelling and its comments."""

from collections.abc import Iterator, Mapping
from typing import Any

from core.editor.statements import TOKEN, Statement, respelled, spell, spell_keys
from core.model.fields import Address

_TEXTS = ("name", "description", "source")


class Writer:
    def __init__(self, statements: Mapping[Address, Statement]) -> None:
        self._statements = statements
        self._known = {address[:size] for address in statements for size in range(len(address) + 1)}
        self._headed = {
            address[:size] for address, old in statements.items() if not old.value for size in range(len(address) + 1)
        }

    def table(self, address: Address, table: dict[str, Any]) -> Iterator[str]:
        sections = self._sections(address, table)
        pairs = [key for key in table if key not in sections]
        if address and (pairs or not sections or address in self._statements):
            yield self._header(address)
        for key in pairs:
            yield from self._pairs(address, (key,), table[key])
        for key in sections:
            if isinstance(table[key], dict):
                yield from self.table((*address, key), table[key])
            else:
                for index, item in enumerate(table[key]):
                    yield from self.table((*address, key, index), item)

    def _sections(self, address: Address, table: dict[str, Any]) -> list[str]:
        """The keys that get headers. Headers come last, so in a list of names only the last ones can have them."""
        is_ordered = len(address) == 1
        sections: list[str] = []
        for key, value in table.items():
            has_tables = isinstance(value, list) and value and all(isinstance(item, dict) for item in value)
            if (*address, key) in self._known:
                is_wanted = (*address, key) in self._headed
            else:
                is_wanted = bool(is_ordered and sections) if address else key not in _TEXTS
            if is_wanted and (isinstance(value, dict) or has_tables):
                sections.append(key)
            elif is_ordered:
                sections.clear()
        return sections

    def _header(self, address: Address) -> str:
        old = self._statements.get(address, Statement("\n"))
        keys = tuple(key for key in address if isinstance(key, str))
        name = f"[{spell_keys(keys)}]" if isinstance(address[-1], int) else spell_keys(keys)
        return f"{old.above}{old.head if old.keys == keys else f'[{name}]'}{old.beside}\n"

    def _pairs(self, table: Address, keys: tuple[str, ...], value: Any) -> Iterator[str]:
        address = (*table, *keys)
        old = self._statements.get(address, Statement())
        if value and isinstance(value, dict) and not old.value and address in self._known:
            yield old.above + (f"{old.beside.strip()}\n" if old.beside.strip() else "")
            for key, inner in value.items():
                yield from self._pairs(table, (*keys, key), inner)
            return
        above, text = old.above, spell(value)
        if old.value and respelled(old.value) == text:
            text = old.value
        elif "\n" in old.value:
            above += "".join(f"{token[0]}\n" for token in TOKEN.finditer(old.value) if token.lastgroup == "comment")
            if isinstance(value, list):
                text = "[\n" + "".join(f"  {spell(item)},\n" for item in value) + "]"
        head = old.head if old.value and old.keys == keys else f"{spell_keys(keys)} = "
        yield f"{above}{head}{text}{old.beside}\n"
