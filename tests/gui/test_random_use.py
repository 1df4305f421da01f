"""Seeded random use of the window. pytest-qt fails the test on any exception in a slot or a paint."""

import random

from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QComboBox, QSlider, QWidget

from core import Scenario, catalogue_ids, load_model
from core.resources import RESOURCES
from gui.widgets.number_field import NumberField
from tests.gui.user import LEFT

TYPED = ["0", "1", "0,5", "1e-300", "1e99", "-3", "x", "", "1/3", "0.002", "365", "5000"]


def act(user, chance):
    window = user.window
    roll = chance.random()
    if roll < 0.06:
        model = load_model(chance.choice(catalogue_ids()))
        user.session.state.edit(Scenario.of(model, chance.choice(list(model.presets))))
    elif roll < 0.08 and len(user.session.datasets.items) < 3:
        window.open_file(chance.choice(sorted((RESOURCES / "examples").iterdir())))
    elif roll < 0.18:
        window.tabs.setCurrentIndex(chance.randrange(window.tabs.count()))
        if bar := getattr(window.tabs.currentWidget(), "bar", None):
            bar.setCurrentIndex(chance.randrange(bar.count()))
    elif roll < 0.24 and (cards := [card for card in window.page.cards if card.isVisible()]):
        plot = chance.choice(cards).canvas.viewport()
        QTest.mouseClick(plot, LEFT, pos=QPoint(chance.randrange(plot.width()), chance.randrange(plot.height())))
    elif roll < 0.25:
        user.window.appearance.choose_language(chance.choice(["es", "en"]))
    else:
        kind = chance.choice([QAbstractButton, QComboBox, QSlider, NumberField])
        found = [w for w in window.tabs.currentWidget().findChildren(QWidget) if isinstance(w, kind) and is_usable(w)]
        if found:
            use(chance.choice(found), user, chance)
    user.settle()


def is_usable(widget):
    opens_something = widget.property("role") == "picker" or (hasattr(widget, "menu") and widget.menu())
    opens_files = isinstance(widget, QAbstractButton) and widget.text().endswith("…")
    return widget.isVisible() and widget.isEnabled() and not opens_something and not opens_files


def use(widget, user, chance):
    if isinstance(widget, QAbstractButton):
        widget.click()
    elif isinstance(widget, QSlider):
        QTest.mouseClick(widget, LEFT, pos=QPoint(chance.randrange(widget.width()), 9))
    elif isinstance(widget, NumberField):
        user.type(widget, chance.choice(TYPED))
    elif widget.count():
        widget.setCurrentIndex(chance.randrange(widget.count()))
        widget.activated.emit(widget.currentIndex())


def test_random_use_raises_nothing_and_ends_up_to_date(user):
    chance, results = random.Random(1), user.session.results
    for _ in range(200):
        act(user, chance)
        assert results.problem is None
        assert results.is_current or user.session.state.rejected
