import csv
import math
import re
from dataclasses import replace
from datetime import date
from pathlib import Path

import pypdfium2
import pytest
from PySide6.QtCore import QLocale, Qt, QTimer
from PySide6.QtGui import QImage
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from core import Change, simulate
from core.errors import InputError
from core.plan.interventions.plans import Intervention, Kind, Plan
from core.plan.stochastic.outcomes import fates_of
from core.project.file import write_project
from core.resources import RESOURCES
from gui.export.folder import file_stem, unused_folder, write_folder
from gui.project.contents import capture_project
from gui.report.blocks import Heading, Paragraph, Table, Warnings
from gui.report.dialog import ReportDialog, ask_for_report, save_report
from gui.report.pdf import pdf_bytes, usual_paper
from gui.report.worked_on import worked_on
from gui.state.estimate.fits import Fits
from gui.state.plan.chance import ChanceState
from gui.state.plan.least_effort import Efforts
from gui.state.plan.plans import Planning, Plans
from gui.state.plan.shortest import ShortestState
from gui.state.plan.uncertainty import Uncertainties
from gui.state.report import ReportChoices
from tests.gui.user import count, name_next_file, show

WEEKLY = RESOURCES / "examples" / "synthetic_weekly.csv"
AWKWARD = r"<b>A&B</b> 5% {x} \n"


def squeezed(text):
    return " ".join(str(text).split())


def pages_of(source):
    return [squeezed(page.get_textpage().get_text_range()) for page in pypdfium2.PdfDocument(source)]


def open_dialog(user, only=None):
    ask_for_report(user.window, user.session)
    dialog = user.dialog()
    for name, box in dialog.boxes.items():
        if only is not None:
            box.setChecked(name in only)
    return dialog


def save(user, dialog, path):
    user.click_and_name_file(dialog.save, path)
    user.wait_until(lambda: not dialog.stepper.busy)
    return " ".join(pages_of(path)) if path.exists() else None


def test_an_analyst_gets_their_data_first_and_none_of_the_examples(user, tmp_path):
    show(user, "sir", beta=0.51)
    user.open_text(tmp_path / "dengue.csv", "\n".join(WEEKLY.read_text().splitlines()[:31]))
    rt = user.open_page("forecast", "R(t) from cases")
    warnings, latest = rt.remarks.warnings.text.text().split("• ")[1:], rt.latest.value
    forecast = user.open_page("forecast", "The coming weeks")
    user.open_page("plan", "Scenarios")
    dialog = open_dialog(user)
    dialog.title.setText(AWKWARD)
    dialog.author.setText("Ana")
    user.click(dialog.cancel)
    user.click_and_name_file(user.window.report_button, tmp_path / "out.pdf")
    dialog = user.dialog()
    user.wait_until(lambda: not dialog.stepper.busy)
    assert dialog.status.text().endswith("Results chosen: R(t) from cases; The coming weeks.")
    text = " ".join(pages_of(tmp_path / "out.pdf"))

    findings = text[: text.index("2. Figures")]
    assert findings.startswith(AWKWARD)
    assert f"about {latest} new ones" in findings
    assert f"expect about {forecast.first.value};" in findings
    assert len(warnings) >= 2
    assert all(squeezed(warning) in findings for warning in warnings)
    assert "dengue.csv" in text
    assert "Back-test scores" in text
    assert not re.search(f"SIR|Example|capacity|R in the model|{tmp_path.name}", text)
    document = pypdfium2.PdfDocument(tmp_path / "out.pdf")
    assert [document.get_metadata_value(key) for key in ("Title", "Author")] == [AWKWARD, "Ana"]
    kinds = {part.type for page in document for part in page.get_objects()}
    assert kinds == {pypdfium2.raw.FPDF_PAGEOBJ_TEXT, pypdfium2.raw.FPDF_PAGEOBJ_PATH}


def test_one_action_asks_only_for_a_name_and_the_options_stay_within_reach(user, tmp_path):
    proposed = []

    def accept_the_name():
        files = QApplication.activeModalWidget()
        proposed.append(Path(files.selectedFiles()[0]))
        files.accept()

    name_next_file(None)
    save_report(user.window, user.session)
    user.settle()
    assert user.window.findChildren(ReportDialog) == []

    user.session.settings.set("folder", str(tmp_path))
    QTimer.singleShot(0, accept_the_name)
    save_report(user.window, user.session)
    dialog = user.dialog()
    user.wait_until(lambda: not dialog.stepper.busy)
    assert proposed == [tmp_path / f"brote-report-sir-{date.today()}.pdf"]
    assert "The model's run" in pages_of(proposed[0])[0]
    assert (dialog.title.isVisible(), dialog.show_saved.isDefault()) == (False, True)
    user.click(dialog.options)
    user.click(dialog.boxes["run"])
    user.click(dialog.cancel)

    save_report(user.window, user.session)
    assert "nothing to report" in user.dialog().problem.text()
    assert user.dialog().boxes["run"].isVisible()


def test_results_are_computed_again_and_lose_the_example_capacity(user, tmp_path):
    user.session.part(Uncertainties).sample_with("draws", 40)
    user.session.part(Plans).edit(Planning((Plan(AWKWARD, (Intervention(Kind.CUT, 1.0, 0.0),)),)))
    user.open_page("plan", "Scenarios")
    user.window.show_workspace("explore")
    show(user, "sir", beta=0.6)
    assert user.session.part(Plans).capacity_is_example
    text = save(user, open_dialog(user), tmp_path / "out.pdf")

    infections = simulate(user.scenario).cumulative["infections"][-1]
    averted = f"{infections:,.0f}".replace(",", " ")
    assert f"With “{AWKWARD}”, the peak is 10 (day 0). It averts {averted} infections." in text
    assert "Transmission rate 0.6 1/day Changed (was 0.5)" in text
    assert "Recovery rate 0.2 1/day Preset [2]" in text
    assert "The ranges are Brote's example" in text
    assert "No capacity was given" in text
    assert "(β: Transmission rate; γ: Recovery rate)" in text
    assert not re.search("(over|under|exceeds|exceeding) capacity", text)


def test_the_other_pages_of_plan_are_reported_with_their_figures_and_warnings(user, tmp_path):
    user.session.state.edit(
        replace(user.scenario.with_values({"S": 99, "I": 1}), days=10, changes=(Change("beta", 9, 0),))
    )
    user.session.part(Plans).set_capacity(2)
    user.session.part(ChanceState).set_count("runs", 50)
    text = save(user, open_dialog(user, only={"least-effort", "chance", "shortest", "late"}), tmp_path / "out.pdf")

    plan, fates = user.session.part(ShortestState).plan.current, fates_of(user.session.part(ChanceState).runs.current)
    assert f"Cut transmission by {100 * user.session.part(Efforts).search.current.value:g} % from day 0 on" in text
    assert f"In {fates.died_out.count} of 50 runs the outbreak dies out early" in text
    assert f"Measures from day {math.floor(10 * plan.schedule.start) / 10:g} to" in text
    assert "One rule aims at a cap of 10." in text
    findings = text[: text.index("2. Figures")]
    assert squeezed(fates.cautions[0]) in findings
    assert findings.count("The scheduled changes of beta are set aside") == 2
    assert re.findall(r"Figure (\d+)\.", text)[-1] == "11"


def test_a_project_reports_its_fit_with_the_warnings_of_its_page(user, tmp_path, brote):
    lines = (RESOURCES / "examples" / "boarding_school_1978.csv").read_text("utf-8").splitlines()[1:]
    user.open_text(tmp_path / "flu.csv", "\n".join(line.rpartition(",")[0] for line in lines))
    warnings = user.open_page("fit", "Fit a model").remarks.warnings.text.text()
    fit = user.session.part(Fits).latest
    assert worked_on(user.session) == {"fit"}
    user.window.show_workspace("explore")
    user.session.state.edit(replace(fit.scenario, days=30))
    user.session.part(ReportChoices).title = "Flu at school"
    write_project(tmp_path / "flu.brote", capture_project(user.session))
    outcome = brote("report", tmp_path / "flu.brote", "--out", tmp_path / "out.pdf")
    text = " ".join(pages_of(tmp_path / "out.pdf"))

    assert outcome.status == 0
    assert text.startswith("Flu at school")
    assert f"Transmission rate {fit.values[0]:.6g} 1/day Fitted (95%" in text
    assert "gives no population" in warnings
    assert all(squeezed(warning) in text for warning in warnings.split("• "))
    assert "The warnings on the fitted model hold here too." in text
    assert "do not come from a fit" not in text


def test_the_command_tells_of_an_unfitted_model_and_of_a_failure_in_spanish(qapp, brote, tmp_path):
    (tmp_path / "few.csv").write_text("date,cases\n2024-01-01,3\n2024-01-02,5\n2024-01-03,4\n")
    options = ("--data", tmp_path / "few.csv", "--scenario", "Cierre", "--cut", "40%@2024-01-11", "--without", "run")
    outcome = brote("report", "sir", *options, "--out", tmp_path / "out.pdf", "--lang", "es")
    text = " ".join(pages_of(tmp_path / "out.pdf"))
    assert outcome.status == 1
    assert "Las próximas semanas:" in outcome.err
    assert "Lo que no se pudo calcular Tenga en cuenta • Las próximas semanas:" in text
    assert "Sus resultados no son hallazgos sobre los datos." in text
    assert "40 % desde el 11 ene 2024" in text


def test_cancelling_or_failing_leaves_no_file(user, tmp_path):
    dialog = open_dialog(user, only={"run"})
    user.session.state.reject()
    assert save(user, dialog, tmp_path / "out.pdf") is None
    assert "marked in red" in dialog.problem.text()
    dialog.reject()
    user.session.state.edit(user.scenario)

    dialog, study = open_dialog(user, only={"uncertainty"}), user.session.part(Uncertainties).study
    study.changed.connect(lambda: study.busy and dialog.cancel.click(), type=Qt.ConnectionType.QueuedConnection)
    user.click_and_name_file(dialog.save, tmp_path / "out.pdf")
    user.wait_until(lambda: not user.window.findChildren(type(dialog)))
    assert not user.session.busy
    assert study.result is None
    assert not list(tmp_path.glob("*.pdf"))


def test_everything_goes_to_a_new_folder(user, tmp_path):
    user.session.part(Plans).edit(Planning((Plan("=CON: a/b?", (Intervention(Kind.CUT, 0.3, 5.0),)),)))
    dialog = open_dialog(user, only={"scenarios"})
    dialog.title.setText("CON: a/b?")
    user.click_and_name_file(dialog.folder, tmp_path)
    user.wait_until(lambda: not dialog.stepper.busy)
    (folder,) = tmp_path.glob("brote-CON-a-b-*")

    assert sorted(path.name for path in folder.iterdir()) == [
        "00-report.pdf",
        "01-Scenarios.png",
        "01-Scenarios.svg",
        "02-Scenarios-Comparison-of-scenarios.csv",
        "03-Scenarios-Curves-of-the-scenarios.csv",
        "04-Flow-diagram.png",
        "04-Flow-diagram.svg",
    ]
    assert count("#1a7fc1", QImage(str(folder / "01-Scenarios.png")).scaledToWidth(600)) > 300
    assert QSvgRenderer(str(folder / "01-Scenarios.svg")).isValid()
    assert "an illustration" in (folder / "01-Scenarios.svg").read_text()
    rows = list(csv.reader((folder / "02-Scenarios-Comparison-of-scenarios.csv").read_text("utf-8-sig").splitlines()))
    assert rows[2][0] == "'=CON: a/b?"
    assert unused_folder(tmp_path, folder.name).name == f"{folder.name}-2"


def test_a_folder_is_overwritten_only_when_asked(tmp_path):
    (tmp_path / "b.csv").write_text("mine")
    files = {"a.csv": b"new", "b.csv": b"new"}
    with pytest.raises(InputError, match="--overwrite"):
        write_folder(tmp_path, files)
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"b.csv": b"mine"}
    write_folder(tmp_path, files, overwrite=True)
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == files


@pytest.mark.parametrize(
    ("arguments", "remedy"),
    [
        ((), "--out FILE.pdf"),
        (("--out", "a.csv"), "ends in .pdf"),
        (("--out", "a.pdf", "--si-mean", "5"), "both"),
        (("--out", "a.pdf", "--value", "cases"), "--data FILE"),
        (("--out", "a.pdf", "--with", "scenaros"), "scenarios"),
    ],
)
def test_the_command_says_what_to_correct(brote, arguments, remedy):
    outcome = brote("report", "sir", *arguments)
    assert (outcome.status, remedy in outcome.err) == (2, True)


def finished(steps):
    try:
        while True:
            next(steps)
    except StopIteration as end:
        return end.value


@pytest.mark.parametrize(("paper", "points"), [("letter", (612, 792)), ("a4", (595, 842))])
def test_pages_are_numbered_and_cut_no_row_or_warning_off(qapp, paper, points):
    rows = [[f"start{index}", "word " * (index % 7 * 9) + f"end{index}"] for index in range(50)]
    blocks = [Table(["Name", "Text"], [*rows, ["W" * 5000, "x"]], (0, 1))]
    for index in range(12):
        blocks += [
            Heading(f"head{index}", 2),
            Paragraph("text " * 60),
            Warnings([*["mind " * 40] * (1 + index % 4), f"last{index}"]),
        ]
    content = finished(pdf_bytes(blocks, "T" * 500, "", paper, lambda _: None))
    pages = pages_of(content)

    def page_with(word):
        return next(number for number, text in enumerate(pages) if word in text.split())

    assert all(page_with(f"start{index}") == page_with(f"end{index}") for index in range(50))
    assert all(page_with(f"head{index}") == page_with(f"last{index}") for index in range(12))
    assert page_with("end49") > 0
    assert all(text.startswith("Name Text") for text in pages[: page_with("end49") + 1])
    assert all(text.endswith(f"Page {number} of {len(pages)}") for number, text in enumerate(pages, 1))
    for page in pypdfium2.PdfDocument(content):
        assert page.get_size() == pytest.approx(points, abs=1)
        left, bottom, right, top = zip(*(part.get_bounds() for part in page.get_objects()), strict=True)
        assert min(*left, *bottom, points[0] - max(right), points[1] - max(top)) > 22


@pytest.mark.parametrize(("locale", "paper"), [("es_MX", "letter"), ("es_PE", "a4"), ("en_US", "letter"), ("C", "a4")])
def test_paper_follows_the_country(locale, paper):
    before = QLocale()
    QLocale.setDefault(QLocale(locale))
    found = usual_paper()
    QLocale.setDefault(before)
    assert found == paper


def test_file_names_suit_every_system():
    assert file_stem('01 a<b>:"c/d\\e|f?g*\n. ') == "01-a-b-c-d-e-f-g"
    assert len(file_stem("01 " + "𝒜" * 300).encode()) <= 200
