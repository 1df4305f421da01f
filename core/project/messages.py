"""Stored warnings and labels. Each keeps its English template apart from its values, to follow the language."""

import re
from numbers import Integral, Real
from string import Formatter
from typing import Any

from core.i18n import Message
from core.project.codecs import ANY_NUMBER, TEXT, Codec, Shelves, by_name, checked, record, require

_PLAIN_SPEC = re.compile(r"[+]?,?(\.[0-9]{1,2})?[defg%]?")


def _check_template(message: Message) -> None:
    """Python's own formatting would let a file reach into objects, or ask for any width."""
    for _, name, spec, _ in Formatter().parse(message.template):
        require(name is None or (name.isidentifier() and _PLAIN_SPEC.fullmatch(spec or "")))
    str(message)


def _write(value: object, shelves: Shelves) -> Any:
    if isinstance(value, Message):
        return MESSAGE.write(value, shelves)
    if isinstance(value, Integral):
        return int(value)
    return {"number": ANY_NUMBER.write(value, shelves)} if isinstance(value, Real) else str(value)


def _read(data: Any, shelves: Shelves) -> object:
    if isinstance(data, dict):
        return ANY_NUMBER.read(data["number"], shelves) if "number" in data else MESSAGE.read(data, shelves)
    return data if type(data) is int else TEXT.read(data, shelves)


WORDING = Codec(_write, _read)
"""A message, or whatever fills a gap in one."""

MESSAGE: Codec = checked(record(Message, template=TEXT, values=by_name(WORDING)), _check_template)
