"""The largest error, as a share of each compartment's maximum, over random parameters. Target: 1e-5."""

from core import simulate
from tests.core.solve import oracle
from tests.core.solve.test_accuracy import random_scenario, worst_error

DRAWS = 25


def main():
    for model_id in oracle.EQUATIONS:
        runs = (simulate(random_scenario(model_id, seed)) for seed in range(DRAWS))
        print(f"{model_id:26} {max(worst_error(run, oracle.solve(run.scenario, run.times)) for run in runs):.1e}")


if __name__ == "__main__":
    main()
