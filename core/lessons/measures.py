"""Each measure of `vocabulary.py`, as a method of that name. This imports SciPy, so it belongs on a worker."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import TypeVar

import numpy as np

from core.analysis.bifurcation import bifurcation_diagram
from core.analysis.dynamics import Dynamics
from core.analysis.equilibria import Equilibria, find_equilibria
from core.analysis.key_figures import key_figures
from core.analysis.reproduction import Outlook, outlook_of, reproduction_of, reproduction_over_time
from core.analysis.stability import Equilibrium
from core.analysis.thresholds import levers_of
from core.errors import ComputationError
from core.estimate.fit.problem import is_flow, target_named
from core.i18n import Message, msg
from core.model.scenario import Scenario
from core.progress import Progress
from core.solve.sampling import simulate_for_drawing
from core.solve.trajectory import Array, Trajectory, simulate

T = TypeVar("T")


def present(value: T | None, why: Message | None = None) -> T:
    if value is None:
        raise ComputationError(why or msg("The model has no such thing with these values."))
    return value


def ranked(items: Sequence[T], rank: int) -> T:
    return present(items[rank - 1] if rank <= len(items) else None)


class ModelMeasures:
    """Each raises `ComputationError` where it has no value."""

    def __init__(self, scenario: Scenario, progress: Progress) -> None:
        self._scenario, self._progress = scenario, progress

    def value(self, name: str) -> float:
        return {**self._scenario.parameters, **self._scenario.initial}[name]

    def r0(self) -> float:
        return self.r0_on(0.0)

    def r0_on(self, day: float) -> float:
        reproduction = reproduction_of(Dynamics.of(self._scenario, day))
        return present(reproduction.r0, reproduction.absence)

    def r_on(self, day: float) -> float:
        return float(present(reproduction_over_time(self._run_to(day)))[-1])

    def herd_immunity(self) -> float:
        return 0.0 if self.r0() <= 1 else present(self._outlook.herd_immunity)

    def threshold(self, name: str) -> float:
        levers = levers_of(self._outlook, self._progress)
        return present(next((lever.critical for lever in levers if lever.name == name), None))

    def last_day(self) -> float:
        return self._any_run.stop.day if self._any_run.stop else self._scenario.days

    def total_infected(self) -> float:
        return present(key_figures(self._run).total_infected)

    def share_infected(self) -> float:
        return present(key_figures(self._run).share_infected)

    def peak(self, name: str) -> float:
        return self._summit(name)[0]

    def peak_day(self, name: str) -> float:
        return self._summit(name)[1]

    def at(self, name: str, day: float) -> float:
        return float(self._levels(name, self._run_to(day))[-1])

    def at_peak(self, name: str) -> float:
        return self.at(name, present(key_figures(self._run).peak).day)

    def final(self, name: str) -> float:
        return float(self._levels(name, self._run)[-1])

    def endemic_count(self) -> float:
        return len(self._endemic)

    def endemic(self, name: str) -> float:
        return self._level(self._most_infected, name)

    def disease_free(self, name: str) -> float:
        return self._level(ranked([each for each in self._equilibria.physical if each.disease_free], 1), name)

    def equilibrium(self, rank: int, name: str) -> float:
        return self._level(ranked(self._equilibria.items, rank), name)

    def eigen_real(self, rank: int, place: int) -> float:
        return self._eigenvalue(rank, place).real

    def eigen_imaginary(self, rank: int, place: int) -> float:
        return abs(self._eigenvalue(rank, place).imag)

    def period(self) -> float:
        return 2 * math.pi / abs(self._spiral.imag)

    def halving_time(self) -> float:
        return -math.log(2) / present(self._spiral.real or None)

    def fold(self, name: str, low: float, high: float) -> float:
        return self._bifurcation("fold", name, low, high)

    def hopf(self, name: str, low: float, high: float) -> float:
        return self._bifurcation("hopf", name, low, high)

    @cached_property
    def _any_run(self) -> Trajectory:
        return simulate_for_drawing(self._scenario, self._progress)

    @property
    def _run(self) -> Trajectory:
        return _whole(self._any_run)

    def _run_to(self, day: float) -> Trajectory:
        run = simulate(self._scenario, [day], progress=self._progress)
        return run if run.stop and day < run.stop.day else _whole(run)

    def _levels(self, name: str, run: Trajectory) -> Array:
        curve = target_named(self._scenario.model, name)
        return run.cumulative[name] if is_flow(curve) else curve.values(run)

    def _summit(self, name: str) -> tuple[float, float]:
        if (peak := key_figures(self._run).peak) and peak.compartments == (name,):  # the very one that Explore shows
            return peak.value, peak.day
        values = target_named(self._scenario.model, name).values(self._run)
        top = int(np.nan_to_num(values, nan=-np.inf).argmax())
        return float(values[top]), float(self._run.times[top])

    @cached_property
    def _outlook(self) -> Outlook:
        return outlook_of(Dynamics.of(self._scenario))

    @cached_property
    def _equilibria(self) -> Equilibria:
        return find_equilibria(Dynamics.of(self._scenario), self._progress)

    @property
    def _endemic(self) -> list[Equilibrium]:
        return [each for each in self._equilibria.physical if not each.disease_free]

    @property
    def _most_infected(self) -> Equilibrium:
        return ranked(self._endemic[::-1], 1)

    @property
    def _spiral(self) -> complex:
        return ranked([complex(value) for value in self._most_infected.eigenvalues if value.imag], 1)

    def _level(self, equilibrium: Equilibrium, name: str) -> float:
        return float(equilibrium.state[list(self._scenario.initial).index(name)])

    def _eigenvalue(self, rank: int, place: int) -> complex:
        return complex(ranked(list(ranked(self._equilibria.items, rank).eigenvalues), place))

    def _bifurcation(self, kind: str, name: str, low: float, high: float) -> float:
        diagram = bifurcation_diagram(self._scenario, name, low, high, progress=self._progress)
        return ranked([point.value for point in diagram.points if point.type == kind], 1)


def _whole(run: Trajectory) -> Trajectory:
    if run.stop:
        raise ComputationError(run.stop.message)
    return run
