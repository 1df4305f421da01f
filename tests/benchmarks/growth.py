"""How often a growth rate's interval holds the truth, and how well turning points are proposed.

python -m tests.benchmarks.growth
"""

import numpy as np

from core.estimate.growth.phases import fit_growth
from tests.benchmarks.rt import series_of, weekly

RATE = 0.04
WAVES = np.repeat([0.05, -0.04, 0.03], 70)


def noisy(expected, rng, scatter=0.2, correlation=0.0):
    """Poisson counts about `expected` times a log-normal error, which each day partly inherits from the one before."""
    errors = rng.standard_normal(len(expected))
    for day in range(1, len(errors)):
        errors[day] = correlation * errors[day - 1] + np.sqrt(1 - correlation**2) * errors[day]
    return rng.poisson(expected * np.exp(scatter * errors))


def coverage(days, step, scatter, correlation, runs=400):
    rng, hits = np.random.default_rng(1), 0
    for _ in range(runs):
        cases = noisy(30 * np.exp(RATE * np.arange(days)), rng, scatter, correlation)
        low, high = fit_growth(series_of(weekly(cases) if step == 7 else cases, step), ()).phases[0].rate_interval
        hits += low <= RATE <= high
    return hits / runs


def proposals(expected, step, runs=200):
    rng = np.random.default_rng(1)
    series = (noisy(expected, rng) for _ in range(runs))
    return [fit_growth(series_of(weekly(cases) if step == 7 else cases, step)).breaks for cases in series]


def main():
    for step, name in ((1, "daily"), (7, "weekly")):
        for days in (28, 84):
            noises = (("Poisson", 0, 0), ("20% scatter", 0.2, 0), ("correlated", 0.2, 0.7))
            cells = "  ".join(f"{title} {coverage(days, step, *noise):.0%}" for title, *noise in noises)
            print(f"{name:6} {days} days, coverage of the 95% interval: {cells}")
        flat, waves = proposals(np.full(364, 50), step), proposals(20 * np.exp(np.cumsum(WAVES)), step)
        misses = abs(np.array([breaks for breaks in waves if len(breaks) == 2]) - [69, 139])
        print(
            f"{name:6} flat years with a turning point {np.mean([bool(breaks) for breaks in flat]):.1%}; "
            f"two turns found {len(misses) / len(waves):.0%}, median miss {np.median(misses):.0f} days"
        )


if __name__ == "__main__":
    main()
