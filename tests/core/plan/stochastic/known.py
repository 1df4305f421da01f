"""Results that are known exactly, worked out without the simulator."""

import math
from dataclasses import replace

import numpy as np

from tests.core.models import INFECTION, catalogue_scenario, epidemic


def outbreak(model, days, **values):
    return replace(catalogue_scenario(model, **values), days=days)


def with_threshold_rule(people):
    flows = [("S", "I", "if(I > 0.02 * N, 0.1, 0.5) * S * I / N", INFECTION), ("I", "R", "0.2 * I")]
    return epidemic({"S": people, "I": people / 1e5, "R": 0}, ["I"], flows, {})


def extinct_by(day, birth, death):
    """The chance that one individual's line has ended, in a linear birth-death process."""
    if math.isclose(birth, death):
        return birth * day / (1 + birth * day)
    growth = math.exp((birth - death) * day)
    return death * (growth - 1) / (birth * growth - death)


def dengue_extinction(p):
    """The chance that the line of one infectious person ends: the fixed point of the two generating functions."""
    person, survives = 0.0, p["sigma_v"] / (p["sigma_v"] + p["mu_v"])
    for _ in range(1000):
        mosquito = 1 - survives + survives / (1 + p["a"] * p["p_h"] / p["mu_v"] * (1 - person))
        person = 1 / (1 + p["a"] * p["p_v"] * p["m"] / p["gamma"] * (1 - mosquito))
    return person


def final_sizes(susceptible, infected, r0):
    """The chance of each number of new infections in an SIR, by following every path of its jump chain."""
    people = susceptible + infected
    chance = np.zeros((susceptible + 1, people + 2))
    chance[susceptible, infected] = 1
    for s in range(susceptible, -1, -1):
        infects = r0 * s / (r0 * s + people)
        for i in range(people - s, 0, -1):
            chance[s, i - 1] += chance[s, i] * (1 - infects)
            chance[s - 1, i + 1] += chance[s, i] * infects
    return chance[::-1, 0]
