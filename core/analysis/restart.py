"""A scenario that starts at an equilibrium."""

from dataclasses import replace

import numpy as np

from core.analysis.dynamics import Array, Dynamics, infected_columns
from core.model import roles
from core.model.scenario import Scenario

_PUSH, _SEED = 0.02, 1e-4  # of the infected; and where there are none, of their population


def started_beside(scenario: Scenario, dynamics: Dynamics, state: Array) -> Scenario:
    """With the values of `dynamics` throughout, and a few more cases than `state`, from which nothing would move."""
    model, start = scenario.model, state.clip(0)
    names, infected = list(model.compartments), infected_columns(model)
    if not infected:
        start = start * (1 + _PUSH * (np.arange(len(start)) == 0))
    for population in roles.populations(model):
        members = [names.index(name) for name in population]
        sick, healthy = [c for c in members if c in infected], [c for c in members if c not in infected]
        if sick and healthy:
            giver = max(healthy, key=lambda column: start[column])
            moved = min(_PUSH * start[sick[0]] or _SEED * start[members].sum(), start[giver])
            start[[giver, sick[0]]] += (-moved, moved)
    parameters = {name: dynamics.values[name] for name in model.parameters}
    return replace(scenario, parameters=parameters, initial=dict(zip(names, start.tolist(), strict=True)), changes=())
