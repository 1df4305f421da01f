"""How well the filter recovers a known step in the transmission rate, and how long it takes.

python -m tests.benchmarks.assimilation
"""

import time
from dataclasses import replace

import numpy as np

from core import Change, Scenario, load_model, simulate
from core.estimate.assimilation.tracking import assimilate
from tests.benchmarks.rt import series_of, weekly

DAYS, STEP_DAY, SETTLING, POPULATION = 140, 63, 21, 2e6


def stepped(scenario, name, before, after):
    return replace(scenario.with_values({name: before}), changes=(Change(name, STEP_DAY, after),), days=DAYS)


def catalogue_step(model, before, after):
    scenario = Scenario.of(load_model(model)).with_values({"S": POPULATION - 100, "I": 100})
    return stepped(scenario, "beta", before, after)


def reported_series(truth, rng, step=1, scatter=0.15, flow="infections", share=1.0):
    """Negative binomial counts of a flow of the exact solution."""
    expected = share * np.diff(simulate(truth).cumulative[flow])
    expected = weekly(expected) if step == 7 else expected
    return series_of(rng.poisson(expected * rng.gamma(scatter**-2, scatter**2, len(expected))), step)


def errors_of(result, truth):
    """The filter's relative error, and whether its band holds the truth: once settled, and just after the step."""
    days, real = np.array(result.days), truth.parameter_at(result.parameter, np.array(result.days))
    settled = ((days >= SETTLING) & (days < STEP_DAY)) | (days >= STEP_DAY + SETTLING)
    inside = (np.array(result.rate.lower) <= real) & (real <= np.array(result.rate.upper))
    return (np.array(result.rate.median) / real - 1)[settled], inside[settled], inside[(days >= STEP_DAY) & ~settled]


def delay_of(result, truth):
    """Days from the step to the end of the first period whose estimate has made most (75%) of it."""
    before, after = truth.parameter_at(result.parameter, np.array([0, DAYS]))
    days, made = np.array(result.days), (np.array(result.rate.median) - before) / (after - before)
    return days[(days >= STEP_DAY) & (made > 0.75)][0] + days[1] - days[0] - STEP_DAY


def main(runs=20):
    print(f"{runs} outbreaks a row, leaving out {SETTLING} days after the start and the step (in brackets: after it)")
    for model, before, after in (("sir", 0.27, 0.16), ("sir", 0.19, 0.26), ("seir", 0.36, 0.14)):
        truth = catalogue_step(model, before, after)
        for step, name in ((1, "daily"), (7, "weekly")):
            rng, given = np.random.default_rng(1), replace(truth.with_values({"beta": 1}), changes=())
            results = [assimilate(given, reported_series(truth, rng, step)) for _ in range(runs)]
            errors, inside, after_step = map(
                np.concatenate, zip(*(errors_of(result, truth) for result in results), strict=True)
            )
            print(
                f"{model:4} {before} to {after} {name:6}  bias {errors.mean():+.1%}  "
                f"RMS error {np.sqrt(np.mean(errors**2)):.1%}  coverage {inside.mean():.0%} ({after_step.mean():.0%})  "
                f"median delay {np.median([delay_of(result, truth) for result in results]):.0f} days"
            )
    series, started = series_of(np.random.default_rng(1).poisson(300, 365)), time.process_time()
    assimilate(Scenario.of(load_model("seir")), series, population=POPULATION)
    print(f"A year of daily counts, SEIR: {time.process_time() - started:.2f} s of CPU")


if __name__ == "__main__":
    main()
