"""Models as the literature writes them, against their closed forms."""

import math
from dataclasses import replace

import numpy as np
import pytest

from core.analysis.bifurcation import bifurcation_diagram
from core.analysis.dynamics import Dynamics
from core.analysis.equilibria import find_equilibria, follow_equilibria
from core.analysis.grids import Quantity, Varied
from core.analysis.parameter_map import parameter_map
from core.analysis.reproduction import outlook_of
from core.analysis.thresholds import levers_of
from core.solve.trajectory import simulate
from tests.core.models import INFECTION, catalogue_scenario, epidemic, open_sir, two_strains

INFECTIONS = ("S", "I", "beta * S * I / N", INFECTION)


def physical(scenario):
    return find_equilibria(Dynamics.of(scenario)).physical


def outlook(scenario):
    return outlook_of(Dynamics.of(scenario))


def fixed_immunity(waning="if(t < tau, 0, gamma * I(t - tau))", tau=20):
    flows = [INFECTIONS, ("I", "R", "gamma * I"), ("R", "S", waning)]
    return epidemic({"S": 940, "I": 10, "R": 50}, ["I"], flows, {"beta": 0.5, "gamma": 0.2, "tau": tau})


def hosts_growing_by(growth, **parameters):
    flows = [(None, "S", growth), ("S", "I", "beta * S * I", INFECTION), ("I", None, "d * I")]
    return epidemic({"S": 500, "I": 10}, ["I"], flows, {"beta": 0.001, "d": 0.2} | parameters)


@pytest.mark.parametrize(
    ("waning", "cases"), [("if(t < tau, 0, gamma * I(t - tau))", 550 / 5), ("gamma * I(t - tau)", 590 / 5)]
)
def test_with_immunity_of_fixed_length_the_endemic_state_is_where_the_run_ends(waning, cases):
    scenario = fixed_immunity(waning)
    _, endemic = physical(scenario)
    assert endemic.state == pytest.approx([400, cases, 600 - cases], rel=1e-12)
    assert (endemic.family, endemic.stable) == (0, True)
    assert simulate(replace(scenario, days=1500)).compartments["I"][-1] == pytest.approx(cases, rel=1e-4)

    moved = Dynamics.of(scenario.with_values({"tau": 21, "I": 11}))
    followed = follow_equilibria(find_equilibria(Dynamics.of(scenario)), moved)
    assert followed.items[1].state == pytest.approx(find_equilibria(moved).items[1].state, rel=1e-9)


def test_long_immunity_of_fixed_length_has_a_hopf_point():
    (hopf,) = bifurcation_diagram(fixed_immunity(), "tau", 31, 35).points
    root, force = 2j * math.pi / hopf.period, 0.5 * 550 / (1 + 0.2 * hopf.value) / 1000
    assert root + force * (1 + 0.2 * (1 - np.exp(-root * hopf.value)) / root) == pytest.approx(0, abs=1e-9)


def test_an_infection_of_fixed_length_without_immunity_is_endemic():
    ending = "if(t < tau, I(t - tau) / tau, beta * S(t - tau) * I(t - tau) / N)"
    scenario = epidemic({"S": 990, "I": 10}, ["I"], [INFECTIONS, ("I", "S", ending)], {"beta": 0.3, "tau": 7})
    _, endemic = physical(scenario)
    assert endemic.state == pytest.approx([1000 / 2.1, 1000 - 1000 / 2.1], rel=1e-12)
    assert endemic.stable


def test_births_less_deaths_may_be_typed_as_one_flow():
    crowded = physical(hosts_growing_by("r * S - c * S^2", r=0.1, c=1.3e-4))
    assert [each.state[0] for each in crowded] == pytest.approx([0.1 / 1.3e-4, 0, 200])
    levers = levers_of(outlook(hosts_growing_by("A - mu * S", A=7, mu=0.0093)))
    assert {lever.name: lever.critical for lever in levers} == pytest.approx(
        {"beta": 0.2 * 0.0093 / 7, "d": 0.007 / 0.0093, "A": 1.86, "mu": 0.035}
    )


def test_rounding_gives_no_verdict_where_r0_is_exactly_one():
    flows = [INFECTIONS, ("I", "S", "gamma * I"), ("I", "S", "cure * I")]
    (free,) = physical(epidemic({"S": 990, "I": 10}, ["I"], flows, {"beta": 0.3, "gamma": 0.1, "cure": 0.2}))
    assert free.stable is None


def test_a_fold_just_inside_the_range_is_found():
    beds = catalogue_scenario("sir_beds", "oscillation")
    assert [(point.type, point.value) for point in bifurcation_diagram(beds, "b", 0.03341, 0.1).points] == [
        ("hopf", pytest.approx(0.0334157171)),
        ("fold", pytest.approx(0.0334188213)),
    ]


def two_susceptible(first, second):
    flows = [("A", "I", "a * A * I / N", INFECTION), ("B", "I", "b * B * I / N", INFECTION), ("I", "R", "0.1 * I")]
    return outlook(epidemic({"A": first, "B": second, "I": 10, "R": 0}, ["I"], flows, {"a": 0.06, "b": 0.3}))


def test_nobody_starts_in_a_first_compartment_that_stays_empty():
    assert two_susceptible(0, 990).r0 == pytest.approx(3)
    assert two_susceptible(0, 990).cautions == []


def test_a_group_that_r0_leaves_out_is_named():
    (caution,) = two_susceptible(900, 90).cautions
    assert "start in B" in str(caution)


@pytest.mark.parametrize(("naming", "herd", "cautions"), [("", 1 - 1 / 3, 1), ('name = "bites"', 1 - 1 / 9, 0)])
def test_herd_immunity_says_when_it_may_have_taken_vectors_for_hosts(naming, herd, cautions):
    flows = [(None, "x", "a * y * (1 - x)", INFECTION), (None, "y", "a * x * (1 - y)", INFECTION, naming)]
    flows += [("x", None, "0.1 * x"), ("y", None, "0.1 * y")]
    found = outlook(epidemic({"x": 0.01, "y": 0}, ["x", "y"], flows, {"a": 0.3}))
    assert (found.herd_immunity, len(found.cautions)) == (pytest.approx(herd), cautions)


def test_a_population_that_dies_out_is_no_backward_bifurcation():
    allee = hosts_growing_by("r * S * (1 - S / 1000) * (S / u - 1)", r=0.1, u=100, d=0.6)
    diagram = bifurcation_diagram(allee, "u", 450, 550)
    assert not diagram.backward
    ends = sorted(sorted(branch.states[[0, -1], 0]) for branch in diagram.branches)
    assert np.array(ends) == pytest.approx(np.array([[0, 0], [450, 550], [600, 600], [1000, 1000]]))


def test_the_threshold_is_found_with_immunity_of_fixed_length():
    (crossing,) = bifurcation_diagram(fixed_immunity(), "gamma", 0.48, 0.52).points
    assert (crossing.type, crossing.value) == ("transcritical", pytest.approx(0.5))


def test_a_map_is_blank_where_bacteria_multiply_on_their_own():
    flows = [("S", "I", "beta * S * W", INFECTION), ("I", "S", "0.25 * I"), (None, "W", "I + n * W")]
    cholera = epidemic({"S": 990, "I": 10, "W": 0}, ["I", "W"], [*flows, ("W", None, "0.1 * W")], {"beta": 1, "n": 0})
    for quantity, people in ((Quantity.R0, 1000), (Quantity.R_AT_START, 990)):
        values = parameter_map(cholera, quantity, Varied("n", 0.05, 0.15), Varied("beta", 1e-5, 2e-5), 2).values
        assert values[0] == pytest.approx([1e-5 * people / 0.25 / 0.05, np.nan], nan_ok=True)


def test_a_second_strain_has_its_own_crossing_which_is_not_backward():
    points = bifurcation_diagram(two_strains(0.3, 0.30006), "gamma", 0.2899, 0.2901).points
    assert [(point.value, point.backward) for point in points] == [
        (pytest.approx(0.29, rel=1e-9), False),
        (pytest.approx(0.29006, rel=1e-9), False),
    ]


def test_a_branch_is_followed_down_to_a_crossing_near_the_end_of_the_range():
    flows = [INFECTIONS, ("I", "R", "0.1 * I"), ("R", "I", "0.02 * R"), ("I", "S", "0.01 * I"), ("R", "S", "0.01 * R")]
    diagram = bifurcation_diagram(
        epidemic({"S": 990, "I": 10, "R": 0}, ["I", "R"], flows, {"beta": 0.05}), "beta", 0.02, 0.04334
    )
    assert diagram.warnings == ()
    assert diagram.branches[1].values.min() == pytest.approx(0.13 / 3, rel=1e-9)


def test_a_very_short_delay_does_not_blur_the_slow_roots():
    delayed, plain = (physical(open_sir("0.0003 * S * I(t - tau)", tau=tau))[1] for tau in (1e-6, 0))
    assert delayed.stable
    assert delayed.eigenvalues[:3] == pytest.approx(plain.eigenvalues, rel=1e-5)


def test_a_long_delay_with_fast_rates_has_its_rightmost_root_far_up_the_axis():
    endemic = physical(open_sir("0.02 * S * I(t - 2000) / (1 + 0.01 * I)", gamma=5))[1]
    # The roots lie along the curve on which exp(-λτ) has the size that the characteristic equation asks for.
    cases, line = endemic.state[1], 1j * np.linspace(0, 2, 2001)
    force, damped = 0.02 * cases / (1 + 0.01 * cases), 5.01 * 0.01 * cases / (1 + 0.01 * cases)
    present = (line + 0.01 + force) * (line + 5.01) + damped * (line + 0.01)
    curve = np.log(abs(5.01 * (line + 0.01) / present)) / 2000
    assert endemic.eigenvalues[0].real == pytest.approx(curve.max(), rel=1e-3)
    assert endemic.oscillation.imag == pytest.approx(line[curve.argmax()].imag, rel=0.01)
