"""The lesson that is under way: its step, the student's answers, and what the live model says of them."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal, SignalInstance

from core.i18n import Message, msg
from core.lessons.lesson import Lesson, Setup, Step, WantedFile
from core.lessons.measuring import measure
from core.lessons.situation import Outcome
from core.lessons.vocabulary import Need
from gui.lessons.stage import Stage
from gui.state.computation import Computation
from gui.state.estimate.growth import GrowthState
from gui.state.estimate.projection import Projections
from gui.state.session import Session


@dataclass
class Attempt:
    """What the student has done in one step."""

    draft: str = ""  # typed or chosen, and not yet checked
    guess: float | None = None  # a number, or the place of a choice
    outcome: Outcome | None = None  # of the step as it was set up; later changes cannot alter a verdict
    has_reached_goal: bool = False
    shows_hint: bool = False
    saw_solution: bool = False


@dataclass
class Run:
    lesson: Lesson
    stage: Stage
    attempts: list[Attempt]
    place: int = 0
    is_finished: bool = False

    @property
    def step(self) -> Step:
        return self.lesson.steps[self.place]

    @property
    def attempt(self) -> Attempt:
        return self.attempts[self.place]

    @property
    def is_asking(self) -> bool:
        return self.step.question is not None and self.attempt.guess is None

    @property
    def setup(self) -> Setup:
        return self.step.show if self.is_asking else self.step.then

    @property
    def follows_screen(self) -> bool:
        return bool(self.step.goal or self.step.published)

    @property
    def needs(self) -> set[Need]:
        return {term.need for formula in self.step.formulas for term in formula.terms.values()}


class Lessons(QObject):
    staging = Signal()  # the session is about to be set up
    staged = Signal()
    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.run: Run | None = None
        self.files: dict[WantedFile, Path] = {}  # those that the user has found
        self.is_folded = False
        self.measuring: Computation[Outcome] = Computation(self, grace=0.1)
        self._session, self._is_working = session, False
        self.measuring.changed.connect(self._refresh)

    @property
    def outcome(self) -> Outcome | None:
        """Never one that lags visibly behind the screen."""
        if self.run and not self.run.follows_screen:
            return self.run.attempt.outcome
        return None if self.measuring.staleness else self.measuring.result

    @property
    def wanted_files(self) -> list[WantedFile]:
        sources = [data.source for data in self.run.setup.data] if self.run and not self.run.is_finished else []
        return list(dict.fromkeys(source for source in sources if isinstance(source, WantedFile)))

    @property
    def awaited_file(self) -> WantedFile | None:
        """One that has not been given, or that did not do."""
        has_failed = self.run is not None and self.run.stage.data_problem() is not None
        return next((file for file in self.wanted_files if has_failed or file not in self.files), None)

    @property
    def obstacle(self) -> Message | None:
        """Why the step cannot be measured."""
        run, scenario = self.run, self._session.state.scenario
        if run is None or run.is_finished or run.is_asking or run.attempt.outcome:
            return None
        if scenario.model is not run.setup.scenario.model:
            return msg("This step is about another model than the one on the screen. Set the step up again.")
        if (goal := run.step.goal) and not goal.is_fair(run.setup.scenario, scenario):
            return msg("Something else has changed too. Undo that, or set the step up again.")
        if not (run.follows_screen or run.stage.is_intact):
            return msg("The values changed before the result was ready. Set the step up again.")
        return None

    def start(self, lesson: Lesson) -> None:
        """In place of any other, whose stage still holds the user's work."""
        stage = self.run.stage if self.run else self._new_stage()
        self.run, self.is_folded = Run(lesson, stage, [Attempt() for _ in lesson.steps]), False
        self.set_up()

    def go(self, steps: int) -> None:
        if run := self.run:
            place, last = run.place + run.is_finished + steps, len(run.lesson.steps) - 1
            run.place, run.is_finished = min(max(place, 0), last), place > last
            self.set_up()

    def set_up(self) -> None:
        if run := self.run:
            with self._staging():
                if not run.is_finished:
                    run.stage.set_up(run.setup, self.files)

    def answer(self, guess: float) -> None:
        if self.run and self.run.is_asking:
            self.run.attempt.guess = guess
            self.set_up()

    def show_solution(self) -> None:
        if (run := self.run) and run.step.goal and run.step.goal.solution:
            run.attempt.saw_solution = True
            self._session.state.edit(run.step.goal.solution)

    def supply(self, file: WantedFile, path: Path) -> None:
        self.files[file] = path
        if self.run:
            self.run.attempt.outcome = None
        self.set_up()

    def leave(self, keep_scenario: bool = False) -> None:
        if run := self.run:
            self.run = None
            self._session.lend(None)
            with self._staging():
                run.stage.give_back(keep_scenario)
            for source in self._sources():
                source.disconnect(self._refresh)

    def _sources(self) -> list[SignalInstance]:
        session = self._session
        parts = (session.state, session.datasets, session.part(Projections), session.part(GrowthState))
        return [part.changed for part in parts]

    def _new_stage(self) -> Stage:
        self._session.lend(self.leave)
        stage = Stage(self._session)
        for source in self._sources():
            source.connect(self._refresh)
        return stage

    @contextmanager
    def _staging(self) -> Iterator[None]:
        self._is_working = True
        self.staging.emit()
        try:
            self.measuring.clear()
            yield
        finally:
            self.staged.emit()
            self._is_working = False
        self._refresh()

    def _refresh(self) -> None:
        if self._is_working:  # asking for a result signals a change
            return
        self._is_working = True
        try:
            if self.run:
                self._measure(self.run)
        finally:
            self._is_working = False
        self.changed.emit()

    def _measure(self, run: Run) -> None:
        step, attempt = run.step, run.attempt
        if run.is_finished or run.is_asking or attempt.outcome or self.obstacle or not step.formulas:
            self.measuring.clear()
            return
        now = run.stage.situation(run.needs)
        self.measuring.request((step, now), partial(measure, step.formulas, now, step.show.scenario))
        if (outcome := self.measuring.current) is None:
            return
        if step.goal and outcome.values.get(step.goal.test) and not attempt.saw_solution:
            attempt.has_reached_goal = True
        if not run.follows_screen and {*outcome.values, *outcome.problems} == set(step.formulas):
            attempt.outcome = outcome
