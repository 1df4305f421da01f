"""What a step asks of the student: a number, a choice, or a goal to reach."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QButtonGroup, QFrame, QLabel, QLineEdit, QRadioButton, QWidget

from core.errors import InputError
from core.i18n import tr
from core.lessons.lesson import ChoiceQuestion, Goal, NumberQuestion, Question
from core.lessons.situation import Outcome
from core.model.symbols import symbol_text
from core.numbers import parse_number
from gui.formatting import decimal_mark, number_text
from gui.lessons.prose import filled, flowing, paragraph, value_text
from gui.lessons.running import Lessons, Run
from gui.scale import scaled
from gui.widgets.basic import Part, button, column, row, set_role, show_text


class Task(QFrame):
    def __init__(self, lessons: Lessons, run: Run) -> None:
        super().__init__()
        self.lessons, self.attempt = lessons, run.attempt
        self.verdict = paragraph()
        self.entry: QWidget = self  # where an answer is given
        self.setProperty("role", "task")

    def show_outcome(self, outcome: Outcome | None) -> bool:
        """Whether the explanation is due."""
        raise NotImplementedError

    def _fill(self, heading: str, *parts: Part) -> None:
        self.setLayout(column(paragraph(heading, "heading"), *parts, self.verdict, margin=scaled(8)))

    def _say(self, text: str, is_success: bool) -> None:
        set_role(self.verdict, "right" if is_success else "wrong")
        show_text(self.verdict, text and f"{'✓' if is_success else '✗'} {text}")


class _Prediction(Task):
    def __init__(self, lessons: Lessons, run: Run, question: Question) -> None:
        super().__init__(lessons, run)
        self._question = question
        self.check = button(tr("Check"), self._submit, "primary")
        self.check.setAutoDefault(True)

    def show_outcome(self, outcome: Outcome | None) -> bool:
        guess = self.attempt.guess
        self.check.setVisible(guess is None)
        self.check.setEnabled(bool(self.attempt.draft.strip()))
        if guess is None or outcome is None or not set(self._question.formulas) <= set(outcome.values):
            return False
        is_right = self._question.accepts(guess, outcome.values)
        self._say(self._verdict(guess, is_right, outcome), is_right)
        return True

    def _note(self, draft: str) -> None:
        self.attempt.draft = draft
        self.check.setEnabled(bool(draft.strip()))

    def _submit(self) -> None:
        raise NotImplementedError

    def _verdict(self, guess: float, is_right: bool, outcome: Outcome) -> str:
        raise NotImplementedError


class NumberTask(_Prediction):
    def __init__(self, lessons: Lessons, run: Run, question: NumberQuestion) -> None:
        super().__init__(lessons, run, question)
        self._answer, self._unit = question.answer, str(question.unit)
        self.field = QLineEdit(run.attempt.draft, alignment=Qt.AlignmentFlag.AlignRight, readOnly=not run.is_asking)
        self.field.setAccessibleName(tr("Your prediction"))
        self.field.setFixedWidth(scaled(90))
        self.field.textEdited.connect(self._note)
        self.field.returnPressed.connect(self._submit)
        self.problem = paragraph(role="error")
        unit = paragraph(self._unit or " ")
        line = row(self.field, unit, grow=1)
        self._fill(tr("Your prediction"), paragraph(question.text), line, self.problem, self.check)
        self.entry = self.field

    def _submit(self) -> None:
        try:
            guess = parse_number(self.field.text().strip().removesuffix("%"), decimal_mark())
        except InputError as error:
            show_text(self.problem, error)
        else:
            self.lessons.answer(guess)

    def _verdict(self, guess: float, is_right: bool, outcome: Outcome) -> str:
        said, answer = (
            flowing(f"{number} {self._unit}") for number in (number_text(guess), value_text(outcome, self._answer, 3))
        )
        if is_right:
            return tr("Well predicted. You said {said}, and the model gives {answer}.", said=said, answer=answer)
        return tr("Not quite. You said {said}, and the model gives {answer}.", said=said, answer=answer)


class _ChoiceText(QLabel):
    """A radio button cannot wrap its own text."""

    def __init__(self, text: str, radio: QRadioButton) -> None:
        super().__init__(text, textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self._radio = radio
        self.setMinimumWidth(1)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._radio.click()


class ChoiceTask(_Prediction):
    def __init__(self, lessons: Lessons, run: Run, question: ChoiceQuestion) -> None:
        super().__init__(lessons, run, question)
        self._choices = question
        self.radios = [QRadioButton() for _ in question.choices]
        group, lines = QButtonGroup(self), []
        for place, (radio, text) in enumerate(zip(self.radios, question.choices, strict=True)):
            group.addButton(radio, place)
            radio.setAccessibleName(flowing(text))
            radio.setChecked(run.attempt.draft == str(place))
            radio.setEnabled(run.is_asking or radio.isChecked())
            lines.append(line := row(radio, _ChoiceText(flowing(text), radio), spacing=2, grow=1))
            line.setAlignment(radio, Qt.AlignmentFlag.AlignTop)
        group.idClicked.connect(self._choose)
        self._fill(tr("Your prediction"), paragraph(question.text), *lines, self.check)
        self.entry = self.radios[0]

    def _choose(self, place: int) -> None:
        self._note(str(place))

    def _submit(self) -> None:
        self.lessons.answer(int(self.attempt.draft))

    def _verdict(self, guess: float, is_right: bool, outcome: Outcome) -> str:
        question = self._choices
        true = [text for text, when in zip(question.choices, question.formulas, strict=True) if outcome.values[when]]
        if is_right:
            return tr("Well predicted. The model agrees.")
        if true:
            return tr("Not quite. The model gives: {answer}", answer=flowing(true[0]))
        return tr("None of the choices matches what the model gives.")


class GoalTask(Task):
    def __init__(self, lessons: Lessons, run: Run, goal: Goal) -> None:
        super().__init__(lessons, run)
        self._goal = goal
        self.readout, self.hint = paragraph(role="heading"), paragraph(goal.hint, "muted")
        self.help = button("", self._help)
        allowed = paragraph(tr("You may change: {names}", names=", ".join(map(symbol_text, goal.adjust))), "muted")
        self._fill(tr("Your goal"), paragraph(goal.text), allowed, self.readout, self.hint, self.help)

    def show_outcome(self, outcome: Outcome | None) -> bool:
        goal, attempt = self._goal, self.attempt
        is_reached = bool(outcome and outcome.values.get(goal.test))
        show_text(self.readout, filled(goal.readout, outcome))
        self.hint.setVisible(attempt.shows_hint and not is_reached)
        self.help.setText(tr("Give me a hint") if self._has_hint_left else tr("Show me a solution"))
        self.help.setVisible(not is_reached and (self._has_hint_left or goal.solution is not None))
        self._say(tr("Goal reached.") if is_reached else "", is_success=True)
        return is_reached

    @property
    def _has_hint_left(self) -> bool:
        return bool(self._goal.hint) and not self.attempt.shows_hint

    def _help(self) -> None:
        if self._has_hint_left:
            self.attempt.shows_hint = True
            self.lessons.changed.emit()
        else:
            self.lessons.show_solution()
