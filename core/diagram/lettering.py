"""Rates and names as lines of text with subscripts, and about how wide they are in any common font."""

import unicodedata
from typing import NamedTuple

from core.model.expression import PI, Binary, Call, Comparison, Delayed, Expression, Name, Negative, Number, Sum
from core.model.symbols import split_symbol

SCRIPT_SIZE = 0.75
THIN = "\u2009"
_RELATIONS = {"<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}
_WIDTHS = {THIN: 0.2} | dict.fromkeys(" ,.:;'|/IJijlι", 0.32) | dict.fromkeys("()[]-frt", 0.41)
_WIDTHS |= dict.fromkeys("+−×<>=≤≥≠wωMжмфшщыю", 0.86) | dict.fromkeys("mW%@…ЖШЩЮ", 1.0)


class Run(NamedTuple):
    text: str
    level: int = 0  # -1 in a subscript, 1 in an exponent


Line = tuple[Run, ...]


def width_of(line: Line, size: float) -> float:
    return size * sum(sum(map(_ems, run.text)) * (SCRIPT_SIZE if run.level else 1) for run in line)


def _ems(character: str) -> float:
    if unicodedata.east_asian_width(character) in "WF":
        return 1.0
    return _WIDTHS.get(character, 0.72 if character.isupper() else 0.62)


def one_line(text: object) -> str:
    """Without line breaks or control characters, which SVG and TeX cannot hold."""
    return "".join(c for c in " ".join(str(text).split()) if unicodedata.category(c) not in ("Cc", "Cs", "Cn"))


def wrapped(line: Line, size: float, width: float, most: int) -> list[Line]:
    """Broken at spaces where it can be, and cut short with an ellipsis after `most` lines."""
    letters = [Run(character, run.level) for run in line for character in run.text]
    lines: list[Line] = []
    while letters and len(lines) < most:
        count, used = 0, 0.0
        while count < len(letters) and (used := used + width_of((letters[count],), size)) <= width + 1e-6:
            count += 1
        count = max(count, 1)
        if count < len(letters) and len(lines) == most - 1:
            while count and width_of((*letters[:count], Run("…")), size) > width:
                count -= 1
            return [*lines, _joined((*letters[:count], Run("…")))]
        if count < len(letters):
            count = next((index for index in range(count, 0, -1) if letters[index].text == " "), count)
        lines.append(_joined(tuple(letters[:count])))
        letters = letters[count + (letters[count : count + 1] == [Run(" ")]) :]
    return lines


def symbol_line(name: str) -> Line:
    letter, subscript = split_symbol(name)
    return (Run(letter), Run(subscript, -1)) if subscript else (Run(letter),)


def rate_line(rate: Expression) -> Line:
    return _joined(_runs(rate))


def _joined(runs: Line) -> Line:
    joined: list[Run] = []
    for run in runs:
        if joined and joined[-1].level == run.level:
            run = Run(joined.pop().text + run.text, run.level)
        joined.append(run)
    return tuple(joined)


def _runs(expression: Expression) -> Line:
    match expression:
        case Number(value):
            digits, _, exponent = f"{value:.12g}".partition("e")
            return (Run(f"{digits}×10"), Run(str(int(exponent)).replace("-", "−"), 1)) if exponent else (Run(digits),)
        case Name(name):
            return (Run("π"),) if expression == PI else symbol_line(name)
        case Delayed(name, delay):
            return (*symbol_line(name), Run("(t − "), *_factor(delay), Run(")"))
        case Negative(operand):
            return (Run("−"), *_factor(operand))
        case Sum((first, *rest)):
            terms = (
                (Run(" − "), *_factor(t.operand)) if isinstance(t, Negative) else (Run(" + "), *_term(t)) for t in rest
            )
            return (*_term(first), *(run for term in terms for run in term))
        case Binary("^", left, right):
            base, power = _atom(left), _runs(right)
            if any(run.level for run in power) or base[-1].level == 1:
                return (*base, Run("^"), *_atom(right))
            return (*base, *(Run(run.text, 1) for run in power))
        case Binary("/", left, right):
            is_power = isinstance(right, Binary) and right.operator == "^"
            return (*_factor(left), Run("/"), *(_runs(right) if is_power else _atom(right)))
        case Binary(_, left, right):
            # Side by side, a/b c would read as a/(b c), and 2 3 as 23.
            before = _atom(left) if _ends_in_division(left) else _factor(left)
            after = _factor(right)
            has_word = any(isinstance(side, Name) and len(split_symbol(side.name)[0]) > 1 for side in (left, right))
            return (*before, Run("·" if after[0].text[0].isdigit() else " " if has_word else THIN), *after)
        case Comparison(operator, left, right):
            return (*_term(left), Run(f" {_RELATIONS.get(operator, operator)} "), *_term(right))
        case Call(function, arguments):
            listed = [run for argument in arguments for run in (Run(", "), *_runs(argument))]
            return (Run(f"{function}("), *listed[1:], Run(")"))
    raise AssertionError(expression)


def _ends_in_division(expression: Expression) -> bool:
    if not isinstance(expression, Binary):
        return False
    return expression.operator == "/" or (expression.operator == "*" and _ends_in_division(expression.right))


def _term(expression: Expression) -> Line:
    return _atom(expression) if isinstance(expression, Comparison) else _runs(expression)


def _factor(expression: Expression) -> Line:
    return _atom(expression) if isinstance(expression, Sum | Negative | Comparison) else _runs(expression)


def _atom(expression: Expression) -> Line:
    runs = _runs(expression)
    is_whole = isinstance(expression, Name | Delayed | Call) or (isinstance(expression, Number) and len(runs) == 1)
    return runs if is_whole else (Run("("), *runs, Run(")"))
