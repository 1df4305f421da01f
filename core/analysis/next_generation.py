"""The next-generation matrices F and V, at one state or at many."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from core.analysis.dynamics import Array, Dynamics, delayed_columns, infected_columns
from core.model import roles
from core.model.expression import Delayed
from core.model.model import Model

# R is a limit as the growth rate tends to 0, which exists also where nobody leaves some infected compartment.
_NEAR_ZERO, _INFINITE = 1e-30, 1e13


@dataclass(frozen=True, eq=False)
class Layout:
    """How each flow enters F and V. A matrix has a row for each infected compartment and a column for each flow."""

    new: Array
    moved: Array
    echoes: list[int]  # delayed copies of an infection: its cohort, moving on after a fixed time
    variables: list[int]  # the infected, and then their delayed values, as `Dynamics.gradients` numbers them
    owners: Array  # a row for each variable, with a 1 at its compartment
    drivers: Array  # for each flow, the variables that it is charged to where its derivatives are all 0


@lru_cache(maxsize=64)
def layout_of(model: Model) -> Layout:
    infected, names = infected_columns(model), list(model.compartments)
    effects = model.stoichiometry[:, infected].T
    exposed = {flow.source for flow in model.flows if flow.infection} - {*model.infected}
    echoes = [
        index
        for index, flow in enumerate(model.flows)
        if effects[:, index].any()
        and not flow.infection
        and any(isinstance(node, Delayed) and node.name in model.infected for node in model.nodes(flow.rate))
        and roles.driving(model, flow.rate) & exposed
    ]
    new = np.maximum(effects, 0) * [flow.infection for flow in model.flows]
    new[:, echoes] = effects[:, echoes]
    columns = [*range(len(names)), *delayed_columns(model)]
    variables = [variable for variable, column in enumerate(columns) if column in infected]
    owners = np.array([[columns[variable] == column for column in infected] for variable in variables], dtype=float)
    drivers = np.zeros((len(model.flows), len(variables)))
    for row, flow in zip(drivers, model.flows, strict=True):
        charged = {flow.source} if flow.source in model.infected else roles.driving(model, flow.rate)
        row[: len(infected)] = [names[column] in charged for column in infected]
    return Layout(new, effects - new, echoes, variables, owners, drivers)


def slopes_at(dynamics: Dynamics, state: Array) -> Array:
    """Each flow's derivative by each of the layout's variables."""
    return dynamics.gradients(state, layout_of(dynamics.model).variables, apart=True)


def rates_per_case(dynamics: Dynamics, state: Array) -> Array:
    """Like `slopes_at`, where some are infected: each flow shared among the cases that cause it.

    A derivative would not do. With rates per case, R is 1 exactly when the infected stand still.
    """
    layout, infected = layout_of(dynamics.model), infected_columns(dynamics.model)
    healthy, present = state.copy(), state.copy()
    healthy[infected] = 0.0
    present[infected] = np.maximum(state[infected], 1e-12 * state[infected].sum(axis=0) + 1e-60)
    spread = (slice(None),) * 2 + (None,) * (state.ndim - 1)
    with np.errstate(all="ignore"):
        cases, slopes = layout.owners @ present[infected], slopes_at(dynamics, healthy)
        # What arrives from outside is nobody's secondary case.
        imported = dynamics.flows(healthy, rationed=False)
        imported[[flow.source in dynamics.model.infected for flow in dynamics.model.flows]] = 0.0
        imported[~np.isfinite(imported)] = 0.0
        caused = dynamics.flows(present, rationed=False) - imported
        linear = (slopes * cases).sum(axis=1)
        weights = np.where((np.isfinite(linear) & (linear != 0))[:, None], slopes, layout.drivers[spread])
        total = (weights * cases).sum(axis=1)
        is_lost = (total == 0) | (abs(caused) < 1e-7 * abs(imported))
        finite = slopes if np.isfinite(slopes).all() else np.nan_to_num(slopes)  # which is slow
        return np.where(is_lost[:, None], finite, weights * (caused / total)[:, None])


def matrices(dynamics: Dynamics, slopes: Array) -> tuple[Array, Array]:
    """F and V, with the two axes of the matrix last. With delays, F holds the echoes too."""
    layout = layout_of(dynamics.model)
    slopes = np.moveaxis(slopes, (0, 1), (-2, -1)) if slopes.ndim > 2 else slopes
    with np.errstate(all="ignore"):
        new, leaving = layout.new @ slopes @ layout.owners, -layout.moved @ slopes @ layout.owners
        if layout.echoes:
            new[abs(new) < 1e-11 * (abs(layout.new) @ abs(slopes) @ layout.owners)] = 0.0
            lags = np.array([0.0] * len(dynamics.initial) + dynamics.lags)[layout.variables]
            new -= _NEAR_ZERO * layout.new @ (slopes * lags) @ layout.owners
    return new, leaving


def spectral_radius(new: Array, leaving: Array) -> Array:
    """Of F V⁻¹: infinite where cases never end, and NaN where there is none."""
    size = new.shape[-1]
    with np.errstate(all="ignore"):
        if size == 1:
            radius = abs(new[..., 0, 0]) / np.where(leaving[..., 0, 0] < 0, np.nan, leaving[..., 0, 0] + _NEAR_ZERO)
        else:
            exists = np.asarray(np.isfinite(new + leaving).all(axis=(-2, -1), keepdims=True))
            leaving = np.where(exists, leaving, np.eye(size))
            # The second term keeps V regular where cases only pass back and forth, and is lost in rounding elsewhere.
            nudge = np.eye(size) * (_NEAR_ZERO + 4e-16 * abs(leaving))
            generation = np.linalg.solve(leaving + nudge, np.where(exists, new, 0.0))
            radius = np.where(exists[..., 0, 0], abs(np.linalg.eigvals(generation)).max(axis=-1), np.nan)
    return np.where(radius > _INFINITE, np.inf, radius)


def defined_radius(new: Array, leaving: Array) -> Array:
    """NaN wherever `spectral_radius` is no count of secondary cases."""
    radius = spectral_radius(new, leaving)
    return np.where(np.isfinite(radius) & ~grows_without_infections(leaving), radius, np.nan)


def grows_without_infections(leaving: Array) -> NDArray[np.bool_]:
    """As bacteria do that multiply in water faster than they die."""
    if leaving.shape[-1] == 1:
        return leaving[..., 0, 0] < 0
    noise = 1e-12 * abs(leaving).max(axis=(-2, -1))
    with np.errstate(all="ignore"):
        gains = np.asarray(leaving.sum(axis=-2).min(axis=-1) < -noise)
    if gains.any():
        gains &= np.linalg.eigvals(np.where(gains[..., None, None], leaving, 0.0)).real.min(axis=-1) < -noise
    return gains
