import json
import random
import signal
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from core import Scenario, load_model
from core.errors import InputError
from core.i18n import set_language
from core.model.loader import parse_model
from core.project.file import FORMAT, parse_project, project_bytes, read_project, write_project
from core.project.project import Project

ROOT = Path(__file__).resolve().parents[3]
FIXTURES = ROOT / "tests" / "fixtures"
FORMAT_1 = FIXTURES / "format_1.brote"


def edited(*place, to):
    document = holder = json.loads(FORMAT_1.read_bytes())
    for key in place[:-1]:
        holder = holder[key]
    holder[place[-1]] = to
    return json.dumps(document).encode()


def summary(outcome):
    assert outcome.status == 0, outcome.err
    header, *rows = (line.split(",") for line in outcome.out.lstrip("\ufeff").splitlines())
    return [dict(zip(header, row, strict=True)) for row in rows]


def test_every_format_has_a_saved_file_that_opens():
    for number in range(1, FORMAT + 1):
        path = FIXTURES / f"format_{number}.brote"
        assert json.loads(path.read_bytes())["brote_project"] == number
        assert read_project(path).fits


def test_format_1_gives_its_results(brote):
    project = read_project(FORMAT_1)
    fit, scenario = project.fits[-1], project.scenario
    beta = fit.estimates[0]
    assert (beta.value, beta.low, beta.high) == pytest.approx((0.49416, 0.48336, 0.50517), rel=1e-4)
    assert fit.r0.value == pytest.approx(beta.value / 0.2)
    assert replace(fit.scenario, days=120) == scenario
    assert fit.curves[0].observed.series is project.datasets[0].reading.series
    assert project.datasets[0].reading.series.values.sum() == 2224

    def peak(cut):
        def rates(day, state):
            infections = beta.value * (1 - cut * (10 <= day < 50)) * state[0] * state[1] / 5000
            return -infections, infections - 0.2 * state[1]

        start, days = [scenario.initial[name] for name in "SI"], np.linspace(0, 120, 12001)
        return solve_ivp(rates, (0, 120), start, t_eval=days, rtol=1e-9, atol=1e-9).y[1].max()

    rows = summary(brote("scenarios", FORMAT_1))
    assert [row["scenario"] for row in rows] == ["baseline", "Distancing", "Vaccines & care"]
    assert [float(row["peak"]) for row in rows[:2]] == pytest.approx([peak(0), peak(0.4)], rel=1e-5)
    assert [float(row["days_over_capacity"]) for row in rows] == pytest.approx([16.3, 0, 0], abs=0.05)


def test_stored_findings_follow_the_language():
    findings = read_project(FORMAT_1).datasets[0].reading.findings
    set_language("es")
    assert "Se omitieron las filas" in " ".join(str(one.message) for one in findings)


def test_a_project_keeps_its_model_when_the_catalogue_has_changed(brote, tmp_path):
    today = load_model("sir")
    assert parse_project(project_bytes(Project(Scenario.of(today))), "a").scenario.model is today
    earlier = today.text.replace('"gamma * I"', '"2 * gamma * I"')
    (model_file := tmp_path / "sir.toml").write_text(earlier, encoding="utf-8")
    write_project(path := tmp_path / "old.brote", Project(Scenario.of(parse_model(earlier, "sir.toml"), "tabasco")))
    assert brote("run", path).out == brote("run", model_file, "--preset", "tabasco").out
    assert brote("run", path).out != brote("run", "sir", "--preset", "tabasco").out
    changed = ("--preset", "default", "--set", "beta=1", "--days", 5)
    assert brote("run", path, *changed).out == brote("run", model_file, *changed).out


def test_options_take_the_place_of_what_the_project_holds(brote):
    rows = summary(brote("scenarios", FORMAT_1, "--cut", "10%", "--capacity", 2000))
    assert [(row["scenario"], float(row["days_over_capacity"])) for row in rows] == [("baseline", 0), ("scenario", 0)]


def test_uncertainty_uses_the_ranges_or_the_fit_of_the_project(brote, tmp_path):
    spelled_out = ("--range", "beta=0.4:0.6", "--range", "gamma=0.15:0.25", "--draws", 40, "--seed", 7)
    from_ranges = brote("uncertainty", FORMAT_1)
    assert "Distancing" in from_ranges.out
    assert from_ranges.out == brote("uncertainty", FORMAT_1, *spelled_out).out
    (path := tmp_path / "fit.brote").write_bytes(edited("pages", "uncertainty", "baselines", 0, "prefers_fit", to=True))
    from_fit = brote("uncertainty", path)
    assert (from_fit.status, "the project's fit" in from_fit.err) == (0, True)
    assert from_fit.out != from_ranges.out


TEMPLATE = ("datasets", 0, "reading", "findings", 0, "message", "template")
REFUSED = {
    "empty": (b"", "cut short"),
    "truncated": (FORMAT_1.read_bytes()[:9000], "cut short"),
    "a table": (b"date,cases\n2025-01-01,3\n", "not a Brote project"),
    "binary": (bytes(range(256)), "not a Brote project"),
    "nested": (b"[" * 100_000, "not a Brote project"),
    "newer": (edited("brote_project", to=FORMAT + 1), "newer Brote"),
    "unknown entry": (edited("pages", "rt", "colour", to=1), "pages / rt / colour"),
    "missing entry": (edited("pages", "rt", to={}), "is missing"),
    "negative": (edited("scenario", "initial", "I", to=-1), "I cannot be negative"),
    "not a number": (edited("series", 0, "values", 3, to=float("nan")), "series / 0 / values / 3"),
    "lost value": (edited("series", 0, "values", to=[1, 2]), "series / 0"),
    "no such model": (edited("scenario", "model", to=9), "scenario / model"),
    "code in a model": (edited("models", 0, "text", 17, to="rate = \"__import__('os')\""), "models / 0"),
    "reach in a message": (edited(*TEMPLATE, to="{problem.__class__}"), "message"),
    "width in a message": (edited(*TEMPLATE, to="{count:>999999999}"), "message"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_a_damaged_or_newer_file_is_refused_clearly_and_left_alone(brote, tmp_path, case):
    content, words = REFUSED[case]
    (path := tmp_path / "plan.brote").write_bytes(content)
    outcome = brote("run", path)
    assert (outcome.status, outcome.out) == (2, "")
    assert "“plan.brote”" in outcome.err
    assert words in outcome.err
    assert path.read_bytes() == content


def test_any_value_out_of_place_is_refused_or_read_without_another_error():
    def places(data, place=()):
        yield place
        entries = data.items() if isinstance(data, dict) else enumerate(data[:2]) if isinstance(data, list) else ()
        for key, value in entries:
            yield from places(value, (*place, key))

    chance, refused = random.Random(1), 0
    for place in chance.sample(list(places(json.loads(FORMAT_1.read_bytes())))[1:], 30):
        try:
            parse_project(edited(*place, to=chance.choice([None, -1, 1e300, "x", [], {}, True, [[1]]])), "a.brote")
        except InputError:
            refused += 1
    assert refused >= 20


def test_what_would_not_open_again_does_not_replace_the_file(tmp_path):
    (path := tmp_path / "plan.brote").write_bytes(b"old")
    project = Project(Scenario.of(load_model("sir")), pages={"projection": {"ahead": -1.0, "held": None}})
    with pytest.raises(InputError, match="Nothing was saved"):
        write_project(path, project)
    assert path.read_bytes() == b"old"


# With a limit on the size of files, the system refuses the write part-way, or by default kills the writer there.
SAVE_WITHOUT_ROOM = """
import resource, signal, sys
from pathlib import Path
from core import Scenario, load_model
from core.errors import InputError
from core.project.file import write_project
from core.project.project import Project

project = Project(Scenario.of(load_model("sir")))
signal.signal(signal.SIGXFSZ, getattr(signal, sys.argv[2]))
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))
try:
    write_project(Path(sys.argv[1]), project)
except InputError as error:
    sys.exit(str(error))
"""


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no limit on the size of files")
@pytest.mark.parametrize("is_killed", [False, True], ids=["full disk", "killed"])
def test_a_save_that_stops_half_way_leaves_the_old_file_whole(tmp_path, is_killed):
    (path := tmp_path / "plan.brote").write_bytes(FORMAT_1.read_bytes())
    command = [sys.executable, "-B", "-c", SAVE_WITHOUT_ROOM, path, "SIG_DFL" if is_killed else "SIG_IGN"]
    ended = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=120)
    others = [other.stat().st_size for other in tmp_path.iterdir() if other != path]
    if is_killed:
        assert (ended.returncode, others) == (-signal.SIGXFSZ, [2000])
    else:
        assert ("free space" in ended.stderr, others) == (True, [])
    assert path.read_bytes() == FORMAT_1.read_bytes()
