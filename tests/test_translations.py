import ast
import re
from collections import defaultdict
from pathlib import Path

import polib

ROOT = Path(__file__).resolve().parents[1]
SOURCES = [ROOT / "main.py", *sorted((ROOT / "core").rglob("*.py")), *sorted((ROOT / "gui").rglob("*.py"))]
ENTRIES = [entry for file in sorted(ROOT.glob("resources/locale/es/*.po")) for entry in polib.pofile(file)]


def placeholders(text):
    return set(re.findall(r"\{[^{}]*\}|%(?:\(\w+\))?[sr]", text))


CALLS = {
    f"{file.relative_to(ROOT)}:{node.lineno}:{node.col_offset}": node
    for file in SOURCES
    if file.name != "i18n.py"
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
    if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("tr", "msg")
}
USED = {getattr(call.args[0], "value", None): place for place, call in CALLS.items()}


def test_every_string_has_spanish():
    translated = {entry.msgid for entry in ENTRIES if entry.msgstr and not entry.fuzzy}
    assert {text: place for text, place in USED.items() if text not in translated} == {}


def test_no_translation_is_left_over():
    assert [entry.msgid for entry in ENTRIES if entry.msgid not in USED] == []


def test_translations_keep_their_placeholders():
    assert [entry.msgid for entry in ENTRIES if placeholders(entry.msgid) != placeholders(entry.msgstr)] == []


def test_a_string_has_one_translation():
    translations = defaultdict(set)
    for entry in ENTRIES:
        translations[entry.msgid].add(entry.msgstr)
    assert {text: found for text, found in translations.items() if len(found) > 1} == {}


def test_templates_are_literals_and_get_their_values():
    """Extraction sees only literals, and a forgotten value would fail only when the message is shown."""
    assert [
        place
        for place, call in CALLS.items()
        if not isinstance(call.args[0], ast.Constant)
        or set(re.findall(r"\{(\w+)", call.args[0].value)) != {keyword.arg for keyword in call.keywords}
    ] == []
