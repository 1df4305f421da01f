"""Where a search begins: values spread over their usual ranges, then matched to the data's growth and level."""

from dataclasses import dataclass

import numpy as np

from core.data.series import Floats
from core.estimate.fit.early_growth import value_for_growth
from core.estimate.fit.points import Points
from core.estimate.fit.population import population_of
from core.estimate.fit.preparation import Prepared
from core.estimate.fit.space import Runner
from core.estimate.fit.unknowns import Role, Unknown
from core.model import roles

_FEWEST_IN_A_SLOPE = 4


@dataclass(frozen=True, eq=False)
class Start:
    values: Floats
    expected: Floats


def latin_hypercube(rows: int, columns: int, random: np.random.Generator) -> Floats:
    return random.permuted((np.arange(rows)[:, None] + random.random((rows, columns))) / rows, axis=0)


def starts_for(runner: Runner, count: int, random: np.random.Generator) -> list[Start]:
    """The user's own values first. Those whose run stops are left out."""
    prepared = runner.prepared
    unknowns, points = prepared.unknowns, prepared.points[0]
    shares = latin_hypercube(count, len(unknowns), random)
    table = np.column_stack(
        [_spread(prepared, unknown, share) for unknown, share in zip(unknowns, shares.T, strict=True)]
    )
    guess = np.array([unknown.guess for unknown in unknowns])
    table[0] = guess  # the user's values, with only growth and level matched
    openings = _openings(prepared, count, random)
    _match_growth(prepared, table, openings, random)
    found = [] if (expected := runner.expected(guess)) is None else [Start(guess, expected)]
    for values, opening in zip(table, openings, strict=True):
        if start := _match_level(runner, values, points.values[:opening]):
            found.append(start)
    return found


def _spread(prepared: Prepared, unknown: Unknown, shares: Floats) -> Floats:
    model, guess = prepared.problem.scenario.model, unknown.guess
    if unknown.role is Role.DELAY:
        return unknown.low + (unknown.high - unknown.low) * shares**2  # long delays often stop the run
    if unknown.role is Role.REPORTING:
        low, high = 0.003, 1.0
    elif unknown.role is Role.INITIAL:
        level = float(prepared.points[0].values.max())
        if unknown.free.name == population_of(model, unknown.free.name)[0]:
            low, high = level, max(guess, 1000 * level)
        else:
            low, high = (guess or level / 10) / 10, (guess or level / 10) * 10
    else:
        quantity = model.parameters[unknown.free.name]
        size = abs(guess) or abs(quantity.value) or unknown.high / 1000
        high = 2 * quantity.high if quantity.high and quantity.high > 0 else 15 * size
        low = min(size / 10, max(quantity.low or 0, high / 200))
        if unknown.low < 0:
            return np.clip(high * (shares - 0.5), unknown.low, unknown.high)
    low, high = max(low, unknown.low), min(high, unknown.high)
    if not low < high:
        low, high = max(unknown.low, unknown.high / 100), unknown.high
    return np.asarray(low * (high / low) ** shares)


def _openings(prepared: Prepared, count: int, random: np.random.Generator) -> list[int]:
    """For each start, how many of the first points show its growth: some stretch before the peak."""
    points = prepared.points[0]
    width = max(1, len(points) // 15)
    peak = int(np.convolve(points.values / points.periods, np.ones(width), "same").argmax())
    last = peak if peak > _FEWEST_IN_A_SLOPE else len(points)
    changes = [unknown.free.day for unknown in prepared.unknowns if unknown.free.day]
    if changes:
        last = min(last, int(points.days.searchsorted(min(changes))))
    return [max(_FEWEST_IN_A_SLOPE, round(share * last)) for share in random.uniform(0.15, 1.0, count)]


def _slope(points: Points, first: int, last: int) -> float:
    """The growth per day, by a line through the logarithms that trusts larger values more."""
    values, days = (points.values / points.periods)[first:last].clip(0), points.days[first:last]
    if len(days) < 2 or not values.any():
        return 0.0
    floor = 0.5 * values[values > 0].min()
    weights = np.sqrt(values + floor)
    centred = days - np.average(days, weights=weights)
    return float((weights * centred) @ np.log(values + floor) / ((weights * centred) @ centred))


def _match_growth(prepared: Prepared, table: Floats, openings: list[int], random: np.random.Generator) -> None:
    """Sets the parameter that drives transmission, in each of its pieces, so that cases grow as the data do."""
    scenario, unknowns, points = prepared.problem.scenario, prepared.unknowns, prepared.points[0]
    model = scenario.model
    if not model.infected:
        return
    driving = roles.driving(model, *(flow.rate for flow in model.flows if flow.infection))
    days = sorted({0.0, *(unknown.free.day or 0.0 for unknown in unknowns)})
    edges = [*points.days.searchsorted(days).tolist(), len(points)]
    varied: dict[str, Floats] = {}
    for day, first, last in zip(days, edges, edges[1:], strict=False):
        columns = [i for i, u in enumerate(unknowns) if (u.free.day or 0.0) == day and u.role is not Role.REPORTING]
        varied |= {unknowns[column].free.name: table[:, column] for column in columns}
        if day:
            rates = np.full(len(table), _slope(points, first, last))
        else:
            rates = np.array([_slope(points, 0, opening) for opening in openings])
        rates[1:] *= random.lognormal(0.0, 0.25, len(table) - 1)
        levers = [i for i in columns if unknowns[i].role in (Role.PARAMETER, Role.PIECE) and unknowns[i].high > 0]
        order = list(model.parameters)
        levers.sort(key=lambda i: (unknowns[i].free.name not in driving, order.index(unknowns[i].free.name)))
        for column in levers:
            lever = unknowns[column]
            matched = value_for_growth(scenario, varied, lever.free.name, (lever.low, lever.high), rates, day)
            if np.isfinite(matched).mean() > 0.3:
                table[:, column] = np.where(np.isfinite(matched), matched, table[:, column])
                break


def _match_level(runner: Runner, values: Floats, opening: Floats) -> Start | None:
    """Scales the reporting fractions to the data's totals, and the first cases to its first values."""
    prepared, expected = runner.prepared, runner.expected(values)
    if expected is None:
        return None
    parts, scaled = runner.expectation.split(expected), values.copy()
    early = _ratio(opening, parts[0][: len(opening)])
    for column, unknown in enumerate(prepared.unknowns):
        if unknown.role is Role.REPORTING:
            wanted = values[column] * _ratio(prepared.points[unknown.series].values, parts[unknown.series])
            scaled[column] = min(max(wanted, unknown.low), unknown.high)
            if unknown.series == 0:
                early *= values[column] / scaled[column]
    for column, unknown in enumerate(prepared.unknowns):
        if unknown.role is Role.INITIAL and unknown.free.name in prepared.problem.scenario.model.infected:
            scaled[column] = min(max(values[column] * early, unknown.low), (unknown.low + unknown.high) / 2)
    rescaled = None if (scaled == values).all() else runner.expected(scaled)
    return Start(values, expected) if rescaled is None else Start(scaled, rescaled)


def _ratio(values: Floats, expected: Floats) -> float:
    reported, modelled = float(values.clip(0).sum()), float(expected.sum())
    return min(max(reported / modelled, 1e-9), 1e9) if reported > 0 and modelled > 0 else 1.0
