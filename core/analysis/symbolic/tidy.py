"""Writes a ratio as a person would: factors positive, and in the order of the model file."""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import reduce

from core.analysis.elimination import Polynomial, Rational
from core.analysis.symbolic.ratios import Ratio, shared_factor
from core.model.expression import Binary, Expression, Negative, Number, Sum, negated, terms_of, walk

Aliases = Mapping[Polynomial, Expression]
Powers = list[tuple[Expression, int]]

ZERO, ONE = Number(0.0), Number(1.0)


def tidy(ratio: Ratio, aliases: Aliases | None = None, times: Expression | None = None) -> Expression:
    """`aliases` are short names of factors, such as N. `times` is a further factor, written last."""
    if not ratio:
        return ZERO
    meanings, coefficient = list(ratio.variables.numbers), ratio.coefficient
    powers: Powers = []
    for factor, power in sorted(ratio.powers.items(), key=lambda each: (len(each[0]) > 1, [-n for n in each[0].LM])):
        if aliases and factor in aliases:
            powers.append((aliases[factor], power))
            continue
        scale = _usual_coefficient(factor) * (-1 if ratio.variables.number_of(factor) < 0 else 1)
        if ratio.variables.number_of(factor) == 0 and factor.coeff(1) < 0:
            scale = -scale
        coefficient *= scale**power
        terms = [
            _product(size / scale, [(meaning, n) for meaning, n in zip(meanings, degrees, strict=False) if n])
            for degrees, size in sorted(factor.terms(), key=lambda term: any(term[0]))
        ]
        powers.append((sum_of(terms), power))
    return _product(coefficient, powers + ([(times, 1)] if times else []))


def tidy_sum(terms: Sequence[Ratio], aliases: Aliases | None = None) -> Expression:
    """The shortest of: one fraction, the terms as they are, and those with what they share taken out."""
    terms = [term for term in terms if term]
    if len(terms) < 2:
        return tidy(terms[0], aliases) if terms else ZERO
    shared = shared_factor(terms)
    forms = (
        tidy(reduce(Ratio.__add__, terms), aliases),
        tidy(shared, aliases, sum_of([tidy(term / shared, aliases) for term in terms])),
        sum_of([tidy(term, aliases) for term in terms]),
    )
    return min(forms, key=length)


def length(expression: Expression) -> int:
    return sum(not isinstance(node, Binary | Sum | Negative) for node in walk(expression))


def sum_of(terms: Sequence[Expression]) -> Expression:
    flat = sorted((part for term in terms for part in terms_of(term)), key=lambda part: isinstance(part, Negative))
    return Sum(tuple(flat)) if len(flat) > 1 else flat[0]


def _usual_coefficient(factor: Polynomial) -> Rational:
    return abs(factor.coeff(1)) or Counter(abs(size) for size in factor.coeffs()).most_common(1)[0][0]


def _product(coefficient: Rational, powers: Powers) -> Expression:
    top, bottom = abs(coefficient.numerator), coefficient.denominator
    if top > 1 and (bottom > 10**6 or 10**6 % bottom == 0):  # it was typed as a decimal
        top, bottom = top / bottom, 1
    above = [(Number(float(top)), 1)] * (top != 1) + [(base, n) for base, n in powers if n > 0]
    below = [(Number(float(bottom)), 1)] * (bottom != 1) + [(base, -n) for base, n in powers if n < 0]
    result = Binary("/", _multiplied(above), _multiplied(below)) if below else _multiplied(above)
    return negated(result) if coefficient < 0 else result


def _multiplied(powers: Sequence[tuple[Expression, int]]) -> Expression:
    factors = [base if power == 1 else Binary("^", base, Number(float(power))) for base, power in powers]
    return reduce(lambda left, right: Binary("*", left, right), factors) if factors else ONE
