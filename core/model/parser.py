"""Text to syntax tree. The grammar is closed, and no part of the text ever reaches Python's compiler."""

import math
import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from core.errors import InputError
from core.i18n import Message, msg
from core.model.expression import (
    FUNCTIONS,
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
    children,
    negated,
)
from core.names import suggest

NAME_PATTERN = r"[^\W\d]\w*"
_TOKEN = re.compile(
    rf"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)|(?P<name>{NAME_PATTERN})"
    r"|(?P<symbol>\*\*|[<>=!]=|\S)"
)
# What a formula pasted from a paper or a word processor contains.
_SPELLINGS = {"**": "^", "−": "-", "·": "*", "⋅": "*", "×": "*", "≤": "<=", "≥": ">=", "≠": "!="}
_COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
_DEEPEST = 60  # keeps every recursive pass, and the generated code, within Python's limits
_LONGEST = 20_000


class ExpressionError(InputError):
    def __init__(self, message: Message, position: int) -> None:
        super().__init__(message)
        self.position = position


class _Token(NamedTuple):
    kind: str
    text: str
    position: int


def parse_expression(text: str) -> Expression:
    if len(text) > _LONGEST:
        raise _too_complex(_LONGEST)
    parser = _Parser(unicodedata.normalize("NFC", text))
    expression = parser.comparison()
    if parser.next.kind != "end":
        raise parser.unexpected()
    level = [expression]
    for _ in range(_DEEPEST):
        level = [child for node in level for child in ((node.delay,) if isinstance(node, Delayed) else children(node))]
    if level:
        raise _too_complex(0)
    return expression


def name_positions(text: str) -> list[tuple[str, int]]:
    """Each name and where it starts, even in a text that does not parse."""
    return [(token.text, token.position) for token in _tokens(text) if token.kind == "name"]


def _too_complex(position: int) -> ExpressionError:
    return ExpressionError(
        msg("The expression is too long or too deeply nested. Move parts of it to [definitions]."), position
    )


def _tokens(text: str) -> Iterator[_Token]:
    for match in _TOKEN.finditer(text):
        yield _Token(str(match.lastgroup), _SPELLINGS.get(match[0], match[0]), match.start())
    yield _Token("end", "", len(text))


class _Parser:
    """Recursive descent: one method for each level of precedence, loosest first."""

    def __init__(self, text: str) -> None:
        self._tokens = _tokens(text)
        self._depth = 0
        self.next = next(self._tokens)

    def comparison(self) -> Expression:
        left = self._sum()
        if self.next.text not in _COMPARISONS:
            return left
        comparison = Comparison(self._take().text, left, self._sum())
        if self.next.text in _COMPARISONS:
            raise ExpressionError(msg("Comparisons cannot be chained. Write (a < b) * (b < c)."), self.next.position)
        return comparison

    def _sum(self) -> Expression:
        terms = [self._product()]
        while self.next.text in ("+", "-"):
            terms.append(self._product() if self._take().text == "+" else Negative(self._product()))
        return terms[0] if len(terms) == 1 else Sum(tuple(terms))

    def _product(self) -> Expression:
        product = self._signed()
        while self.next.text in ("*", "/"):
            product = Binary(self._take().text, product, self._signed())
        return product

    def _signed(self) -> Expression:
        self._depth += 1
        if self._depth > _DEEPEST:
            raise _too_complex(self.next.position)
        if self.next.text in ("+", "-"):
            value = self._signed() if self._take().text == "+" else Negative(self._signed())
        else:
            value = self._atom()
            if self.next.text == "^":
                value = Binary(self._take().text, value, self._signed())
        self._depth -= 1
        return value

    def _atom(self) -> Expression:
        token = self.next
        if token.kind == "number":
            if math.isinf(float(token.text)):
                raise ExpressionError(msg("This number is too large. Use a smaller one."), token.position)
            return Number(float(self._take().text))
        if token.kind == "name":
            self._take()
            if self.next.text == "(":
                return _application(token, self._arguments())
            return Name(token.text, token.position)
        if token.text == "(":
            self._take()
            inner = self.comparison()
            self._close(token)
            return inner
        raise ExpressionError(msg("A number, a name or “(” should come here."), token.position)

    def _arguments(self) -> tuple[Expression, ...]:
        opening = self._take()
        arguments = [self.comparison()]
        while self.next.text == ",":
            self._take()
            arguments.append(self.comparison())
        self._close(opening)
        return tuple(arguments)

    def _close(self, opening: _Token) -> None:
        if self.next.kind == "end":
            raise ExpressionError(msg("This parenthesis is never closed. Add “)”."), opening.position)
        if self.next.text != ")":
            raise self.unexpected()
        self._take()

    def _take(self) -> _Token:
        token, self.next = self.next, next(self._tokens)
        return token

    def unexpected(self) -> ExpressionError:
        if self.next.kind != "symbol" or self.next.text == "(":
            problem = msg("An operator is missing before “{text}”. To multiply, write *.", text=self.next.text)
        elif self.next.text == ",":
            problem = msg("A comma cannot stand here. Write decimals with a point, as in 0.5.")
        else:
            problem = msg(
                "“{text}” cannot stand here. Remove it, or use one of + - * / ^ < <= > >= == !=.",
                text=self.next.text,
            )
        return ExpressionError(problem, self.next.position)


def _application(head: _Token, arguments: tuple[Expression, ...]) -> Expression:
    """A function call, or a delayed value."""
    if head.text in FUNCTIONS:
        if head.text == "if":
            fits, form = len(arguments) == 3, "if(t < 30, a, b)"
        elif head.text in ("min", "max"):
            fits, form = len(arguments) >= 2, f"{head.text}(a, b)"
        else:
            fits, form = len(arguments) == 1, f"{head.text}(x)"
        if not fits:
            raise ExpressionError(
                msg(
                    "“{name}” has the wrong number of arguments. Write it as {form}.",
                    name=head.text,
                    form=form,
                ),
                head.position,
            )
        return Call(head.text, arguments)
    match arguments:
        case (moment,) if moment == TIME:
            return Name(head.text, head.position)
        case (Sum((first, *rest)),) if first == TIME:
            delay = negated(rest[0]) if len(rest) == 1 else Sum(tuple(map(negated, rest)))
            return Delayed(head.text, delay, head.position)
    raise ExpressionError(
        msg(
            "To multiply, write {name} * (…); for a delay, {name}(t - delay). “{name}” is not a function. {remedy}",
            name=head.text,
            remedy=suggest(head.text, FUNCTIONS),
        ),
        head.position,
    )
