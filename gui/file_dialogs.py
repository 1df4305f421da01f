"""Asks for files, starting in the folder last used."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from core.i18n import tr
from core.project.names import SUFFIX, is_project
from gui.settings import Settings

_DATA_PATTERNS = "*.csv *.tsv *.txt *.xlsx *.xls *.ods *.zip *.gz"


def ask_what_to_open(parent: QWidget, settings: Settings) -> Path | None:
    kinds = f"{tr('Projects, data and models')} (*.{SUFFIX} {_DATA_PATTERNS} *.toml)"
    return _ask(_opener(parent, settings, tr("Open a file"), kinds), settings)


def ask_which_project(parent: QWidget, settings: Settings) -> Path | None:
    return _ask(_opener(parent, settings, tr("Open a project"), f"{tr('Brote projects')} (*.{SUFFIX})"), settings)


def ask_where_data_is(parent: QWidget, settings: Settings, name: str) -> Path | None:
    dialog = _opener(parent, settings, tr("Find “{name}”", name=name), f"{tr('Data')} ({_DATA_PATTERNS})")
    if (settings.folder() / name).is_file():
        dialog.selectFile(name)
    return _ask(dialog, settings)


def ask_where_to_save_project(parent: QWidget, settings: Settings, usual: Path) -> Path | None:
    """Always one that ends in .brote: Qt takes the end of “Plan v1.2” for a suffix, and adds none."""
    path = _ask(_saver(parent, usual.parent, usual.stem if is_project(usual) else usual.name, SUFFIX), settings)
    if path is None or is_project(path):
        return path
    whole = path.with_name(f"{path.name}.{SUFFIX}")
    return ask_where_to_save_project(parent, settings, whole) if whole.exists() else whole


def ask_where_to_save(parent: QWidget, settings: Settings, stem: str, suffix: str) -> Path | None:
    return _ask(_saver(parent, settings.folder(), stem, suffix), settings)


def _opener(parent: QWidget, settings: Settings, title: str, kinds: str) -> QFileDialog:
    dialog = QFileDialog(parent, title, str(settings.folder()))
    dialog.setNameFilters([kinds, f"{tr('All files')} (*)"])
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    return dialog


def _saver(parent: QWidget, folder: Path, stem: str, suffix: str) -> QFileDialog:
    dialog = QFileDialog(parent, tr("Save as"), str(folder), f"{suffix.upper()} (*.{suffix})")
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffix)
    dialog.selectFile(f"{stem}.{suffix}")
    return dialog


def _ask(dialog: QFileDialog, settings: Settings) -> Path | None:
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    if path:
        settings.set("folder", str(path.parent))
    return path
