"""The Jacobian as formulas."""

from functools import partial

from core.analysis.dynamics import Array, Dynamics
from core.analysis.elimination import TooHard
from core.analysis.symbolic.linearisation import Dual, Key, Linearisation, new_variables
from core.analysis.symbolic.tidy import tidy_sum
from core.model.expression import Delayed, Expression, Name
from core.progress import Progress, ignore_progress

Matrix = tuple[tuple[Expression, ...], ...]

_MOST_COMPARTMENTS = 12  # a larger matrix of formulas cannot be read


def jacobian_formulas(
    dynamics: Dynamics, state: Array, progress: Progress = ignore_progress
) -> dict[Expression | None, Matrix]:
    """The derivatives by the present state, and then by that of each delay before. Empty if they cannot be written.

    Where a rate switches on the state, they are those of the side that `state` is on.
    """
    model = dynamics.model
    if len(state) > _MOST_COMPARTMENTS or dynamics.held(state):
        return {}
    variables = new_variables(dynamics, partial(progress, 0.0))
    delayed = model.delayed_states if dynamics.has_delays else ()
    levels = {
        name: variables.standing_for(Name(name), level)
        for name, level in zip(model.compartments, state.tolist(), strict=True)
    }
    keys: dict[Key, str] = {**{name: name for name in levels}, **{node: node.name for node in delayed}}
    duals = {key: Dual(levels[name], {key: variables.constant(1)}) for key, name in keys.items()}
    try:
        algebra = Linearisation(dynamics, variables, duals)
        rates = algebra.rates()
        totals = ((name, algebra.value(Name(name)).value) for name in model.rate_definitions)
        aliases = {
            factor: Name(name)
            for name, total in totals
            for factor in total.powers
            if total.coefficient == 1 and list(total.powers.values()) == [1] and len(factor) > 1
        }

        def entry(effects: Array, key: Key) -> Expression:
            terms = [rate.slope(key) * variables.constant(effect) for rate, effect in zip(rates, effects, strict=True)]
            return tidy_sum(terms, aliases)

        return {
            delay: tuple(
                tuple(entry(row, Delayed(name, delay) if delay else name) for name in levels)
                for row in dynamics.effects
            )
            for delay in (None, *(node.delay for node in delayed))
        }
    except (TooHard, ArithmeticError):
        return {}
