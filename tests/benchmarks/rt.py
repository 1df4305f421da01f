"""How well R(t) is recovered from simulated outbreaks of known R, by day and by week.

python -m tests.benchmarks.rt
"""

import time

import numpy as np

from core.data.series import Kind, Period, Series
from core.estimate.rt.cori import estimate_rt

FIRST_SUNDAY = np.datetime64("2024-01-07")
WEEKS, STEP_WEEK, BEFORE, AFTER = 12, 6, 1.3, 0.8


def series_of(values, step=1, kind=Kind.INCIDENCE, missing=(), **fields):
    kept = np.delete(np.arange(len(values)), list(missing))
    days = kept * float(step)
    period = {1: Period.DAY, 7: Period.WEEK}.get(step, Period.MONTH)
    dates = FIRST_SUNDAY + days.astype(int)
    return Series("cases", dates, days, np.array(values, float)[kept], days, days + step, kind, period, **fields)


def weekly(daily):
    return np.reshape(daily, (-1, 7)).sum(axis=1)


def outbreak(reproduction, mean, deviation, rng, seed_cases=30):
    """Daily cases of a branching process, followed person by person, with none of the estimator's formulas.

    `reproduction[d]` applies to cases that appear on day `d`. The first 40 days are run and then left out.
    """
    wanted = np.concatenate([np.ones(40), reproduction])
    cases = np.zeros(len(wanted) + 1, dtype=int)
    cases[: round(mean)] = seed_cases
    for day in range(len(wanted)):
        count = rng.poisson(wanted.max() * cases[day])
        intervals = 1 + rng.gamma(((mean - 1) / deviation) ** 2, deviation**2 / (mean - 1), count)
        days = (day + rng.random(count) + intervals).astype(int)
        days = days[days < len(wanted)]
        cases += np.bincount(days[rng.random(len(days)) < wanted[days] / wanted.max()], minlength=len(cases))
    return cases[40:-1]


def measure(mean, deviation, step, runs=200):
    """Bias, root mean square error and coverage: in steady weeks, beside the step, and if the data end there."""
    rng, truth = np.random.default_rng(1), np.repeat([BEFORE, AFTER], [7 * STEP_WEEK, 7 * (WEEKS - STEP_WEEK)])
    groups = {"steady": [], "beside the step": [], "newest": []}
    for _ in range(runs):
        cases = outbreak(truth, mean, deviation, rng)
        for is_cut, known in enumerate((cases, cases[: 7 * STEP_WEEK + 7])):
            result = estimate_rt(series_of(weekly(known) if step == 7 else known, step), mean, deviation)
            rows = list(zip(result.days, result.mean, result.lower, result.upper, result.cautions, strict=True))
            for day, estimate, lower, upper, caution in rows[-1:] if is_cut else rows:
                beside, real = day // 7 in (STEP_WEEK - 1, STEP_WEEK), truth[int(day)]
                if day % 7 == 6 and caution is None:
                    group = "newest" if is_cut else "beside the step" if beside else "steady"
                    groups[group].append((estimate - real, lower <= real <= upper))
    scores = {name: np.array(rows).T for name, rows in groups.items()}
    return {name: (errors.mean(), np.sqrt(np.mean(errors**2)), hits.mean()) for name, (errors, hits) in scores.items()}


def steady_coverage(step, scatter, runs=300):
    """How often the latest interval, and the range behind the trend, hold 1 when noisy counts are level."""
    rng, hits = np.random.default_rng(1), []
    for _ in range(runs):
        counts = rng.poisson(1000 * rng.gamma(scatter**-2, scatter**2, 140 // step))
        result = estimate_rt(series_of(counts, step), 4.7, 2.9)
        hits.append([low <= 1 <= high for low, high in ((result.lower[-1], result.upper[-1]), result.latest_range)])
    return np.mean(hits, axis=0)


def main():
    print(f"R steps from {BEFORE} to {AFTER}. Bias / RMSE / coverage of the 95% interval")
    for mean, deviation in ((2.6, 1.5), (4.7, 2.9), (15.0, 6.0)):
        for step, name in ((1, "daily"), (7, "weekly")):
            scores = measure(mean, deviation, step).items()
            cells = "  ".join(
                f"{group} {bias:+.3f} / {error:.3f} / {hits:.0%}" for group, (bias, error, hits) in scores
            )
            print(f"interval {mean:4} ± {deviation}  {name:6}  {cells}")
    for step, name in ((1, "daily"), (7, "weekly")):
        plain, widened = steady_coverage(step, 0.2)
        print(f"level {name} counts with 20% scatter: coverage {plain:.0%}, widened {widened:.0%}")
    series, started = series_of(np.random.default_rng(1).poisson(100, 1000)), time.process_time()
    estimate_rt(series, 4.7, 2.9)
    print(f"1,000 days: {1000 * (time.process_time() - started):.0f} ms of CPU")


if __name__ == "__main__":
    main()
