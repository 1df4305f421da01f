"""Makes a report, with its options on view or folded away. The dialog stays open, with the reason, if that fails."""

from collections.abc import Callable, Sequence
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QFileDialog,
    QFormLayout,
    QGridLayout,
    QLineEdit,
    QProgressBar,
    QWidget,
)

from core.csv_output import CsvForm
from core.errors import BroteError, InputError
from core.files import write_file
from core.i18n import tr
from core.progress import Progress
from gui.captions import scenario_title
from gui.export.commands import commit_typing
from gui.export.dialogs import preferred_csv_form
from gui.export.folder import file_stem, unused_folder, write_folder
from gui.file_dialogs import ask_where_to_save
from gui.report.contents import check_can_report
from gui.report.desk import await_job
from gui.report.document import usual_title
from gui.report.files import Order, Report, make_report
from gui.report.pdf import PAPERS, usual_paper
from gui.report.steps import Stepper, Steps
from gui.report.topics import TOPICS, Source, hindrance
from gui.report.worked_on import ticked
from gui.scale import scaled
from gui.state.report import ReportChoices
from gui.state.session import Session
from gui.widgets.basic import STRETCH, button, column, combo, holder, label, row, show_choices, show_text, tooltip
from gui.widgets.notices import Notices

_ROWS = 7
_MOST_TOLD = 3  # of the results that failed; the report lists them all
_LONGEST_TEXT = 200
_LONGEST_NAME = 45  # so that the date fits in the file's name


class ReportDialog(QDialog):
    def __init__(self, parent: QWidget, session: Session, for_folder: bool = False) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Report"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._session, self._choices = session, session.part(ReportChoices)
        self._saved: Path | None = None
        self._is_brief = False
        self.stepper = Stepper(self)

        self.title, self.author = QLineEdit(self._choices.title), QLineEdit(self._choices.author)
        self.paper, form = combo(tr("Paper")), QFormLayout()
        self.paper.setMinimumContentsLength(8)
        show_choices(
            self.paper, {"letter": tr("Letter"), "a4": "A4"}, session.settings.choice("paper", PAPERS, usual_paper())
        )
        for name, field, hint in (
            (tr("Title"), self.title, usual_title()),
            (tr("Author"), self.author, tr("optional")),
        ):
            field.setAccessibleName(name)
            field.setPlaceholderText(hint)
            field.setMaxLength(_LONGEST_TEXT)
            form.addRow(name, field)
        form.addRow(tr("Paper"), row(self.paper, STRETCH))
        hint = tr(
            "Tick the results to include. What you have worked on is ticked already. "
            "Anything out of date is computed again first."
        )
        self._form = holder(column(form, label(hint, "muted", True), self._topics()))

        self.status, self.problem, self.left_out = label(wrap=True), label(role="error", wrap=True), Notices()
        self.bar = QProgressBar(maximum=1000, textVisible=False)
        self.bar.setAccessibleName(tr("Progress"))
        self.bar.setMaximumHeight(scaled(10))
        self.folder = button(tr("Export everything…"), self._save_folder, "primary" * for_folder)
        self.folder.setToolTip(
            tooltip(tr("A new folder with the report, each figure as PNG and SVG, and each table as CSV."))
        )
        self.save = button(tr("Save PDF…"), self._save_pdf, "primary" * (not for_folder))
        self.options = button(tr("Report options…"), self._unfold)
        self.show_saved = button(tr("Open it"), self._open_saved)
        self.cancel = button(tr("Close"), self.reject)
        (self.folder if for_folder else self.save).setDefault(True)
        buttons = row(self.folder, self.options, STRETCH, self.show_saved, self.cancel, self.save)
        parts = (self._form, self.bar, self.status, self.left_out, self.problem, STRETCH, buttons)
        self.setLayout(column(*parts, margin=12, spacing=8))
        self.setMinimumWidth(scaled(640))
        for field in (self.title, self.author):
            field.textChanged.connect(self._keep_texts)
        self.paper.activated.connect(self._keep_paper)
        self.stepper.finished.connect(self._confirm)
        self.stepper.failed.connect(self._fail)
        self._show_state()

    def save_at_once(self) -> None:
        """Asks only for the file's name, unless the options would give no report."""
        try:
            check_can_report(self._session, self._ticked())
        except InputError as error:
            self.open()
            self._show_state(error)
            return
        if path := self._ask_for_pdf():
            self._is_brief = True
            self._write_pdf(path)
            self.open()
        else:
            self.deleteLater()

    def reject(self) -> None:
        self.stepper.cancel()
        super().reject()

    def _topics(self) -> QGridLayout:
        grid, chosen = QGridLayout(), ticked(self._session)
        self.boxes = {name: QCheckBox(str(topic.title)) for name, topic in TOPICS.items()}
        of_data = [name for name, topic in TOPICS.items() if topic.source is not Source.BASELINE]
        of_model = [name for name in TOPICS if name not in of_data]
        for place, (heading, names) in enumerate(((tr("From the data"), of_data), (tr("From the model"), of_model))):
            grid.addWidget(label(heading, "heading"), 0, place)
            for index, name in enumerate(names):
                grid.addWidget(self.boxes[name], 1 + index % _ROWS, place + index // _ROWS)
        for name, box in self.boxes.items():
            reason = hindrance(self._session, name)
            box.setEnabled(not reason)
            box.setToolTip(tooltip(reason))
            box.setChecked(name in chosen)
            box.toggled.connect(partial(self._choices.ticks.__setitem__, name))
        return grid

    def _ticked(self) -> list[str]:
        return [name for name, box in self.boxes.items() if box.isChecked()]

    def _keep_texts(self) -> None:
        self._choices.title, self._choices.author = self.title.text(), self.author.text()

    def _keep_paper(self) -> None:
        self._session.settings.set("paper", self.paper.currentData())

    def _unfold(self) -> None:
        self._is_brief = False
        self._show_state()
        self.save.setDefault(True)
        self.title.setFocus()

    def _stem(self) -> str:
        """After the title, or else the series or the model that the report is about."""
        dataset = self._session.datasets.selected
        subject = dataset.name if dataset else scenario_title(self._session.state.scenario)
        name = self.title.text().strip() or f"{tr('report')} {subject}"
        return file_stem(f"brote {name[:_LONGEST_NAME]} {date.today()}")

    def _ask_for_pdf(self) -> Path | None:
        parent = self if self.isVisible() else self.parentWidget()
        return ask_where_to_save(parent or self, self._session.settings, self._stem(), "pdf")

    def _save_pdf(self) -> None:
        if path := self._ask_for_pdf():
            self._write_pdf(path)

    def _write_pdf(self, path: Path) -> None:
        self._start(path, None, lambda report: write_file(path, report.pdf))

    def _save_folder(self) -> None:
        settings = self._session.settings
        dialog = QFileDialog(self, tr("Where to make the new folder"), str(settings.folder()))
        dialog.setFileMode(QFileDialog.FileMode.Directory)
        dialog.setOption(QFileDialog.Option.ShowDirsOnly)
        chosen = dialog.selectedFiles()[0] if dialog.exec() else None
        dialog.deleteLater()
        if chosen:
            settings.set("folder", chosen)
            folder = unused_folder(Path(chosen), self._stem())
            self._start(folder, preferred_csv_form(settings), lambda report: write_folder(folder, report.files))

    def _start(self, path: Path, csv_form: CsvForm | None, write: Callable[[Report], None]) -> None:
        order = Order(
            frozenset(self._ticked()), self.paper.currentData(), self.title.text(), self.author.text(), csv_form
        )
        self._saved = None
        self.stepper.start(self._steps(order, path, write))
        self._show_state()
        self.cancel.setFocus()

    def _steps(self, order: Order, path: Path, write: Callable[[Report], None]) -> Steps[Report]:
        report = yield from make_report(self._session, order, self._tell)
        self.cancel.setEnabled(False)  # a folder must not be left half written

        def save(progress: Progress) -> Path:
            write(report)
            return path

        self._saved = yield from await_job(self._session, save)
        return report

    def _tell(self, text: str, done: float) -> None:
        show_text(self.status, text)
        self.bar.setValue(max(self.bar.value(), round(1000 * done)))

    def _show_state(self, problem: object = None, left_out: Sequence[str] = ()) -> None:
        is_busy = self.stepper.busy
        for control in (self._form, self.save, self.folder):
            control.setEnabled(not is_busy)
            control.setVisible(not self._is_brief)
        self.options.setVisible(self._is_brief and not is_busy)
        self.cancel.setEnabled(True)
        self.cancel.setText(tr("Close") if self._saved else tr("Cancel"))
        self.bar.setVisible(is_busy)
        self.bar.setValue(0)
        self.show_saved.setVisible(self._saved is not None)
        self.left_out.show_notices([tr("Left out. {problem}", problem=text) for text in left_out[:_MOST_TOLD]])
        show_text(self.status, tr("Computing…") if is_busy else self._saved and self._saved_text())
        show_text(self.problem, problem)
        if self.isVisible():  # a window does not grow for text that wraps
            self.resize(self.width(), max(self.height(), self.heightForWidth(self.width())))

    def _saved_text(self) -> str:
        saved, names = tr("Saved: {path}", path=self._saved), [str(TOPICS[name].title) for name in self._ticked()]
        chosen = tr("Results chosen: {names}.", names="; ".join(names))
        return f"{saved}\n{chosen}" if self._is_brief and names else saved

    def _confirm(self, report: Report) -> None:
        self._show_state(left_out=report.problems)
        self.show_saved.setDefault(self._is_brief)
        self.show_saved.setFocus()

    def _fail(self, error: Exception) -> None:
        self._is_brief = False  # so that it can be tried again
        self._show_state(error if isinstance(error, BroteError) else None)
        if not isinstance(error, BroteError):
            self.reject()
            raise error

    def _open_saved(self) -> None:
        if not QDesktopServices.openUrl(QUrl.fromLocalFile(str(self._saved))):
            show_text(self.problem, tr("No program here opens it. Look for it in its folder."))
        elif self._is_brief:
            self.accept()


def save_report(window: QWidget, session: Session) -> None:
    commit_typing()
    ReportDialog(window, session).save_at_once()


def ask_for_report(window: QWidget, session: Session, for_folder: bool = False) -> None:
    commit_typing()
    ReportDialog(window, session, for_folder).open()
