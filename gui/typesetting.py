"""LaTeX into SVG, on a worker."""

from collections.abc import Iterable
from functools import lru_cache

from core.model.latex import equations
from core.model.model import Model
from core.progress import Progress


def equation_lines(model: Model) -> list[str]:
    return [f"{left} = {right}" for left, right in equations(model)]


def typeset_lines(lines: Iterable[str], color: str, progress: Progress) -> list[bytes]:
    images = []
    for line in lines:
        progress(0.0)
        images.append(typeset(line, color))
    return images


@lru_cache(maxsize=256)
def typeset(latex: str, color: str) -> bytes:
    import ziamath  # slow to import, so left to the worker

    ziamath.config.svg2 = False  # Qt draws no <symbol> elements
    svg: str = ziamath.Latex(latex, size=17, color=color).svg()
    return svg.encode()
