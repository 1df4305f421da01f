import ast
import re
from collections import defaultdict
from pathlib import Path

import polib
import pytest
from babel.messages.extract import extract_from_file

ROOT = Path(__file__).resolve().parents[1]
SOURCES = [ROOT / "main.py", *sorted((ROOT / "core").rglob("*.py")), *sorted((ROOT / "gui").rglob("*.py"))]
ENTRIES = [entry for file in sorted(ROOT.glob("resources/locale/es/*.po")) for entry in polib.pofile(file)]


def placeholders(text):
    return set(re.findall(r"\{[^{}]*\}|%(?:\(\w+\))?[sr]", text))


@pytest.fixture(scope="module")
def used():
    return {
        text: f"{file.relative_to(ROOT)}:{line}"
        for file in SOURCES
        for line, text, *_ in extract_from_file("python", file, keywords={"tr": None, "msg": None})
    }


def test_every_string_has_spanish(used):
    translated = {entry.msgid for entry in ENTRIES if entry.msgstr and not entry.fuzzy}
    assert {text: place for text, place in used.items() if text not in translated} == {}


def test_no_translation_is_left_over(used):
    assert [entry.msgid for entry in ENTRIES if entry.msgid not in used] == []


def test_translations_keep_their_placeholders():
    assert [entry.msgid for entry in ENTRIES if placeholders(entry.msgid) != placeholders(entry.msgstr)] == []


def test_a_string_has_one_translation():
    translations = defaultdict(set)
    for entry in ENTRIES:
        translations[entry.msgid].add(entry.msgstr)
    assert {text: found for text, found in translations.items() if len(found) > 1} == {}


def test_templates_are_literals_and_get_their_values():
    """Extraction sees only literals, and a forgotten value would fail only when the message is shown."""
    faults = []
    for file in SOURCES:
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            is_text = isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("tr", "msg")
            if not is_text or file.name == "i18n.py":
                continue
            template, given = node.args[0], {keyword.arg for keyword in node.keywords}
            if not isinstance(template, ast.Constant) or set(re.findall(r"\{(\w+)", template.value)) != given:
                faults.append(f"{file.relative_to(ROOT)}:{node.lineno}")
    assert faults == []
