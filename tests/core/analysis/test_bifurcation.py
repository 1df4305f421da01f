import math

import mpmath
import numpy as np
import pytest

from core import InputError, catalogue_ids
from core.analysis.bifurcation import bifurcation_diagram
from core.analysis.dynamics import Dynamics
from core.analysis.equilibria import find_equilibria
from core.analysis.grids import usual_range
from tests.core.models import catalogue_scenario, open_sir, scenario_of, two_strains

BEDS = catalogue_scenario("sir_beds", "oscillation")


def points(scenario, name, low, high):
    return [(point.type, point.value) for point in bifurcation_diagram(scenario, name, low, high).points]


def near(value):
    return pytest.approx(value, rel=1e-7)


def hopf_of_beds(guess):
    """Separately typed equations and the Routh-Hurwitz condition, in 40 digits. Gives b and the frequency."""

    def change(s, i, r, b):
        new, healed = 11.5 * s * i / (s + i + r), (10 + mpmath.mpf("0.45") * b / (i + b)) * i
        return [20 - new - s / 10, new - healed - i - i / 10, healed - r / 10]

    def coefficients(s, i, r, b):
        nudged = [change(*(mpmath.mpc(x, 1e-60 * (j == k)) for j, x in enumerate((s, i, r))), b) for k in range(3)]
        m = mpmath.matrix([[part.imag / 1e-60 for part in column] for column in nudged])
        minors = sum(m[j, j] * m[k, k] - m[j, k] * m[k, j] for j, k in ((0, 1), (0, 2), (1, 2)))
        return -(m[0, 0] + m[1, 1] + m[2, 2]), minors, -mpmath.det(m)

    def conditions(*point):
        first, second, third = coefficients(*point)
        return [*change(*point), first * second - third]

    with mpmath.workdps(40):
        root = mpmath.findroot(conditions, guess, tol=1e-28)
        return float(root[3]), math.sqrt(coefficients(*root)[1])


def test_the_published_points_of_too_few_beds_and_a_second_hopf_beside_the_fold():
    first, second, fold = bifurcation_diagram(BEDS, "b", 0.01, 0.05).points
    assert [(point.type, point.value) for point in (first, fold)] == [
        ("hopf", near(0.0220892274)),
        ("fold", near(0.0334188213)),
    ]
    value, frequency = hopf_of_beds((198.04, 0.01722, 1.773, 0.0334157))
    assert (second.type, second.value, second.period) == ("hopf", near(value), pytest.approx(2 * math.pi / frequency))


@pytest.mark.parametrize(("low", "high"), [(0, 0.1), (1e-4, 100), (0.022, 0.0335)])
def test_the_points_do_not_depend_on_the_range(low, high):
    expected = [("hopf", near(0.0220892274)), ("hopf", near(0.03341571705)), ("fold", near(0.0334188213))]
    assert points(BEDS, "b", low, high) == expected


def test_forward_and_backward_bifurcations_are_told_apart():
    (forward,) = bifurcation_diagram(catalogue_scenario("sir_vital", "endemic"), "beta", 0.001, 0.1).points
    assert (forward.type, forward.value, forward.backward) == ("transcritical", near(0.0101), False)
    last = bifurcation_diagram(BEDS, "beta", 11, 12).points[-1]
    assert (last.type, last.value, last.backward) == ("transcritical", near(11.55), True)


def test_a_backward_bifurcation_is_seen_also_in_a_parameter_that_leaves_r0_alone():
    assert bifurcation_diagram(BEDS, "b", 0.01, 0.05).backward
    assert not bifurcation_diagram(BEDS, "b", 0.04, 0.05).backward


def test_an_endemic_branch_starts_exactly_where_it_meets_the_other():
    diagram = bifurcation_diagram(catalogue_scenario("seir_newborn_vaccination"), "p", 0, 1)
    _, endemic = diagram.branches
    assert (endemic.values.min(), endemic.values.max()) == (0, diagram.points[0].value)


def test_a_range_from_zero_invents_no_point_there():
    diagram = bifurcation_diagram(BEDS, "mu", 0, 0.5)
    assert [point.type for point in diagram.points] == ["transcritical", "hopf", "fold"]
    assert max(len(branch.values) for branch in diagram.branches) < 600
    assert not diagram.warnings


def test_a_fold_on_a_branch_that_never_meets_the_disease_free_one():
    # beta·S·I = 0.11 and S = (10 − 0.11·I) / 0.01, so the two roots meet where beta = 4 · 0.11² · 0.01 / 10².
    assert ("fold", near(4 * 0.11**2 * 0.01 / 100)) in points(
        open_sir("beta * S * I ^ 2", beta=1e-5), "beta", 1e-6, 2e-5
    )


def test_strains_exchange_the_endemic_state():
    assert points(two_strains(), "beta1", 0.05, 0.45) == [("transcritical", near(0.1))]


def test_only_the_first_crossing_of_the_disease_free_state_is_the_threshold():
    second, first = bifurcation_diagram(two_strains(), "gamma", 0.1, 0.6).points
    assert [(point.value, point.threshold) for point in (second, first)] == [(near(0.29), False), (near(0.49), True)]


def test_a_delay_starts_oscillations_where_theory_says():
    logistic = scenario_of({"X": 5}, [(None, "X", "r * X * (1 - X(t - tau) / 100)")], {"r": 0.5, "tau": 1})
    (point,) = bifurcation_diagram(logistic, "tau", 0, 6).points
    assert (point.type, point.value, point.period) == ("hopf", near(math.pi), near(4 * math.pi))


@pytest.mark.parametrize("model_id", [name for name in catalogue_ids() if name != "sirs_delays"])
def test_a_diagram_crosses_every_equilibrium_with_its_stability(model_id):
    scenario = catalogue_scenario(model_id)
    name = "beta" if "beta" in scenario.parameters else "a"
    low, high = usual_range(scenario, name)
    diagram, value = bifurcation_diagram(scenario, name, low, high), low + 0.6180339 * (high - low)
    crossed = [
        branch.stable_stretches[index]
        for branch in diagram.branches
        for index in np.flatnonzero(np.diff(branch.values > value))
    ]
    found = find_equilibria(Dynamics.of(scenario.with_values({name: value}))).physical
    assert sorted(crossed) == sorted(each.stable for each in found)
    assert diagram.backward == any(point.backward for point in diagram.points)
    assert not diagram.warnings


@pytest.mark.parametrize(
    ("name", "low", "high", "words"),
    [("bet", 0, 1, "beta"), ("S", 0, 1, "no parameter"), ("beta", 1, 1, "greater"), ("beta", -1, 1, "negative")],
)
def test_a_bad_range_is_refused(name, low, high, words):
    with pytest.raises(InputError, match=words):
        bifurcation_diagram(catalogue_scenario("sir"), name, low, high)
