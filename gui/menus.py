"""The menu bar."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Protocol

from PySide6.QtGui import QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar

from core.i18n import LANGUAGES, tr
from gui.appearance import SYSTEM, Appearance
from gui.export.commands import ExportCommands
from gui.help.window import GLOSSARY
from gui.lessons.commands import LessonCommands
from gui.project.commands import ProjectCommands
from gui.project.recent_menu import RecentMenu
from gui.state.session import Session

Keys = QKeySequence.StandardKey


class Commands(Protocol):
    learning: LessonCommands
    projects: ProjectCommands

    def choose_file(self) -> None: ...
    def make_report(self, for_folder: bool = False) -> None: ...
    def pick_model(self) -> None: ...
    def paste_table(self) -> None: ...
    def present(self, is_on: bool) -> None: ...
    def show_help(self, topic: str = "") -> None: ...
    def show_workspace(self, name: str) -> None: ...
    def show_about(self) -> None: ...
    def close(self) -> bool: ...


def build_menus(
    commands: Commands, exports: ExportCommands, session: Session, appearance: Appearance, workspaces: Mapping[str, str]
) -> QMenuBar:
    bar, history = QMenuBar(), session.state.history

    file = bar.addMenu(tr("&File"))
    _add(file, tr("Choose a model…"), commands.pick_model, "Ctrl+L")
    _add(file, tr("Open a file…"), commands.choose_file, Keys.Open)
    file.addSeparator()
    projects = commands.projects
    _add(file, tr("New project"), projects.new, Keys.New)
    _add(file, tr("Open a project…"), projects.choose, "Ctrl+Shift+O")
    file.addMenu(RecentMenu(file, session.settings, projects.open))
    _add(file, tr("Save project"), projects.save, Keys.Save)
    _add(file, tr("Save project as…"), projects.save_as, "Ctrl+Shift+S")
    file.addSeparator()
    _add(file, tr("Export figure…"), exports.save_figure, "Ctrl+E")
    _add(file, tr("Save CSV…"), exports.save_table, "Ctrl+Shift+E")
    _add(file, tr("Report…"), commands.make_report, "Ctrl+P")
    _add(file, tr("Export everything…"), partial(commands.make_report, for_folder=True))
    file.addSeparator()
    _add(file, tr("Quit"), commands.close, "Ctrl+Q")

    edit = bar.addMenu(tr("&Edit"))
    for text, command, keys, possible, signal in (
        (tr("Undo"), history.undo, Keys.Undo, history.canUndo(), history.canUndoChanged),
        (tr("Redo"), history.redo, Keys.Redo, history.canRedo(), history.canRedoChanged),
    ):
        _add(edit, text, command, keys)
        edit.actions()[-1].setEnabled(possible)
        signal.connect(edit.actions()[-1].setEnabled)
    _add(edit, tr("Go back to the preset's values"), session.state.reset, "Ctrl+R")
    edit.addSeparator()
    _add(edit, tr("Copy the main plot"), exports.copy_figure, "Ctrl+Shift+C")
    _add(edit, tr("Paste a table"), commands.paste_table, Keys.Paste)

    view = bar.addMenu(tr("&View"))
    for number, (name, title) in enumerate(workspaces.items(), start=1):
        _add(view, title, partial(commands.show_workspace, name), f"Ctrl+{number}")
    view.addSeparator()
    _add(view, tr("Presentation mode"), partial(commands.present, not appearance.is_presenting), "F11")
    view.actions()[-1].setCheckable(True)
    view.actions()[-1].setChecked(appearance.is_presenting)
    themes = {SYSTEM: tr("Same as the system"), "light": tr("Light"), "dark": tr("Dark")}
    _add_choices(view.addMenu(tr("Theme")), themes, appearance.theme_choice, appearance.choose_theme)

    commands.learning.add_to(bar)

    # In both languages, for whoever cannot read the current one.
    languages = {SYSTEM: tr("Same as the system"), **LANGUAGES}
    _add_choices(bar.addMenu("&Idioma / Language"), languages, appearance.language_choice, appearance.choose_language)

    assistance = bar.addMenu(tr("&Help"))
    _add(assistance, tr("Brote help"), commands.show_help, "F1")
    _add(assistance, tr("Glossary"), partial(commands.show_help, GLOSSARY))
    _add(assistance, tr("About Brote"), commands.show_about)
    return bar


def _add(menu: QMenu, text: str, command: Callable[[], object], keys: str | Keys = "") -> None:
    action = menu.addAction(text)
    action.setShortcuts(QKeySequence.keyBindings(keys) if isinstance(keys, Keys) else [QKeySequence(keys)])
    action.triggered.connect(lambda: command())


def _add_choices(menu: QMenu, choices: Mapping[str, str], current: str, choose: Callable[[str], None]) -> None:
    group = QActionGroup(menu)
    for choice, text in choices.items():
        _add(menu, text, partial(choose, choice))
        action = group.addAction(menu.actions()[-1])
        action.setCheckable(True)
        action.setChecked(choice == current)
