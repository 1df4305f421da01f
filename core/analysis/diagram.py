"""A finished bifurcation diagram."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from core.analysis.branches import Branch, SpecialPoint
from core.analysis.disease_free import is_extinct
from core.analysis.dynamics import Array, Dynamics
from core.analysis.newton import is_same
from core.i18n import Message


@dataclass(frozen=True, eq=False)
class Diagram:
    dynamics: Dynamics
    name: str
    low: float
    high: float
    branches: tuple[Branch, ...]  # the disease-free ones first
    points: tuple[SpecialPoint, ...]  # by value
    warnings: tuple[Message, ...]

    @property
    def backward(self) -> bool:
        """Whether an endemic state exists anywhere that the disease-free one is stable."""
        endemic = [branch for branch in self.branches if not branch.disease_free]
        middles = np.concatenate([np.empty(0), *((branch.values[1:] + branch.values[:-1]) / 2 for branch in endemic)])
        return any(
            ((middles > low + 1e-6 * abs(low)) & (middles < high - 1e-6 * abs(high))).any()
            for branch in self.branches
            if branch.disease_free and not is_extinct(self.dynamics.model, branch.states)
            for (low, high), stable in zip(pairwise(branch.values), branch.stable_stretches, strict=True)
            if stable
        )

    def type_at(self, value: float, state: Array) -> str:
        """That of the special point there, if there is one."""
        is_there = (
            p.type for p in self.points if math.isclose(p.value, value, rel_tol=1e-9) and is_same(p.state, state)
        )
        return next(is_there, "")
