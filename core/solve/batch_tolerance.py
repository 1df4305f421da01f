"""The error that each member of a batch may make in its next step."""

import numpy as np

from core.solve import accuracy
from core.solve.accuracy import Array
from core.solve.batch_members import Indexes, Members
from core.solve.batch_step import Step

_TRACE = 0.1  # of its peak; below that, an infected compartment gets slack in proportion
_FILLING_DAYS = 10.0


class Tolerance:
    """`has_rebounded` marks the members whose infected have outgrown the slack that they had."""

    def __init__(self, members: Members, relative: float, most_slack: float = 1.0) -> None:
        self._relative, self._most_slack = relative, most_slack
        self._infected = infected = accuracy.infected_columns(members.scenario.model)
        size, scale = len(members.initial), members.scale
        self._usual, self._fine = (scale.absolute_tolerance(size, of)[:, None] for of in ([], infected))
        self._filling = scale.filling * (members.initial == 0)
        self._peaks, self._slack = members.initial[infected], np.ones((len(infected), len(members)))
        self.has_rebounded = np.zeros(len(members), dtype=bool)

    def allowed(self, running: Indexes, step: Step) -> Array:
        """A row for each variable, and a column for each of `running`."""
        allowed = self._relative * np.maximum(abs(step.start), abs(step.end))
        # Purely relative accuracy is out of reach at zero, and costly while a long chain of compartments fills.
        allowed += np.where(step.start == 0, self._usual, self._fine)
        if (is_early := step.days < _FILLING_DAYS).any():
            allowed += is_early * self._filling.take(running, axis=1)
        if self._most_slack > 1:
            levels = step.start[self._infected]
            self._peaks[:, running] = peaks = np.maximum(self._peaks.take(running, axis=1), levels)
            slack = np.minimum(np.fmax(_TRACE * peaks / levels * (levels > 0), 1.0), self._most_slack)
            self._slack[:, running] = most = np.maximum(self._slack.take(running, axis=1), slack)
            allowed[self._infected] += self._relative * (slack - 1) * levels
            self.has_rebounded[running] |= (most * levels > peaks).any(axis=0)
        return allowed
