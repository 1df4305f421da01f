"""One year of SEIR: Brote against hand-written `odeint` code (target: within 1.3 times), and a batch."""

import statistics
import time

import numpy as np
from scipy.integrate import odeint

from core import Scenario, load_model, simulate
from core.solve.accuracy import RELATIVE
from core.solve.batch import simulate_batch

BETA, SIGMA, GAMMA, START = 0.5, 0.2, 0.2, [999_990.0, 0.0, 10.0, 0.0]
DAYS = np.arange(366.0)


def seir(state, t):
    S, E, I, R = state.tolist()
    infections, onsets, recoveries = BETA * S * I / (S + E + I + R), SIGMA * E, GAMMA * I
    return [-infections, infections - onsets, onsets - recoveries, recoveries]


def main():
    model = load_model("seir")

    def scenario():
        return Scenario(
            model, {"beta": BETA, "sigma": SIGMA, "gamma": GAMMA}, dict(zip("SEIR", START, strict=True)), 365
        )

    contenders = {
        "Brote": lambda: simulate(scenario()),
        "odeint, Brote's tolerances": lambda: odeint(seir, START, DAYS, rtol=RELATIVE, atol=1e-10),
        "odeint, both at 1e-8": lambda: odeint(seir, START, DAYS, rtol=1e-8, atol=1e-8),
    }
    times = {name: [] for name in contenders}
    for _ in range(500):  # in turns, so that all meet the same load
        for name, solve in contenders.items():
            started = time.perf_counter()
            solve()
            times[name].append(1000 * (time.perf_counter() - started))
    ours = statistics.median(times["Brote"])
    for name, taken in times.items():
        print(f"{name:28} {statistics.median(taken):5.2f} ms   Brote: {ours / statistics.median(taken):.2f}×")

    started = time.perf_counter()
    simulate_batch(scenario(), {"beta": np.linspace(0.3, 0.7, 2000)})
    each = (time.perf_counter() - started) / 2
    print(f"{'batch of 2,000, for each run':28} {each:5.2f} ms   Brote: {ours / each:.2f}×")


if __name__ == "__main__":
    main()
