"""Sizes for the routing grid. A label takes empty cells of the grid, which grow to hold it, so it covers nothing."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise

from core.diagram.links import Link
from core.diagram.packing import Cells, extent
from core.diagram.routing import BOX, PITCH, Node, Path, corners
from core.diagram.shapes import Point, Rect

_PORTS = (0.16, 0.34, 0.34, 0.16)  # shares of a box's side, between its corners and its ports
_ASIDE, _ABOVE, _ENDS = 6.0, 2.0, 11.0  # clear space round a label


class _Axis:
    """The lines in use along one direction, and the spans between them."""

    def __init__(self, boxes: list[float], used: Iterable[int], gap: float, track: float) -> None:
        of_boxes = {index * PITCH + line for index in range(len(boxes)) for line in range(BOX + 1)}
        self.lines = sorted({*of_boxes, *used, -PITCH, len(boxes) * PITCH})
        self.index = {line: index for index, line in enumerate(self.lines)}
        self.can_grow = [
            not {first, second} <= of_boxes or second - first > 1 for first, second in pairwise(self.lines)
        ]
        self.spans = []
        for pair, can_grow in zip(pairwise(self.lines), self.can_grow, strict=True):
            open_size = (0.7 * track, track, gap)[len(of_boxes.intersection(pair))]
            self.spans.append(open_size if can_grow else boxes[pair[0] // PITCH] * _PORTS[pair[0] % PITCH])

    def at(self, index: int) -> float:
        return sum(self.spans[:index])

    def lack(self, spans: range, size: float) -> float:
        """How much `spans` must grow to hold `size`."""
        lack = max(0.0, size - sum(self.spans[index] for index in spans))
        return lack if not lack or any(self.can_grow[index] for index in spans) else float("inf")

    def grow(self, spans: range, size: float) -> None:
        lack, growing = self.lack(spans, size), [index for index in spans if self.can_grow[index]]
        for index in growing:
            self.spans[index] += lack / len(growing)


@dataclass(frozen=True)
class Slot:
    columns: range
    rows: range
    side: Node  # of its arrow


class Spacing:
    def __init__(
        self, cells: Cells, paths: Mapping[Link, Path], widths: list[float], height: float, gap: float, track: float
    ) -> None:
        """`widths` are those of each column's boxes; `gap` parts two boxes, and `track` a box and a passing arrow."""
        xs, ys = ([node[axis] for path in paths.values() for node in corners(path)] for axis in (0, 1))
        self._x = _Axis(widths, xs, gap, max(track, 0.75 * gap))
        self._y = _Axis([height] * extent(cells)[1], ys, 0.85 * gap, track)
        self._paths = {
            link: [(self._x.index[x], self._y.index[y]) for x, y in path if x in self._x.index and y in self._y.index]
            for link, path in paths.items()
        }
        self._walls = Counter(frozenset(step) for path in self._paths.values() for step in pairwise(path))
        self._uprights = {node for step in self._walls if len({x for x, _ in step}) == 1 for node in step}
        origins = [(self._x.index[column * PITCH], self._y.index[row * PITCH]) for column, row in cells.values()]
        self._taken = {(x + i, y + j) for x, y in origins for i in range(BOX) for j in range(BOX)}

    def point(self, node: Node) -> Point:
        return self._x.at(self._x.index[node[0]]), self._y.at(self._y.index[node[1]])

    def reserve(self, link: Link, width: float, height: float, most_growth: float) -> Slot | None:
        """Beside a stretch that is this arrow's alone, wherever the diagram has to grow least."""

        def needs(slot: Slot) -> Point:
            if slot.side[0]:
                return width + _ASIDE + _ENDS, height + 6
            has_to_stand_clear = any(self._y.can_grow[row] for row in slot.rows) and self._is_hemmed(slot)
            return width + 2 * _ENDS, height + _ABOVE + _ASIDE * has_to_stand_clear

        def cost(slot: Slot) -> float:
            across, down = needs(slot)
            dislike = {(0, -1): 0, (0, 1): 8, (1, 0): 12, (-1, 0): 16}[slot.side]
            is_between_ports = not slot.side[0] and self._y.lines[slot.rows[0]] % PITCH in (1, 2)
            is_inward = is_between_ports and self._y.lines[slot.rows[0] + (slot.side[1] < 0)] % PITCH != 2
            if (growth := self._x.lack(slot.columns, across)) > most_growth:
                return float("inf")
            return growth + self._y.lack(slot.rows, down) + dislike + 30 * (is_inward + self._is_hemmed(slot))

        slot = min(self._slots(self._paths[link], width, height), key=cost, default=None)
        if slot is None or cost(slot) == float("inf"):
            return None
        self._x.grow(slot.columns, needs(slot)[0])
        self._y.grow(slot.rows, needs(slot)[1])
        self._taken.update((column, row) for column in slot.columns for row in slot.rows)
        return slot

    def rect(self, slot: Slot, width: float, height: float) -> Rect:
        """Only once every slot is reserved: until then, the lines move."""
        left, right = self._x.at(slot.columns.start), self._x.at(slot.columns.stop)
        top, bottom = self._y.at(slot.rows.start), self._y.at(slot.rows.stop)
        x = {1: left + _ASIDE, -1: right - _ASIDE - width, 0: (left + right - width) / 2}[slot.side[0]]
        y = {1: top + _ABOVE, -1: bottom - _ABOVE - height, 0: (top + bottom - height) / 2}[slot.side[1]]
        return Rect(x, y, x + width, y + height)

    def _is_hemmed(self, slot: Slot) -> bool:
        """Whether an arrow touches its far side, so that the label might be taken for that arrow's."""
        (across, down), columns, rows = slot.side, slot.columns, slot.rows
        if down:
            y = rows.stop if down > 0 else rows.start
            return any(frozenset(((x, y), (x + 1, y))) in self._walls for x in columns)
        beyond = range(columns.start + 1, columns.stop + 1) if across > 0 else columns
        return any((x, y) in self._uprights for x in beyond for y in (rows.start, rows.stop))

    def _is_free(self, columns: range, rows: range) -> bool:
        if min(columns.start, rows.start) < 0 or columns.stop > len(self._x.spans) or rows.stop > len(self._y.spans):
            return False
        return not any(
            (x, y) in self._taken
            or (x > columns.start and frozenset(((x, y), (x, y + 1))) in self._walls)
            or (y > rows.start and frozenset(((x, y), (x + 1, y))) in self._walls)
            for x in columns
            for y in rows
        )

    def _slots(self, path: list[Node], width: float, height: float) -> Iterator[Slot]:
        """From the middle of the arrow outwards, since the first of equals is chosen."""
        own = [sorted(step) for step in pairwise(path) if self._walls[frozenset(step)] == 1]
        level = {first for first, second in own if first[1] == second[1]}
        for _, (first, _) in sorted(enumerate(own), key=lambda item: abs(2 * item[0] + 1 - len(own))):
            x, y = first
            for sign in (-1, 1):
                if first in level:
                    rows = _reach(y, sign, 1)
                    if self._y.lack(rows, height + _ABOVE) == float("inf"):
                        rows = _reach(y, sign, 2)
                    yield from self._along(x, y, rows, level, width + 2 * _ENDS, (0, sign))
                if [first, (x, y + 1)] in own:
                    for count in range(1, len(self._x.spans)):
                        columns = _reach(x, sign, count)
                        if not self._is_free(columns, range(y, y + 1)):
                            break
                        yield Slot(columns, range(y, y + 1), (sign, 0))
                        if not self._x.lack(columns, width + _ASIDE + _ENDS):
                            break

    def _along(self, x: int, y: int, rows: range, level: set[Node], width: float, side: Node) -> Iterator[Slot]:
        """The cells on one side of a level stretch, spreading both ways from `x` until they hold `width`."""
        columns = range(x, x + 1)
        if not self._is_free(columns, rows):
            return
        while True:
            before = columns
            for wider in (-1, 1):
                added = columns.start - 1 if wider < 0 else columns.stop
                trial = range(min(added, columns.start), max(added + 1, columns.stop))
                if (added, y) in level and self._is_free(trial, rows):
                    columns = trial
            if columns == before or not self._x.lack(columns, width):
                yield Slot(columns, rows, side)
                return


def _reach(line: int, sign: int, count: int) -> range:
    """The `count` spans on one side of a line."""
    return range(line, line + count) if sign > 0 else range(line - count, line)
