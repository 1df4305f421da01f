"""The controls that answer a reading's question, right beside it."""

from functools import partial

from PySide6.QtWidgets import QWidget

from core.data.result import Question
from core.i18n import tr
from gui.data.wording import option_text
from gui.state.datasets import Dataset
from gui.widgets.basic import button, combo, label, literal
from gui.widgets.number_field import NumberField

_MOST_BUTTONS = 8


def answer_controls(dataset: Dataset, question: Question) -> list[QWidget]:
    def answer(option: object) -> None:
        dataset.choose(**{question.field: option})

    texts = [option_text(question.field, option) for option in question.options]
    if len(texts) > _MOST_BUTTONS:
        box = combo(tr("Choose…"))
        box.setMinimumContentsLength(36)
        box.setPlaceholderText(tr("Choose…"))
        box.addItems(texts)
        box.activated.connect(lambda index: answer(question.options[index]))
        return [box]
    if not texts and question.field in ("year", "population"):
        problem = label(role="error")
        name = tr("Year") if question.field == "year" else tr("Population")
        field = NumberField(name, lambda number: answer(round(number)), problem)
        field.setPlaceholderText(name)
        field.counts_people = True
        return [field, button(tr("Use it"), field.commit), problem]
    return [
        button(literal(text), partial(answer, option)) for text, option in zip(texts, question.options, strict=True)
    ]
