"""The catalogue's equations typed out again, and solved without Brote's parser, code generator or solver."""

from bisect import bisect_left
from itertools import pairwise
from types import SimpleNamespace

import numpy as np
from scipy.integrate import ode, solve_ivp


def sir(t, p, past, S, I, R):
    new = p.beta * (1 - getattr(p, "u", 0)) * S * I / (S + I + R)
    return -new, new - p.gamma * I, p.gamma * I


def sir_vital(t, p, past, S, I, R):
    mu, deaths, new = getattr(p, "mu", 0), getattr(p, "mu_i", 0), p.beta * S * I
    return mu * getattr(p, "N", 0) - new - mu * S, new - (p.gamma + mu + deaths) * I, p.gamma * I - mu * R


def seir_vital(t, p, past, S, E, I, R):
    share, new = getattr(p, "p", 0), p.beta * S * I
    return (
        (1 - share) * p.mu * p.N - new - p.mu * S,
        new - (p.epsilon + p.mu) * E,
        p.epsilon * E - (p.gamma + p.mu) * I,
        share * p.mu * p.N + p.gamma * I - p.mu * R,
    )


def seir_vaccination(t, p, past, S, E, I, R):
    new = p.beta * S * I / p.N
    return (
        p.mu * p.N - new - (p.mu + p.v) * S,
        new - (p.sigma + p.mu) * E,
        p.sigma * E - (p.gamma + p.mu) * I,
        p.gamma * I + p.v * S - p.mu * R,
    )


def seiqvr(t, p, past, S, E, I, Q, V, R):
    force, cured = p.beta * I / (1 + p.alpha * I), (1 - p.kappa) * getattr(p, "lambda") * Q
    return (
        p.Lambda - (force + p.omega + p.mu) * S,
        force * (S + p.sigma * V) - (p.gamma + p.mu) * E,
        p.gamma * E - (p.delta + p.mu_i + p.mu) * I,
        p.delta * I - cured - (p.kappa * p.rho + p.mu) * Q,
        p.omega * S - (p.sigma * force + p.mu) * V,
        cured - p.mu * R,
    )


def sip(t, p, past, S, I, P):
    new, protected = (
        p.beta * S * I + getattr(p, "alpha1", 0) * S,
        getattr(p, "alpha2", getattr(p, "alpha", 0)) * S,
    )
    return -new - protected, new - p.gamma * I, p.gamma * I + protected


def sir_beds(t, p, past, S, I, R):
    new, cured = p.beta * S * I / (S + I + R), (p.gamma0 + (p.gamma1 - p.gamma0) * p.b / (I + p.b)) * I
    return p.A - new - p.mu * S, new - cured - (p.mu_i + p.mu) * I, cured - p.mu * R


def sis(t, p, past, S, I):
    net = p.beta * S * I / (S + I) - p.gamma * I
    return -net, net


def seird(t, p, past, S, E, I, R, D):
    new = p.beta * S * I / (S + E + I + R)
    return -new, new - p.sigma * E, p.sigma * E - p.gamma * I, (1 - p.f) * p.gamma * I, p.f * p.gamma * I


def sir_fixed_period(t, p, past, S, I, R):
    cured = past(t)[1] / p.tau if p.leg_start < p.tau - 1e-9 else p.beta * past(p.tau)[0] * past(p.tau)[1]
    return -p.beta * S * I, p.beta * S * I - cured, cured


def sir_delays(t, p, past, S, I, R):
    new, cured = p.beta * S * past(p.tau1)[1] / (S + I + R), p.gamma * past(p.tau2)[1]
    return -new, new - cured, cured


def sirs_delays(t, p, past, S, I, R):
    new = p.beta * S * past(p.tau3)[1] / (S + I + R)
    cured, waned = p.gamma * past(p.tau1)[1], p.alpha * past(p.tau2)[2]
    return waned - new, new - cured, cured - waned


EQUATIONS = {
    **dict.fromkeys(["sir", "sir_npi"], sir),
    **dict.fromkeys(["sir_mass_action", "sir_vital", "sir_mortality"], sir_vital),
    **dict.fromkeys(["seir_vital", "seir_newborn_vaccination"], seir_vital),
    **dict.fromkeys(["sip", "sip_leaky"], sip),
    **{f.__name__: f for f in (seir_vaccination, seiqvr, sir_beds, sis, seird)},
    **{f.__name__: f for f in (sir_fixed_period, sir_delays, sirs_delays)},
}


def solve(scenario, times):
    """DOP853 at 1e-12, by the method of steps where there are delays. One row for each compartment."""
    delays = [value for name, value in scenario.parameters.items() if name.startswith("tau")]
    cuts = {0.0, times[-1], *(change.day for change in scenario.changes)}
    for delay in delays:
        cuts |= {*np.arange(0, times[-1], delay), *(delay + other for other in delays)}
    legs = list(pairwise(sorted(cut for cut in cuts if cut <= times[-1])))
    return (_with_delays if delays else _without_delays)(scenario, legs, times).T


def _parameters(scenario, start):
    p = SimpleNamespace(**scenario.parameters, leg_start=start)
    for change in sorted(scenario.changes, key=lambda change: change.day):
        if change.day <= start:
            setattr(p, change.parameter, change.value)
    return p


def _without_delays(scenario, legs, times):
    """By the compiled DOP853, which is several times faster but keeps no past."""
    equations, states = EQUATIONS[scenario.model.id], {0.0: list(scenario.initial.values())}
    for start, end in legs:
        p = _parameters(scenario, start)
        solver = ode(lambda t, y, p=p: equations(t, p, None, *y.tolist()))
        solver.set_integrator("dop853", rtol=1e-12, atol=1e-150, first_step=1.0, nsteps=100_000)
        solver.set_initial_value(states[start], start)
        for day in [*(day for day in times if start < day < end), end]:
            states[day] = solver.integrate(day).copy()
            assert solver.successful()
    return np.array([states[day] for day in times])


def _with_delays(scenario, legs, times):
    equations, initial = EQUATIONS[scenario.model.id], np.array(list(scenario.initial.values()))
    ends, pieces, state = [], [], initial

    def at(day):
        return initial if day <= 0 or not pieces else pieces[min(bisect_left(ends, day), len(ends) - 1)](day)

    for start, end in legs:
        p = _parameters(scenario, start)
        leg = solve_ivp(
            lambda t, y, p=p: equations(t, p, lambda delay: at(t - delay), *y),
            (start, end),
            state,
            method="DOP853",
            rtol=1e-12,
            atol=1e-12,
            dense_output=True,
        )
        ends.append(end)
        pieces.append(leg.sol)
        state = leg.y[:, -1]
    return np.array([at(day) for day in times])
