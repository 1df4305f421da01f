"""What the user chose for reports."""

from PySide6.QtCore import QObject

from gui.state.session import Session


class ReportChoices(QObject):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.title = self.author = ""
        self.ticks: dict[str, bool] = {}  # those that the user set
