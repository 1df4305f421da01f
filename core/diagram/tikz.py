"""A `Diagram` as a TikZ picture, which needs no TikZ library."""

import re
import unicodedata
from collections.abc import Mapping

from core.diagram.lettering import THIN, Line
from core.diagram.links import Kind
from core.diagram.shapes import STROKES, TINT, Diagram, Label, Role
from core.model.symbols import greek_name

_POINTS = 0.75  # in a pixel
_WIDEST = 345.0  # points: the text of a LaTeX article
_TEXT = {character: f"\\{character}" for character in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "…": r"\ldots{}",
    '"': "''",
}
_MATH = {"−": "-", "×": r"\times ", "·": r"\cdot ", "≤": r"\le ", "≥": r"\ge ", "≠": r"\ne ", "→": r"\to "}
_MATH |= {"ς": r"\varsigma ", "≈": r"\approx ", "<": "<", ">": ">", "|": "|", THIN: r"\,"}
_MATH |= {chr(ord("₀") + digit): f"{{}}_{digit}" for digit in range(10)}
_LIKE_LATIN = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True))  # Greek letters that have no command
_STYLES = {Kind.FLOW: "black!70", Kind.INFECTION: "broteinfection", Kind.CONTAGION: "broteinfection, dashed"}


def to_tikz(diagram: Diagram, colors: Mapping[str, str], infection_color: str) -> str:
    """At natural size, or smaller if that is wider than a page's text."""
    scale = min(1.0, _WIDEST / (_POINTS * (diagram.bounds.right - diagram.bounds.left)))
    unit = _POINTS * scale
    lines = [
        r"% Needs \usepackage{tikz}. Scripts other than Latin and Greek need XeLaTeX or LuaLaTeX, and a font for them.",
        rf"\begin{{tikzpicture}}[x={unit:.4f}pt, y=-{unit:.4f}pt, >=stealth, inner sep=0pt,",
        rf"    rounded corners={4 * unit:.2f}pt, every node/.style={{scale={scale:.3f}}}]",
        rf"  \definecolor{{broteinfection}}{{HTML}}{{{infection_color[1:].upper()}}}",
    ]
    for name, (left, top, right, bottom) in diagram.boxes.items():
        lines += [
            rf"  \definecolor{{brotebox}}{{HTML}}{{{colors[name][1:].upper()}}}",
            rf"  \filldraw[draw=brotebox, fill=brotebox!{100 * TINT:.0f}, line width={1.6 * unit:.2f}pt] "
            rf"({left:.1f},{top:.1f}) rectangle ({right:.1f},{bottom:.1f});",
        ]
    for arrow in diagram.arrows:
        kind, path = arrow.link.kind, " -- ".join(f"({x:.1f},{y:.1f})" for x, y in arrow.points)
        lines.append(rf"  \draw[->, {_STYLES[kind]}, line width={STROKES[kind] * unit:.2f}pt] {path};")
    return "\n".join([*lines, *map(_node, diagram.labels), r"\end{tikzpicture}", ""])


def _node(label: Label) -> str:
    left, top, right, bottom = label.rect
    anchor = {0: "mid west", 0.5: "mid", 1: "mid east"}[label.align]
    size = label.size * _POINTS
    font = rf"\fontsize{{{size:.0f}}}{{{size:.0f}}}\selectfont"
    is_math = label.role in (Role.SYMBOL, Role.RATE)
    text = f"${_math(label.line)}$" if is_math else _text("".join(run.text for run in label.line))
    place = f"({left + label.align * (right - left):.1f},{(top + bottom) / 2 + 1:.1f})"
    return rf"  \node[anchor={anchor}, font={font}] at {place} {{{text}}};"


def _command(character: str) -> str | None:
    """For a sign or Greek letter that pdfLaTeX has only in mathematics."""
    letter = unicodedata.normalize("NFKD", character)[0]  # without its accent
    if letter in _LIKE_LATIN:
        return _LIKE_LATIN[letter]
    if name := greek_name(letter):
        return f"\\{name} "
    return _MATH.get(character)


def _text(text: str) -> str:
    return "".join(
        rf"\ensuremath{{{command}}}" if (command := _command(character)) else _TEXT.get(character, character)
        for character in text
    )


def _math(line: Line) -> str:
    parts = []
    for run in line:
        # A word is upright; the spaces that TeX does not set by itself are kept.
        tokens = re.findall(r"[^\W\d]\w+|(?<=[\w)\]:]) (?=[\w(])|^ (?=[\w(])|\S|" + THIN, run.text)
        text = "".join(map(_token, tokens))
        parts.append({0: text, -1: f"_{{{text}}}", 1: f"^{{{text}}}"}[run.level])
    return "".join(parts)


def _token(token: str) -> str:
    if token == " ":
        return r"\ "
    if len(token) == 1 and (command := _command(token)):
        return command
    if len(token) > 1 and token.isascii():
        return rf"\mathrm{{{_text(token)}}}"
    is_plain = len(token) == 1 and token.isascii() and token not in _TEXT
    return token if is_plain else rf"\textrm{{{_text(token)}}}"
