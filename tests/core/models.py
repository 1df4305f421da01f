"""Small models for tests."""

import json

from core import Scenario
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
