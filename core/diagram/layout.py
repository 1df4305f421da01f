"""A model to a `Diagram`, the same on every computer."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache

from core.diagram.lettering import Line, Run, one_line, rate_line, symbol_line, width_of, wrapped
from core.diagram.links import Kind, Link, contagions, flows_by_link
from core.diagram.packing import Cells, extent
from core.diagram.placement import place
from core.diagram.routing import BOX, PITCH, Path, corners, is_crowded, route
from core.diagram.shapes import Arrow, Diagram, Label, Rect, Role
from core.diagram.spacing import Spacing
from core.i18n import tr
from core.model.expression import Sum
from core.model.model import Model

_RATE_SIZE, _NAME_SIZE, _KEY_SIZE = 12.5, 10.5, 11.0
_LINE = 16.0
_MOST_DEFINITIONS = 4
_BOLD = 1.15  # how much wider bold letters are
_WIDEST_NAME, _LEAST_KEY_WIDTH, _SAMPLE = 104.0, 340.0, 28.0


@dataclass(frozen=True)
class Style:
    has_names: bool
    has_rates: bool
    symbol_size: float
    widest_symbol: float
    box: tuple[float, float]  # the least
    gap: float
    track: float
    head: float


FULL = Style(True, True, symbol_size=17, widest_symbol=170, box=(64, 56), gap=46, track=27, head=9)
BRIEF = Style(False, True, symbol_size=17, widest_symbol=110, box=(42, 38), gap=36, track=24, head=8)
COMPACT = Style(False, False, symbol_size=13, widest_symbol=64, box=(38, 26), gap=22, track=11, head=6)


@lru_cache(maxsize=64)
def _arranged(names: tuple[str, ...], links: tuple[Link, ...]) -> tuple[Cells, dict[Link, Path]]:
    """The slow part, which editing a rate or a label does not repeat."""
    cells = place(names, links)
    return cells, route(cells, links)


def lay_out(model: Model, style: Style = FULL) -> Diagram:
    flows = flows_by_link(model)
    cells, paths = _arranged(tuple(model.compartments), (*flows, *contagions(model)))
    texts = {name: _box_texts(model, name, style) for name in model.compartments}
    widths = [style.box[0]] * extent(cells)[0]
    for name, (column, _) in cells.items():
        needed = (width_of(line, size) * (_BOLD if role is Role.SYMBOL else 1) for line, size, role in texts[name])
        widths[column] = max(widths[column], max(needed) + style.head + 4)
    spacing = Spacing(cells, paths, widths, style.box[1], style.gap, style.track)

    rates = {link: rate_line(Sum(tuple(flow.rate for flow in each))) for link, each in flows.items() if style.has_rates}
    labels, notes = _rate_labels(spacing, paths, rates, most_growth=min(max(600 / len(widths), 110), 200))
    notes += _definitions(model)
    boxes = {}
    for name in model.compartments:
        x, y = (index * PITCH for index in cells[name])
        boxes[name] = Rect(*spacing.point((x, y)), *spacing.point((x + BOX, y + BOX)))
        labels += _box_labels(boxes[name], texts[name])
    arrows = [Arrow(link, tuple(map(spacing.point, corners(path)))) for link, path in paths.items()]
    if style.has_rates:
        _add_key(_bounds(boxes, arrows, labels), notes, is_crowded(paths), arrows, labels)
    return Diagram(_bounds(boxes, arrows, labels), boxes, tuple(arrows), tuple(labels), style.head)


def _box_texts(model: Model, name: str, style: Style) -> list[tuple[Line, float, Role]]:
    words = one_line(model.compartments[name].label) if style.has_names else ""
    lines = wrapped((Run(words),), _NAME_SIZE, _WIDEST_NAME, most=2) if words != name else []
    is_word = len(symbol_line(name)[0].text) > 3
    size = style.symbol_size * (0.8 if is_word else 1)
    (symbol,) = wrapped(symbol_line(name), size * _BOLD, style.widest_symbol, most=1)
    return [(symbol, size, Role.SYMBOL), *((line, _NAME_SIZE, Role.NAME) for line in lines)]


def _box_labels(box: Rect, texts: list[tuple[Line, float, Role]]) -> Iterator[Label]:
    heights = [size * (1.35 if role is Role.SYMBOL else 1.2) for _, size, role in texts]
    top = (box.top + box.bottom - sum(heights)) / 2
    for (line, size, role), height in zip(texts, heights, strict=True):
        yield Label(line, Rect(box.left + 3, top, box.right - 3, top + height), size, role)
        top += height


def _rate_labels(
    spacing: Spacing, paths: Mapping[Link, Path], rates: Mapping[Link, Line], most_growth: float
) -> tuple[list[Label], list[Line]]:
    """A rate that is too long for its arrow becomes a numbered note; one with no room at all, a note by its ends."""
    placed, others = [], []
    numbered: list[Line] = []
    # Level arrows between neighbours set the widths. Then the shortest, which have the fewest places to choose from.
    for link in sorted(rates, key=lambda link: (len({y for _, y in paths[link]}) > 1, len(paths[link]))):
        line = rates[link]
        slot = spacing.reserve(link, width_of(line, _RATE_SIZE), _LINE, most_growth)
        if slot is None:
            line = (Run(f"[{len(numbered) + 1}]"),)
            if slot := spacing.reserve(link, width_of(line, _RATE_SIZE), _LINE, most_growth):
                numbered.append((*line, Run(" "), *rates[link]))
        if slot:
            placed.append((link, line, slot))
        else:
            source, target = (symbol_line(end) if end else (Run(tr("outside")),) for end in (link.source, link.target))
            others.append((*source, Run(" → "), *target, Run(": "), *rates[link]))
    labels = [
        Label(line, spacing.rect(slot, width_of(line, _RATE_SIZE), _LINE), _RATE_SIZE, Role.RATE, align, link)
        for link, line, slot in placed
        for align in [(1 - slot.side[0]) / 2]
    ]
    return labels, numbered + others


def _definitions(model: Model) -> list[Line]:
    """What the names in the rates stand for, if they are few. N is known to all."""
    named = {name: formula for name, formula in model.rate_definitions.items() if name != "N"}
    lines = [(*symbol_line(name), Run(" = "), *rate_line(formula)) for name, formula in named.items()]
    return lines if len(lines) <= _MOST_DEFINITIONS else []


def _add_key(drawing: Rect, notes: list[Line], crowded: bool, arrows: list[Arrow], labels: list[Label]) -> None:
    """Under the drawing: the notes, then what each kind of arrow means."""
    left, top = drawing.left + 4, drawing.bottom + 6
    room = max(drawing.right - drawing.left - 8, _LEAST_KEY_WIDTH)
    for note in notes:
        for index, line in enumerate(wrapped(note, _RATE_SIZE, room - _SAMPLE, most=4)):
            start = left + _SAMPLE * bool(index)
            rect = Rect(start, top, start + width_of(line, _RATE_SIZE), top + _LINE)
            labels.append(Label(line, rect, _RATE_SIZE, Role.RATE, align=0))
            top += _LINE + 3
    if crowded:
        for line in wrapped((Run(tr("Some arrows overlap. Go by the equations.")),), _KEY_SIZE, room, most=2):
            labels.append(Label(line, Rect(left, top, left + room, top + _LINE), _KEY_SIZE, Role.KEY, align=0))
            top += _LINE
    kinds = {arrow.link.kind for arrow in arrows}
    for kind, text in ((Kind.INFECTION, tr("Infection")), (Kind.CONTAGION, tr("Infects another group"))):
        if kind in kinds:
            middle, start = top + _LINE / 2, left + _SAMPLE + 6
            arrows.append(Arrow(Link(None, None, kind), ((left, middle), (left + _SAMPLE, middle))))
            rect = Rect(start, top, start + width_of((Run(text),), _KEY_SIZE), top + _LINE)
            labels.append(Label((Run(text),), rect, _KEY_SIZE, Role.KEY, align=0))
            left = rect.right + 18


def _bounds(boxes: Mapping[str, Rect], arrows: list[Arrow], labels: list[Label]) -> Rect:
    rects = [*boxes.values(), *(label.rect for label in labels)]
    rects += [Rect(*point, *point) for arrow in arrows for point in arrow.points]
    lefts, tops, rights, bottoms = zip(*rects, strict=True)
    return Rect(min(lefts) - 3, min(tops) - 3, max(rights) + 3, max(bottoms) + 3)
