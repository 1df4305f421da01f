"""Brote beside COPASI and libRoadRunner, at equal error: one solve, an edited model to its first result, and draws.

The target is 3 times the faster rival on 2,000 one-year SEIR draws. The rivals are installed from PyPI, in an
environment of their own: the folder given as the argument, or else one in the system's temporary folder. Times are CPU
times, taken in turns so that all meet the same load.
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from bisect import bisect_left
from functools import partial
from pathlib import Path

import numpy as np
from scipy.integrate import solve_ivp

from core import simulate
from core.estimate.fit.starts import latin_hypercube
from core.solve.batch import simulate_batch
from tests.core.models import INFECTION, scenario_of

PACKAGES = ("python-copasi==4.49.313", "libroadrunner==2.12.0", "antimony==3.3.0")
RIVALS = ("COPASI", "libRoadRunner, Adams", "libRoadRunner, BDF")
CASES = {"SEIR, one year": (1, 365, 2000), "ten years": (1, 3650, 500), "40 compartments": (10, 365, 500)}
ROUNDS, TRIED_ON, SINGLES = 7, 100, 20
RANGES = {"beta": (0.35, 0.65), "sigma": (0.14, 0.26), "nu": (0.14, 0.26)}
TOLERANCES = 10 ** -np.arange(7, 13, 0.2)


def rivals_python():
    folder = Path(sys.argv[1] if sys.argv[1:] else Path(tempfile.gettempdir()) / "brote-rivals")
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not python.exists():
        subprocess.run([sys.executable, "-m", "venv", folder], check=True)
    subprocess.run([python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *PACKAGES], check=True)
    return python


class Case:
    """SEIR in groups of 100,000 that mix a little. The first cases are all in the first group."""

    def __init__(self, groups, days, draws):
        self.groups, self.days = groups, days
        low, high = np.array(list(RANGES.values())).T
        self.draws = low + (high - low) * latin_hypercube(draws, len(RANGES), np.random.default_rng(0))
        self.initial = {f"{kind}{g}": 1e5 * (kind == "S") for g in range(groups) for kind in "SEIR"}
        self.initial |= {"S0": 99_990, "I0": 10}
        self.flows = []
        for g in range(groups):
            met = f"(0.9 * I{g} + 0.1 * I{(g - 1) % groups})" if groups > 1 else "I0"
            self.flows += [(f"S{g}", f"E{g}", f"beta * S{g} * {met} / (S{g} + E{g} + I{g} + R{g})", INFECTION)]
            self.flows += [(f"E{g}", f"I{g}", f"sigma * E{g}"), (f"I{g}", f"R{g}", f"nu * I{g}")]
        self.exact = self._reference()

    def scenario(self):
        """Read from its text each time, so that nothing compiled is reused."""
        infected = json.dumps([name for name in self.initial if name[0] in "EI"])
        values = dict(zip(RANGES, self.draws[0].tolist(), strict=True))
        return scenario_of(self.initial, self.flows, values, self.days, f"infected = {infected}")

    def antimony(self):
        lines = [f"{source} -> {target}; {rate}" for source, target, rate, *_ in self.flows]
        lines += [f"{name} = {value}" for name, value in (self.initial | dict.fromkeys(RANGES, 1)).items()]
        return "\n".join(lines)

    def error(self, curves):
        exact = self.exact[: len(curves)]
        return (abs(curves - exact) / exact.max(axis=1, keepdims=True)).max()

    def _reference(self):
        """By draw, day and compartment."""
        beta, sigma, nu = self.draws.T

        def seir(t, state):
            S, E, I, R = state.reshape(self.groups, 4, -1).transpose(1, 0, 2)
            infections = beta * S * (0.9 * I + 0.1 * np.roll(I, 1, axis=0)) / (S + E + I + R)
            return np.stack([-infections, infections - sigma * E, sigma * E - nu * I, nu * I], axis=1).ravel()

        start, days = np.repeat(list(self.initial.values()), len(beta)), np.arange(self.days + 1)
        run = solve_ivp(seir, (0, self.days), start, "DOP853", days, rtol=1e-13, atol=1e-14, max_step=0.25)
        return run.y.reshape(len(self.initial), len(beta), -1).transpose(1, 2, 0)


def brote(case, task):
    """The seconds that it takes, and its curves."""
    scenario, draws = case.scenario(), case.draws
    simulate(scenario)
    started = time.process_time()
    if task == "draws":
        curves = list(simulate_batch(scenario, dict(zip(RANGES, draws.T, strict=True))).compartments.values())
        return time.process_time() - started, np.dstack(curves)
    values = [dict(zip(RANGES, draw, strict=True)) for draw in draws[: SINGLES if task == "solve" else 1].tolist()]
    runs = [simulate((case.scenario() if task == "edit" else scenario).with_values(each)) for each in values]
    return time.process_time() - started, np.array([np.column_stack(list(run.compartments.values())) for run in runs])


def rival(process, folder, case, name, task, tolerance, count, checked=False):
    """The seconds that it takes, or if `checked`, its error."""
    np.save(f"{folder}/draws.npy", case.draws[:count])
    job = {"rival": name, "tolerance": tolerance, "days": case.days, "model": case.antimony(), "loads": task == "edit"}
    job |= {"species": list(case.initial), "parameters": list(RANGES), "draws": f"{folder}/draws.npy"}
    print(json.dumps(job | {"curves": checked and f"{folder}/curves.npy"}), file=process.stdin, flush=True)
    taken = float(process.stdout.readline())
    return case.error(np.load(f"{folder}/curves.npy")) if checked else taken


def compare(ask, case, task, title):
    curves = brote(case, task)[1]
    count, error = len(curves), case.error(curves)
    tried = min(count, TRIED_ON)

    def loosest(name):
        """That matches Brote's worst error; a rival need do so only on a few draws."""
        matches = bisect_left(TOLERANCES[:-1], True, key=lambda one: ask(case, name, task, one, tried, True) <= error)
        return TOLERANCES[matches]

    tolerances = {name: loosest(name) for name in RIVALS}
    rounds = [
        (brote(case, task)[0], *(ask(case, n, task, tolerances[n], count) for n in RIVALS)) for _ in range(ROUNDS)
    ]
    ratios = [sorted(times[place] / times[0] for times in rounds) for place in range(1, 1 + len(RIVALS))]
    each = 1000 * statistics.median(times[0] for times in rounds) / count
    cells = [f"{statistics.median(some):6.2f} ({some[0]:.2f} to {some[-1]:.2f})" for some in ratios]
    print(f"{title:16} {task:6} {each:8.3f} {error:8.1e}", *(f"{cell:24}" for cell in cells), flush=True)


def main():
    command = [rivals_python(), "-P", Path(__file__).with_name("rival_solvers.py")]
    print("Brote's ms a run and worst error; then each rival's time over Brote's:", "; ".join(RIVALS))
    with (
        tempfile.TemporaryDirectory() as folder,
        subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process,
    ):
        for title, size in CASES.items():
            case = Case(*size)
            for task in ("draws", "solve", "edit"):
                compare(partial(rival, process, folder), case, task, title)


if __name__ == "__main__":
    main()
