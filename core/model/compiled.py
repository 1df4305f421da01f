"""A model's rates as generated Python that takes numbers or arrays alike, real or complex.

The source holds only our own identifiers (y0, p1, d2…), operators and the `repr` of floats: no text of the
model file gets into it.
"""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from core.model.evaluate import ARRAY_FUNCTIONS, compare, evaluate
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
)
from core.model.model import Model

Rates = Callable[[Any, Sequence[Any], Sequence[Any], Sequence[Any]], tuple[Any, ...]]

_NAMESPACE = {
    "__builtins__": {},
    **{"where" if name == "if" else name: function for name, function in ARRAY_FUNCTIONS.items()},
    **{"pow": np.power, "sum": sum, "compare": compare},
}


@lru_cache(maxsize=64)
def constants_of(model: Model) -> tuple[str | Delayed, ...]:
    """What stays fixed between two breakpoints, in the order that generated code takes it."""
    return (*model.parameters, *(node for node in model.delayed if node.name in model.parameters))


@lru_cache(maxsize=64)
def compiled_rates(model: Model) -> Rates:
    """`rates(t, compartments, delayed, constants)`: the rate of each flow, NaN or infinite where it has none.

    `delayed` follows `model.delayed_states`, and `constants` follows `constants_of`. Flows that stop when empty
    are not rationed. Call it under `np.errstate(all="ignore")`.
    """
    writer = ExpressionWriter(model)
    lines = [
        "def rates(t, y, z, p):",
        f"{unpacking('y', len(model.compartments))} = y",
        f"{unpacking('z', len(model.delayed_states))} = z",
        f"{unpacking('p', len(constants_of(model)))} = p",
        *writer.definitions(),
        f"return ({', '.join(map(writer.code, model.rates))},)",
    ]
    namespace: dict[str, Any] = dict(_NAMESPACE)
    exec(compile("\n    ".join(lines), "<model>", "exec"), namespace)
    generated: Rates = namespace["rates"]

    def rates(t: Any, *groups: Sequence[Any]) -> tuple[Any, ...]:
        try:
            return generated(t, *groups)
        except ArithmeticError:  # Python's numbers raise where NumPy's give NaN
            keys: list[str | Delayed] = [*model.compartments, *model.delayed_states]
            values = dict(zip(keys, [*groups[0], *groups[1]], strict=True))
            values |= dict(zip(constants_of(model), groups[2], strict=True)) | {TIME.name: t}
            return tuple(evaluate(model.rates, model.rate_definitions, values))

    return rates


def unpacking(prefix: str, count: int) -> str:
    return "[" + ", ".join(f"{prefix}{index}" for index in range(count)) + "]"


def addition(terms: list[str]) -> str:
    if len(terms) > 50:  # the compiler recurses once for each + in a chain
        return f"sum(({', '.join(terms)}))"
    return " + ".join(terms).replace("+ -", "- ") or "0.0"


class ExpressionWriter:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.symbols: dict[str | Delayed, str] = {TIME.name: "t", PI.name: repr(math.pi)}
        for prefix, keys in (
            ("y", model.compartments),
            ("p", constants_of(model)),
            ("d", model.definitions),
            ("z", model.delayed_states),
        ):
            self.symbols.update({key: f"{prefix}{index}" for index, key in enumerate(keys)})

    def definitions(self) -> list[str]:
        return [f"{self.symbols[name]} = {self.code(formula)}" for name, formula in self.model.rate_definitions.items()]

    def code(self, expression: Expression) -> str:
        code = self.code
        match expression:
            case Number(value):
                return f"({float(value)!r})"
            case Name(name):
                return self.symbols[name]
            case Delayed():
                return self.symbols[expression]
            case Negative(operand):
                return f"(-{code(operand)})"
            case Sum(terms):
                return f"({addition([f'-{code(t.operand)}' if isinstance(t, Negative) else code(t) for t in terms])})"
            case Binary("^", left, right):
                return f"pow({code(left)}, {code(right)})"  # ** would give complex numbers
            case Binary(operator, left, right):
                return f"({code(left)} {operator} {code(right)})"
            case Comparison(operator, left, right):
                return f"compare('{operator}', {code(left)}, {code(right)})"
            case Call(function, arguments):
                return f"{'where' if function == 'if' else function}({', '.join(map(code, arguments))})"
