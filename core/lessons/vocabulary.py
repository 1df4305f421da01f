"""The measures that a lesson's formulas may use. Files rely on these names: add to them, but never change one."""

from enum import Enum, auto
from typing import NamedTuple


class Argument(Enum):
    CURVE = auto()
    COMPARTMENT = auto()
    PARAMETER = auto()
    SERIES = auto()
    ESTIMATE = auto()
    NUMBER = auto()
    RANK = auto()


class Need(Enum):
    """What the window must have worked out first, besides the scenario."""

    NOTHING = auto()
    DATA = auto()
    FIT = auto()
    PROJECTION = auto()
    PHASES = auto()


class Signature(NamedTuple):
    arguments: tuple[Argument, ...]
    need: Need


def _each(names: str, *arguments: Argument, need: Need = Need.NOTHING) -> dict[str, Signature]:
    return dict.fromkeys(names.split(), Signature(arguments, need))


MEASURES = {
    **_each("r0 herd_immunity total_infected share_infected last_day endemic_count period halving_time"),
    **_each("r0_on r_on", Argument.NUMBER),
    **_each("peak peak_day final at_peak", Argument.CURVE),
    **_each("at", Argument.CURVE, Argument.NUMBER),
    **_each("threshold", Argument.PARAMETER),
    **_each("fold hopf", Argument.PARAMETER, Argument.NUMBER, Argument.NUMBER),
    **_each("endemic disease_free", Argument.COMPARTMENT),
    **_each("equilibrium", Argument.RANK, Argument.COMPARTMENT),
    **_each("eigen_real eigen_imaginary", Argument.RANK, Argument.RANK),
    **_each("data_peak data_total rmse compared", Argument.SERIES, need=Need.DATA),
    **_each("fitted fitted_low fitted_high", Argument.ESTIMATE, need=Need.FIT),
    **_each("fitted_rmse", Argument.SERIES, need=Need.FIT),
    **_each("fitted_infected", need=Need.FIT),
    **_each("projected_peak projected_peak_low projected_peak_high held_out held_out_inside", need=Need.PROJECTION),
    **_each("phase_r0 phase_rate", Argument.RANK, need=Need.PHASES),
}
