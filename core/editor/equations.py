"""A model's equations, for a LaTeX document."""

import re
import unicodedata

from core.model.latex import equations
from core.model.model import Model
from core.model.symbols import greek_name, split_symbol

_ACCENTS = {"\u0301": "acute", "\u0300": "grave", "\u0303": "tilde", "\u0308": "ddot", "\u0302": "hat"}


def equations_latex(model: Model) -> str:
    """It needs amsmath, and no Unicode engine."""
    lines = " \\\\\n".join(f"  {left} &= {right}" for left, right in equations(model))
    return "\\begin{align*}\n" + re.sub(r"[^\x00-\x7f]", _command, lines) + "\n\\end{align*}\n"


def _command(match: re.Match[str]) -> str:
    letter, *marks = list(unicodedata.normalize("NFD", match[0]))
    if name := greek_name(letter):
        return f"{{\\{name}}}" if split_symbol(name)[0] == letter else match[0]
    return f"\\{_ACCENTS[marks[0]]}{{{letter}}}" if marks and marks[0] in _ACCENTS else match[0]
