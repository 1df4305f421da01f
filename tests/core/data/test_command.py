import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.data.choices import Choices, Source
from core.data.reading import read
from core.data.series import Kind, Period
from core.errors import InputError
from core.resources import RESOURCES
from tests.core.data.files import read_series


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "casos.csv"
    path.write_text("fecha;casos\n01/03/2024;5\n02/03/2024;7,25\n04/03/2024;6\n")
    return path


def test_csv_out_and_findings_apart(brote, file):
    outcome = brote("data", file, "--day-first")
    assert (outcome.status, outcome.out) == (0, "date,value\n2024-03-01,5\n2024-03-02,7.25\n2024-03-04,6\n")
    assert "warning: Some dates are absent" in outcome.err


def test_options_and_out_file(brote, file, tmp_path):
    options = ["--window", 2, "--per-100k", "--population", 50_000, "--kind", "incidence", "--decimal", "comma"]
    assert brote("data", file, "--day-first", *options, "--out", tmp_path / "out.csv").out == ""
    assert (tmp_path / "out.csv").read_text() == "date,value\n2024-03-02,24.5\n"


def test_a_doubt_is_one_message_in_the_chosen_language(brote, file):
    outcome = brote("data", file, "--lang", "es")
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert "Elija" in outcome.err
    assert "--day-first / --month-first" in outcome.err


@pytest.mark.parametrize(
    ("options", "cause"),
    [(["--where", "Lima"], "COLUMN=VALUE"), (["--day-first", "--month-first"], "not allowed")],
)
def test_bad_options(brote, file, options, cause):
    outcome = brote("data", file, *options)
    assert outcome.status == 2
    assert cause in outcome.err


def test_absent_file_and_folder(brote, tmp_path):
    assert "There is no file" in brote("data", tmp_path / "no.csv").err
    assert "is a folder" in brote("data", tmp_path).err


def test_plain_numbers_are_printed_as_they_are(brote, file):
    file.write_text("day,cases\n3,5\n4,2\n")
    assert brote("data", file).out == "date,value\n3,5\n4,2\n"


def test_examples():
    school = read_series(RESOURCES / "examples/boarding_school_1978.csv", Choices())
    assert (school.kind, school.population, school.values.sum()) == (Kind.PREVALENCE, 763, 1559)
    weekly = read_series(RESOURCES / "examples/synthetic_weekly.csv", Choices())
    assert (weekly.kind, weekly.period, len(weekly)) == (Kind.INCIDENCE, Period.WEEK, 36)
    assert "synthetic" in weekly.name


def test_what_the_window_imports_at_start_is_light():
    code = "import sys, core.data.series, core.data.choices, core.data.result; print('pandas' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=RESOURCES.parent).strip() == b"False"


CELLS = (
    "|||fecha|casos|semana|año|mes|día|población|tasa|edad|zona|Total|A|B|Nacional|0|1|2|3|4|53|-5|1.234|1,5|NA"
    '|2023|2024|202401|45363|2024-03-01|2024-03-02|13/03/2024|31/02/24|SE1|SE 53|ene|mar-20|9999-99-99|"|²'
)
ROWS = st.lists(st.lists(st.sampled_from(CELLS.split("|")), min_size=1, max_size=5), max_size=7)
CHOICES = st.builds(
    Choices,
    date=st.sampled_from([None, None, "fecha", "A"]),
    value=st.sampled_from([None, None, "casos", "B", "*"]),
    year=st.sampled_from([None, 2024]),
    period=st.sampled_from([None, *Period]),
    weekly_totals=st.booleans(),
)


@settings(max_examples=400, deadline=None, derandomize=True, database=None)
@given(ROWS, CHOICES)
def test_any_table_gives_a_series_a_question_or_a_refusal(rows, choices):
    try:
        reading = read(Source(text="\n".join(";".join(row) for row in rows)), choices)
    except InputError as error:
        assert str(error).endswith(".")
    else:
        assert (reading.series is None) != (reading.question is None)
