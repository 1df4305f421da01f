"""Runs a scenario many times, with each flow moving whole people at random."""

import numpy as np
from numpy.random import Generator

from core.i18n import Message, msg
from core.model.evaluate import evaluate
from core.model.scenario import Scenario
from core.plan.stochastic import limits
from core.plan.stochastic.ensemble import Ensemble
from core.plan.stochastic.events import Events, TurnedNegative, flow_name
from core.plan.stochastic.exact import fire
from core.plan.stochastic.hybrid import Hybrid
from core.plan.stochastic.infection import infected_hosts, infecting_flows
from core.plan.stochastic.recorder import Recorder
from core.plan.stochastic.settings import Method, Settings
from core.plan.stochastic.timeline import slices
from core.progress import Progress, ignore_progress
from core.solve.accuracy import Array
from core.solve.trajectory import Trajectory, regular_times, simulate

_SMALL_POPULATION = 2000
_FEW_EVENTS = 20_000  # in a run: a small population may still grow, or turn over for years


def simulate_chance(scenario: Scenario, settings: Settings, *, progress: Progress = ignore_progress) -> Ensemble:
    limits.check_scenario(scenario, settings.runs)
    model, days = scenario.model, regular_times(scenario.days)
    deterministic = simulate(scenario, progress=lambda _: progress(0.0))
    expected, method = _expected_events(deterministic), settings.method
    if method is Method.AUTO:
        is_small = sum(scenario.initial.values()) <= _SMALL_POPULATION and expected <= _FEW_EVENTS
        method = Method.EXACT if is_small else Method.LEAPS
    budget = limits.Budget(scenario, method, progress)
    if settings.method is Method.EXACT:
        budget.foresee(expected, settings.runs)

    backward: list[int] = []
    while True:  # backward events slow every step, so a flow gets one only when it proves to need it
        events = Events(model, backward, budget.spend)
        try:
            recorder, sizes = _run(scenario, settings, method, events, budget)
            break
        except TurnedNegative as turned:
            backward = sorted(backward + turned.flows)
    return Ensemble(
        scenario,
        settings,
        method,
        days,
        recorder.spreads(),
        sizes if model.infected else None,
        deterministic,
        _deterministic_size(deterministic),
        tuple(_cautions(deterministic, events)),
    )


def _run(
    scenario: Scenario, settings: Settings, method: Method, events: Events, budget: limits.Budget
) -> tuple[Recorder, Array]:
    random, days, names = np.random.default_rng(settings.seed), regular_times(scenario.days), list(scenario.initial)
    state = np.zeros((len(events.changes), settings.runs))
    state[: len(names)] = _whole_people(np.array([*scenario.initial.values()]), settings.runs, random)
    state[-1] = state[[names.index(name) for name in infected_hosts(scenario.model)]].sum(axis=0)
    recorder, hybrid = Recorder(scenario, days, settings.runs), Hybrid(events, random)
    with np.errstate(all="ignore"):
        recorder.record(state)
        for part in slices(scenario, days):
            events.slice, budget.day = part, part.start
            length = np.full(settings.runs, part.end - part.start)
            if method is Method.EXACT:
                fire(events, random, state, length)
            else:
                hybrid.advance(state, length)
            if part.end == recorder.next_day:
                recorder.record(state)
    return recorder, state[-1]


def _whole_people(initial: Array, runs: int, random: Generator) -> Array:
    """Rounded up or down by lot. One draw serves a run, which keeps a whole total as well as every mean."""
    extra = np.floor(np.round((initial % 1).cumsum(), 6)[:, None] + random.random(runs))
    return np.asarray(np.floor(initial)[:, None] + np.diff(extra, axis=0, prepend=0))


def _expected_events(trajectory: Trajectory) -> float:
    """In one run, roughly."""
    scenario, model, times = trajectory.scenario, trajectory.scenario.model, trajectory.times
    values = scenario.values_at(times)
    values.update(trajectory.compartments.items())
    values.update({node: values[node.name] for node in model.delayed_states})
    total = np.zeros(len(times))
    for flow, rate in zip(model.flows, evaluate(model.rates, model.rate_definitions, values), strict=True):
        is_flowing = values[flow.source] > 0.5 if flow.source and flow.stop_when_empty else True
        total += np.where(np.isfinite(rate) & is_flowing, abs(rate), 0)
    return float(np.trapezoid(total, times))


def _deterministic_size(trajectory: Trajectory) -> float | None:
    """None unless the flows that infect are totalled, by themselves."""
    scenario, model = trajectory.scenario, trajectory.scenario.model
    flows = infecting_flows(model)
    names = dict.fromkeys(flow.name for flow in flows if flow.name)
    if trajectory.stop or flows != [flow for flow in model.flows if flow.name in names]:
        return None
    first = sum(scenario.initial[name] for name in infected_hosts(model))
    return first + sum(float(trajectory.cumulative[name][-1]) for name in names)


def _cautions(deterministic: Trajectory, events: Events) -> list[Message]:
    scenario, model, cautions = deterministic.scenario, deterministic.scenario.model, []
    if broken := [name for name, value in scenario.initial.items() if round(value, 6) % 1]:
        cautions.append(
            msg(
                "Initial values that are not whole ({names}) are rounded up or down by lot in each run, "
                "which keeps their average.",
                names=", ".join(broken),
            )
        )
    cautions += [
        msg(
            "The rate of {flow} turned negative, and people then moved backwards. If it is the balance of two "
            "opposite flows, write both: their balance alone varies too little.",
            flow=flow_name(model, flow),
        )
        for flow in events.backward
    ]
    cautions += [
        msg(
            "The rate of {flow} was not zero when there was nobody left to move, so it waited. "
            "Check that the rate is what you meant.",
            flow=flow_name(model, flow),
        )
        for flow in sorted(events.starved)
    ]
    if deterministic.stop:
        cautions.append(msg("The run without chance is incomplete. {why}", why=deterministic.stop.message))
    return cautions
