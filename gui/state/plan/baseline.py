"""What the session knows of the baseline, beyond its values."""

from dataclasses import replace
from datetime import date

from core.model.scenario import Scenario
from gui.state.estimate.fits import fit_behind
from gui.state.session import Session


def shown_start(session: Session) -> date | None:
    return session.start_of(session.state.scenario)


def end_of_data(session: Session) -> float | None:
    """The day on which a fitted baseline passes from what happened to what can still be planned."""
    fit = fit_behind(session)
    return fit.scenario.days if fit and fit.scenario.days < session.state.scenario.days else None


def has_preset_values(scenario: Scenario) -> bool:
    """Other dates do not make them the user's."""
    preset = Scenario.of(scenario.model, scenario.preset)
    return replace(scenario, days=preset.days, start=preset.start) == preset
