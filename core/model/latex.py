"""A model's equations as LaTeX."""

from collections.abc import Sequence

from core.model.expression import (
    PI,
    TIME,
    Binary,
    Call,
    Comparison,
    Delayed,
    Expression,
    Name,
    Negative,
    Number,
    Sum,
    negated,
    terms_of,
)
from core.model.model import Model
from core.model.symbols import STAR, split_symbol

_RELATIONS = {"<": "<", "<=": r"\le", ">": ">", ">=": r"\ge", "==": "=", "!=": r"\ne"}


def equations(model: Model) -> list[tuple[str, str]]:
    """Left and right sides: the compartments, then the definitions that are used, then the outputs."""
    lines = []
    for name in model.compartments:
        terms: list[Expression] = []
        for flow in model.flows:
            rate = flow.rate
            if flow.stop_when_empty and flow.source:
                rate = Binary("*", rate, Comparison(">", Name(flow.source), Number(0.0)))
            if flow.target == name:
                terms += terms_of(rate)
            elif flow.source == name:
                terms.append(negated(rate))
        lines.append((rf"\frac{{d{_symbol(name)}}}{{dt}}", to_latex(Sum(tuple(terms))) if terms else "0"))
    outputs = {name: output.formula for name, output in model.outputs.items()}
    named = outputs | model.definitions_for([*model.rates, *outputs.values()])
    return lines + [(_symbol(name), to_latex(named[name])) for name in sorted(named, key=outputs.__contains__)]


def to_latex(expression: Expression) -> str:
    match expression:
        case Number(value):
            digits, _, exponent = f"{value:.12g}".partition("e")
            return rf"{digits} \times 10^{{{int(exponent)}}}" if exponent else digits
        case Name(name):
            return r"\pi" if expression == PI else _symbol(name)
        case Delayed(name, delay):
            return f"{_symbol(name)}({to_latex(Sum((TIME, Negative(delay))))})"
        case Negative(operand):
            return f"-{_factor(operand)}"
        case Sum((first, *rest)):
            return to_latex(first) + "".join(
                f" - {_factor(term.operand)}" if isinstance(term, Negative) else f" + {to_latex(term)}" for term in rest
            )
        case Binary("/", left, right):
            return rf"\frac{{{to_latex(left)}}}{{{to_latex(right)}}}"
        case Binary("^", left, right):
            is_simple = isinstance(left, Name) or (isinstance(left, Number) and "^" not in to_latex(left))
            return f"{{{to_latex(left) if is_simple else _bracketed(to_latex(left))}}}^{{{to_latex(right)}}}"
        case Binary(_, left, right):
            second = _factor(right)
            # Side by side, 2 3 would read as 23, and 2 1/3 as a mixed number.
            needs_dot = second.lstrip("{")[0].isdigit() or (isinstance(left, Number) and second.startswith(r"\frac"))
            return _factor(left) + (r" \cdot " if needs_dot else r" \, ") + second
        case Comparison():
            return rf"\left[{_condition(expression)}\right]"
        case Call("if", (test, when_true, when_false)):
            return (
                rf"\begin{{cases}} {to_latex(when_true)}, & {_condition(test)} \\ "
                rf"{to_latex(when_false)}, & {_condition(test, negate=True)} \end{{cases}}"
            )
        case Call("sqrt", (argument,)):
            return rf"\sqrt{{{to_latex(argument)}}}"
        case Call("abs", (argument,)):
            return rf"\left|{to_latex(argument)}\right|"
        case Call(function, arguments):
            return f"\\{function}{_bracketed(', '.join(map(to_latex, arguments)))}"
    raise AssertionError(expression)


def matrix_latex(rows: Sequence[Sequence[Expression]]) -> str:
    lines = r" \\ ".join(" & ".join(rf"\; {to_latex(entry)} \;" for entry in row) for row in rows)
    return rf"\begin{{pmatrix}} {lines} \end{{pmatrix}}"


def _condition(test: Expression, negate: bool = False) -> str:
    if not isinstance(test, Comparison):
        test = Comparison("!=", test, Number(0.0))
    opposite = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}
    relation = _RELATIONS[opposite[test.operator] if negate else test.operator]
    return f"{to_latex(test.left)} {relation} {to_latex(test.right)}"


def _factor(expression: Expression) -> str:
    text = to_latex(expression)
    return _bracketed(text) if isinstance(expression, Sum) or text.startswith("-") else text


def _bracketed(text: str) -> str:
    return rf"\left({text}\right)"


def _symbol(name: str) -> str:
    if name.endswith(STAR) and name != STAR:
        return f"{{{_symbol(name.removesuffix(STAR))}}}^{{*}}"
    letter, subscript = (_word(part) for part in split_symbol(name))
    return f"{letter}_{{{subscript}}}" if subscript else letter


def _word(text: str) -> str:
    return text if len(text) <= 1 and text != "_" else r"\mathrm{" + text.replace("_", r"\_") + "}"
