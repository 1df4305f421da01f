"""The glossary, which the help lists and tooltips draw on."""

import re
import tomllib
from dataclasses import dataclass
from functools import cache

from core.i18n import Text, language
from core.resources import RESOURCES


@dataclass(frozen=True)
class Term:
    name: Text
    meaning: Text
    phrases: Text  # by which it appears in the window, parted by |


@cache
def terms() -> dict[str, Term]:
    entries = tomllib.loads((RESOURCES / "help" / "glossary.toml").read_text(encoding="utf-8"))
    return {
        key: Term(Text(**entry["name"]), Text(**entry["meaning"]), Text(**entry.get("phrases", entry["name"])))
        for key, entry in entries.items()
    }


@cache
def _phrases(_: str) -> list[tuple[re.Pattern[str], Term]]:
    """For one language, the longest first."""
    pairs = [(phrase, term) for term in terms().values() for phrase in str(term.phrases).split("|")]
    pairs.sort(key=lambda pair: -len(pair[0]))
    return [(re.compile(rf"(?<!\w){re.escape(phrase)}(?!\w)", re.IGNORECASE), term) for phrase, term in pairs]


def term_in(text: str) -> Term | None:
    return next((term for pattern, term in _phrases(language()) if pattern.search(text)), None)
