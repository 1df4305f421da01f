"""Help, glossary tooltips, presentation mode and unexpected errors."""

import re
from pathlib import Path

import polib
import pytest
from PySide6.QtCore import QEvent, QPoint, Qt, QTimer
from PySide6.QtGui import QHelpEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolTip

from core import load_model
from core.glossary import term_in, terms
from core.i18n import set_language, tr
from core.resources import RESOURCES
from gui.export.figure_files import PageSize, figure_image
from gui.help.window import GLOSSARY, help_pages
from gui.plots.colors import VERMILION
from gui.widgets.glossary_tips import glossary_tip
from gui.worker import Worker
from tests.gui.user import count

GUIDE = Path(__file__).resolve().parents[2] / "docs" / "guide"


def tip_at(widget, point):
    QApplication.sendEvent(widget, QHelpEvent(QEvent.Type.ToolTip, point, widget.mapToGlobal(point)))
    return QToolTip.text()


def test_f1_opens_the_help_of_the_workspace_and_it_can_be_searched(user):
    user.window.show_workspace("analyse")
    QTest.keyClick(user.window.windowHandle(), Qt.Key.Key_F1)
    window = user.dialog()
    assert window.topics.currentItem().text() == "Analyse"
    QTest.keyClicks(window.search, "HYPERCUBE")
    assert window.text.extraSelections()[0].cursor.selectedText() == "hypercube"
    QTest.keyClicks(window.search, "xyz")
    assert window.text.toPlainText() == "Nothing in the help has those words."


def test_both_languages_have_every_topic_and_no_link_leads_elsewhere(user):
    english = help_pages()
    set_language("es")
    spanish = help_pages()
    assert list(english) == list(spanish)
    assert set(user.window.workspaces) <= set(english)
    links = {link for page in (*english.values(), *spanish.values()) for link in re.findall(r"\]\((.*?)\)", page)}
    assert links <= {f"#{topic}" for topic in english}


@pytest.mark.parametrize("language", ["en", "es"])
def test_each_term_has_a_meaning_and_is_found_by_its_phrases(language):
    set_language(language)
    for term in terms().values():
        assert getattr(term.meaning, language)
        assert all(term_in(phrase) is term for phrase in str(term.phrases).split("|"))


@pytest.mark.parametrize("language", ["en", "es"])
def test_words_in_bold_are_labels_of_the_window(language):
    set_language(language)
    entries = (entry for file in RESOURCES.glob("locale/es/*.po") for entry in polib.pofile(file))
    labels = {tr(entry.msgid).replace("&", "") for entry in entries}
    labels |= {str(parameter.label) for parameter in load_model("sir").parameters.values()}
    pages = [page for topic, page in help_pages().items() if topic != GLOSSARY]
    text = " ".join(" ".join([*pages, (GUIDE / f"{language}.md").read_text(encoding="utf-8")]).split())
    assert set(re.findall(r"\*\*(.+?)\*\*", text)) - labels == set()


def test_the_guide_shows_each_of_its_pictures():
    text = "".join(file.read_text(encoding="utf-8") for file in GUIDE.glob("*.md"))
    assert sorted(re.findall(r"\]\((\S+\.png)\)", text)) == sorted(file.name for file in GUIDE.glob("*.png"))


HEADINGS = {
    "Preset": "preset",
    "Example: distancing": None,
    "Baseline": "baseline",
    "Period": "period",
    "New in each period": None,
    "Days that a case is infectious": "infectious_period",
    "Doubling time": "doubling_time",
    "95% interval": "interval",
    "95% profile interval": "profile",
    "Inside the 95% interval": "coverage",
    "Back-test score": "score",
    "Score": "score",
    "Median": "median",
    "Peak (median)": "peak",
    "Final size if large (median)": "final_size",
    "Infections averted": "averted",
    "Days over capacity": "capacity",
    "Cap on the infectious": "cap",
    "Draws": "draw",
    "What matters": "prcc",
    "Held-out values in the band": "held_out",
}


@pytest.mark.parametrize("language", ["en", "es"])
def test_each_heading_gets_its_own_term_even_on_two_lines(language):
    set_language(language)
    keys = {f"<b>{term.name}</b>": key for key, term in terms().items()}
    tips = {heading: glossary_tip(tr(heading).replace(" ", "\n", 1)) for heading in HEADINGS}
    assert {
        heading: next((keys[name] for name in keys if name in tip), None) for heading, tip in tips.items()
    } == HEADINGS


def test_tooltips_draw_on_the_glossary(user):
    assert "overshoots" in tip_at(user.explore.summary.outlook.herd_immunity, QPoint(20, 20))
    header = user.open_page("analyse", "R₀").levers.horizontalHeader()
    assert "rises by 1 %" in tip_at(header.viewport(), QPoint(header.sectionViewportPosition(1) + 5, 5))


def test_presentation_mode_is_larger_and_thicker_and_exports_the_same(user, monkeypatch):
    def measures():
        card = user.explore.time_series
        ink = count(VERMILION, card.canvas) / card.canvas.getPlotItem().getViewBox().width()
        return user.explore.summary.peak.fontMetrics().height(), ink, figure_image(card.exportable(), PageSize(dpi=60))

    text, ink, image = measures()
    monkeypatch.setattr("gui.presentation.SMALLEST_WINDOW", (600, 450))  # the off-screen display is small
    user.menu("Presentation mode")
    user.settle()
    larger_text, more_ink, same_image = measures()
    assert user.window.isFullScreen()
    assert (larger_text > 1.2 * text, more_ink > 1.6 * ink, same_image == image) == (True, True, True)
    QTest.keyClick(user.window, Qt.Key.Key_Escape)
    user.settle()
    assert (user.window.isFullScreen(), measures()[0]) == (False, text)


@pytest.mark.parametrize("on_worker", [False, True])
def test_an_unexpected_error_is_logged_and_told_and_the_work_stays(user, tmp_path, on_worker):
    user.type(user.form.rows["beta"].field, "0.7")
    with user.window.errors.catching():
        if on_worker:
            Worker(user.session).submit(lambda _: 1 / 0)
        else:
            QTimer.singleShot(0, lambda: 1 / 0)
        user.wait_until(user.window.banner.isVisible)
    assert "still open" in user.window.banner.text.text()
    user.click(user.window.banner.action)
    details = QApplication.clipboard().text()
    assert "ZeroDivisionError" in details
    assert details in (tmp_path / "errors.log").read_text(encoding="utf-8")
    assert user.scenario.parameters["beta"] == 0.7


def test_a_command_logs_an_unexpected_error_and_shows_no_traceback(brote, monkeypatch, tmp_path):
    monkeypatch.setattr("core.cli.parser.user_folder", lambda: tmp_path)
    monkeypatch.setattr("core.cli.run.simulate", lambda *_: 1 / 0)
    outcome = brote("run", "sir")
    assert (outcome.status, "Traceback" in outcome.err, "errors.log" in outcome.err) == (1, False, True)
    assert "Traceback" in (tmp_path / "errors.log").read_text(encoding="utf-8")
