"""How long a step may be, where the rates change smoothly with time."""

from functools import lru_cache

import numpy as np

from core.model.evaluate import evaluate
from core.model.expression import TIME, Call, Comparison, Expression, Name, children
from core.model.model import Change, Model
from core.model.scenario import Scenario
from core.solve.breakpoints import breakpoints

_CAUTIOUS_STEP = 0.5
_STEPS_PER_RADIAN = 8


def longest_step(scenario: Scenario) -> float:
    """A smooth pulse in `t` has no breakpoint, so only short steps notice it. 0 means no limit."""
    model, phases = scenario.model, _phases(scenario.model)
    if phases is None:
        return _CAUTIOUS_STEP
    if not phases:
        return 0.0
    # A slider mostly moves what no phase reads, so the rest is left out of the key.
    read = tuple((name, value) for name, value in scenario.parameters.items() if name in _timing_of_waves(model))
    return _step_within_waves(model, read, scenario.changes, breakpoints(scenario))


@lru_cache(maxsize=64)
def _timing_of_waves(model: Model) -> set[str]:
    return model.reads(*_phases(model) or ()) | model.delay_parameters


@lru_cache(maxsize=8)
def _step_within_waves(
    model: Model, read: tuple[tuple[str, float], ...], changes: tuple[Change, ...], corners: tuple[float, ...]
) -> float:
    # Parameters are read at each breakpoint and time is moved alone, so that a change is not taken for speed.
    days, phases = np.array(corners), _phases(model) or ()
    values, definitions = (
        Scenario(model, dict(read), {}, corners[-1], changes).values_at(days),
        model.definitions_for(phases),
    )
    now, later = (evaluate(phases, definitions, {**values, TIME.name: days + shift}) for shift in (0.0, 1e-3))
    speed = max(float(np.max(abs(after - before))) / 1e-3 for before, after in zip(now, later, strict=True))
    return max(1 / (_STEPS_PER_RADIAN * speed), _CAUTIOUS_STEP) if 0 < speed < np.inf else _CAUTIOUS_STEP


@lru_cache(maxsize=64)
def _phases(model: Model) -> tuple[Expression, ...] | None:
    """The angles of the rates' waves in time; None if `t` is also used outside waves and switches."""
    phases: list[Expression] = []
    timed = {TIME.name}

    def varies(node: Expression) -> bool:
        if TIME.name not in model.reads(node) or (isinstance(node, Comparison) and not model.reads_state(node)):
            return False
        if isinstance(node, Call) and node.function in ("sin", "cos") and not model.reads_state(node):
            phases.append(node.arguments[0])
            return False
        return node.name in timed if isinstance(node, Name) else any([*map(varies, children(node))])

    for name, formula in model.rate_definitions.items():
        if varies(formula):
            timed.add(name)
    return None if any([*map(varies, model.rates)]) else tuple(phases)
