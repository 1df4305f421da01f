"""What is known in closed form of an SIR path under a constant transmission rate.

A path is followed by its burden J = ∫ I dt, in which S and I are elementary even where transmission is 0.
"""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(10)


class State(NamedTuple):
    s: float
    i: float


@dataclass(frozen=True)
class Orbits:
    beta: float
    gamma: float

    @property
    def r(self) -> float:
        return self.beta / self.gamma

    def cut_by(self, reduction: float) -> "Orbits":
        return Orbits((1 - reduction) * self.beta, self.gamma)

    @property
    def threshold(self) -> float:
        """1/R: the S at which I stops rising."""
        return self.gamma / self.beta if self.beta else math.inf

    def rise(self, s: float) -> float:
        """How much higher I will climb from a state with this S."""
        if s <= self.threshold:
            return 0.0
        excess = s / self.threshold - 1
        return self.threshold * (excess - math.log1p(excess))

    def peak(self, state: State) -> float:
        return state.i + self.rise(state.s) if state.i else 0.0

    def peak_between(self, first: State, last: State) -> float:
        return self.peak(first) if first.s > self.threshold >= last.s else max(first.i, last.i)

    def ceiling(self, s: Array, cap: float) -> Array:
        """Φ_R: the highest I from which the peak stays within `cap`."""
        return cap - np.array([self.rise(each) for each in s.tolist()])

    def burden_to_peak(self, state: State) -> float:
        return math.log(state.s / self.threshold) / self.beta if state.s > self.threshold else 0.0

    def days_to_peak(self, state: State) -> float:
        return self.days(state, self.burden_to_peak(state)) if state.i else 0.0

    def after(self, state: State, burden: float) -> State:
        return State(state.s * math.exp(-self.beta * burden), float(self._infectious(state, burden)))

    def days(self, state: State, burden: float) -> float:
        """∫ dJ / I. Panels halve toward both ends, where I may be close to 0; infinite if I dies out first."""
        lowest = min(state.i, self.after(state, burden).i)
        if burden <= 0 or lowest <= 0:
            return 0.0 if burden <= 0 else math.inf
        halvings = math.log2(burden * (self.beta + self.gamma)) - math.log2(lowest)
        half = burden * np.append(0.0, 0.5 ** np.arange(max(math.ceil(halvings), 0) + 2, 0, -1))
        edges = np.append(half, burden - half[-2::-1])
        widths = np.diff(edges)[:, None] / 2
        levels = self._infectious(state, edges[:-1, None] + widths * (_NODES + 1))
        return float((widths * _WEIGHTS / np.maximum(levels, lowest)).sum())

    def _infectious(self, state: State, burden: Any) -> Any:
        return state.i - state.s * np.expm1(-self.beta * burden) - self.gamma * burden
