"""An expression as text that a model file, or Python, reads back."""

from core.model.expression import TIME, Binary, Call, Comparison, Delayed, Expression, Name, Negative, Number, Sum

_SUM, _PRODUCT, _POWER, _ATOM = range(4)


def to_text(expression: Expression) -> str:
    match expression:
        case Number(value):
            return repr(value).removesuffix(".0")
        case Name(name):
            return name
        case Delayed(name, delay):
            return f"{name}({to_text(Sum((TIME, Negative(delay))))})"
        case Negative(operand):
            return f"-{_part(operand, _PRODUCT)}"
        case Sum((first, *rest)):
            return to_text(first) + "".join(
                f" - {_part(term.operand, _PRODUCT)}" if isinstance(term, Negative) else f" + {to_text(term)}"
                for term in rest
            )
        case Binary("^", left, right):
            return f"{_part(left, _ATOM)}**{_part(right, _ATOM)}"
        case Binary(operator, left, right):
            return f"{_part(left, _PRODUCT)}{operator}{_part(right, _POWER)}"
        case Comparison(operator, left, right):
            return f"({to_text(left)} {operator} {to_text(right)})"
        case Call(function, arguments):
            return f"{function}({', '.join(map(to_text, arguments))})"
    raise AssertionError(expression)


def _part(expression: Expression, least: int) -> str:
    """In brackets unless it binds at least so tightly."""
    binding = _ATOM
    if isinstance(expression, Sum | Negative) or (isinstance(expression, Number) and expression.value < 0):
        binding = _SUM
    elif isinstance(expression, Binary):
        binding = _POWER if expression.operator == "^" else _PRODUCT
    return to_text(expression) if binding >= least else f"({to_text(expression)})"
