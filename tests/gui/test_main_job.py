import csv

import pytest
from PySide6.QtGui import QImage

from core import simulate
from core.csv_output import CsvForm
from gui.plots.colors import VERMILION
from gui.theme import LIGHT
from tests.gui.user import count, pixels, where_is


def test_tabasco_from_the_real_file_to_the_exports(user, shared, tmp_path):
    window, explore = user.window, user.explore
    user.pick_model("SIR: the basic")
    user.choose(explore.panel.chooser.preset, "Tabasco")
    canvas = explore.time_series.canvas
    ink_before = count(LIGHT.ink, canvas)

    file = shared / "data" / "Casos_Diarios_Estado_Nacional_Confirmados_20220606.csv"
    user.click_and_name_file(window.open_button, file)
    user.type(window.data.form.rows.search, "tabasco")
    user.click(window.data.form.window_sum.check)
    user.click(window.data.status.see)

    assert explore.isVisible()
    assert count(LIGHT.ink, canvas) > ink_before + 500
    # The points and the curve peak in about the same place.
    area = pixels(canvas)[:-45, 80:-90]
    (curve_rows, curve_columns), (_, data_columns) = (where_is(c, area).nonzero() for c in (VERMILION, LIGHT.ink))
    assert curve_rows[0] < 0.4 * len(area)
    assert abs(curve_columns[0] - data_columns[0]) < 40

    before = [pixels(card.canvas) for card in explore.cards]
    user.drag(user.form.rows["beta"].slider, 6)
    assert user.scenario.parameters["beta"] > 1.0582
    for card, picture in zip(explore.cards, before, strict=True):
        assert (pixels(card.canvas) != picture).any(axis=2).sum() > 200, card.title

    user.click(window.figure_button)
    user.click_and_name_file(user.dialog().save, tmp_path / "figura")
    figure = QImage(str(tmp_path / "figura.png"))
    assert count(VERMILION, figure) > 5000

    user.click(window.csv_button)
    user.click(user.dialog().options[CsvForm.EXCEL_COMMA])
    user.click_and_name_file(user.dialog().save, tmp_path / "tabla.csv")
    rows = list(csv.DictReader((tmp_path / "tabla.csv").read_text(encoding="utf-8-sig").splitlines(), delimiter=";"))
    expected = simulate(user.scenario).compartments["I"]
    assert [float(row["I"].replace(",", ".")) for row in rows] == pytest.approx(expected, rel=1e-6)

    with file.open(encoding="utf-8") as source:
        tabasco = next(row for row in csv.DictReader(source) if row["nombre"] == "TABASCO")
    by_date = {row["date"]: row["TABASCO (5-day sum)"] for row in rows}
    assert by_date["2020-07-27"] == str(sum(int(tabasco[f"{day}-07-2020"]) for day in range(23, 28)))
