"""TOML text as statements: where each value stands, how it is spelled, and the comments that go with it."""

import json
import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, time
from functools import lru_cache
from typing import Any

from core.model.fields import Address

TOKEN = re.compile(
    r'(?P<string>"""(?:\\.|[^\\])*?"{3,5}'
    r"|'''.*?'{3,5}"
    r'|"(?:\\.|[^"\\\n])*"'
    r"|'[^'\n]*')"
    r"|(?P<comment>#[^\n]*)|(?P<word>[^\s\"'#=,\[\]{}]+)|(?P<mark>[^ \t\r])",
    re.DOTALL,
)
# TOML forbids the first, and a text box would take the others for line ends.
_ESCAPES = {code: f"\\u{code:04x}" for code in (0x7F, 0x2028, 0x2029)}
_DEPTH = {"[": 1, "{": 1, "]": -1, "}": -1}


@dataclass(frozen=True)
class Statement:
    """A `[header]`, whose `value` is empty, or a `key = value`."""

    above: str = ""  # comments and blank lines
    keys: tuple[str, ...] = ()
    head: str = ""  # all that comes before the value
    value: str = ""
    beside: str = ""  # a comment on the same line
    start: int = 0  # of `head`, in the text


def read_statements(text: str) -> tuple[dict[Address, Statement], str]:
    """Of valid TOML. Also the comments that follow the last statement."""
    found: dict[Address, Statement] = {}
    table: Address = ()
    lengths: dict[Address, int] = {}
    done = 0
    for tokens in _logical_lines(text):
        start, end = text.rfind("\n", 0, tokens[0].start()) + 1, tokens[-1].end()
        beside = text[end:].partition("\n")[0]
        if tokens[0][0] == "[":
            split, keys = end, _keys_of(text[start:end].strip("[] \t"))
            table = address = _table_address(keys, tokens[1][0] == "[", lengths)
        else:
            equals = next(index for index, token in enumerate(tokens) if token[0] == "=")
            split, keys = tokens[equals + 1].start(), _keys_of(text[start : tokens[equals].start()])
            address = (*table, *keys)
        found[address] = Statement(text[done:start], keys, text[start:split], text[split:end], beside, start)
        done = end + len(beside) + 1
    return found, text[done:]


def _logical_lines(text: str) -> Iterator[list[re.Match[str]]]:
    tokens: list[re.Match[str]] = []
    depth = 0
    for token in TOKEN.finditer(text + "\n"):
        depth += _DEPTH.get(token[0], 0)
        if token[0] != "\n" and token.lastgroup != "comment":
            tokens.append(token)
        elif tokens and not depth:
            yield tokens
            tokens = []


def _table_address(keys: tuple[str, ...], is_item: bool, lengths: dict[Address, int]) -> Address:
    address: Address = ()
    for place, key in enumerate(keys, start=1):
        address = (*address, key)
        if is_item and place == len(keys):
            lengths[address] = lengths.get(address, 0) + 1
        if address in lengths:
            address = (*address, lengths[address] - 1)
    return address


@lru_cache(maxsize=1024)
def _keys_of(dotted: str) -> tuple[str, ...]:
    keys, level = [], tomllib.loads(f"{dotted} = 0")
    while level:
        key, level = level.popitem()
        keys.append(key)
    return tuple(keys)


def spell_keys(keys: tuple[str, ...]) -> str:
    return ".".join(key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else spell(key) for key in keys)


def spell(value: Any) -> str:
    match value:
        case str() | bool():
            return json.dumps(value, ensure_ascii=False).translate(_ESCAPES)
        case dict():
            pairs = ", ".join(f"{spell_keys((key,))} = {spell(inner)}" for key, inner in value.items())
            return f"{{ {pairs} }}" if pairs else "{}"
        case list():
            return f"[{', '.join(map(spell, value))}]"
        case date() | time():
            return value.isoformat()
    return repr(value)


@lru_cache(maxsize=1024)
def respelled(value: str) -> str:
    """As `spell` would write it, to tell whether a value has changed."""
    return spell(tomllib.loads(f"value = {value}")["value"])
