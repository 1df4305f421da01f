"""What is worked out from the draft in the background: its typeset equations, and a trial run."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from core.model.model import Model
from core.model.scenario import Scenario
from core.progress import Progress
from gui.state.computation import Computation
from gui.state.editor.draft import Draft
from gui.state.session import Session
from gui.typesetting import equation_lines, typeset_lines

if TYPE_CHECKING:
    from core.solve.trajectory import Trajectory


def _run(model: Model, progress: Progress) -> Trajectory:
    from core.solve.sampling import simulate_for_drawing  # SciPy loads on the worker

    return simulate_for_drawing(Scenario.of(model), progress)


class Preview(QObject):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._draft = session.part(Draft)
        self.equations: Computation[list[bytes]] = Computation(self)
        self.trial: Computation[Trajectory] = Computation(self)

    def request(self, ink: str) -> None:
        review = self._draft.review
        if review.sketch:
            lines = equation_lines(review.sketch)
            self.equations.request((lines, ink), partial(typeset_lines, lines, ink))
        else:
            self.equations.clear()
        if review.model:
            self.trial.request(review.model.text, partial(_run, review.model))
        else:
            self.trial.clear()
