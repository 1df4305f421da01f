"""A step's `show` or `then` table. Each goes on from the set-up before it, unless it names a model."""

from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from core.analysis.grids import Varied, checked_range
from core.errors import InputError
from core.estimate.fit.outlook import MOST_DAYS
from core.estimate.fit.problem import Loss, reporting_name, target_named, targets_of
from core.estimate.fit.result import R0
from core.estimate.growth.phases import check_infectious_days
from core.i18n import msg
from core.lessons.formulas import Names
from core.lessons.lesson import Data, FitSetup, PhaseSetup, Setup
from core.lessons.series import whole_number
from core.lessons.vocabulary import Argument, Need
from core.model.catalogue import catalogue_ids, load_model
from core.model.fields import Field, FieldError
from core.model.loader import read_change
from core.model.model import Model
from core.model.scenario import Scenario
from core.solve.curves import ModelCurve

_SCENARIO_KEYS = ("model", "preset", "values", "changes", "days", "start")
_MOST_EQUILIBRIA = 99


@contextmanager
def placed(field: Field) -> Iterator[None]:
    """Gives the place of `field` to an error that has none."""
    try:
        yield
    except FieldError:
        raise
    except InputError as error:
        raise field.error(error.message) from None


def with_values(scenario: Scenario, field: Field) -> Scenario:
    entries = field.entries([*scenario.parameters, *scenario.initial])
    with placed(field):
        return scenario.with_values({name: value.number() for name, value in entries.items()})


def names_of(setup: Setup) -> Names:
    model, fit = setup.scenario.model, setup.fit
    arguments = {
        Argument.CURVE: targets_of(model),
        Argument.COMPARTMENT: model.compartments,
        Argument.PARAMETER: model.parameters,
        Argument.SERIES: [data.id for data in setup.data],
        Argument.ESTIMATE: (*fit.free, R0) if fit else (),
    }
    offers = {Need.DATA: setup.data, Need.FIT: fit, Need.PROJECTION: fit and fit.days_ahead, Need.PHASES: setup.phases}
    return Names(arguments, [Need.NOTHING, *(need for need, offer in offers.items() if offer)])


@dataclass(frozen=True)
class SetupReader:
    models: Mapping[str, Model]
    data: Mapping[str, Data]
    pages: Collection[str]

    def read(self, field: Field, earlier: Setup | None) -> Setup:
        views: dict[str, Callable[[Field, Scenario], Any]] = {
            "page": lambda field, _: field.choice(self.pages),
            "data": lambda field, _: tuple(dict.fromkeys(self.data[item.choice(self.data)] for item in field.items())),
            "curves": _curves,
            "log_scale": lambda field, _: field.flag(),
            "equilibrium": lambda field, _: whole_number(field, 1, _MOST_EQUILIBRIA),
            "bifurcation": _bifurcation,
            "sweep": _sweep,
            "fit": _fit,
            "phases": _phases,
        }
        table = field.table((*_SCENARIO_KEYS, *views))
        if table["model"].given or earlier is None:
            earlier = Setup(Scenario.of(self._model(table["model"])))
        scenario = _scenario(table, earlier.scenario)
        chosen = {key: read(table[key], scenario) for key, read in views.items() if table[key].given}
        setup = replace(earlier, scenario=scenario, **chosen)
        if not setup.data and (table["fit"].given or table["phases"].given):
            raise table.error(msg("There is no series to fit. Name one in “data”."))
        with placed(table["data"]):
            for curve in filter(None, (data.curve for data in setup.data)):
                target_named(scenario.model, curve)
        return setup if setup.data else replace(setup, fit=None, phases=None)

    def _model(self, field: Field) -> Model:
        name = field.choice([*self.models, *catalogue_ids()])
        return self.models.get(name) or load_model(name)


def _scenario(table: Field, scenario: Scenario) -> Scenario:
    if table["preset"].given:
        scenario = Scenario.of(scenario.model, table["preset"].choice(scenario.model.presets))
    readers: dict[str, Callable[[Field], Any]] = {
        "changes": lambda field: tuple(map(read_change, field.items())),
        "days": Field.number,
        "start": Field.optional_date,
    }
    for key, read in readers.items():
        if table[key].given:
            with placed(table[key]):
                scenario = replace(scenario, **{key: read(table[key])})
    return with_values(scenario, table["values"])


def _curves(field: Field, scenario: Scenario) -> tuple[ModelCurve, ...]:
    known = targets_of(scenario.model)
    return tuple(known[item.choice(known)] for item in field.items())


def _bifurcation(field: Field, scenario: Scenario) -> Varied:
    table = field.table(("parameter", "from", "to"))
    varied = Varied(table["parameter"].choice(scenario.parameters), table["from"].number(), table["to"].number())
    with placed(field):
        checked_range(scenario, varied.name, varied.low, varied.high)
    return varied


def _sweep(field: Field, scenario: Scenario) -> tuple[str, tuple[float, ...]]:
    table = field.table(("parameter", "values"))
    name = table["parameter"].choice([*scenario.parameters, *scenario.initial])
    values = tuple(dict.fromkeys(item.number() for item in table["values"].required().items()))
    with placed(table["values"]):
        for value in values:
            scenario.with_values({name: value})
    return name, values


def _fit(field: Field, scenario: Scenario) -> FitSetup:
    table = field.table(("free", "loss", "until", "days_ahead"))
    known = [*scenario.parameters, *scenario.initial, reporting_name(scenario.model, 0)]
    loss = table["loss"].optional_choice([loss.value for loss in Loss])
    return FitSetup(
        tuple(item.choice(known) for item in table["free"].required().items()),
        Loss(loss) if loss else None,
        table["until"].optional_date(),
        whole_number(table["days_ahead"], 1, MOST_DAYS),
    )


def _phases(field: Field, _: Scenario) -> PhaseSetup:
    table = field.table(("starts", "infectious_days"))
    with placed(table["infectious_days"]):
        check_infectious_days(days := table["infectious_days"].number())
    return PhaseSetup(tuple(sorted({day for item in table["starts"].items() if (day := item.optional_date())})), days)
