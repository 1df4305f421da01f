"""Whether the model's results rest on the user's own work, or on Brote's examples."""

from core.i18n import tr
from core.model.catalogue import catalogue_ids, load_model
from core.model.scenario import Scenario
from gui.fit.model_wording import dates_text
from gui.state.estimate.fits import fit_behind
from gui.state.estimate.growth import GrowthState
from gui.state.plan.baseline import has_preset_values
from gui.state.session import Session

_EXAMPLE_PRESETS = (None, "default")


def has_data(session: Session) -> bool:
    return bool(session.datasets.items)


def rests_on_data(session: Session) -> bool:
    """Whether the baseline has its values from a fit, or from the phases of growth."""
    return bool(fit_behind(session) or session.part(GrowthState).is_applied)


def _starts_from_example(scenario: Scenario) -> bool:
    """The values in a user's own model are theirs."""
    model = scenario.model
    is_built_in = model.id in catalogue_ids() and model.text == load_model(model.id).text
    return is_built_in and scenario.preset in _EXAMPLE_PRESETS


def is_example(scenario: Scenario) -> bool:
    return _starts_from_example(scenario) and has_preset_values(scenario)


def basis_text(session: Session) -> str:
    scenario = session.state.scenario
    model = scenario.model
    if fit := fit_behind(session):
        names = ", ".join(tr("“{name}”", name=curve.observed.series.name) for curve in fit.curves)
        origin = tr("It was fitted to {names}, {dates}.", names=names, dates=dates_text(fit))
    else:
        preset = model.presets[scenario.preset].name if scenario.preset else None
        origin = tr("Its values are those of “{name}”.", name=preset) if preset else tr("It has its usual values.")
        if not has_preset_values(scenario):
            origin += " " + tr("Some were changed: see the table of parameters.")
    return f"{tr('The model is “{name}”.', name=model.name)} {origin}"


def basis_warnings(session: Session) -> list[str]:
    """They hold for every result of the baseline."""
    scenario = session.state.scenario
    if rests_on_data(session):
        return []
    if has_data(session):
        return [tr("These values of the model do not come from a fit. Its results are not findings about the data.")]
    if is_example(scenario):
        return [tr("The model has its example values. Its results are an illustration, not a forecast for any place.")]
    if _starts_from_example(scenario):
        return [
            tr("The values that were not changed are Brote's examples. Check that they suit the place and disease.")
        ]
    return []
