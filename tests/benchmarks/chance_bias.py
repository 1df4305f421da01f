"""How far binomial leaps stray from exact results. Each ± is one standard error of sampling."""

import math

import numpy as np

from core import simulate
from core.plan.stochastic.outcomes import fates_of
from core.plan.stochastic.settings import Method, Settings
from core.plan.stochastic.simulation import simulate_chance
from core.solve.curves import Measure, ModelCurve
from tests.core.plan.stochastic.known import dengue_extinction, extinct_by, outbreak, with_threshold_rule

INFECTIOUS = ModelCurve(Measure.COMPARTMENT, "I")


def leaps(scenario, runs, seed=1):
    return simulate_chance(scenario, Settings(runs, seed, Method.LEAPS))


def dying_out():
    print("Nobody infected on the last day, against the branching process")
    cases = {
        f"SIR R0 {r0}, {first} first, day {days}": (
            outbreak("sir", days, S=1e9, I=first, beta=0.2 * r0),
            extinct_by(days, 0.2 * r0, 0.2) ** first,
        )
        for r0, first, days in ((2.5, 1, 25), (1.5, 3, 60), (1.1, 5, 150), (1.0, 40, 150), (0.8, 200, 100))
    }
    cases["SEIR R0 2.5, 1 first"] = (outbreak("seir", 70, S=1e9, I=1), 0.4)
    dengue = outbreak("dengue", 80, S_h=1e8, S_v=2e8, I_h=1)
    cases["dengue, 1 first"] = (dengue, dengue_extinction(dengue.parameters))
    for seed, (name, (scenario, known)) in enumerate(cases.items(), start=1):
        share = fates_of(leaps(scenario, 20_000 if scenario is dengue else 100_000, seed)).over
        print(f"  {name:34} {share.value:.4f} ± {math.sqrt(known * (1 - known) / share.runs):.4f}, exact {known:.4f}")


def large_numbers():
    print("Among 10^12 people, where chance vanishes, against the differential equations")
    cases = {
        "SIR R0 2.5": outbreak("sir", 120, S=1e12, I=1e7),
        "SIR R0 1.1": outbreak("sir", 1000, S=1e12, I=1e7, beta=0.22),
        "SIR R0 15": outbreak("sir", 60, S=1e12, I=1e7, beta=3),
        "SEIR R0 2.5": outbreak("seir", 300, S=1e12, I=1e7),
        "SEIRS with seasons": outbreak("seirs", 365, S=1e12, I=1e7, a=0.3),
        "SIR held at a threshold": with_threshold_rule(1e12),
    }
    for name, scenario in cases.items():
        ensemble, known = leaps(scenario, 50), simulate(scenario).compartments["I"]
        mean, rising = ensemble.curves[INFECTIOUS].mean, int((known > 0.1 * known.max()).argmax())
        errors = (
            math.log(mean[rising] / mean[0]) / math.log(known[rising] / known[0]),
            ensemble.curves[INFECTIOUS].highest.mean() / known.max(),
            ensemble.sizes.mean() / ensemble.deterministic_size,
        )
        print("  {:34} growth rate {:+.3%}, peak {:+.3%}, final size {:+.3%}".format(name, *np.subtract(errors, 1)))


def against_exact():
    print("Among 2,000 people, against the exact method (40,000 runs of each; large outbreaks)")
    for model, days in (("sir", 100), ("seir", 200)):
        scenario = outbreak(model, days, S=1995, I=5)
        both = [simulate_chance(scenario, Settings(40_000, method=method)) for method in (Method.LEAPS, Method.EXACT)]
        for name, read in (("peak", lambda e: e.curves[INFECTIOUS].highest), ("final size", lambda e: e.sizes)):
            ours, exact = (read(ensemble)[ensemble.sizes > 500] for ensemble in both)
            error = exact.std() / exact.mean() * math.sqrt(2 / len(exact))
            print(
                f"  {model:5}{name:11} mean {ours.mean() / exact.mean() - 1:+.3%} ± {error:.3%}, "
                f"standard deviation {ours.std() / exact.std() - 1:+.2%} ± {len(exact) ** -0.5:.2%}"
            )


if __name__ == "__main__":
    large_numbers()
    dying_out()
    against_exact()
