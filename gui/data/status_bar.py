"""Where a reading stands: its progress, the question that it asks, or its outcome and use."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QProgressBar, QSizePolicy

from core.analysis.comparison import likely_target, targets_for
from core.data.result import Question
from core.data.series import Kind, Series
from core.i18n import tr
from gui.captions import curve_label
from gui.data.answers import answer_controls
from gui.data.wording import LAYOUTS
from gui.formatting import date_text, number_text
from gui.state.datasets import Dataset
from gui.state.session import Session
from gui.widgets.basic import STRETCH, button, clear, column, combo, holder, label, row, set_role, show_text
from gui.widgets.flow_layout import FlowLayout


class ReadingStatus(QFrame):
    explore_requested = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.heading, self.text = label(role="heading"), label(wrap=True)
        self.heading.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._answers = FlowLayout()
        self.answers = holder(self._answers)
        self.progress = QProgressBar(maximum=100)
        self.progress.setAccessibleName(tr("Reading…"))
        self.cancel = button(tr("Cancel"), self._cancel)
        self._working = holder(row(self.progress, self.cancel))
        self.target = combo(tr("Compare with"))
        self.see = button(tr("See it over the model"), self.explore_requested.emit, "primary")
        self._ready = holder(row(label(tr("Compare with")), self.target, self.see, grow=1))
        self.back = button(tr("Go back to the series in the project"), self._go_back)
        self._way_back = holder(row(self.back, STRETCH))
        parts = (self.heading, self.text, self.answers, self._way_back, self._working, self._ready)
        self.setLayout(column(*parts, spacing=4, margin=9))
        self.setMinimumHeight(88)
        self.target.activated.connect(self._choose_target)

    def show_dataset(self, dataset: Dataset) -> None:
        busy, series = dataset.worker.busy, dataset.series
        question = dataset.reading.question if dataset.reading and not busy and not dataset.problem else None
        guess = _open_guess(dataset)
        source = str(dataset.source)
        self.heading.setText(dataset.name if source in dataset.name else f"{dataset.name} · {source}")
        self.progress.reset()
        self._working.setVisible(busy)
        self._ready.setVisible(series is not None)
        self._way_back.setVisible(bool(dataset.from_project and (question or dataset.problem)))
        set_role(self, "warning" if question or guess or dataset.problem else "card")
        self._offer_answers(dataset, question or guess)
        if series:
            summary = _summary(dataset, series)
            show_text(self.text, f"{summary}\n{guess.message}" if guess else summary)
            self._offer_targets(dataset, series)
        else:
            show_text(self.text, dataset.problem or (question.message if question else tr("Reading…")))

    def show_progress(self, fraction: float) -> None:
        self.progress.setValue(round(100 * fraction))

    def _offer_answers(self, dataset: Dataset, question: Question | None) -> None:
        clear(self._answers)
        controls = answer_controls(dataset, question) if question else []
        for control in controls:
            self._answers.addWidget(control)
        self.answers.setVisible(bool(controls))

    def _offer_targets(self, dataset: Dataset, series: Series) -> None:
        model = self._session.state.scenario.model
        likely = likely_target(series, model)
        self.target.clear()
        self.target.addItem(
            tr("Auto: {guess}", guess=curve_label(model, likely) if likely else tr("no curve fits")), None
        )
        for curve in targets_for(series, model):
            self.target.addItem(curve_label(model, curve), curve.key)
        self.target.setCurrentIndex(max(self.target.findData(dataset.target), 0))

    def _choose_target(self) -> None:
        if dataset := self._session.datasets.selected:
            dataset.compare_with(self.target.currentData())

    def _go_back(self) -> None:
        if dataset := self._session.datasets.selected:
            dataset.detach()

    def _cancel(self) -> None:
        if dataset := self._session.datasets.selected:
            dataset.cancel()


def _open_guess(dataset: Dataset) -> Question | None:
    """The first guess behind the series that the user should confirm."""
    findings = dataset.reading.findings if dataset.reading and dataset.series and not dataset.is_detached else ()
    return next((finding.question for finding in findings if finding.question), None)


def _summary(dataset: Dataset, series: Series) -> str:
    parts = [tr("Values: {count}", count=number_text(len(series)))]
    if series.dates is not None:
        first, last = (date_text(day.item()) for day in series.dates[[0, -1]])
        parts.append(tr("{first} to {last}", first=first, last=last))
    if series.kind is Kind.INCIDENCE and series.mean_of == 1:
        parts.append(tr("total {count}", count=number_text(float(series.values.sum()))))
    parts.append(tr("highest {count}", count=number_text(float(series.values.max()))))
    if dataset.reading and dataset.reading.layout:
        parts.append(tr("the file has {layout}", layout=LAYOUTS[dataset.reading.layout]))
    return " · ".join(parts)
