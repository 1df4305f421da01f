"""Every subcommand, each in a process of its own, against values that are known without Brote."""

import csv
import gzip
import io
import json
import math
import os
import subprocess
import sys
from collections.abc import Callable
from datetime import date, timedelta
from pathlib import Path
from typing import Any

from PySide6.QtGui import QImage

from core import __version__
from core.resources import NOTICES, RESOURCES
from gui.self_test.checks import require, require_near

WEEKLY = RESOURCES / "examples" / "synthetic_weekly.csv"
_IS_FROZEN = getattr(sys, "frozen", False)
_PEOPLE, _SUSCEPTIBLE, _R0 = 100_000, 99_990, 2.5  # of the model that is tried
_DOUBLING_DAYS = 14
_RISING = ("rising.csv", "--kind", "incidence")


def peak_for(r0: float = _R0) -> float:
    return _PEOPLE - _PEOPLE / r0 * (1 + math.log(r0 * _SUSCEPTIBLE / _PEOPLE))


class Terminal:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._program = [sys.executable] if _IS_FROZEN else [sys.executable, str(RESOURCES.parent / "main.py")]
        self._variables = dict(os.environ, QT_QPA_PLATFORM="offscreen") if sys.platform == "linux" else dict(os.environ)
        if _IS_FROZEN:  # it shares the files that are already unpacked
            self._variables["LD_LIBRARY_PATH"] = str(RESOURCES.parent)
        self.write_cases("rising.csv", [round(100 * 2 ** (day / _DOUBLING_DAYS)) for day in range(84)])
        self.write_cases("level.csv", [(990, 1010, 1005, 995)[day % 4] for day in range(168)])

    def write_cases(self, name: str, values: list[Any]) -> None:
        lines = (f"{date(2024, 1, 1) + timedelta(day)},{value}\n" for day, value in enumerate(values))
        (self.folder / name).write_text("date,cases\n" + "".join(lines), encoding="utf-8")

    def text(self, words: str, *more: str | Path, status: int = 0) -> str:
        """Standard output, or standard error where a failure is expected."""
        done = subprocess.run(
            [*self._program, "--lang", "en", *words.split(), *more],
            cwd=self.folder,
            env=self._variables,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            timeout=600,
        )
        require(done.returncode == status, f"{done.returncode}: {done.stderr}")
        return done.stderr if status else done.stdout

    def rows(self, words: str, *more: str | Path) -> list[dict[str, str]]:
        return list(csv.DictReader(io.StringIO(self.text(words, *more))))

    def json(self, words: str, *more: str | Path) -> Any:
        return json.loads(self.text(words, *more, "--json"))


def _models(brote: Terminal) -> None:
    listed = {row["id"] for row in brote.rows("models")}
    require("sir" in listed and listed == {path.stem for path in (RESOURCES / "models").glob("*.toml")}, listed)
    require(brote.text("--version").strip() == __version__, __version__)


def _run(brote: Terminal) -> None:
    left = float(brote.rows("run sir --days 365")[-1]["S"])
    require_near(math.log(_SUSCEPTIBLE / left), _R0 * (1 - left / _PEOPLE))  # the final-size relation
    require("Resuelve" in (text := brote.text("run --lang es --help")), text)
    require("«β»" in (text := brote.text("run β --lang es", status=2)), text)


def _analyze(brote: Terminal) -> None:
    found = brote.json("analyze sir_delays --set beta=0.4 --set gamma=0.1 --set tau1=4 --set tau2=2")
    require(found["r0_formula"] == "beta/gamma", found["r0_formula"])
    root = found["equilibria"][0]["eigenvalues"][0][0]
    require_near(root, 0.4 * math.exp(-4 * root) - 0.1 * math.exp(-2 * root))  # the characteristic equation


def _bifurcate(brote: Terminal) -> None:
    require_near(brote.rows("bifurcate sis --set gamma=0.1 --vary beta --range 0.01 1 --table points")[0]["beta"], 0.1)


def _map(brote: Terminal) -> None:
    last = brote.rows("map sir --x beta 0.1 1 --y gamma 0.05 0.5 --points 3 --quantity peak")[-1]
    require_near(last["peak"], peak_for(2), 1e-3)


def _sweep(brote: Terminal) -> None:
    require_near(brote.rows("sweep sir --vary beta --values 0.5 0.8 --table summary")[1]["peak"], peak_for(4))


def _data(brote: Terminal) -> None:
    text = "día;casos\n30/01/2020;3\n31/01/2020;1,5\n01/02/2020;4\n"
    (brote.folder / "año 1.csv").write_bytes(text.encode("cp1252"))
    (brote.folder / "año 2.csv.gz").write_bytes(gzip.compress(text.encode("utf-16")))
    books = [str(RESOURCES / "self_test" / f"cases.{suffix}") for suffix in ("xlsx", "xls", "ods")]
    for file in ("año 1.csv", "año 2.csv.gz", *books):
        require("2020-01-31,1.5\n2020-02-01,4" in (read := brote.text("data", file)), f"{file}: {read}")


def _growth(brote: Terminal) -> None:
    require_near(brote.json("growth", *_RISING)["phases"][0]["doubling_days"], _DOUBLING_DAYS, 0.01)


def _fit(brote: Terminal) -> None:
    brote.write_cases("solved.csv", [row["I"] for row in brote.rows("run sir --set beta=0.7 --days 50")])
    found = brote.json("fit sir solved.csv --kind prevalence --observe I --free beta,gamma")["estimates"]
    require_near(found["beta"], 0.7, 0.01)


def _rt(brote: Terminal) -> None:
    last = brote.rows("rt --si-mean 5 --si-sd 2.5", *_RISING)[-1]
    require_near(last["mean"], (1 + math.log(2) / _DOUBLING_DAYS * 1.25) ** 4, 0.01)  # Euler–Lotka, for a gamma


def _assimilate(brote: Terminal) -> None:
    require_near(brote.rows("assimilate sir level.csv --population 100000000")[-1]["r"], 1, 0.1)


def _forecast(brote: Terminal) -> None:
    require_near(brote.rows("forecast level.csv")[0]["q0.5"], 7000, 0.02)


def _backtest(brote: Terminal) -> None:
    require(0 < float((first := brote.rows("backtest", WEEKLY)[0])["relative_score"]) < 1, first)


def _scenarios(brote: Terminal) -> None:
    require_near(brote.rows("scenarios sir --scenario A --cut 20%@0")[1]["peak"], peak_for(0.8 * _R0))


def _least_effort(brote: Terminal) -> None:
    require_near(brote.rows(f"least-effort sir --capacity {peak_for(0.7 * _R0)}")[0]["threshold"], 0.3, 1e-3)


def _uncertainty(brote: Terminal) -> None:
    require_near(brote.rows("uncertainty sir --range beta=0.4:0.6")[0]["q0.5"], peak_for(), 0.01)


def _stochastic(brote: Terminal) -> None:
    summary = {row["quantity"]: row["value"] for row in brote.rows("stochastic sir --init I=1 --table summary")}
    require_near(summary["died_out"], 1 / _R0, 0.15)


def _control(brote: Terminal) -> None:
    require_near(brote.json("control sir_npi --cap 0.1 --max-reduction 0.5")["peak"], 0.1)


def _late_control(brote: Terminal) -> None:
    rows = brote.rows("late-control sir_delayed_control --cap 0.1 --max-reduction 0.5 --table summary")
    require_near(rows[0]["peak"], 0.1, 1e-3)


def _licences(brote: Terminal) -> None:
    if _IS_FROZEN or NOTICES.exists():
        text = brote.text("licences")
        require(all(name in text for name in ("numpy", "PySide6", "GNU LESSER GENERAL PUBLIC LICENSE")), text)
    else:
        brote.text("licences", status=2)


def _report(brote: Terminal) -> None:
    brote.text("report sir --lang es --out informe.pdf --folder informe --data", WEEKLY)
    pdf = (brote.folder / "informe.pdf").read_bytes()
    require(pdf.startswith(b"%PDF") and b"/FontFile2" in pdf and pdf.count(b"/Type /Page\n") > 1, pdf[:100])
    suffixes = {path.suffix for path in (brote.folder / "informe").iterdir()}
    require(suffixes >= {".pdf", ".csv", ".png"}, suffixes)


def _screenshot(brote: Terminal) -> None:
    brote.text("screenshot window.png")
    image = QImage(str(brote.folder / "window.png"))
    colors = (image.pixelColor(x, y) for x in range(450, image.width(), 2) for y in range(200, image.height(), 2))
    of_curve = sum(color.red() > 170 and 50 < color.green() < 135 and color.blue() < 40 for color in colors)
    require(of_curve > 100, of_curve)


SUBCOMMANDS: dict[str, Callable[[Terminal], None]] = {
    check.__name__.strip("_").replace("_", "-"): check
    for check in (
        *(_models, _run, _analyze, _bifurcate, _map, _sweep, _data, _growth, _fit, _rt, _assimilate, _forecast),
        *(_backtest, _scenarios, _least_effort, _uncertainty, _stochastic, _control, _late_control),
        *(_licences, _report, _screenshot),
    )
}
