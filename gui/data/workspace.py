"""The Data workspace."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QListWidget, QMenu, QPushButton, QStackedLayout, QWidget

from core.data.result import Preview
from core.errors import InputError
from core.i18n import tr
from core.model.scenario import Scenario
from gui.data.choices_form import ChoicesForm
from gui.data.evidence import FindingsList, RawTable
from gui.data.saved_note import SavedNote
from gui.data.series_card import SeriesCard
from gui.data.sources import EXAMPLES, example_source, pasted_source
from gui.data.status_bar import ReadingStatus
from gui.export.results_table import series_columns
from gui.page import Page, Tables
from gui.scale import scaled
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.basic import (
    SIDE_WIDTH,
    STRETCH,
    button,
    card,
    clear,
    column,
    holder,
    label,
    row,
    side_scroller,
    tooltip,
)


class DataWorkspace(Page):
    open_requested = Signal()
    explore_requested = Signal()
    refused = Signal(str)

    def __init__(self, session: Session, theme: Theme) -> None:
        super().__init__(session)
        self._datasets, self._state = session.datasets, session.state
        self.form: ChoicesForm | None = None
        self.series_list = QListWidget()
        self.series_list.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.series_list.setAccessibleName(tr("Open series"))
        self.series_list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.series_list.setFixedHeight(scaled(58))
        self.reload = button(tr("Reload"), self._reload)
        self.reload.setToolTip(tooltip(tr("Read the file again, with the same choices")))
        self.remove = button(tr("Remove"), self._remove)
        self.status = ReadingStatus(session)
        self.curve = SeriesCard(self._datasets, theme)
        self.cards = [self.curve]
        self.table, self.findings = RawTable(), FindingsList()
        self.saved_note = SavedNote(session)
        self._slot = column()
        self._area = side_scroller(self._slot)

        self._pages = QStackedLayout(self)
        self._pages.addWidget(self._welcome_page())
        self._pages.addWidget(self._working_page())
        self.series_list.currentRowChanged.connect(self._select)
        self.saved_note.refused.connect(self.refused)
        self.status.explore_requested.connect(self.explore_requested)
        self._datasets.changed.connect(self._show)
        self._datasets.progressed.connect(self.status.show_progress)
        session.results.model_changed.connect(self._show)
        self._show()

    def tables(self) -> Tables:
        dataset = self._datasets.selected
        return {dataset.name: series_columns(dataset.series)} if dataset and dataset.series else {}

    def subject(self) -> str:
        return self._datasets.selected.name if self._datasets.selected else super().subject()

    def paste(self) -> None:
        try:
            self._datasets.add(pasted_source())
        except InputError as error:
            self.refused.emit(str(error))

    def _welcome_page(self) -> QWidget:
        title = label(tr("Drop a file of cases here"), "figure")
        hint = label(
            tr(
                "CSV, text, Excel or OpenDocument, also inside a zip, just as it was exported.\n"
                "The file is not changed, and never leaves this computer."
            ),
            "muted",
        )
        self.examples = [button(str(text), partial(self._open_example, name)) for name, text in EXAMPLES.items()]
        for text in (title, hint, tryout := label(tr("Or try an example"), "muted")):
            text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        ways = row(
            STRETCH,
            button(tr("Open a file…"), self.open_requested.emit, "primary"),
            button(tr("Paste a table"), self.paste),
            STRETCH,
        )
        page = column(STRETCH, title, hint, ways, tryout, row(STRETCH, *self.examples, STRETCH), STRETCH, spacing=16)
        return holder(column(card(page), margin=8))

    def _working_page(self) -> QWidget:
        self.add = QPushButton(tr("Add a series"))
        menu = QMenu(self.add)
        self._another = menu.addAction(tr("Another from this file"), self._duplicate)
        menu.addAction(tr("Open a file…"), self.open_requested.emit)
        menu.addAction(tr("Paste a table"), self.paste)
        menu.addSeparator()
        for name, text in EXAMPLES.items():
            menu.addAction(str(text), partial(self._open_example, name))
        self.add.setMenu(menu)
        side = holder(column(self.series_list, row(self.add, self.reload, self.remove), self._area, grow=2))
        side.setFixedWidth(scaled(SIDE_WIDTH))
        self._rows = holder(column(label(tr("The file's first rows"), "heading"), self.table))
        evidence = row(
            card(column(self._rows, self.saved_note)),
            card(column(label(tr("Findings"), "heading"), self.findings)),
            spacing=8,
        )
        evidence.setStretch(0, 1)
        evidence.setStretch(1, 1)
        main = column(self.status, self.curve, evidence, spacing=8)
        main.setStretch(1, 4)
        main.setStretch(2, 3)
        return holder(row(side, main, spacing=8, margin=8, grow=1))

    def _show(self) -> None:
        dataset = self._datasets.selected
        self._pages.setCurrentIndex(int(dataset is not None))
        if (self.form.dataset if self.form else None) is not dataset:
            clear(self._slot)
            self.form = ChoicesForm(dataset) if dataset else None
            if self.form:
                self._slot.addWidget(self.form)
        if dataset is None or self.form is None:
            return
        self.series_list.blockSignals(True)
        names = [item.name for item in self._datasets.items]
        if names != [self.series_list.item(index).text() for index in range(self.series_list.count())]:
            self.series_list.clear()
            self.series_list.addItems(names)
        self.series_list.setCurrentRow(self._datasets.items.index(dataset))
        self.series_list.blockSignals(False)
        can_reread = dataset.source.path is not None or dataset.problem is not None
        self.reload.setEnabled(can_reread and not dataset.is_detached)
        self._rows.setVisible(not dataset.is_detached)
        self.saved_note.show_dataset(dataset)
        self._another.setEnabled(not dataset.is_detached)
        self.form.setEnabled(not dataset.is_detached)
        self.form.show_dataset()
        self.status.show_dataset(dataset)
        reading = None if dataset.problem else dataset.reading
        self.table.show_preview(reading.preview if reading else Preview())
        self.findings.show_findings(reading.findings if reading else (), dataset.series is not None)
        if reading and reading.question and (control := self.form.control_for(reading.question.field)):
            self._area.ensureWidgetVisible(control)

    def _open_example(self, name: str) -> None:
        """Also takes the model's preset of the same outbreak, if it has one."""
        self._datasets.add(example_source(name))
        model = self._state.scenario.model
        if preset := next((preset for preset in model.presets if name.startswith(f"{preset}_")), None):
            self._state.edit(Scenario.of(model, preset))

    def _select(self, index: int) -> None:
        if index >= 0:
            self._datasets.select(self._datasets.items[index])

    def _duplicate(self) -> None:
        if dataset := self._datasets.selected:
            self._datasets.add(dataset.source, dataset.choices, dataset.origin)

    def _reload(self) -> None:
        if self._datasets.selected:
            self._datasets.selected.read()

    def _remove(self) -> None:
        if self._datasets.selected:
            self._datasets.remove(self._datasets.selected)
