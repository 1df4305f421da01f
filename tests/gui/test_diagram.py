import re
from xml.etree import ElementTree

import pytest
from PySide6.QtCore import QByteArray, QEvent, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QHelpEvent, QImage, QPainter
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolTip

from core import load_model
from gui.diagram.export import diagram_svg, diagram_tikz, paint_diagram
from gui.diagram.levels import FULL_TINT
from gui.diagram.painting import blend, qrect
from gui.diagram.strip import DiagramStrip
from gui.diagram.view import DiagramView
from gui.formatting import number_text
from gui.plots.colors import colors_of
from gui.theme import DARK, LIGHT
from tests.core.diagram.examples import EXAMPLES, model_of
from tests.gui.user import count, show, where_is


def box_of(view, name):
    diagram, transform = view.shown(view.model)
    return transform.mapRect(qrect(diagram.boxes[name])).toRect()


def filled(view, name):
    """The share of a box's height that is coloured in."""
    box = box_of(view, name)
    wet = where_is(blend(colors_of(view.model)[name], LIGHT.card, FULL_TINT), view, within=3)
    return wet[box.top() : box.bottom() + 1, box.left() + 5].sum() / (box.height() - 2)


def canvas():
    image = QImage(700, 400, QImage.Format.Format_RGB32)
    image.fill(QColor("white"))
    return image


def test_the_boxes_fill_with_the_time_cursor_and_never_show_a_stale_run(user):
    strip, results = user.explore.panel.diagram, user.session.results
    view, run = strip.view, results.exploration.trajectory
    for day in (0, 32, 100):
        results.move_cursor(day)
        user.settle()
        assert strip.day.text() == f"Levels on day {day}"
        for name in "SIR":
            assert filled(view, name) == pytest.approx(run.compartments[name][run.nearest(day)] / 1e5, abs=0.08)

    at = box_of(view, "R").center()
    QApplication.sendEvent(view, QHelpEvent(QEvent.Type.ToolTip, at, view.mapToGlobal(at)))
    assert "R · Recovered" in QToolTip.text()
    assert f"{number_text(run.compartments['R'][-1])}, or 89.3" in QToolTip.text()
    QToolTip.hideText()
    user.wait_until(lambda: not QToolTip.isVisible())

    user.type(user.form.rows["beta"].field, "0.1")
    assert filled(view, "S") > 0.9
    user.type(user.form.rows["beta"].field, "nonsense")
    assert (filled(view, "S"), strip.day.text()) == (0, "")


def test_the_diagram_leaves_room_for_the_sliders_and_stays_folded(user):
    panel = user.explore.panel
    show(user, "dengue")
    assert panel.diagram.view.model is user.scenario.model
    for size in ((1366, 768), (1024, 600)):
        user.window.resize(*size)
        user.settle()
        assert panel.diagram.height() < 0.23 * panel.height()
        assert panel.area.height() > 0.55 * panel.height()

    room = panel.area.height()
    QTest.keyClick(panel.diagram.fold, Qt.Key.Key_Space)
    user.settle()
    assert panel.area.height() > room + 80
    other = DiagramStrip(user.session, DARK)
    user.qtbot.addWidget(other)
    other.allow(QSize(352, 120))
    other.show()
    assert not other.view.isVisible()
    user.click(other.fold)
    assert count(blend(colors_of(other.view.model)["S_v"], DARK.card, FULL_TINT), other.view, within=3) > 100
    other.close()


def test_the_view_drops_names_and_then_rates_as_room_runs_out(qtbot):
    view, model = DiagramView(LIGHT), load_model("dengue")
    qtbot.addWidget(view)
    assert count(LIGHT.error, view) == 0
    view.show_model(model)
    for size, roles in (((700, 300), 4), ((400, 160), 3), ((200, 90), 1)):
        view.resize(*size)
        diagram, transform = view.shown(model)
        assert len({label.role for label in diagram.labels}) == roles
        assert QRectF(view.rect()).adjusted(-1, -1, 1, 1).contains(transform.mapRect(qrect(diagram.bounds)))
        assert count(LIGHT.error, view) > 10
    between = (box_of(view, "S_h").topRight() + box_of(view, "E_h").bottomLeft()) / 2
    assert "Infection caused by: I_v · Infectious mosquitoes" in view.tip_at(between)
    assert "From “Susceptible people” to “Exposed people”" in view.accessibleDescription()


def test_the_svg_and_any_painter_get_every_box(qapp):
    model, from_svg, painted = load_model("seihrd"), canvas(), canvas()
    svg = diagram_svg(model)
    with QPainter(from_svg) as painter:
        QSvgRenderer(QByteArray(svg)).render(painter)
    with QPainter(painted) as painter:
        paint_diagram(painter, model, QRectF(50, 100, 600, 200))
        assert painter.transform().isIdentity()
    assert b"<image" not in svg
    for name in model.compartments:
        inside = blend(colors_of(model)[name], LIGHT.card, 0.2)
        assert min(count(inside, from_svg, 2), count(inside, painted, 2)) > 500
    rows, columns = (~where_is("white", painted, 0)).nonzero()
    assert 100 <= rows.min() < rows.max() <= 300
    assert 50 <= columns.min() < columns.max() <= 650


def test_users_text_stays_text(qtbot):
    model = EXAMPLES["markup"]()
    root = ElementTree.fromstring(diagram_svg(model))
    assert {element.tag.split("}")[1] for element in root.iter()} <= {
        *("svg", "title", "desc", "defs", "g", "rect", "path", "polygon", "text")
    }
    assert "</text><b>50% &" in [element.text for element in root.iter()]

    tikz = diagram_tikz(model)
    assert r"{a\_b \& \{c\} 5\%}" in tikz
    assert r"\$x\_1\textasciicircum{}2\$ \textbackslash{}input\{" in tikz
    assert not re.search(r"\\input|(?<!\\)[%&#~]", tikz.split("\n", 1)[1])

    view = DiagramView(LIGHT)
    qtbot.addWidget(view)
    view.show_model(model)
    assert "&lt;b&gt;50% &amp;" in view.tip_at(box_of(view, "Ω").center())


def test_tikz_has_every_box_arrow_and_rate():
    tikz = diagram_tikz(load_model("sir"))
    assert (tikz.count(r"\filldraw"), tikz.count(r"\draw[->")) == (3, 3)  # the third arrow is the key's
    assert r"{$\beta \,S\,I/N$}" in tikz
    assert tikz.isascii()
    assert r"\pi \,(t-t_{\mathrm{peak}})/365" in diagram_tikz(load_model("seirs"))
    assert r"{$\varsigma _{A}$}" in diagram_tikz(model_of(["ς_Α>"]))
