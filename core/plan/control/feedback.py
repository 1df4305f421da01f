"""The shortest intervention as a rule: from a state, the cut to keep until the next decision."""

from core.plan.control.motion import advanced
from core.plan.control.orbits import State
from core.plan.control.problem import Problem, root


class Rule:
    """It takes whatever state it is given for the one that its cut will meet. One run uses one rule."""

    def __init__(self, problem: Problem, review: float) -> None:
        self._problem, self._review = problem, review
        self._is_pushing = False
        highest = min(1.0, problem.braked.threshold)
        self._push_start = problem.push_start(highest) if problem.free.threshold < highest else 0.0

    def cut(self, state: State) -> float:
        problem = self._problem
        if not problem.strongest or problem.allows(problem.free.peak(state)):
            self._is_pushing = False
            return 0.0
        # A push that began on a wrong estimate might never arrive.
        self._is_pushing = self._is_pushing and problem.left_after_push(state) > 0
        if self._is_pushing:
            return problem.strongest
        least = self._least_cut(state)
        self._is_pushing = least > 0 and state.s <= self._push_start and problem.left_after_push(state) > 0
        return problem.strongest if self._is_pushing else least

    def _least_cut(self, state: State) -> float:
        """That keeps the cap until the next decision, and leaves it possible to keep afterwards."""
        problem = self._problem

        def excess(cut: float) -> float:
            orbits = problem.free.cut_by(cut)
            then = advanced(orbits, state, self._review)
            crest = orbits.peak(state) if state.s > orbits.threshold >= then.s else 0.0
            return max(crest, problem.braked.peak(then)) - problem.cap

        if excess(0.0) <= 0:
            return 0.0
        return problem.strongest if excess(problem.strongest) >= 0 else root(excess, 0.0, problem.strongest, 1e-10)
