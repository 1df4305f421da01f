"""R0, F and V as formulas. Each is checked against the numbers before it is given out."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial, reduce

import numpy as np
from scipy.sparse.csgraph import connected_components

from core.analysis.algebra import row_reduced
from core.analysis.disease_free import healthy_flows
from core.analysis.dynamics import Array, Dynamics
from core.analysis.elimination import TooHard
from core.analysis.next_generation import layout_of
from core.analysis.reproduction import Reproduction
from core.analysis.symbolic.free_state import solved_state, starred_name, starred_state
from core.analysis.symbolic.jacobian import Matrix
from core.analysis.symbolic.linearisation import Dual, Key, Linearisation, new_variables
from core.analysis.symbolic.ratios import Ratio
from core.analysis.symbolic.tidy import ONE, ZERO, length, sum_of, tidy, tidy_sum
from core.model.evaluate import Values, evaluate
from core.model.expression import Binary, Call, Delayed, Expression, Name, Number, walk
from core.progress import Progress, ignore_progress

Grid = list[list[Ratio]]

_MOST_INFECTED, _MOST_COMPARTMENTS = 12, 40
_LONGEST = 160  # symbols: a longer formula explains nothing


@dataclass(frozen=True)
class R0Formula:
    r0: Expression | None  # None where only F and V can be written
    new: Matrix
    leaving: Matrix
    symbols: Mapping[str, float]  # other than parameters: values at the disease-free state
    zeros: tuple[str, ...] = ()  # parameters that must be 0 for it to hold
    vanishes: bool = False  # whatever the values, because nobody is left susceptible


def r0_formula(dynamics: Dynamics, known: Reproduction, progress: Progress = ignore_progress) -> R0Formula | None:
    """The most general that holds, within a budget: in parameters alone if it can be, and else with starred states."""
    model = dynamics.model
    if known.r0 is None or len(model.infected) > _MOST_INFECTED or len(model.compartments) > _MOST_COMPARTMENTS:
        return None
    shaping = model.reads(*(model.flows[index].rate for index in healthy_flows(model)))
    zeros = tuple(name for name in model.parameters if name in shaping and dynamics.values[name] == 0)
    attempts = [(True, ()), *([(True, zeros)] if zeros else []), (False, ())]
    partial_result, vanishes = None, False
    for solved, assumed in attempts:
        try:
            formula = _Derivation(dynamics, known, solved, assumed, partial(progress, 0.0)).formula()
        except (TooHard, ArithmeticError):
            continue
        if solved and formula.r0 == ZERO:
            vanishes = True
        elif formula.r0 is not None:
            return replace(formula, vanishes=vanishes)
        else:
            partial_result = partial_result or formula
    return partial_result


class _Derivation:
    def __init__(
        self, dynamics: Dynamics, known: Reproduction, solved: bool, zeros: tuple[str, ...], check: Callable[[], None]
    ) -> None:
        if known.state is None:
            raise TooHard
        model = dynamics.model
        self._dynamics, self._known, self._zeros = dynamics, known, zeros
        self._variables = variables = new_variables(dynamics, check)
        self._zero, self._layout = variables.constant(0), layout_of(model)
        numbers = dict(zip(model.compartments, known.state.tolist(), strict=True))
        levels = (
            solved_state(dynamics, variables, numbers, zeros) if solved else starred_state(dynamics, variables, numbers)
        )
        self._infected = [name for name in model.compartments if name in model.infected]
        self._keys: dict[Key, str] = {name: name for name in model.compartments}
        self._keys |= {node: node.name for node in model.delayed_states}
        state = {
            key: Dual(levels.get(name, self._zero), {key: variables.constant(1)} if name in model.infected else {})
            for key, name in self._keys.items()
        }
        self._algebra = Linearisation(dynamics, variables, state, zeros)
        self._rates: list[Dual] = self._algebra.rates()
        definitions = model.definitions_for(
            [Name(name) for name in model.definitions if Name(name) in variables.numbers]
        )
        totals = evaluate(map(Name, definitions), definitions, dict(numbers.items()))
        self._symbols = {starred_name(model, name): number for name, number in numbers.items()}
        self._symbols |= dict(zip(definitions, map(float, totals), strict=True))

    def formula(self) -> R0Formula:
        """Raises `TooHard` if it does not give the known numbers."""
        new, leaving = self._terms(self._layout.new), self._terms(-self._layout.moved)
        written = [tuple(tuple(map(tidy_sum, row)) for row in matrix) for matrix in (new, leaving)]
        try:
            r0 = self._radius(
                *([[sum(terms, self._zero) for terms in row] for row in matrix] for matrix in (new, leaving))
            )
        except TooHard:
            r0 = None
        entries = [entry for matrix in written for row in matrix for entry in row]
        values: Values = dict([*self._dynamics.values.items(), *self._symbols.items()])
        numbers = np.array([self._known.new, self._known.leaving], dtype=float).ravel()
        if not np.allclose(evaluate(entries, {}, values), numbers, 1e-8, 1e-13 * abs(numbers).max() + 1e-20):
            raise TooHard
        if r0 and (
            length(r0) > _LONGEST or not np.isclose(evaluate([r0], {}, values)[0], self._known.r0 or 0, 1e-8, 1e-13)
        ):
            r0 = None
        used = {node.name for entry in (*entries, r0 or ZERO) for node in walk(entry) if isinstance(node, Name)}
        return R0Formula(r0, written[0], written[1], {n: v for n, v in self._symbols.items() if n in used}, self._zeros)

    def _terms(self, effects: Array, timed: bool = False) -> list[list[list[Ratio]]]:
        """What each flow adds to each entry of a matrix. If `timed`, times the delay with which it acts."""

        def slope(rate: Dual, key: Key) -> Ratio:
            lag = self._algebra.value(key.delay).value if isinstance(key, Delayed) else self._zero
            return rate.slope(key) * lag if timed else rate.slope(key)

        return [
            [
                [
                    slope(rate, key) * self._variables.constant(effect)
                    for rate, effect in zip(self._rates, row, strict=True)
                    for key in rate.slopes
                    if effect and self._keys[key] == name
                ]
                for name in self._infected
            ]
            for row in effects
        ]

    def _radius(self, new: Grid, leaving: Grid) -> Expression | None:
        size, zero = len(new), self._zero
        # As in the numbers, a limit as the growth rate tends to 0, where V has no inverse or cohorts leave on time.
        growth = self._variables.standing_for(Name("growth?"), 0.0)
        if self._layout.echoes:
            late = self._terms(self._layout.new, timed=True)
            new = [[new[i][j] - growth * sum(late[i][j], zero) for j in range(size)] for i in range(size)]
        if self._layout.echoes or len(row_reduced(leaving)) < size:
            leaving = [
                [entry + growth if i == j else entry for j, entry in enumerate(row)] for i, row in enumerate(leaving)
            ]
        pivots = row_reduced(
            [[*row, *(self._variables.constant(i == j) for j in range(size))] for i, row in enumerate(leaving)]
        )
        # The cases in i that one new case in j causes while in k.
        paths = [[[new[i][k] * pivots[k][size + j] for k in range(size)] for j in range(size)] for i in range(size)]
        paths = [[[term.without(growth) for term in terms] for terms in row] for row in paths]

        links = np.array([[any(terms) for terms in row] for row in paths])
        count, labels = connected_components(links, connection="strong")
        groups = sorted(np.flatnonzero(labels == label).tolist() for label in range(count))
        radii = [_block_radius([[paths[i][j] for j in group] for i in group], zero) for group in groups]
        if None in radii:
            return None
        distinct = tuple(dict.fromkeys(radius for radius in radii if radius and radius != ZERO))
        return Call("max", distinct) if len(distinct) > 1 else next(iter(distinct), ZERO)


def _block_radius(paths: list[list[list[Ratio]]], zero: Ratio) -> Expression | None:
    """For types of case that all lead to each other: a closed form if they act as one or two, or in a ring."""
    size, matrix = len(paths), [[sum(terms, zero) for terms in row] for row in paths]
    rank = len(row_reduced(matrix))
    if rank <= 1:
        return tidy_sum([sum((paths[i][i][k] for i in range(size)), zero) for k in range(len(paths[0][0]))])
    if all(sum(map(bool, row)) == 1 for row in matrix):
        product = tidy(reduce(Ratio.__mul__, (entry for row in matrix for entry in row if entry)))
        return Call("sqrt", (product,)) if size == 2 else Binary("^", product, Binary("/", ONE, Number(float(size))))
    if rank > 2:
        return None
    diagonal, four = [matrix[i][i] for i in range(size)], zero.variables.constant(4)
    pairs = [(i, j) for i in range(size) for j in range(i)]
    crossing = [matrix[i][j] * matrix[j][i] * four for i, j in pairs]
    if not any(diagonal):
        return Call("sqrt", (tidy_sum([term / four for term in crossing]),))
    if size == 2:
        spread = Binary("^", tidy_sum([diagonal[0], -diagonal[1]]), Number(2.0))
    else:
        spread = Binary("^", tidy_sum(diagonal), Number(2.0))
        crossing = [term - diagonal[i] * diagonal[j] * four for term, (i, j) in zip(crossing, pairs, strict=True)]
    root = Call("sqrt", (sum_of([spread, tidy_sum(crossing)]),))
    return Binary("/", sum_of([tidy_sum(diagonal), root]), Number(2.0))
