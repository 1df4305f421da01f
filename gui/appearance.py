"""Language and theme, the system's unless the user chose otherwise; and presentation mode."""

from dataclasses import replace

from PySide6.QtCore import QLibraryInfo, QLocale, QObject, Qt, QTranslator, Signal
from PySide6.QtWidgets import QApplication, QToolTip

from core.i18n import LANGUAGES, set_language
from gui.scale import set_zoom, zoom
from gui.settings import Settings
from gui.theme import DARK, LIGHT, palette

SYSTEM = "system"
_LARGEST_ZOOM, _THICKER = 2.0, 1.5
_THEMES = {"light": LIGHT, "dark": DARK}


def system_language() -> str:
    preferred = (name[:2] for name in QLocale.system().uiLanguages())
    return next((code for code in preferred if code in LANGUAGES), "en")


class Appearance(QObject):
    changed = Signal()

    def __init__(self, parent: QObject, settings: Settings, language: str | None) -> None:
        """A `language` from the command line holds for this run only."""
        super().__init__(parent)
        self._settings = settings
        self.language_choice = language or settings.choice("language", LANGUAGES, SYSTEM)
        self.theme_choice = settings.choice("theme", _THEMES, SYSTEM)
        self.theme, self.is_presenting = LIGHT, False
        self._qt_texts = QTranslator(self)
        self._apply()
        QApplication.styleHints().colorSchemeChanged.connect(self._apply)

    def choose_language(self, choice: str) -> None:
        self.language_choice = choice
        self._settings.set("language", choice)
        self._apply()

    def choose_theme(self, choice: str) -> None:
        self.theme_choice = choice
        self._settings.set("theme", choice)
        self._apply()

    def present(self, zoom: float | None) -> None:
        """None ends it."""
        self.is_presenting = zoom is not None
        set_zoom(min(max(zoom or 1.0, 1.0), _LARGEST_ZOOM))
        self._apply()

    def _apply(self) -> None:
        language = system_language() if self.language_choice == SYSTEM else self.language_choice
        set_language(language)
        QApplication.removeTranslator(self._qt_texts)
        if self._qt_texts.load(f"qtbase_{language}", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)):
            QApplication.installTranslator(self._qt_texts)
        system_is_dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        theme = _THEMES.get(self.theme_choice, DARK if system_is_dark else LIGHT)
        self.theme = replace(theme, stroke=_THICKER * zoom()) if self.is_presenting else theme
        QApplication.setPalette(palette(self.theme))
        QToolTip.setPalette(palette(self.theme))
        self.changed.emit()
