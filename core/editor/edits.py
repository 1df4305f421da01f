"""What the forms do to a draft. An edit reaches every place that it concerns, and no other."""

from functools import partial
from typing import Any

from core.editor.document import Document
from core.editor.names import POPULATION, check_name, formula_addresses, free_name, renamed_in, taken_names, used_names
from core.i18n import LANGUAGES, language
from core.model.fields import Address

NEW_PARAMETER_VALUE = 0.1
# An entry may be just this value, instead of a table that holds it.
_BARE = {"compartments": "value", "parameters": "value", "outputs": "formula", "definitions": "formula"}
_NEW: dict[str, tuple[str, Any]] = {
    "compartments": ("X", {"value": 0}),
    "parameters": ("k", {"value": NEW_PARAMETER_VALUE}),
    "definitions": ("z", ""),
    "outputs": ("y", ""),
}


def bare_key(address: Address) -> str | None:
    return _BARE.get(str(address[0]))


def _is_bare(document: Document, address: Address) -> bool:
    return len(address) == 3 and address[0] in _BARE and not isinstance(document.get(*address[:2]), dict)


def _full(document: Document, address: Address) -> Address:
    """The horizon, too, may be a table."""
    return ("days", "value") if address == ("days",) and isinstance(document.get("days"), dict) else address


def read(document: Document, address: Address) -> Any:
    if _is_bare(document, address) and address[2] == bare_key(address):
        return document.get(*address[:2])
    return document.get(*_full(document, address))


def write(document: Document, address: Address, value: Any) -> None:
    """None removes."""
    if _is_bare(document, address):
        key = bare_key(address)
        if address[2] == key:
            document.put(address[:2], "" if value is None else value)
            return
        document.put(address[:2], {key: document.get(*address[:2])})
    document.put(address if value is None else _full(document, address), value)


def read_text(document: Document, address: Address, code: str) -> str:
    """A text in no particular language counts as being in the window's."""
    value = read(document, address)
    return str((value.get(code) if isinstance(value, dict) else code == language() and value) or "")


def write_text(document: Document, address: Address, code: str, text: str) -> None:
    if isinstance(read(document, address), dict):
        document.put((*address, code), text or None)
    elif code == language():
        write(document, address, text or None)
    elif text:
        texts = {one: text if one == code else read_text(document, address, one) for one in sorted(LANGUAGES)}
        write(document, address, {one: each for one, each in texts.items() if each})


def add(document: Document, section: str, name: str = "") -> None:
    if section == "flows":
        document.put(("flows",), [*(document.get("flows") or []), _next_flow(document)])
        return
    stem, value = _NEW[section]
    name = name or free_name(stem, taken_names(document, section) | used_names(document))
    document.put((section, name), value.copy() if isinstance(value, dict) else value)


def _next_flow(document: Document) -> dict[str, str]:
    """Into the first compartment that no flow reaches yet, from the one before it."""
    names = document.keys("compartments")
    reached = [document.get("flows", index, "to") for index in document.keys("flows")]
    place = next((place for place in range(1, len(names)) if names[place] not in reached), 1)
    return {**dict(zip(("from", "to"), names[place - 1 :], strict=False)), "rate": ""}


def set_infected(document: Document, name: str, is_infected: bool) -> None:
    others = [other for other in document.get("infected") or [] if other != name]
    order = document.keys("compartments")
    names = [*others, name] if is_infected else others
    document.put(("infected",), sorted(names, key=lambda one: order.index(one) if one in order else len(order)))


def choose(document: Document, address: Address, name: str | None) -> None:
    """An end of a flow, or a capacity."""
    document.put(address, name)
    if address[0] == "flows":
        flow = address[:2]
        if document.get(*flow, "from") is None:
            document.remove((*flow, "stop_when_empty"))
        document.arrange(flow, sorted(document.keys(*flow), key=lambda key: (key != "from", key != "to")))


def rename(document: Document, section: str, old: str, new: str) -> None:
    check_name(document, section, old, new)
    document.rekey((section, old), new)
    if section == "outputs":
        return
    for address in formula_addresses(document):
        document.rewrite(address, partial(renamed_in, old=old, new=new))
    for address in _keys_named(document, old):
        document.rekey(address, new)
    for address, _ in _mentions(document, old):
        document.put(address, new)


def remove(document: Document, section: str, key: str | int) -> None:
    """With the flows, capacities and presets' values that cannot do without it. Rates are left to be mended."""
    document.remove((section, key))
    if isinstance(key, str) and section in ("compartments", "parameters"):
        for address in _keys_named(document, key):
            document.remove(address)
        for owner in dict.fromkeys(owner for _, owner in reversed(_mentions(document, key))):
            document.remove(owner)
    if section == "compartments":
        document.rewrite(("definitions", POPULATION), partial(_without_term, name=key))
    if not document.get("flows"):
        document.remove(("flows",))


def _without_term(formula: Any, name: str | int) -> Any:
    terms = [term.strip() for term in str(formula).split("+")]
    is_plain_sum = all(term.isidentifier() for term in terms)
    return " + ".join(term for term in terms if term != name) if is_plain_sum and name in terms else formula


def _keys_named(document: Document, name: str) -> list[Address]:
    parts = [("presets", preset, part) for preset in document.keys("presets") for part in ("parameters", "initial")]
    return [(*table, name) for table in (("capacities",), *parts)]


def _mentions(document: Document, name: str) -> list[tuple[Address, Address]]:
    """Each value that is `name`, with the whole of which it is a part."""
    wholes: list[tuple[Address, Address]] = [
        *((("infected", index), ()) for index in document.keys("infected")),
        *((("capacities", key), ()) for key in document.keys("capacities")),
        *((("flows", index), (end,)) for index in document.keys("flows") for end in ("from", "to")),
        *(
            (("presets", preset, "changes", index), (0,))
            for preset in document.keys("presets")
            for index in document.keys("presets", preset, "changes")
        ),
    ]
    return [((*whole, *part), whole) for whole, part in wholes if document.get(*whole, *part) == name]
