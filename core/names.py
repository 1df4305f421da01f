"""Matching the names that people type."""

import difflib
import unicodedata
from collections.abc import Iterable

from core.i18n import Message, msg

_MOST_LISTED = 25


def fold(text: str) -> str:
    """`text` without case, accents or extra spaces."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return " ".join("".join(c for c in letters if not unicodedata.combining(c)).split())


def suggest(name: str, known: Iterable[str]) -> Message:
    """The remedy for an unknown `name`: the nearest known one, or else a list of them."""
    names = list(known)
    if not names:
        return msg("There are none to choose from.")
    by_folded = {fold(candidate): candidate for candidate in reversed(names)}
    nearest = difflib.get_close_matches(fold(name), by_folded, n=1)
    if nearest:
        return msg("Did you mean “{name}”?", name=by_folded[nearest[0]])
    listed = ", ".join(names[:_MOST_LISTED]) + (", …" if len(names) > _MOST_LISTED else "")
    return msg("Choose from: {names}.", names=listed)
