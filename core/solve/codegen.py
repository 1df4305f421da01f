"""Generates a model's right-hand side as plain Python on floats, the fastest form for a single run."""

import math
from collections.abc import Callable
from functools import lru_cache
from struct import Struct
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.model.compiled import ExpressionWriter, addition, constants_of, unpacking
from core.model.expression import Call, Comparison, Expression, difference
from core.model.model import Model

Derivative = Callable[[float, NDArray[np.float64]], NDArray[np.float64]]

CALLS_PER_CHECK = 1024
_RAMP_WIDTH = 1e-7
_STRAIGHT = 37.0  # knees; above it, a fading variable equals its level to rounding


def _ramp(terms: tuple[float, ...], at_zero: float) -> float:
    """`sum(terms) > 0`, rising over a narrow band instead of jumping.

    A rule such as `if(I > 500, low, high)` can hold the state on its own threshold. A jump would flip
    there for ever; the ramp settles at the mixture that holds it, which is the limit of that flipping.
    """
    width = _RAMP_WIDTH * sum(map(abs, terms))
    return min(1.0, max(0.0, at_zero + sum(terms) / width)) if width else at_zero


def _blend(weight: float, when_true: Callable[[], float], when_false: Callable[[], float]) -> float:
    if weight in (0.0, 1.0):
        return when_true() if weight else when_false()
    return weight * when_true() + (1 - weight) * when_false()


def _new_result(size: int) -> tuple[Callable[..., None], bytearray, NDArray[np.float64]]:
    """One array for every call to fill: SciPy takes longer to convert a list than we take to compute it."""
    buffer = bytearray(8 * size)
    return Struct(f"{size}d").pack_into, buffer, np.frombuffer(buffer)


_NAMESPACE = {
    "__builtins__": {},
    **{name: getattr(math, name) for name in ("exp", "log", "sqrt", "sin", "cos", "pow", "log1p")},
    **{"min": min, "max": max, "abs": abs, "sum": sum, "ramp": _ramp, "blend": _blend, "new_result": _new_result},
}


def _is_state_switch(model: Model, expression: Expression) -> bool:
    return (
        isinstance(expression, Comparison) and expression.operator not in ("==", "!=") and model.reads_state(expression)
    )


@lru_cache(maxsize=64)
def has_state_switch(model: Model) -> bool:
    return any(_is_state_switch(model, node) for node in model.nodes(*model.rates))


@lru_cache(maxsize=64)
def derivative_factory(model: Model, fading: tuple[int, ...] = ()) -> Callable[..., Derivative]:
    """`bind(constants, delays, empty, origin, first, last, past, check, knee, floor)`: the derivative for one leg.

    The derivative takes the time since `origin`, and the compartments followed by the flow totals.
    Expressions see `t` held within `first` and `last`, so that a switch at either end of the leg is read
    from inside it. `past` looks up delayed compartments; `check` is called every `CALLS_PER_CHECK` calls.
    The columns `fading` hold the variables of a `Fading`, whose `knee` and `floor` those are.
    """
    namespace: dict[str, Any] = dict(_NAMESPACE)
    exec(compile(generate_source(model, fading), "<model>", "exec"), namespace)
    bind: Callable[..., Derivative] = namespace["bind"]
    return bind


def generate_source(model: Model, fading: tuple[int, ...] = ()) -> str:
    writer = _Writer(model)
    body = "\n".join(f"        {line}" for line in writer.body(fading))
    return f"""
def bind(constants, delays, empty, origin, first, last, past, check, knee, floor):
    {unpacking("p", len(constants_of(model)))} = constants
    {unpacking("lag", len(model.delayed_states))} = delays
    {unpacking("empty", len(model.exhaustible))} = empty
    pack, buffer, result = new_result({len(model.compartments) + len(model.totals)})
    calls, looked_up, line = 0, None, [*delays]
    straight = {_STRAIGHT} * knee
    def derivative(elapsed, y):
        nonlocal calls, looked_up
        calls += 1
        if calls == {CALLS_PER_CHECK}:
            calls = 0
            check(origin + elapsed)
        {unpacking("y", len(model.compartments) + len(model.totals))} = y.tolist()
{body}
    return derivative
"""


def _level_of_fading(column: int) -> list[str]:
    """And the `gain` that turns the level's change into the variable's."""
    return [
        f"if y{column} > straight:",
        f"    gain{column} = 1.0",
        "else:",
        f"    depth = y{column} / knee",
        "    share = exp(depth if depth > floor else floor)",
        f"    y{column}, gain{column} = knee * log1p(share), 1.0 + 1.0 / share",
    ]


class _Writer(ExpressionWriter):
    def body(self, fading: tuple[int, ...]) -> list[str]:
        model, symbols = self.model, self.symbols
        lines = [line for column in fading for line in _level_of_fading(column)]
        if model.reads_time:
            lines += ["t = origin + elapsed", "t = first if t < first else last if t > last else t"]
        lookups, values = [], []
        for index, node in enumerate(model.delayed_states):
            column = list(model.compartments).index(node.name)
            lookups.append(f"    line[{index}] = past({column}, origin + elapsed, lag{index})")
            values += [f"base, share = line[{index}]", f"z{index} = base + share * {symbols[node.name]}"]
        if lookups:  # the solver tries several states at each time
            lines += ["if elapsed != looked_up:", "    looked_up = elapsed", *lookups, *values]
        lines += self.definitions()
        lines += [f"f{index} = {self.code(rate)}" for index, rate in enumerate(model.rates)]
        for index, name in enumerate(model.exhaustible):
            lines += self._rationing(index, name)
        changes = [
            f"change{model.exhaustible.index(name)}" if name in model.exhaustible else self._net(name)
            for name in model.compartments
        ]
        for column in fading:
            changes[column] = f"({changes[column]}) * gain{column}"
        totals = [
            addition([f"f{index}" for index, flow in enumerate(model.flows) if flow.name == name])
            for name in model.totals
        ]
        return [*lines, f"pack(buffer, 0, {', '.join(changes + totals)})", "return result"]

    def _net(self, compartment: str) -> str:
        return addition(
            [
                f"f{index}" if flow.target == compartment else f"-f{index}"
                for index, flow in enumerate(self.model.flows)
                if compartment in (flow.source, flow.target)
            ]
        )

    def _rationing(self, index: int, source: str) -> list[str]:
        """While `source` is empty, the flows that stop share whatever arrives."""
        flows = enumerate(self.model.flows)
        stopping = [f"f{number}" for number, flow in flows if flow.stop_when_empty and flow.source == source]
        return [
            f"change{index} = {self._net(source)}",
            f"demand = {addition(stopping)}",
            f"if empty{index} and change{index} < 0.0 < demand:",
            f"    supply = change{index} + demand",
            f"    change{index} = min(supply, 0.0)",
            *(f"    {flow} *= max(supply, 0.0) / demand" for flow in stopping),
        ]

    def code(self, expression: Expression) -> str:
        code = self.code
        match expression:
            case Comparison(operator, left, right) if _is_state_switch(self.model, expression):
                excess = difference(left, right) if ">" in operator else difference(right, left)
                return f"ramp(({', '.join(map(code, excess.terms))}), {float('=' in operator)})"
            case Comparison(operator, left, right):
                return f"(1.0 if {code(left)} {operator} {code(right)} else 0.0)"
            case Call("if", (test, when_true, when_false)) if _is_state_switch(self.model, test):
                return f"blend({code(test)}, lambda: {code(when_true)}, lambda: {code(when_false)})"
            case Call("if", (test, when_true, when_false)):
                return f"({code(when_true)} if {code(test)} else {code(when_false)})"
        return super().code(expression)
