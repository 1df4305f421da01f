"""Asks for files, starting in the folder last used."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from core.i18n import tr
from gui.settings import Settings

_DATA_PATTERNS = "*.csv *.tsv *.txt *.xlsx *.xls *.ods *.zip *.gz"


def ask_what_to_open(parent: QWidget, settings: Settings) -> Path | None:
    dialog = QFileDialog(parent, tr("Open a data or model file"), str(settings.folder()))
    dialog.setNameFilters([f"{tr('Data and models')} ({_DATA_PATTERNS} *.toml)", f"{tr('All files')} (*)"])
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    return _ask(dialog, settings)


def ask_where_to_save(parent: QWidget, settings: Settings, stem: str, suffix: str) -> Path | None:
    dialog = QFileDialog(parent, tr("Save as"), str(settings.folder()), f"{suffix.upper()} (*.{suffix})")
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffix)
    dialog.selectFile(f"{stem}.{suffix}")
    return _ask(dialog, settings)


def _ask(dialog: QFileDialog, settings: Settings) -> Path | None:
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    if path:
        settings.set("folder", str(path.parent))
    return path
