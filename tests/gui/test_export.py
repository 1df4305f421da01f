import numpy as np
import pypdfium2
import pytest
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from gui.export.figure_files import PageSize, figure_bytes, figure_image
from gui.plots.colors import INDIGO, VERMILION
from tests.gui.user import count, pixels, where_is

PAGE = PageSize(20, 12, 192)


def rasterised(content, file_format):
    if file_format == "pdf":
        page = pypdfium2.PdfDocument(content)[0]
        assert not list(page.get_objects(filter=[pypdfium2.raw.FPDF_PAGEOBJ_IMAGE]))
        return page.render(scale=PAGE.dpi / 72, rev_byteorder=True).to_numpy()[:, :, :3].astype(int)
    assert b"<image" not in content
    image = QImage(PAGE.pixels(PAGE.dpi), QImage.Format_RGB32)
    with QPainter(image) as painter:
        QSvgRenderer(content).render(painter)
    return pixels(image)


def test_vector_files_and_the_clipboard_show_the_same_curves_as_the_png(user):
    for card, color in zip(user.explore.cards, (VERMILION, VERMILION, INDIGO), strict=True):
        figure = card.exportable()
        image = np.array(where_is(color, figure_image(figure, PAGE)).nonzero())
        assert image.shape[1] > 2000
        for kind in ("svg", "pdf"):
            vector = np.array(where_is(color, rasterised(figure_bytes(figure, PAGE, kind), kind)).nonzero())
            assert vector.shape[1] == pytest.approx(image.shape[1], rel=0.25), kind
            corners = [*image.min(axis=1), *image.max(axis=1)]
            assert [*vector.min(axis=1), *vector.max(axis=1)] == pytest.approx(corners, abs=4), kind

    user.explore.eigenvalues.export.menu().actions()[1].trigger()
    assert count(INDIGO, QApplication.clipboard().image()) > 2000
    QApplication.clipboard().clear()


def test_png_has_the_chosen_size_and_resolution_and_is_light_in_the_dark_theme(user, tmp_path):
    user.menu("Dark")
    user.click(user.window.figure_button)
    dialog = user.dialog()
    user.choose(dialog.plot, "Phase portrait")
    dialog.width_cm.setValue(10)
    dialog.height_cm.setValue(8)
    dialog.dpi.setValue(254)
    assert count(VERMILION, dialog.preview) > 200
    user.click_and_name_file(dialog.save, tmp_path / "phase.png")
    image = QImage(str(tmp_path / "phase.png"))
    assert (image.width(), image.height(), image.dotsPerMeterX()) == (1000, 800, 10_000)
    assert count("white", image) > 600_000


def test_an_impossible_image_is_refused_and_the_csv_dialog_highlights_its_choice(user):
    user.click(user.window.figure_button)
    dialog = user.dialog()
    dialog.width_cm.setValue(120)
    dialog.dpi.setValue(1200)
    user.click(dialog.save)
    assert "Lower its size" in dialog.problem.text()
    dialog.reject()
    user.click(user.window.csv_button)
    assert user.dialog().focusWidget().isChecked()
