"""Seconds for the window's first bifurcation diagram (target 1) and its first map of peaks (target 2)."""

import statistics
import time

from core import Scenario, catalogue_ids, load_model
from core.analysis.bifurcation import bifurcation_diagram
from core.analysis.grids import Quantity, Varied, usual_range
from core.analysis.parameter_map import parameter_map


def timed(work, *arguments):
    seconds = []
    for _ in range(3):
        started = time.perf_counter()
        result = work(*arguments)
        seconds.append(time.perf_counter() - started)
    return statistics.median(seconds), result


def main():
    print(f"{'case':28} diagram    map")
    for model_id, preset in [*((name, "default") for name in catalogue_ids()), ("sir_beds", "oscillation")]:
        scenario = Scenario.of(load_model(model_id), preset)
        first, second = (Varied(name, *usual_range(scenario, name)) for name in list(scenario.parameters)[:2])
        diagram, _ = timed(bifurcation_diagram, scenario, first.name, first.low, first.high)
        seconds, chart = timed(parameter_map, scenario, Quantity.PEAK, first, second)
        print(
            f"{model_id + ':' + preset:28.28} {diagram:7.2f} {seconds:6.2f}  {len(chart.x)} x {len(chart.y)}",
            flush=True,
        )


if __name__ == "__main__":
    main()
