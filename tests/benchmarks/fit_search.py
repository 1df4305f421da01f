"""Whether the search finds the best fit.

`states`: each Mexican state against a separate search, SciPy's least squares from a grid of starts (target: 0.1%).
`models`: each built-in model against its own noisy cases, from a wrong guess. The truth must not fit better.
"""

import sys
from dataclasses import replace
from datetime import date
from itertools import product

import numpy as np
import pandas as pd
from scipy.integrate import odeint
from scipy.optimize import least_squares

from core import Scenario, catalogue_ids, load_model
from core.estimate.fit.fitting import fit_model
from core.estimate.fit.problem import Loss
from core.estimate.fit.unknowns import usually_free
from tests.conftest import SHARED
from tests.core.estimate.fit.problems import STATES_FILE, counted, new_cases, problem_of, series_of, state_problem


def separate_search(values, people):
    """In growth rate, γ and I(0), which straighten the valley. γ has the product's own bound."""

    def residuals(place):
        growth, gamma, first = place[0] / 100, *np.exp(place[1:])

        def change(state, _):
            susceptible, log_infected = state
            force = (gamma + growth) / people
            return -force * susceptible * np.exp(log_infected), force * susceptible - gamma

        run = odeint(change, [people - first, np.log(first)], np.arange(len(values)), rtol=1e-10, atol=1e-10)
        return np.exp(run[:, 1]) - values

    bounds = ([-10, np.log(0.11), -30], [100, np.log(30), np.log(people / 2)])
    starts = product((1, 3, 6), np.log([0.3, 1.5, 6]), np.log([3, 100]))
    return min(2 * least_squares(residuals, start, bounds=bounds, max_nfev=60).cost for start in starts)


def states():
    ratios = {}
    for state in pd.read_csv(SHARED / STATES_FILE)["nombre"]:
        problem = state_problem(SHARED, state, date(2020, 3, 18), date(2020, 11, 3))
        series = problem.observed[0].series
        ratios[state] = fit_model(problem).sse / separate_search(series.values, series.population)
    worst = max(ratios, key=ratios.get)
    within = sum(ratio <= 1.001 for ratio in ratios.values())
    print(f"states: {within} of {len(ratios)} within 0.1%; the worst is {worst}, at {ratios[worst]:.6f}×")


def models():
    random, missed, ids = np.random.default_rng(1), [], catalogue_ids()
    for model_id in ids:
        model = load_model(model_id)
        truth = Scenario.of(model, "default")
        truth = replace(truth, days=min(truth.days, 200))
        free = [*usually_free(model), *sorted(model.delay_parameters)[:1]]
        means = new_cases(truth)
        counts = counted(means, random)
        guess = truth.with_values({name: 0.37 * {**truth.parameters, **truth.initial}[name] for name in free})
        first = next(iter(truth.initial))
        guess = guess.with_values(
            {first: truth.initial[first] + sum(truth.initial.values()) - sum(guess.initial.values())}
        )
        fit = fit_model(problem_of(guess, {"infections": series_of(counts)}, free, Loss.SQUARES))
        if fit.sse > ((counts - means) ** 2).sum():
            missed.append(f"{model_id} ({fit.sse / ((counts - means) ** 2).sum():.3f}×)")
    print(f"models: {len(ids) - len(missed)} of {len(ids)} fit at least as well as the truth", *missed)


if __name__ == "__main__":
    for name in sys.argv[1:] or ["states", "models"]:
        {"states": states, "models": models}[name]()
