"""One colour for each curve of a model, wherever it appears."""

from collections.abc import Mapping
from functools import lru_cache
from itertools import cycle

import numpy as np

from core.model.model import Model

# Okabe and Ito's palette, then some of Paul Tol's: told apart with colour blindness, on white and on dark grey.
BLUE, ORANGE, VERMILION, GREEN, SKY, PINK = "#1a7fc1", "#e69f00", "#d55e00", "#009e73", "#56b4e9", "#cc79a7"
GREY, OLIVE, PURPLE, TEAL, ROSE, INDIGO = "#8a8f94", "#999933", "#aa4499", "#44aa99", "#cc6677", "#7766cc"
_FREE = (PURPLE, OLIVE, INDIGO, SKY, PINK, TEAL, ROSE, ORANGE, GREY, GREEN, BLUE, VERMILION)
_VIRIDIS = ((68, 1, 84), (59, 82, 139), (33, 145, 140), (94, 201, 98), (253, 231, 37))
_CUSTOMARY = {"S": BLUE, "E": ORANGE, "I": VERMILION, "R": GREEN, "V": SKY, "H": PINK, "Q": PINK, "D": GREY}


@lru_cache(maxsize=64)
def colors_of(model: Model) -> Mapping[str, str]:
    """By the name of a compartment, output or flow total."""
    colors: dict[str, str] = {}
    for name in model.compartments:
        customary = _CUSTOMARY.get(name[0])
        if customary and customary not in colors.values():
            colors[name] = customary
    spare = cycle(sorted(_FREE, key=lambda color: color in colors.values()))
    for name in (*model.compartments, *model.outputs, *model.totals):
        if name not in colors:
            colors[name] = next(spare)
    return colors


@lru_cache(maxsize=64)
def spare_colors(model: Model) -> list[str]:
    """The palette, starting with what the model leaves unused."""
    return sorted(_FREE, key=lambda color: color in colors_of(model).values())


def ordered_colors(count: int, for_lines: bool = False) -> list[str]:
    """From low to high. Lines keep off both ends, which would vanish on white or on dark grey."""
    places = np.linspace(*((0.3, 0.85) if for_lines else (0.0, 1.0)), count)
    channels = [np.interp(places, np.linspace(0, 1, len(_VIRIDIS)), channel) for channel in zip(*_VIRIDIS, strict=True)]
    return ["#" + bytes(color).hex() for color in np.array(channels).T.round().astype(int).tolist()]
