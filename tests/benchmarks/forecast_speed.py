"""The time of a forecast and of its back-test, from a series and as a whole command. Target: a forecast in 1 s."""

import statistics
import subprocess
import sys
import time
from pathlib import Path

from core.data.choices import Choices
from core.estimate.forecast.backtest import backtest
from core.estimate.forecast.forecasting import forecast
from core.estimate.forecast.result import Settings
from tests.benchmarks.forecast_skill import CASES
from tests.core.data.files import read_series

MAIN = Path(__file__).resolve().parents[2] / "main.py"


def command(name):
    subprocess.run([sys.executable, MAIN, name, CASES, "--where", "nombre=Nacional"], check=True, capture_output=True)


def main():
    series = read_series(CASES, Choices(where=(("nombre", "Nacional"),)))
    jobs = {
        "brote data": lambda: command("data"),
        "brote forecast": lambda: command("forecast"),
        "forecast alone": lambda: forecast(series, Settings()),
        "back-test alone": lambda: backtest(series, Settings()),
    }
    times = {name: [] for name in jobs}
    for _ in range(7):
        for name, job in jobs.items():
            started = time.perf_counter()
            job()
            times[name].append(time.perf_counter() - started)
    reading = statistics.median(times["brote data"])
    for name, taken in times.items():
        print(f"{name:16} {statistics.median(taken):.3f} s   {statistics.median(taken) / reading:.2f} times brote data")


if __name__ == "__main__":
    main()
