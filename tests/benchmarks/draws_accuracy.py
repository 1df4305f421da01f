"""Batches against single runs, for every built-in model: each rate from a third to three times."""

import numpy as np

from core import Scenario, catalogue_ids, load_model, simulate
from core.model.model import FRACTION
from core.solve.batch import simulate_batch

DRAWS = 60


def main():
    random, worst = np.random.default_rng(0), 0.0
    print(f"{'model':26} worst difference, as a share of each curve's maximum")
    for model in map(load_model, catalogue_ids()):
        scenario = Scenario.of(model)
        varied = {
            name: np.minimum(one.value * 3 ** random.uniform(-1, 1, DRAWS), 1 if one.unit.en == FRACTION else np.inf)
            for name, one in model.parameters.items()
            if name not in model.delay_parameters
        }
        batch, largest = simulate_batch(scenario, varied), 0.0
        together = batch.compartments | batch.cumulative
        for member in range(DRAWS):
            single = simulate(scenario.with_values({name: values[member] for name, values in varied.items()}))
            assert single.stop == batch.stops[member]
            for name, curve in (single.compartments | single.cumulative).items():
                largest = max(largest, abs(together[name][member, : len(curve)] - curve).max() / (curve.max() or 1))
        worst = max(worst, largest)
        print(f"{model.id:26} {largest:.1e}", flush=True)
    print(f"{'all':26} {worst:.1e} (target 1e-6)")


if __name__ == "__main__":
    main()
