"""The menu bar."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Protocol

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar

from core.i18n import LANGUAGES, tr
from core.lessons.shelf import PAPERS
from gui.appearance import SYSTEM, Appearance
from gui.export.commands import ExportCommands
from gui.help.window import GLOSSARY
from gui.lessons.commands import LessonCommands
from gui.project.commands import ProjectCommands
from gui.project.recent_menu import RecentMenu
from gui.state.session import Session
from gui.undo_actions import UndoActions
from gui.widgets.basic import flat_button
from gui.workspaces import WorkspaceTabs

Keys = QKeySequence.StandardKey


class Commands(Protocol):
    appearance: Appearance
    exports: ExportCommands
    learning: LessonCommands
    projects: ProjectCommands
    session: Session
    tabs: WorkspaceTabs

    def choose_file(self) -> None: ...
    def save_report(self) -> None: ...
    def make_report(self, for_folder: bool = False) -> None: ...
    def pick_model(self) -> None: ...
    def paste_table(self) -> None: ...
    def present(self, is_on: bool) -> None: ...
    def show_help(self, topic: str = "") -> None: ...
    def show_workspace(self, name: str) -> None: ...
    def show_about(self) -> None: ...
    def close(self) -> bool: ...


def build_menus(commands: Commands) -> QMenuBar:
    bar, appearance = QMenuBar(), commands.appearance
    _fill_file(bar.addMenu(tr("&File")), commands)
    _fill_edit(bar.addMenu(tr("&Edit")), commands)
    _fill_view(bar.addMenu(tr("&View")), commands)
    _fill_learn(bar.addMenu(tr("&Learn")), commands)
    # In both languages, for whoever cannot read the current one.
    languages = {SYSTEM: tr("Same as the system"), **LANGUAGES}
    _add_choices(bar.addMenu("&Idioma / Language"), languages, appearance.language_choice, appearance.choose_language)
    _fill_help(bar.addMenu(tr("&Help")), commands)

    invitation = flat_button(commands.learning.invitation, commands.learning.browse)
    invitation.setProperty("role", "invitation")
    invitation.setParent(bar)
    commands.learning.invitation_changed.connect(invitation.setText)
    bar.setCornerWidget(invitation)
    return bar


def _fill_file(menu: QMenu, commands: Commands) -> None:
    projects, exports = commands.projects, commands.exports
    _add(menu, tr("Choose a model…"), commands.pick_model, "Ctrl+L")
    _add(menu, tr("Open a file…"), commands.choose_file, Keys.Open)
    menu.addSeparator()
    _add(menu, tr("New project"), projects.new, Keys.New)
    _add(menu, tr("Open a project…"), projects.choose, "Ctrl+Shift+O")
    menu.addMenu(RecentMenu(menu, commands.session.settings, projects.open))
    _add(menu, tr("Save project"), projects.save, Keys.Save)
    _add(menu, tr("Save project as…"), projects.save_as, "Ctrl+Shift+S")
    menu.addSeparator()
    _add(menu, tr("Export figure…"), exports.save_figure, "Ctrl+E")
    _add(menu, tr("Save CSV…"), exports.save_table, "Ctrl+Shift+E")
    _add(menu, tr("Save report…"), commands.save_report, "Ctrl+P")
    _add(menu, tr("Report options…"), commands.make_report)
    _add(menu, tr("Export everything…"), partial(commands.make_report, for_folder=True))
    menu.addSeparator()
    _add(menu, tr("Quit"), commands.close, "Ctrl+Q")


def _fill_edit(menu: QMenu, commands: Commands) -> None:
    actions = UndoActions(menu, commands.tabs, commands.session.state.history)
    menu.addActions([actions.undo, actions.redo])
    _add(menu, tr("Go back to the preset's values"), commands.session.state.reset, "Ctrl+R")
    menu.addSeparator()
    _add(menu, tr("Copy the main plot"), commands.exports.copy_figure, "Ctrl+Shift+C")
    _add(menu, tr("Paste a table"), commands.paste_table, Keys.Paste)


def _fill_view(menu: QMenu, commands: Commands) -> None:
    appearance = commands.appearance
    for number, (name, title) in enumerate(commands.tabs.titles.items(), start=1):
        _add(menu, title, partial(commands.show_workspace, name), f"Ctrl+{number}")
    menu.addSeparator()
    presenting = _add(menu, tr("Presentation mode"), partial(commands.present, not appearance.is_presenting), "F11")
    presenting.setCheckable(True)
    presenting.setChecked(appearance.is_presenting)
    themes = {SYSTEM: tr("Same as the system"), "light": tr("Light"), "dark": tr("Dark")}
    _add_choices(menu.addMenu(tr("Theme")), themes, appearance.theme_choice, appearance.choose_theme)


def _fill_learn(menu: QMenu, commands: Commands) -> None:
    learning = commands.learning
    _add(menu, tr("Lessons…"), learning.browse, "F2")
    _add(menu, tr("Reproduce the papers…"), partial(learning.browse, PAPERS))
    menu.addSeparator()
    _add(menu, tr("Open a lesson file…"), commands.choose_file)
    _add(menu, tr("Write your own lesson…"), learning.save_template)


def _fill_help(menu: QMenu, commands: Commands) -> None:
    _add(menu, tr("Brote help"), commands.show_help, "F1")
    _add(menu, tr("Glossary"), partial(commands.show_help, GLOSSARY))
    _add(menu, tr("About Brote"), commands.show_about)


def _add(menu: QMenu, text: str, command: Callable[[], object], keys: str | Keys = "") -> QAction:
    action = menu.addAction(text)
    action.setShortcuts(QKeySequence.keyBindings(keys) if isinstance(keys, Keys) else [QKeySequence(keys)])
    action.triggered.connect(lambda: command())
    return action


def _add_choices(menu: QMenu, choices: Mapping[str, str], current: str, choose: Callable[[str], None]) -> None:
    group = QActionGroup(menu)
    for choice, text in choices.items():
        action = group.addAction(_add(menu, text, partial(choose, choice)))
        action.setCheckable(True)
        action.setChecked(choice == current)
