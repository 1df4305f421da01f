"""What is uncertain and how it is sampled, as plain values."""

from dataclasses import dataclass, replace

from core.errors import InputError
from core.estimate.fit.result import Fit
from core.estimate.fit.unknowns import usually_free
from core.i18n import Message, msg
from core.model.model import FRACTION
from core.model.scenario import Scenario, check_value
from core.model.symbols import symbol_text
from core.names import suggest
from core.plan.random_runs import check_seed

FEWEST_DRAWS, MOST_DRAWS = 40, 20_000  # with fewer than 40, no draw lies outside a 95% band
USUAL_DRAWS, USUAL_DRAWS_WITH_DELAYS = 1000, 200
DAYS_AFTER_FIT = 180  # how far past its data a fitted baseline usually runs
_USUAL_SPREAD = 0.2


@dataclass(frozen=True)
class Range:
    """Of a parameter, an initial value, or with a `day`, a scheduled change. Every value in it is as likely."""

    name: str
    low: float
    high: float
    day: float | None = None

    @property
    def place(self) -> tuple[str, float | None]:
        return self.name, self.day

    def label(self, baseline: Scenario) -> Message | str:
        return place_label(baseline, self.name, self.day)


@dataclass(frozen=True)
class Sampling:
    draws: int | None = None  # None: as many as suit the model
    seed: int = 1

    def __post_init__(self) -> None:
        if self.draws is not None and (self.draws % 1 or not FEWEST_DRAWS <= self.draws <= MOST_DRAWS):
            raise InputError(
                msg("Give a whole number of draws from {fewest} to {most}.", fewest=FEWEST_DRAWS, most=MOST_DRAWS)
            )
        check_seed(self.seed)

    def count(self, baseline: Scenario) -> int:
        return int(self.draws or (USUAL_DRAWS_WITH_DELAYS if baseline.model.delayed_states else USUAL_DRAWS))


def places_of(baseline: Scenario) -> dict[tuple[str, float | None], float]:
    """All that can be given a range, with its present value."""
    places: dict[tuple[str, float | None], float] = {}
    for name, value in baseline.parameters.items():
        places[name, None] = value
        places |= {(name, change.day): change.value for change in baseline.changes if change.parameter == name}
    return places | {(name, None): value for name, value in baseline.initial.items()}


def place_label(baseline: Scenario, name: str, day: float | None) -> Message | str:
    symbol = f"{symbol_text(name)}(0)" if name in baseline.initial else symbol_text(name)
    return symbol if day is None else msg("{name} from day {day:g}", name=symbol, day=day)


def check_range(baseline: Scenario, one: Range) -> None:
    places = places_of(baseline)
    if (one.name, None) not in places:
        problem = msg("The model has no parameter “{name}”.", name=one.name)
        raise InputError(msg("{problem} {remedy}", problem=problem, remedy=suggest(one.name, [n for n, _ in places])))
    if one.place not in places:
        raise InputError(
            msg("{name} does not change on day {day:g}. Schedule that change first.", name=one.name, day=one.day)
        )
    for end in (one.low, one.high):
        check_value(baseline.model, one.name, end)
    if not one.low < one.high:
        raise InputError(
            msg(
                "The range of {name} runs from {low:g} to {high:g}. Make its first number the lower one.",
                name=one.label(baseline),
                low=one.low,
                high=one.high,
            )
        )


def range_around(baseline: Scenario, name: str, day: float | None = None) -> Range:
    """A fifth either way. For a value of 0, the first tenth of its slider."""
    value, quantity = places_of(baseline)[name, day], baseline.model.parameters.get(name)
    low, high = sorted(float(f"{value * (1 + side * _USUAL_SPREAD):.3g}") for side in (-1, 1))
    if not value:
        high = quantity.high / 10 if quantity and quantity.high and quantity.high > 0 else 1.0
    is_fraction = (quantity or baseline.model.compartments[name]).unit.en == FRACTION
    return Range(name, low, min(high, 1.0) if is_fraction else high, day)


def usual_ranges(baseline: Scenario) -> tuple[Range, ...]:
    """An example: transmission, recovery and the first cases, or else whatever has a value."""
    places = [place for place, value in places_of(baseline).items() if value] or list(places_of(baseline))
    usual = [place for place in places if place[0] in usually_free(baseline.model)]
    return tuple(range_around(baseline, *place) for place in usual or places[:1])


def ranges_in_force(baseline: Scenario, chosen: tuple[Range, ...]) -> tuple[Range, ...]:
    """In the model's order. Those of changes that are no longer scheduled wait until they are again."""
    return tuple(one for place in places_of(baseline) for one in chosen if one.place == place)


def is_fitted(baseline: Scenario, fit: Fit) -> bool:
    """Whether the baseline is the fit's own scenario, horizon aside. Otherwise its draws would not match the data."""
    return replace(baseline, days=fit.scenario.days) == fit.scenario
