"""How the runs ended: the share that died out, and how large they grew."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from core.errors import InputError
from core.i18n import Message, msg
from core.model import roles
from core.model.scenario import Scenario
from core.plan.random_runs import LEVELS
from core.plan.stochastic.ensemble import Ensemble
from core.plan.stochastic.infection import infected_hosts
from core.solve.curves import Measure, ModelCurve

Floats = NDArray[np.float64]

_Z = 1.959963984540054
_MOST_BINS = 60
_NOTABLE_SHARE = 0.01


@dataclass(frozen=True)
class Share:
    count: int
    runs: int

    @property
    def value(self) -> float:
        return self.count / self.runs

    @property
    def interval(self) -> tuple[float, float]:
        """Wilson's, at 95%: it has a width even when no run, or every run, counts."""
        middle, weight = self.count + _Z**2 / 2, self.runs + _Z**2
        margin = _Z * math.sqrt(self.count * (1 - self.value) + _Z**2 / 4)
        return (middle - margin) / weight if self.count else 0.0, min((middle + margin) / weight, 1.0)


@dataclass(frozen=True, eq=False)
class Fates:
    """Each run either died out, or grew large, or is undecided."""

    threshold: int  # a large outbreak infects at least so many
    died_out: Share  # nobody is infected on the last day, and it never grew large
    undecided: Share  # somebody is still infected, and it has not grown large
    over: Share  # nobody is infected on the last day, whatever its size
    has_died_out: NDArray[np.bool_]  # by run
    large_sizes: Floats
    cautions: tuple[Message, ...]


@dataclass(frozen=True, eq=False)
class Histogram:
    """Each bin holds the whole numbers from its start, `width` of them."""

    starts: Floats
    width: float
    counts: Floats


def usual_threshold(scenario: Scenario) -> int:
    """The first cases plus the population to the power 2/3, to two digits.

    That is the scale of an outbreak at R0 = 1: those that fail stay below it, and those that take off go beyond.
    """
    first = math.ceil(sum(scenario.initial[name] for name in infected_hosts(scenario.model)))
    people = sum(scenario.initial[name] for name in roles.hosts(scenario.model))
    further = max(people ** (2 / 3), 1) if people > first else 100  # a model of the infected alone has no scale
    unit = 10 ** max(0, int(math.log10(further)) - 1)
    return int(unit * round((first + further) / unit))


def checked_threshold(threshold: float) -> int:
    if threshold < 1 or threshold % 1:
        raise InputError(msg("The size of a large outbreak must be a whole number of people, 1 or more."))
    return int(threshold)


def fates_of(ensemble: Ensemble, threshold: int | None = None) -> Fates | None:
    """None if the model does not say who is infected."""
    if ensemble.sizes is None:
        return None
    scenario, runs = ensemble.scenario, ensemble.settings.runs
    threshold = threshold or usual_threshold(scenario)
    infected = [ensemble.curves[ModelCurve(Measure.COMPARTMENT, name)] for name in scenario.model.infected]
    still_infected = np.sum([spread.last for spread in infected], axis=0)
    is_over, is_small = still_infected == 0, ensemble.sizes < threshold
    died_out, undecided, over, never = (
        Share(int(np.count_nonzero(counted)), runs)
        for counted in (
            is_small & is_over,
            is_small & ~is_over,
            is_over,
            (ensemble.sizes == 0) & ~np.any([spread.highest for spread in infected], axis=0),
        )
    )
    cautions = []
    if undecided.value >= _NOTABLE_SHARE:
        cautions.append(
            msg(
                "In {count} of {runs} runs the outbreak is still small but not over on the last day. They may yet "
                "die out, so the chance may be higher. Lengthen the horizon to find out.",
                count=undecided.count,
                runs=runs,
            )
        )
    if (going := np.count_nonzero(~is_small & (still_infected > _NOTABLE_SHARE * ensemble.sizes))) >= 0.05 * runs:
        cautions.append(
            msg(
                "In {count} of {runs} runs a large outbreak is still under way on the last day. "
                "Its size is counted only up to then.",
                count=int(going),
                runs=runs,
            )
        )
    if never.count:
        cautions.append(
            msg(
                "In {count} of {runs} runs nobody was ever infected. They count as dying out.",
                count=never.count,
                runs=runs,
            )
        )
    if threshold <= sum(scenario.initial[name] for name in infected_hosts(scenario.model)):
        cautions.append(
            msg("The first cases already make a large outbreak, so no run can die out early. Raise that size.")
        )
    return Fates(threshold, died_out, undecided, over, is_small & is_over, ensemble.sizes[~is_small], tuple(cautions))


def quantiles_of(values: Floats) -> Floats:
    """At `LEVELS`, among the values themselves."""
    return np.asarray(
        np.quantile(values, LEVELS, method="inverted_cdf") if len(values) else np.full(len(LEVELS), np.nan)
    )


def histogram_of(values: Floats) -> Histogram:
    """Of whole numbers, in bins of a round width: unequal counts of them would draw a false comb."""
    needed = (values.max() - values.min() + 1) / _MOST_BINS
    unit = 10 ** max(0, math.floor(math.log10(needed)))
    width = next(unit * factor for factor in (1, 2, 5, 10) if unit * factor >= needed)
    bins = (values // width).astype(np.int64)
    counts = np.bincount(bins - bins.min())
    return Histogram(1.0 * width * (bins.min() + np.arange(len(counts))), width, counts.astype(np.float64))
