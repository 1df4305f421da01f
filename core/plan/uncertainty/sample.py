"""The Latin-hypercube draws that all scenarios share: from ranges, or from a fit."""

from collections.abc import Iterator, Sequence

import numpy as np

from core.errors import InputError
from core.estimate.fit.draws import draw_values
from core.estimate.fit.population import balanced
from core.estimate.fit.problem import Free
from core.estimate.fit.result import Fit
from core.estimate.fit.starts import latin_hypercube
from core.estimate.fit.unknowns import Role
from core.i18n import Message, msg
from core.model.scenario import Scenario
from core.plan.uncertainty.result import Input, Sample
from core.plan.uncertainty.settings import Range, Sampling, check_range, is_fitted, places_of
from core.progress import Progress, ignore_progress
from core.solve.accuracy import Array
from core.solve.batch_members import Key

_ROUNDING = 1e-12  # of a population


def sample_ranges(baseline: Scenario, ranges: Sequence[Range], sampling: Sampling) -> Sample:
    if not ranges:
        raise InputError(msg("Nothing is uncertain yet. Give a range to at least one value."))
    for index, one in enumerate(ranges):
        check_range(baseline, one)
        if one.place in [other.place for other in ranges[:index]]:
            raise InputError(msg("{name} has two ranges. Keep one.", name=one.label(baseline)))
    drawn = {
        Free(*one.place): one.low + shares * (one.high - one.low)
        for one, shares in zip(ranges, _shares(baseline, sampling, len(ranges)).T, strict=True)
    }
    inputs = [
        Input(free.key, one.label(baseline), values) for one, (free, values) in zip(ranges, drawn.items(), strict=True)
    ]
    cautions = tuple(_range_cautions(baseline, ranges))
    return Sample(tuple(inputs), _columns(baseline, drawn), sampling.seed, tuple(ranges), cautions)


def sample_fit(baseline: Scenario, fit: Fit, sampling: Sampling, progress: Progress = ignore_progress) -> Sample:
    """The draws keep the fit's correlations, and follow its valley where that bends."""
    if not is_fitted(baseline, fit):
        raise InputError(
            msg("The baseline no longer has the model and values of the fit. Start from the fit, or give ranges.")
        )
    rows = draw_values(fit, _shares(baseline, sampling, len(fit.estimates)), progress)
    # What share gets reported changes nothing in the epidemic.
    pairs = [pair for pair in zip(fit.prepared.unknowns, rows.T, strict=True) if pair[0].role is not Role.REPORTING]
    if not pairs:
        raise InputError(msg("The fit estimates only what share gets reported. Give ranges instead."))
    cautions = [msg("The fit has warnings of its own: {count}. They hold here too.", count=len(fit.warnings))]
    return Sample(
        tuple(Input(unknown.key, unknown.label, values) for unknown, values in pairs),
        _columns(baseline, {unknown.free: values for unknown, values in pairs}),
        sampling.seed,
        ranges=(),
        cautions=tuple(cautions if fit.warnings else ()),
    )


def _shares(baseline: Scenario, sampling: Sampling, columns: int) -> Array:
    return latin_hypercube(sampling.count(baseline), columns, np.random.default_rng(int(sampling.seed)))


def _columns(baseline: Scenario, drawn: dict[Free, Array]) -> dict[Key, Array]:
    """With the first compartment of a population, which gives way to other initial values as it does in a fit."""
    columns: dict[Key, Array] = {
        free.name if free.day is None else (free.name, free.day): values for free, values in drawn.items()
    }
    plain = {key: values for key, values in columns.items() if isinstance(key, str)}
    if plain.keys().isdisjoint(baseline.initial):
        return columns
    rows = [balanced(baseline, dict(zip(plain, row, strict=True))) for row in zip(*plain.values(), strict=True)]
    for name in [name for name in rows[0] if name not in plain]:
        values = np.array([row[name] for row in rows])
        if values.min() < -_ROUNDING * sum(baseline.initial.values()):
            raise InputError(
                msg("The initial values would take more people than {name} holds. Lower their ranges.", name=name)
            )
        columns[name] = values.clip(min=0)
    return columns


def _range_cautions(baseline: Scenario, ranges: Sequence[Range]) -> Iterator[Message]:
    values, ranged = places_of(baseline), {one.place for one in ranges}
    for one in ranges:
        if not one.low <= values[one.place] <= one.high:
            yield msg(
                "The baseline has {name} = {value:g}, which is outside its range. The draws follow the range.",
                name=one.label(baseline),
                value=values[one.place],
            )
        later = [day for name, day in values if name == one.name and day is not None and day > (one.day or -1)]
        if later and (one.name, min(later)) not in ranged and min(later) < baseline.days:
            yield msg(
                "The range of {name} holds only until its change on day {day:g}. Give that change a range too.",
                name=one.label(baseline),
                day=min(later),
            )
