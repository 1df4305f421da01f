"""2,000 one-year SEIR draws against COPASI and libRoadRunner, at equal error. Target: 3 times the faster one.

The rivals are installed from PyPI, in an environment of their own: the folder given as the argument, or else one in
the system's temporary folder. Times are CPU times, taken in turns so that all meet the same load.
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.integrate import solve_ivp

from core import Scenario, load_model
from core.estimate.fit.starts import latin_hypercube
from core.solve.batch import simulate_batch

PACKAGES = ("python-copasi==4.49.313", "libroadrunner==2.12.0", "antimony==3.3.0")
RIVALS = ("COPASI", "libRoadRunner, Adams", "libRoadRunner, BDF")
DRAWS, DAYS, ROUNDS, TRIED_ON = 2000, 365, 7, 100
RANGES = {"beta": (0.35, 0.65), "sigma": (0.14, 0.26), "gamma": (0.14, 0.26)}
TOLERANCES = 10 ** -np.arange(8, 12, 0.2)


def rivals_python():
    folder = Path(sys.argv[1] if sys.argv[1:] else Path(tempfile.gettempdir()) / "brote-rivals")
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not python.exists():
        subprocess.run([sys.executable, "-m", "venv", folder], check=True)
    subprocess.run([python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *PACKAGES], check=True)
    return python


def reference(scenario, draws):
    """By draw, day and compartment."""
    beta, sigma, gamma = draws.T

    def seir(t, state):
        S, E, I, R = state.reshape(4, -1)
        infections, onsets, recoveries = beta * S * I / (S + E + I + R), sigma * E, gamma * I
        return np.concatenate([-infections, infections - onsets, onsets - recoveries, recoveries])

    start = np.repeat(list(scenario.initial.values()), len(draws))
    run = solve_ivp(seir, (0, DAYS), start, "DOP853", np.arange(DAYS + 1), rtol=1e-13, atol=1e-14, max_step=0.25)
    return run.y.reshape(4, len(draws), -1).transpose(1, 2, 0)


def worst_error(curves, exact):
    exact = exact[: len(curves)]
    return (abs(curves - exact) / exact.max(axis=1, keepdims=True)).max()


def main():
    scenario = replace(Scenario.of(load_model("seir")), days=DAYS)
    low, high = np.array(list(RANGES.values())).T
    draws = low + (high - low) * latin_hypercube(DRAWS, len(RANGES), np.random.default_rng(0))
    exact = reference(scenario, draws)

    def brote():
        started = time.process_time()
        batch = simulate_batch(scenario, dict(zip(RANGES, draws.T, strict=True)))
        return time.process_time() - started, batch

    command = [rivals_python(), "-P", Path(__file__).with_name("draws_rivals.py")]
    with (
        tempfile.TemporaryDirectory() as folder,
        subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process,
    ):

        def rival(name, relative, count=DRAWS, checked=False):
            """The seconds that it takes, or if `checked`, its error."""
            np.save(f"{folder}/draws.npy", draws[:count])
            job = {"rival": name, "relative": relative, "absolute": relative, "days": DAYS}
            job |= {"initial": dict(scenario.initial), "draws": f"{folder}/draws.npy"}
            print(json.dumps(job | {"curves": checked and f"{folder}/curves.npy"}), file=process.stdin, flush=True)
            taken = float(process.stdout.readline())
            return worst_error(np.load(f"{folder}/curves.npy"), exact) if checked else taken

        errors = {"Brote": worst_error(np.dstack(list(brote()[1].compartments.values())), exact)}
        tolerances = {}
        for name in RIVALS:  # the loosest that matches Brote's worst error; a rival need do so only on a few draws
            tolerances[name] = next(one for one in TOLERANCES if rival(name, one, TRIED_ON, True) <= errors["Brote"])
            errors[name] = rival(name, tolerances[name], checked=True)
        rounds = [{"Brote": brote()[0]} | {n: rival(n, tolerances[n]) for n in RIVALS} for _ in range(ROUNDS)]

    print(f"{'':22} ms a draw  worst error  tolerance  time over Brote's (lowest to highest)")
    for name, error in errors.items():
        each = 1000 * statistics.median(times[name] for times in rounds) / DRAWS
        ratios = [times[name] / times["Brote"] for times in rounds]
        spread = f"{statistics.median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})"
        print(f"{name:22} {each:9.3f}  {error:11.1e}  {tolerances.get(name, 1e-9):9.1e}  {spread}")


if __name__ == "__main__":
    main()
