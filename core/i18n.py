"""Spanish and English. Source strings are English; `resources/locale/es/*.po` holds the Spanish."""

import locale
import os
import sys
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache

from core.resources import RESOURCES

LANGUAGES = {"es": "Español", "en": "English"}

_language = "en"


def language() -> str:
    return _language


def set_language(code: str) -> None:
    global _language
    _language = code if code in LANGUAGES else "en"


def system_language() -> str:
    """The language of the terminal's user. The window asks Qt instead."""
    names = (os.environ.get(name) for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"))
    name = next(filter(None, names), "")
    if not name and sys.platform == "win32":
        import ctypes

        name = locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), "")
    return "es" if name.lower().startswith("es") else "en"


@cache
def _translations(code: str) -> dict[str, str]:
    if code == "en":
        return {}
    import polib

    files = sorted((RESOURCES / "locale" / code).glob("*.po"))
    return {
        entry.msgid: entry.msgstr
        for file in files
        for entry in polib.pofile(str(file), encoding="utf-8")
        if entry.msgstr
    }


def tr(template: str, /, **values: object) -> str:
    """`template` in the current language, with its `{placeholders}` filled in."""
    translated = _translations(_language).get(template, template)
    return translated.format(**values) if values else translated


@dataclass(frozen=True)
class Message:
    """A text that is translated when shown, so that it follows a change of language."""

    template: str
    values: Mapping[str, object] = field(default_factory=dict)

    def __str__(self) -> str:
        return tr(self.template, **self.values)


def msg(template: str, /, **values: object) -> Message:
    return Message(template, values)


@dataclass(frozen=True)
class Text:
    """A text that a file gives in both languages."""

    en: str = ""
    es: str = ""

    def __str__(self) -> str:
        return (self.es or self.en) if _language == "es" else (self.en or self.es)

    def __bool__(self) -> bool:
        return bool(self.en or self.es)
