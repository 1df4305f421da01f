"""From launch to the first plot, against a one-file build of a bare pyqtgraph and SciPy window. Target: 1.5 times.

The bare window is trimmed by Brote's own rules, has no splash, and is built on first use.
"""

import os
import subprocess
import sys
import time
from pathlib import Path

import numpy as np

from tests.benchmarks.executable_screen import (
    CURVE_COLOR,
    EXECUTABLE,
    ROOT,
    opened,
    shows_curve,
    shows_splash,
    shows_window,
    wait_for,
)

FOLDER = ROOT / "build" / "bare"
PROGRAM = f"""
import numpy as np
import pyqtgraph as pg
from scipy.integrate import odeint
app, days = pg.mkQApp(), np.linspace(0, 100, 401)
run = odeint(lambda y, t: [-0.5 * y[0] * y[1], (0.5 * y[0] - 0.2) * y[1]], [1, 1e-4], days)
window = pg.PlotWidget()
window.plot(days, run[:, 1], pen=pg.mkPen("{CURVE_COLOR}", width=3))
window.resize(1366, 768)
window.show()
app.exec()
"""
RECIPE = f"""
import sys
from pathlib import Path
sys.path.insert(0, {str(ROOT / "packaging")!r})
from contents import NO_DOCSTRINGS, UNUSED_MODULES, trimmed, used
found = Analysis(["bare.py"], excludes=[*UNUSED_MODULES, "pandas", "sympy", "mpmath"], optimize=NO_DOCSTRINGS)
EXE(PYZ(found.pure), found.scripts, trimmed(found.binaries, Path(workpath)), used(found.datas), name="bare", upx=False)
"""


def bare_executable():
    path = FOLDER / "dist" / "bare"
    if not path.exists():
        FOLDER.mkdir(parents=True, exist_ok=True)
        (FOLDER / "bare.py").write_text(PROGRAM, encoding="utf-8")
        (FOLDER / "bare.spec").write_text(RECIPE, encoding="utf-8")
        subprocess.run(
            [sys.executable, "-m", "PyInstaller", "--log-level", "WARN", "bare.spec"], cwd=FOLDER, check=True
        )
    return path


def processor_seconds(process):
    """With its children. Unlike the time that has passed, it changes little when the machine is busy."""
    ticks = Path(f"/proc/{process}/stat").read_text(encoding="utf-8").split()[13:15]
    children = Path(f"/proc/{process}/task/{process}/children").read_text(encoding="utf-8").split()
    return sum(map(int, ticks)) / os.sysconf("SC_CLK_TCK") + sum(map(processor_seconds, children))


def main():
    bare = bare_executable()
    sights = {
        bare: {"bare window, first plot": shows_curve},
        EXECUTABLE: {"Brote, splash": shows_splash, "Brote, window": shows_window, "Brote, first plot": shows_curve},
    }
    times = {name: [] for named in sights.values() for name in named}
    for _ in range(int(sys.argv[1]) if sys.argv[1:] else 9):
        for executable, named in sights.items():
            with opened(executable) as (process, _):
                started = time.perf_counter()
                for name, sight in named.items():
                    wait_for(sight, process)
                    times[name].append((time.perf_counter() - started, processor_seconds(process.pid)))
    medians = {name: np.median(taken, axis=0) for name, taken in times.items()}
    for name, seconds in medians.items():
        ratios = seconds / medians["bare window, first plot"]
        print(f"{name:24} {seconds[0]:.2f} s, {ratios[0]:.2f} times; CPU {seconds[1]:.2f} s, {ratios[1]:.2f} times")
    print(f"Brote {EXECUTABLE.stat().st_size / 1e6:.1f} MB, bare window {bare.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    main()
