"""How often 95% intervals hold the truth, on simulated outbreaks (target: 90 to 98%).

Arguments: the number of outbreaks of each design (200), then the designs to run (all).
The slow `projection` takes a fifth as many outbreaks, and a fifth of the usual draws.
"""

import sys
from collections import defaultdict
from dataclasses import replace
from unittest.mock import patch

import numpy as np

from core import Scenario, load_model, simulate
from core.data.series import Kind
from core.estimate.fit.fitting import fit_model
from core.estimate.fit.population import with_population
from core.estimate.fit.problem import Loss
from core.estimate.fit.projection import project
from tests.core.estimate.fit.problems import counted, new_cases, problem_of, series_of

# Days between reports (0 for daily prevalence), negative binomial size (None for Poisson), loss, further choices
DESIGNS = {
    "daily": (1, 10, Loss.NEGBIN, {}),
    "weekly": (7, 20, Loss.NEGBIN, {}),
    "poisson": (1, None, Loss.POISSON, {}),
    "overdispersed-poisson": (1, 10, Loss.POISSON, {}),
    "squares": (0, None, Loss.SQUARES, {}),
    "profile": (1, 10, Loss.NEGBIN, {"profile": True}),
    "projection": (1, 10, Loss.NEGBIN, {}),
}
PROJECTED_DAYS = 14


def outbreak(random):
    """It lasts about twice as long as it takes to peak."""
    gamma, r0, first, people = random.uniform(0.1, 0.3), random.uniform(1.5, 3), random.uniform(5, 30), 100_000
    scenario = Scenario.of(load_model("sir")).with_values({"beta": r0 * gamma, "gamma": gamma, "I": first})
    days = max(70, 7 * round(2 * np.log(people / first) / (gamma * (r0 - 1)) / 7))
    return replace(with_population(scenario, people), days=days), {
        "beta": r0 * gamma,
        "gamma": gamma,
        "I": first,
        "r0": r0,
    }


def coverage(design, count):
    step, size, loss, choices = DESIGNS[design]
    random, hits = np.random.default_rng(2024), defaultdict(list)
    for _ in range(count // 5 if design == "projection" else count):
        scenario, truth = outbreak(random)
        means = new_cases(scenario, step) if step else simulate(scenario).compartments["I"]
        series = series_of(counted(means, random, size), Kind.INCIDENCE if step else Kind.PREVALENCE, step or 1)
        guess = Scenario.of(scenario.model)
        problem = problem_of(guess, {"infections" if step else "I": series}, ["beta", "gamma", "I"], loss, **choices)
        if design == "projection":  # from three days before the peak, where the future is least certain
            fit = fit_model(replace(problem, last_day=int(means.argmax()) - 3))
            with patch("core.estimate.fit.projection._DRAWS", 60):
                projection = project(fit, PROJECTED_DAYS)
            low, high = projection.curves[0].band[:, -1]
            hits["curve on the last day"].append(low <= means[int(fit.last_day) + PROJECTED_DAYS] <= high)
            hits["reports"].append(projection.checks[0].inside / PROJECTED_DAYS)
            continue
        fit = fit_model(problem)
        for estimate in (*fit.estimates, fit.r0):
            hits[estimate.key].append(estimate.low <= truth[estimate.key] <= estimate.high)
    return {name: np.mean(found) for name, found in hits.items()}


def main():
    count = int(sys.argv[1]) if sys.argv[1:] else 200
    for design in sys.argv[2:] or DESIGNS:
        shares = "   ".join(f"{name} {share:.1%}" for name, share in coverage(design, count).items())
        print(f"{design:22} {shares}", flush=True)


if __name__ == "__main__":
    main()
