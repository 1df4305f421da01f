"""What the page of R0 computes: its levers, and R over time."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from core.analysis.dynamics import Array
from core.i18n import tr
from core.progress import Progress

if TYPE_CHECKING:
    from core.analysis.exploration import Exploration
    from core.analysis.thresholds import Lever


@dataclass(frozen=True, eq=False)
class Sensitivity:
    exploration: Exploration
    levers: list[Lever]
    over_time: Array | None
    delayed_ratio: Array | None

    @property
    def measure(self) -> str:
        return tr("R on day 0") if self.exploration.outlook.leads_with_start else "R₀"


def sensitivity_of(exploration: Exploration, progress: Progress) -> Sensitivity:
    from core.analysis.reproduction import delayed_ratio, reproduction_over_time
    from core.analysis.thresholds import levers_of

    curves = (reproduction_over_time(exploration.trajectory), delayed_ratio(exploration.trajectory))
    return Sensitivity(exploration, levers_of(exploration.outlook, progress), *curves)
