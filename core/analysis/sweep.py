"""One scenario run with several values of a parameter or an initial value."""

from collections.abc import Sequence
from dataclasses import dataclass

from core.analysis.dynamics import Dynamics
from core.analysis.grids import overridden
from core.analysis.key_figures import KeyFigures, key_figures
from core.analysis.reproduction import outlook_of
from core.errors import InputError
from core.i18n import Message, msg
from core.model.scenario import Scenario
from core.model.symbols import symbol_text
from core.progress import Progress, ignore_progress
from core.solve.sampling import simulate_for_drawing
from core.solve.trajectory import Trajectory

MOST_RUNS = 12


@dataclass(frozen=True, eq=False)
class SweptRun:
    value: float
    trajectory: Trajectory
    figures: KeyFigures
    r0: float | None
    r_start: float | None


@dataclass(frozen=True, eq=False)
class Sweep:
    scenario: Scenario
    name: str
    runs: tuple[SweptRun, ...]

    @property
    def cautions(self) -> list[Message]:
        stops = [(run.value, run.trajectory.stop.message) for run in self.runs if run.trajectory.stop]
        return overridden(self.scenario, self.name) + [
            msg("With {name} = {value:g}: {problem}", name=symbol_text(self.name), value=value, problem=problem)
            for value, problem in stops
        ]


def sweep(scenario: Scenario, name: str, values: Sequence[float], progress: Progress = ignore_progress) -> Sweep:
    if not 0 < len(values) <= MOST_RUNS:
        raise InputError(msg("A sweep takes from 1 to {most} values. Give that many.", most=MOST_RUNS))
    runs: list[SweptRun] = []
    for value in values:
        varied = scenario.with_values({name: value})
        progress(len(runs) / len(values))
        trajectory = simulate_for_drawing(varied, lambda _: progress(len(runs) / len(values)))
        outlook = outlook_of(Dynamics.of(varied))
        runs.append(SweptRun(value, trajectory, key_figures(trajectory), outlook.r0, outlook.at_start))
    return Sweep(scenario, name, tuple(runs))
