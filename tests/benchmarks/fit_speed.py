"""A state's fit (target: 2 s) and a six-parameter delay fit (target: 15 s), with what each reaches."""

import statistics
import time
from dataclasses import replace

from core.estimate.fit.fitting import fit_model
from core.estimate.fit.problem import Loss
from core.estimate.fit.projection import project
from tests.conftest import SHARED
from tests.core.estimate.fit.problems import PUBLISHED, STATES, published_sse, state_problem, who_problem


def timed(name, work, *arguments, repeats=3):
    clock, processor = [], []
    for _ in range(repeats):
        started = time.perf_counter(), time.process_time()
        result = work(*arguments)
        clock.append(time.perf_counter() - started[0])
        processor.append(time.process_time() - started[1])
    print(f"{name:34} {statistics.median(clock):5.2f} s ({statistics.median(processor):5.2f} s of CPU)")
    return result


def main():
    for state, (first, last, population, best, _) in STATES.items():
        problem = state_problem(SHARED, state, first, last, population)
        fit = timed(f"{state}, least squares", fit_model, problem)
        print(f"    sum of squares {fit.sse:,.0f}, {fit.sse / best:.6f}× the best known; R0 {fit.r0.value:.4f}")
    timed(f"{state}, negative binomial", fit_model, replace(problem, loss=Loss.NEGBIN))
    timed(f"{state}, profile intervals", fit_model, replace(problem, profile=True))
    timed(f"{state}, 60-day projection", project, fit, 60)
    for model_id in PUBLISHED:
        problem = who_problem(SHARED, model_id)
        fit = timed(f"WHO, {model_id}, {len(problem.free)} free", fit_model, problem)
        print(f"    sum of squares {fit.sse:.4g}, {fit.sse / published_sse(problem):.2f}× the paper's")
    timed(f"WHO, {model_id}, profile intervals", fit_model, replace(problem, profile=True), repeats=1)
    timed(f"WHO, {model_id}, projection", project, fit, 60, repeats=1)


if __name__ == "__main__":
    main()
