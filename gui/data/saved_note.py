"""In place of the first rows of a series that came in a project: why there are none, and how to get them."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from core.data.choices import Source
from core.errors import InputError
from core.i18n import tr
from gui.data.sources import EXAMPLES, example_source, pasted_source
from gui.file_dialogs import ask_where_data_is
from gui.state.datasets import Dataset
from gui.state.session import Session
from gui.widgets.basic import STRETCH, button, column, label, row


def _is_example(source: Source) -> bool:
    """Only an example has both a file and a title."""
    return bool(source.path and source.name and source.path.name in EXAMPLES)


class SavedNote(QWidget):
    refused = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.text, self.attach = label(wrap=True), button("", self._attach)
        heading = label(tr("Saved in the project"), "heading")
        self.setLayout(column(heading, self.text, row(self.attach, STRETCH), STRETCH))

    def show_dataset(self, dataset: Dataset) -> None:
        self.setVisible(dataset.is_detached)
        source = dataset.source
        self.text.setText(
            tr(
                "A project keeps the series, but never the rows of “{name}”. Brote needs those again only to update "
                "the series, or to change the choices on the left.",
                name=source,
            )
        )
        if _is_example(source):
            self.attach.setText(tr("Read the example again"))
        else:
            self.attach.setText(tr("Find the file…") if source.path else tr("Paste the table again"))

    def _attach(self) -> None:
        if dataset := self._session.datasets.selected:
            try:
                if source := self._found(dataset.source):
                    dataset.attach(source)
            except InputError as error:
                self.refused.emit(str(error))

    def _found(self, source: Source) -> Source | None:
        if source.path is None:
            return pasted_source()
        if _is_example(source):
            return example_source(source.path.name)
        path = ask_where_data_is(self, self._session.settings, source.path.name)
        return Source(path) if path else None
