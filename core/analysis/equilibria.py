"""All the equilibria of a model at one set of values."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from core.analysis.disease_free import disease_free_state
from core.analysis.dynamics import Array, Dynamics, infected_columns
from core.analysis.newton import is_same, polished, searched_states
from core.analysis.stability import Equilibrium, SteadyState, described
from core.analysis.totals import Totals, totals_of
from core.analysis.transit import anchored
from core.i18n import Message, msg
from core.progress import Progress, ignore_progress


@dataclass(frozen=True, eq=False)
class Equilibria:
    """The physical ones come first, from the least infected to the most."""

    dynamics: Dynamics
    totals: Totals
    items: tuple[Equilibrium, ...]
    proven: bool  # that there are no others

    @property
    def physical(self) -> list[Equilibrium]:
        return [each for each in self.items if each.physical]

    @property
    def cautions(self) -> list[Message]:
        searched = msg(
            "These rates cannot be solved exactly. The equilibria were searched for, and one may be missing."
        )
        return [] if self.proven else [searched]


def find_equilibria(dynamics: Dynamics, progress: Progress = ignore_progress) -> Equilibria:
    totals = totals_of(dynamics)
    states, proven = steady_states(dynamics, totals, progress)
    return _sorted(dynamics, totals, [described(dynamics, totals, steady) for steady in states], proven)


def steady_states(dynamics: Dynamics, totals: Totals, progress: Progress) -> tuple[list[SteadyState], bool]:
    """And whether they are proven to be all."""
    free, check = disease_free_state(dynamics), partial(progress, 0.0)
    states, proven = _solved(dynamics, totals, free, check)
    infected = infected_columns(dynamics.model)
    if at_rest := anchored(dynamics, totals):
        reachable, also_proven = _solved(at_rest, totals, None, check)
        states = [each for each in states if not each.state[infected].any()]
        states += [each for each in reachable if each.state[infected].any()]
        proven &= also_proven
    return [each for each in states if not (totals.hidden and _is_stranded(dynamics, each))], proven


def _solved(
    dynamics: Dynamics, totals: Totals, free: Array | None, check: Callable[[], None]
) -> tuple[list[SteadyState], bool]:
    from core.analysis.exact_states import exact_states  # SymPy takes half a second to import

    exact = exact_states(dynamics, totals, free, check)
    return searched_states(dynamics, totals, free, check) if exact is None else exact, exact is not None


def _is_stranded(dynamics: Dynamics, steady: SteadyState) -> bool:
    """Cases that leave after a fixed time balance the equations if nothing flows at all, yet no run ends so."""
    return bool(steady.state[infected_columns(dynamics.model)].any() and not dynamics.flows(steady.state).any())


def follow_equilibria(before: Equilibria, dynamics: Dynamics) -> Equilibria | None:
    """Where those of `before` have moved to. It is fast enough for a drag, but does not see a new one appear.

    None where the structure may have changed, and only a search can tell.
    """
    if dynamics == before.dynamics:
        return before
    if dynamics.model is not before.dynamics.model or not _keeps_totals(before, dynamics):
        return None
    totals = before.totals
    items: list[Equilibrium] = []
    for old in before.items:
        if not old.disease_free:
            state = polished(anchored(dynamics, totals) or dynamics, totals, old.state)
        elif old.family and not items:
            state = disease_free_state(dynamics)
        else:
            state = polished(dynamics, totals, old.state)
        if state is not None and not any(is_same(state, other.state) for other in items):
            items.append(described(dynamics, totals, SteadyState(state, old.family), old.eigenvalues))
    return _sorted(dynamics, totals, items, proven=False)


def _keeps_totals(before: Equilibria, dynamics: Dynamics) -> bool:
    """Totals come and go where a value is 0 or equals another."""

    def pattern(constants: tuple[float, ...]) -> list[int]:
        values = (0.0, 1.0, *constants)
        return [values.index(value) for value in constants]

    return pattern(before.dynamics.constants) == pattern(dynamics.constants)


def _sorted(dynamics: Dynamics, totals: Totals, items: list[Equilibrium], proven: bool) -> Equilibria:
    infected = infected_columns(dynamics.model)
    items.sort(key=lambda each: (not each.physical, np.sum(abs(each.state[infected])), -each.state.sum()))
    return Equilibria(dynamics, totals, tuple(items), proven)
