"""R0, R at any moment of a run, and the herd-immunity threshold. `docs/analysis.md` has the definitions."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from core.analysis.disease_free import entrances, healthy_flows, is_balanced, settled_state
from core.analysis.dynamics import Array, Dynamics, delayed_columns, infected_columns
from core.analysis.next_generation import (
    defined_radius,
    grows_without_infections,
    layout_of,
    matrices,
    rates_per_case,
    slopes_at,
    spectral_radius,
)
from core.i18n import Message, msg
from core.model import roles
from core.model.model import Model
from core.model.scenario import Scenario
from core.solve.trajectory import Trajectory, simulate

UNMARKED = msg(
    "R₀ is not defined until the model file lists its “infected” compartments and marks a flow into them with "
    "“infection = true”."
)


@dataclass(frozen=True, eq=False)
class Reproduction:
    """Without an `r0`, `absence` says why."""

    r0: float | None = None
    absence: Message | None = None
    state: Array | None = None  # the disease-free state
    new: Array | None = None  # F and V, over the infected in the order of the compartments
    leaving: Array | None = None


def counts_infections(model: Model) -> bool:
    return any(flow.infection and flow.target in model.infected for flow in model.flows)


def reproduction_of(dynamics: Dynamics) -> Reproduction:
    model = dynamics.model
    if not counts_infections(model):
        return Reproduction(absence=UNMARKED)
    state = settled_state(dynamics)
    flows = None if state is None else dynamics.flows(state, rationed=False)
    if state is None or flows is None or (not np.isfinite(flows).all() and not state.any()):
        return Reproduction(absence=msg("R₀ is not defined: without the infection, the population never settles."))
    infected = infected_columns(model)
    has_values = np.isfinite(flows).all()
    has_traffic = not has_values or (abs(dynamics.effects[infected]) @ abs(flows)).any()
    if has_values and has_traffic and not is_balanced(dynamics, state, infected):
        return Reproduction(
            absence=msg("R₀ is not defined: infections also arrive from outside, so there is no disease-free state.")
        )
    new, leaving = matrices(dynamics, slopes_at(dynamics, state))
    r0 = float(spectral_radius(new, leaving))
    if math.isnan(r0) or has_traffic or not np.isfinite(new).all():
        absence = msg("R₀ is not defined: with few cases, the flows are not in proportion to their number.")
    elif r0 == math.inf:
        absence = msg("R₀ is not defined: the infected never stop transmitting, so each infects without limit.")
    elif grows_without_infections(leaving):
        absence = msg("R₀ is not defined: the infected multiply by a flow that is not marked “infection = true”.")
    else:
        return Reproduction(r0, None, state, new, leaving)
    return Reproduction(absence=absence, state=state)


def basic_reproduction_number(scenario: Scenario) -> float | None:
    """With the values of day 0. None where the model has none."""
    return reproduction_of(Dynamics.of(scenario)).r0


def reproduction_at(dynamics: Dynamics, state: Array) -> Array:
    """Secondary cases per case if things stayed as in `state`; NaN where that has no meaning."""
    return defined_radius(*matrices(dynamics, rates_per_case(dynamics, state)))


def reproduction_over_time(trajectory: Trajectory) -> Array | None:
    """R(t) at each of the trajectory's times, with the values then in force."""
    if not counts_infections(trajectory.scenario.model):
        return None
    dynamics = Dynamics.of(trajectory.scenario, trajectory.times)
    return reproduction_at(dynamics, np.array(list(trajectory.compartments.values())))


@dataclass(frozen=True, eq=False)
class Outlook:
    """Whether an outbreak can grow, in three numbers."""

    dynamics: Dynamics
    reproduction: Reproduction
    at_start: float | None  # R at the initial state
    herd_immunity: float | None

    @property
    def r0(self) -> float | None:
        return self.reproduction.r0

    @property
    def leads_with_start(self) -> bool:
        """R0 says nothing where there is none, or where nobody stays susceptible in the long run."""
        return not self.r0 and bool(self.at_start)

    @property
    def cautions(self) -> list[Message]:
        """Where the model file can be read in two ways, which one the figures follow."""
        cautions = []
        if self.r0 is not None and (groups := _groups_left_out(self.dynamics)):
            regrouped = msg(
                "R₀ counts those who start in {names} as fully susceptible, like the first compartment. If they are "
                "a lasting group, go by R on day 0.",
                names=", ".join(groups),
            )
            cautions.append(regrouped)
        if self.herd_immunity is not None and _may_have_vectors(self.dynamics.model, self.reproduction):
            everybody = msg(
                "Herd immunity assumes that every population is immunised alike. If one is a vector, give the flow "
                "that infects it a “name” of its own."
            )
            cautions.append(everybody)
        return cautions


def _groups_left_out(dynamics: Dynamics) -> list[str]:
    lasting = _lasting_groups(dynamics.model)
    return [
        name
        for name, level in zip(dynamics.model.compartments, dynamics.initial, strict=True)
        if level and name in lasting
    ]


@lru_cache(maxsize=64)
def _lasting_groups(model: Model) -> frozenset[str | None]:
    """Susceptible compartments that nobody ever enters, or leaves in health."""
    exposed = {flow.source for flow in model.flows if flow.infection} - {*model.infected, *entrances(model)}
    passing = {flow.target for flow in model.flows} | {model.flows[index].source for index in healthy_flows(model)}
    return frozenset(exposed - passing)


def _may_have_vectors(model: Model, reproduction: Reproduction) -> bool:
    """Whether several populations count as hosts, though none of them infects its own."""
    new = reproduction.new
    if new is None or len(roles.populations(model)) < 2 or not _host_rows(model).all():
        return False
    infected = [name for name in model.compartments if name in model.infected]
    groups = [np.isin(infected, population) for population in roles.populations(model)]
    return sum(bool(group.any()) for group in groups) > 1 and not any(
        new[np.ix_(group, group)].any() for group in groups
    )


def outlook_of(dynamics: Dynamics) -> Outlook:
    reproduction = reproduction_of(dynamics)
    at_start = start_measure(dynamics) if counts_infections(dynamics.model) else math.nan
    herd_immunity = herd_immunity_threshold(dynamics.model, reproduction)
    return Outlook(dynamics, reproduction, None if math.isnan(at_start) else at_start, herd_immunity)


def r0_measure(dynamics: Dynamics) -> float:
    r0 = reproduction_of(dynamics).r0
    return math.nan if r0 is None else r0


def start_measure(dynamics: Dynamics) -> float:
    return float(reproduction_at(dynamics, np.array(dynamics.initial)))


def herd_immunity_threshold(model: Model, reproduction: Reproduction) -> float | None:
    """The share of susceptible hosts that must be immune for R to be 1. None if no share would do, or none is needed.

    It is 1 − 1/R0 unless mosquitoes or the like carry the infection, since they are not immunised.
    """
    r0, new, leaving = reproduction.r0, reproduction.new, reproduction.leaving
    if r0 is None or new is None or leaving is None or r0 <= 1:
        return None
    in_hosts = _host_rows(model)
    if in_hosts.all() or not (others := new * ~in_hosts).any():
        return 1 - 1 / r0
    if not spectral_radius(others, leaving) < 1:
        return None
    return 1 - 1 / float(spectral_radius(new * in_hosts, leaving - others))


@lru_cache(maxsize=64)
def _host_rows(model: Model) -> NDArray[np.bool_]:
    return np.array([[name in roles.hosts(model)] for name in model.compartments if name in model.infected])


def delayed_ratio(trajectory: Trajectory) -> Array | None:
    """Delayed infections over delayed removals, with the susceptibles of day 0: β·s₀·I(t−τ) / (γ·I(t−τ′)).

    Some papers call it R0. It moves with time, and is no threshold.
    """
    scenario, times = trajectory.scenario, trajectory.times
    dynamics = Dynamics.of(scenario)
    model, layout = dynamics.model, layout_of(dynamics.model) if counts_infections(scenario.model) else None
    if layout is None or layout.echoes or not dynamics.has_delays:
        return None
    columns = [*range(len(model.compartments)), *delayed_columns(model)]
    lags = [0.0] * len(model.compartments) + dynamics.lags
    moments = np.array([(times - lags[variable]).clip(0) for variable in layout.variables])
    past = simulate(scenario, np.unique(moments))
    levels = list(past.compartments.values())
    cases = [np.interp(row, past.times, levels[columns[v]]) for row, v in zip(moments, layout.variables, strict=True)]
    start = np.array(dynamics.initial)[:, None] + np.zeros(len(times))
    flows = (rates_per_case(Dynamics.of(scenario, times), start) * np.array(cases)).sum(axis=1)
    with np.errstate(all="ignore"):
        ratio = layout.new.sum(axis=0) @ flows / -(layout.moved.sum(axis=0) @ flows)
    return np.where(np.isfinite(ratio), ratio, np.nan)
