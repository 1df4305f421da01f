"""Numbers as people type them."""

import math
import re

from core.errors import InputError
from core.i18n import msg

_PLAIN = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)(e[+-]?[0-9]+)?", re.IGNORECASE)
_GROUPED = re.compile(
    r"(?P<whole>[+-]?[1-9][0-9]{0,2}(?P<mark>[., ])[0-9]{3}((?P=mark)[0-9]{3})*)(?P<rest>[.,][0-9]+)?"
)


def parse_number(text: str, decimal_mark: str = ".", largest: float = math.inf, is_count: bool = False) -> float:
    """Reads `0,5`, `0.5`, `6.8e-10`, `1/15`, `2 402 546` and `2,402,546`.

    `1,250` is 1.25 if the comma is the user's `decimal_mark`, or if 1250 would exceed `largest`.
    Otherwise it could be either, and is refused. In a count of people it is in doubt with either mark.
    """
    parts = [" ".join(part.replace("−", "-").split()) for part in text.split("/")]
    values = [_single(part, decimal_mark, largest, is_count) for part in parts]
    if len(values) == 2 and values[1] != 0:
        values = [values[0] / values[1]]
    if len(values) != 1 or not math.isfinite(values[0]):
        raise InputError(
            msg("“{text}” is not a number. Write it like 0.5 or 0,5 or 6.8e-10 or 1/15.", text=text.strip())
        )
    return values[0]


def _single(text: str, decimal_mark: str, largest: float, is_count: bool) -> float:
    plain, grouped = _PLAIN.fullmatch(text), _GROUPED.fullmatch(text)
    if grouped and not (grouped["rest"] or "").startswith(grouped["mark"]):
        large = float(grouped["whole"].replace(grouped["mark"], "") + (grouped["rest"] or "").replace(",", "."))
        if not plain:
            return large
        if (is_count or grouped["mark"] != decimal_mark) and abs(large) <= largest:
            raise InputError(
                msg(
                    "“{text}” can be read in two ways. Write {large} or {small}.",
                    text=text,
                    large=f"{large:.0f}",
                    small=text.replace(grouped["mark"], decimal_mark) + "0" * is_count,
                )
            )
    return float(text.replace(",", ".")) if plain else math.nan
