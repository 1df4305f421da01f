"""Small models for tests."""

import json

from core import Scenario, load_model
from core.model.loader import parse_model


def model_text(compartments, flows, parameters=None, head="", tail=""):
    """`flows` are (from, to, rate), with further TOML lines as an optional fourth item."""
    lines = [
        "format = 1",
        head,
        "[compartments]",
        *(f'"{name}" = {value}' for name, value in compartments.items()),
    ]
    lines += ["[parameters]", *(f'"{name}" = {value}' for name, value in (parameters or {}).items())]
    for source, target, rate, *extra in flows:
        lines += ["[[flows]]", f"rate = {json.dumps(rate, ensure_ascii=False)}", *extra]
        lines += [f'{key} = "{name}"' for key, name in (("from", source), ("to", target)) if name]
    return "\n".join([*lines, tail])


def scenario_of(compartments, flows, parameters=None, days=100, head="", tail=""):
    return Scenario.of(parse_model(model_text(compartments, flows, parameters, f"days = {days}\n{head}", tail)))


INFECTION = "infection = true"


def catalogue_scenario(model_id, preset="default", **values):
    return Scenario.of(load_model(model_id), preset).with_values(values)


def epidemic(compartments, infected, flows, parameters, tail=""):
    return scenario_of(compartments, flows, parameters, head=f"infected = {json.dumps(infected)}", tail=tail)


def open_sir(incidence, more_flows=(), **parameters):
    """With births and deaths, which settle at 1,000 people."""
    flows = [(None, "S", "L"), ("S", "I", incidence, INFECTION), ("I", "R", "gamma * I"), *more_flows]
    flows += [(name, None, f"mu * {name}") for name in "SIR"]
    return epidemic({"S": 990, "I": 10, "R": 0}, ["I"], flows, {"L": 10, "mu": 0.01, "gamma": 0.1} | parameters)


def two_strains(beta1=0.3, beta2=0.5):
    flows = [(None, "S", "L"), *((name, None, f"mu * {name}") for name in ("S", "A", "B"))]
    for name, beta in (("A", "beta1"), ("B", "beta2")):
        flows += [("S", name, f"{beta} * S * {name} / 1000", INFECTION), (name, None, f"gamma * {name}")]
    parameters = {"L": 10, "mu": 0.01, "gamma": 0.09, "beta1": beta1, "beta2": beta2}
    return epidemic({"S": 990, "A": 5, "B": 5}, ["A", "B"], flows, parameters)


def age_groups(count):
    """Open SIR groups that all mix, each pair at its own rate."""
    groups = range(1, count + 1)
    parameters = {"mu": 0.01, "gamma": 0.1} | {
        f"b{i}_{j}": (1 + (i * i + 2 * j) % 5) / 2e4 for i in groups for j in groups
    }
    flows = []
    for i in groups:
        force = " + ".join(f"b{i}_{j} * I{j}" for j in groups)
        flows += [(None, f"S{i}", "10"), (f"S{i}", f"I{i}", f"S{i} * ({force})", INFECTION)]
        flows += [(f"S{i}", None, f"mu * S{i}"), (f"I{i}", None, f"(gamma + mu) * I{i}")]
    compartments = {f"{kind}{i}": level for i in groups for kind, level in (("S", 990), ("I", 10))}
    return epidemic(compartments, [f"I{i}" for i in groups], flows, parameters)


def asymptomatic():
    flows = [
        ("S", "E", "beta * S * (I + theta * A + eta * H) / N", INFECTION),
        ("E", "I", "p * sigma * E"),
        ("E", "A", "(1 - p) * sigma * E"),
        ("A", "R", "gamma_a * A"),
        ("I", "R", "gamma * I"),
        ("I", "H", "h * I"),
        ("H", "R", "rho * H"),
        ("H", "D", "d * H"),
    ]
    values = {"beta": 0.6, "theta": 0.5, "eta": 0.1, "p": 0.6, "sigma": 0.25, "gamma_a": 0.2, "gamma": 0.15}
    levels = dict.fromkeys("SEAIHRD", 0) | {"S": 9990, "I": 10}
    return epidemic(levels, [*"EAIH"], flows, values | {"h": 0.05, "rho": 0.1, "d": 0.02})
