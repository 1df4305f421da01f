"""The names in a draft: where they are used, and which are free."""

import re
from collections.abc import Collection
from itertools import count
from typing import Any

from core.editor.document import NAMED_SECTIONS, Document
from core.model.expression import RESERVED_NAMES
from core.model.fields import Address, Field
from core.model.parser import name_positions

POPULATION = "N"


def formula_addresses(document: Document) -> list[Address]:
    outputs = [("outputs", name) for name in document.keys("outputs")]
    addresses: list[Address] = [
        *(("definitions", name) for name in document.keys("definitions")),
        *(("flows", index, "rate") for index in document.keys("flows")),
        *((*one, "formula") if isinstance(document.get(*one), dict) else one for one in outputs),
    ]
    return [address for address in addresses if isinstance(document.get(*address), str)]


def symbols(document: Document) -> list[str]:
    """What a formula may use, besides N and the reserved names."""
    return [name for section in NAMED_SECTIONS[:3] for name in document.keys(section)]


def used_names(document: Document) -> set[str]:
    return {name for at in formula_addresses(document) for name, _ in name_positions(document.get(*at))}


def new_names(document: Document, formula: str) -> list[str]:
    """Those in `formula` that mean nothing yet, and could be parameters. `cosh` in `cosh(x)` could not."""
    known = {*symbols(document), *document.keys("outputs"), *RESERVED_NAMES, POPULATION}
    names = [
        name
        for name, start in name_positions(formula)
        if name not in known and not re.match(r"\s*\((?!\s*t\b)", formula[start + len(name) :])
    ]
    return list(dict.fromkeys(names))


def renamed_in(formula: str, old: str, new: str) -> str:
    for name, start in reversed(name_positions(formula)):
        if name == old:
            formula = formula[:start] + new + formula[start + len(old) :]
    return formula


def taken_names(document: Document, section: str) -> set[Any]:
    """What a new entry of `section` may not be called. An output may show a definition under the same name."""
    shared = {"outputs": "definitions", "definitions": "outputs"}.get(section)
    taken = {name for other in NAMED_SECTIONS if other != shared for name in document.keys(other)}
    if section in ("compartments", "outputs"):
        taken |= {str(document.get("flows", index, "name")) for index in document.keys("flows")}
    return taken


def check_name(document: Document, section: str, old: str, new: str) -> None:
    taken, used = taken_names(document, section), used_names(document)
    # Only a fresh parameter or definition may take the place of the population in every rate.
    if POPULATION in used and (section == "compartments" or old in used):
        taken.add(POPULATION)
    Field(None, section).check_new_name(new, taken)


def free_name(stem: str, taken: Collection[str], joint: str = "") -> str:
    candidates = (f"{stem}{joint}{number}" if number > 1 else stem for number in count(1))
    return next(name for name in candidates if name not in taken)
