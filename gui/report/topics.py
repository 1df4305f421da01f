"""What a report can hold, in its order."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto

from core.i18n import Message, msg
from core.plan.control.structure import misfit
from gui.analyse.bifurcation_page import BifurcationPage
from gui.analyse.equilibria_page import EquilibriaPage
from gui.analyse.map_page import MapPage
from gui.analyse.phase_page import PhasePage
from gui.analyse.r0_page import R0Page
from gui.analyse.sweep_page import SweepPage
from gui.report.chance_section import chance_section
from gui.report.control_sections import late_section, shortest_section
from gui.report.desk import Desk
from gui.report.fit_sections import fit_section, projection_section, tracking_section
from gui.report.least_effort_section import least_effort_section
from gui.report.model_sections import page_section, run_section
from gui.report.scenario_sections import scenarios_section
from gui.report.section import Section
from gui.report.series_sections import forecast_section, growth_section, rt_section
from gui.report.steps import Steps
from gui.report.uncertainty_section import uncertainty_section
from gui.state.estimate.fits import fit_behind
from gui.state.session import Session


class Source(Enum):
    SERIES = auto()
    MODEL_ON_SERIES = auto()
    BASELINE = auto()


@dataclass(frozen=True)
class Topic:
    title: Message
    source: Source
    section: Callable[[Desk], Steps[Section]]


TOPICS = {
    "rt": Topic(msg("R(t) from cases"), Source.SERIES, rt_section),
    "forecast": Topic(msg("The coming weeks"), Source.SERIES, forecast_section),
    "growth": Topic(msg("Growth by phases"), Source.SERIES, growth_section),
    "fit": Topic(msg("Fitted model"), Source.MODEL_ON_SERIES, fit_section),
    "projection": Topic(msg("Projection"), Source.MODEL_ON_SERIES, projection_section),
    "tracking": Topic(msg("Transmission over time"), Source.MODEL_ON_SERIES, tracking_section),
    "scenarios": Topic(msg("Scenarios"), Source.BASELINE, scenarios_section),
    "least-effort": Topic(msg("Least effort"), Source.BASELINE, least_effort_section),
    "uncertainty": Topic(msg("Uncertainty"), Source.BASELINE, uncertainty_section),
    "chance": Topic(msg("Chance"), Source.BASELINE, chance_section),
    "shortest": Topic(msg("Shortest intervention"), Source.BASELINE, shortest_section),
    "late": Topic(msg("Late information"), Source.BASELINE, late_section),
    "run": Topic(msg("The model's run"), Source.BASELINE, run_section),
    "r0": Topic(msg("R₀ and its levers"), Source.BASELINE, page_section(R0Page)),
    "equilibria": Topic(msg("Equilibria"), Source.BASELINE, page_section(EquilibriaPage)),
    "phase": Topic(msg("Phase portrait"), Source.BASELINE, page_section(PhasePage)),
    "bifurcations": Topic(msg("Bifurcations"), Source.BASELINE, page_section(BifurcationPage)),
    "map": Topic(msg("Map"), Source.BASELINE, page_section(MapPage, is_worded=False)),
    "sweep": Topic(msg("Sweep"), Source.BASELINE, page_section(SweepPage)),
}


def hindrance(session: Session, name: str) -> Message | None:
    """Why a topic cannot be reported at all."""
    if name in ("shortest", "late"):
        return misfit(session.state.scenario.model)
    if TOPICS[name].source is Source.BASELINE or (name == "fit" and fit_behind(session)):
        return None
    selected = session.datasets.selected
    return None if selected and selected.worker.busy else session.datasets.lack
