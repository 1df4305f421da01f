"""One step in the panel, and the page that ends a lesson."""

from collections.abc import Callable
from fnmatch import fnmatch

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QWidget

from core.i18n import tr
from core.lessons.lesson import ChoiceQuestion, NumberQuestion, WantedFile
from gui.file_dialogs import ask_where_data_is
from gui.lessons.prose import filled, flowing, paragraph
from gui.lessons.published import PublishedTable
from gui.lessons.running import Lessons, Run
from gui.lessons.tasks import ChoiceTask, GoalTask, NumberTask, Task
from gui.scale import scaled
from gui.settings import Settings
from gui.widgets.basic import STRETCH, button, column, set_role, show_text
from gui.widgets.progress_strip import ProgressStrip


def _task_of(lessons: Lessons, run: Run) -> Task | None:
    step = run.step
    if isinstance(step.question, NumberQuestion):
        return NumberTask(lessons, run, step.question)
    if isinstance(step.question, ChoiceQuestion):
        return ChoiceTask(lessons, run, step.question)
    if step.goal:
        return GoalTask(lessons, run, step.goal)
    return PublishedTable(lessons, run) if step.published else None


class FileRequest(QFrame):
    def __init__(self, lessons: Lessons, run: Run, file: WantedFile, settings: Settings) -> None:
        super().__init__()
        self._lessons, self._stage, self._file, self._settings = lessons, run.stage, file, settings
        self.text = paragraph()
        self.choose = button("", self._choose)
        self.setLayout(column(self.text, self.choose, margin=scaled(8)))

    def refresh(self) -> None:
        path, problem = self._lessons.files.get(self._file), self._stage.data_problem()
        needed = tr("This step needs the file {name}.", name=_breakable(self._file.pattern))
        wanted = f"{needed} {flowing(self._file.origin)}"
        lines = [tr("Using {name}.", name=_breakable(path.name))] if path else [wanted]
        if path and problem:
            lines += [tr("It does not give this step's series. {problem}", problem=problem), wanted]
        elif path and not fnmatch(path.name.lower(), self._file.pattern.lower()):
            lines += [tr("It has another name than expected, so check that it holds the right data."), needed]
        is_settled = path is not None and len(lines) == 1
        set_role(self, "task" if is_settled else "warning")
        show_text(self.text, "\n\n".join(lines))
        self.choose.setText(tr("Choose another file…") if path else tr("Choose the file…"))

    def _choose(self) -> None:
        if path := ask_where_data_is(self.window(), self._settings, self._file.pattern):
            self._lessons.supply(self._file, path)


def _breakable(name: str) -> str:
    return name.replace("_", "_\u200b")


class StepView(QWidget):
    explained = Signal()

    def __init__(self, lessons: Lessons, run: Run, settings: Settings) -> None:
        super().__init__()
        self._lessons, self._run, self._is_explained = lessons, run, False
        step = run.step
        self.requests = [FileRequest(lessons, run, file, settings) for file in lessons.wanted_files]
        self.task = _task_of(lessons, run)
        self.status, self.explanation = paragraph(), paragraph()
        self.strip = ProgressStrip(lessons.measuring)
        self.again = button(tr("Set this step up again"), lessons.set_up)
        source = paragraph(run.lesson.source if run.place == 0 else "", "muted")
        parts: list[QWidget] = [paragraph(step.title, "step"), paragraph(step.text), source, *self.requests]
        parts += filter(None, [self.task, self.status, self.strip, self.explanation, self.again])
        self.setLayout(column(*parts, STRETCH, spacing=scaled(10)))

    def refresh(self) -> None:
        lessons, run = self._lessons, self._run
        outcome, measuring = lessons.outcome, lessons.measuring
        for request in self.requests:
            request.refresh()
        is_due = self.task.show_outcome(outcome) if self.task else True
        is_known = all(outcome and formula in outcome.values for formula in run.step.explanation.formulas)
        show_text(self.explanation, is_due and is_known and filled(run.step.explanation, outcome))
        problem = self._problem()
        is_waiting = not (run.is_asking or lessons.awaited_file or run.stage.data_problem()) and not all(
            outcome and formula in outcome.values for formula in run.step.formulas
        )
        is_waiting &= not (outcome and run.step.goal)
        set_role(self.status, "error" if problem else "muted")
        show_text(self.status, problem or (is_waiting and tr("Computing…")))
        self.strip.setVisible(measuring.is_slow or measuring.was_cancelled)
        self.again.setVisible(not run.stage.is_intact)
        was_explained, self._is_explained = self._is_explained, bool(self.explanation.text())
        if self._is_explained and not was_explained and not run.step.published and self.task:
            self.explained.emit()

    def _problem(self) -> object:
        lessons, run, outcome = self._lessons, self._run, self._lessons.outcome
        problems = dict(outcome.problems) if outcome else {}
        if outcome and (goal := run.step.goal) and not outcome.values.get(goal.test):
            problems = {goal.test: problems[goal.test]} if goal.test in problems else {}  # the rest is not yet due
        return (
            lessons.obstacle
            or (not self.requests and run.stage.data_problem())
            or lessons.measuring.problem
            or next(iter(problems.values()), None)
            or (not (run.is_asking or run.attempt.outcome) and run.stage.estimate_problem(run.needs))
        )


class EndView(QWidget):
    def __init__(self, lessons: Lessons, run: Run, browse: Callable[[], None]) -> None:
        super().__init__()
        steps = list(zip(run.lesson.steps, run.attempts, strict=True))
        predictions = [
            one.guess is not None
            and one.outcome is not None
            and set(step.question.formulas) <= set(one.outcome.values)
            and step.question.accepts(one.guess, one.outcome.values)
            for step, one in steps
            if step.question
        ]
        goals = [one.has_reached_goal for step, one in steps if step.goal]
        lines = [
            predictions and tr("Predictions that held: {count} of {all}", count=sum(predictions), all=len(predictions)),
            goals and tr("Goals that you reached yourself: {count} of {all}", count=sum(goals), all=len(goals)),
        ]
        self.score = paragraph("\n\n".join(line for line in lines if isinstance(line, str)))
        self.leave = button(tr("Back to my own work"), lessons.leave, "primary")
        self.keep = button(tr("Go on with this scenario"), lambda: lessons.leave(keep_scenario=True))
        self.more = button(tr("Choose another…"), browse)
        texts = (paragraph(tr("You have reached the end"), "step"), self.score, paragraph(run.lesson.source, "muted"))
        self.setLayout(column(*texts, self.leave, self.keep, self.more, STRETCH, spacing=scaled(10)))
