"""Keeping a cap with a limited cut: where a plan must change from one kind of motion to the next."""

from collections.abc import Callable

from scipy.optimize import brentq, minimize_scalar

from core.plan.control.choices import Limits
from core.plan.control.orbits import Orbits, State

_ROUNDING = 1e-9  # a start on the cap, or a cut of exactly the least reduction, is feasible


class Problem:
    def __init__(self, free: Orbits, limits: Limits) -> None:
        self.cap, self.strongest = limits.cap, limits.max_reduction
        self.free, self.braked = free, free.cut_by(self.strongest)

    def allows(self, peak: float) -> bool:
        return peak <= self.cap * (1 + _ROUNDING)

    def holding_cut(self, s: float) -> float:
        return min(max(1 - self.free.threshold / s, 0.0), self.strongest)

    def push_burden(self, state: State) -> float:
        """Under a cut u, the peak that would follow a release falls at the rate γ·u·I."""
        return (self.free.peak(state) - self.cap) / (self.free.gamma * self.strongest)

    def left_after_push(self, state: State) -> float:
        """I on entering the safe zone. If it is not above 0, the infection dwindles without getting there."""
        return self.braked.after(state, self.push_burden(state)).i

    def push_start(self, highest: float) -> float:
        """The S on the cap, `highest` at most, from which the last push ends soonest."""
        lowest = self.free.threshold

        def left(s: float) -> float:
            return self.left_after_push(State(s, self.cap))

        def days(place: float) -> float:
            s = lowest + place * (top - lowest)
            state = State(s, self.cap)
            return self.braked.days(state, self.push_burden(state)) + (top - s) / (self.free.gamma * self.cap)

        top = highest if left(highest) > 0 else root(left, lowest, highest)
        best = minimize_scalar(days, bounds=(0, 1), method="bounded", options={"xatol": 1e-10})
        return top if days(1) <= best.fun + _ROUNDING else float(lowest + best.x * (top - lowest))

    def least_reduction(self, state: State) -> float:
        halting = 1 - self.free.threshold / state.s
        if self.free.cut_by(halting).peak(state) >= self.cap:
            return halting
        return root(lambda cut: self.free.cut_by(cut).peak(state) - self.cap, 0, halting)

    def wait_burden(self, state: State) -> float:
        """Until the path meets Φ_Rc, which is the last moment to act."""

        def excess(burden: float) -> float:
            return self.braked.peak(self.free.after(state, burden)) - self.cap

        return 0.0 if excess(0) >= -_ROUNDING * self.cap else root(excess, 0, self.free.burden_to_peak(state))


def root(function: Callable[[float], float], low: float, high: float, within: float = 1e-30) -> float:
    return float(brentq(function, low, high, xtol=within, rtol=1e-14, maxiter=500, disp=False))
