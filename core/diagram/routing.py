"""Arrows as paths on a grid of lines that has no sizes yet.

Each way, a box spans five lines: a side, three ports and a side. Five tracks run between one box and the next.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from heapq import heappop, heappush
from itertools import pairwise

from core.diagram.links import Link
from core.diagram.packing import Cells, extent

Node = tuple[int, int]
Path = tuple[Node, ...]

BOX, PITCH = 4, 10
_UP, _DOWN, _LEFT, _RIGHT = _HEADINGS = ((0, -1), (0, 1), (-1, 0), (1, 0))

# Costs, in steps along the grid.
_BEND, _OFF_CENTRE, _CROSSING, _FORK, _CLASH = 5, 3, 18, 10, 150
_HASTE = 1.1  # weights the distance left: paths may be a little longer, and are found much sooner
_PATIENCE = 40_000  # nodes searched in a diagram before haste grows, so that a tangle cannot freeze the window


def route(cells: Cells, links: Sequence[Link]) -> dict[Link, Path]:
    """Neighbours are joined first, then births and deaths take a port, and the rest find their way round."""

    def turn(link: Link) -> float:
        if link.onto:
            return 1.7
        if not (link.source and link.target):
            return 1.5
        return sum(abs(a - b) for a, b in zip(cells[link.source], cells[link.target], strict=True))

    router = _Router(cells, links)
    for link in sorted(links, key=lambda link: max(turn(link), turn(link.onto) + 0.1) if link.onto else turn(link)):
        router.add(link)
    return {link: router.paths[link] for link in links}


class _Router:
    def __init__(self, cells: Cells, links: Sequence[Link]) -> None:
        self.paths: dict[Link, Path] = {}
        self._corners = {name: (column * PITCH, row * PITCH) for name, (column, row) in cells.items()}
        self._limits = [count * PITCH for count in extent(cells)]
        span = range(BOX + 1)
        self._solid = {(x + i, y + j) for x, y in self._corners.values() for i in span for j in span}
        self._between = Counter(frozenset((link.source, link.target)) for link in links)
        self._steps: dict[tuple[Node, Node], Link] = {}
        self._visited: set[Node] = set()
        self._loose_ends: set[Node] = set()
        self._searched = 0

    def add(self, link: Link) -> None:
        path = self._search(link) if link.onto or (link.source and link.target) else self._stub(link)
        self.paths[link] = path
        self._visited.update(path)
        for step in pairwise(path):
            self._steps.setdefault(step, link)

    def _ports(self, name: str, link: Link) -> Iterator[tuple[Node, Node, float]]:
        """Each with its way out and its cost. Two arrows between the same boxes flank the centre."""
        x, y = self._corners[name]
        is_paired = bool(link.source and link.target) and self._between[frozenset((link.source, link.target))] == 2
        for offset in (2, 1, 3):
            cost = _OFF_CENTRE * ((offset == 2) == is_paired)
            yield (x + BOX, y + offset), _RIGHT, cost
            yield (x, y + offset), _LEFT, cost
            yield (x + BOX - offset, y), _UP, cost
            yield (x + BOX - offset, y + BOX), _DOWN, cost + 0.1

    def _stub(self, link: Link) -> Path:
        """Births come from above and deaths leave below, where those sides have room."""
        options = []
        for port, heading, cost in self._ports(link.source or link.target or "", link):
            end = (port[0] + heading[0], port[1] + heading[1])
            is_usual = heading == (_DOWN if link.source else _UP)
            options.append((cost + _BEND * (not is_usual) + _CLASH * (end in self._visited), port, end))
        _, port, end = min(options, key=lambda option: option[0])
        self._loose_ends.add(end)
        return (port, end) if link.source else (end, port)

    def _goals(self, link: Link) -> dict[Node, float]:
        if link.onto:
            inner = self.paths[link.onto][1:-1]
            return {node: 3.0 * abs(index - len(inner) // 2) for index, node in enumerate(inner)}
        return {port: cost for port, _, cost in self._ports(link.target or "", link)}

    def _toll(self, link: Link, node: Node, onward: Node, turns: bool) -> float:
        """Arrows to one box may merge, and arrows from one may fork. Others may only cross."""
        if onward in self._loose_ends or (onward, node) in self._steps:
            return _CLASH
        if other := self._steps.get((node, onward)):
            if other.kind is not link.kind:
                return _CLASH
            is_merge = (other.target, other.onto) == (link.target, link.onto) and len(self.paths[other]) > PITCH
            return 0.2 if is_merge else _FORK if other.source == link.source else _CLASH
        return _CLASH * (turns and node in self._visited) + _CROSSING * (onward in self._visited)

    def _hems_a_stub(self, node: Node) -> bool:
        """Whether it would take the last free side of a birth or a death, where the rate is written."""
        x, y = node
        return any((x + side, y) in self._loose_ends and (x + 2 * side, y) in self._visited for side in (-1, 1))

    def _search(self, link: Link) -> Path:
        """A* over a node and a heading."""
        goals, haste = self._goals(link), _HASTE * max(1.0, self._searched / _PATIENCE) ** 3
        (left, right), (top, bottom) = ((min(axis), max(axis)) for axis in zip(*goals, strict=True))
        queue: list[tuple[float, float, Node, Node, tuple[Node, Node] | None]] = []
        for port, heading, cost in self._ports(link.source or "", link):
            heappush(queue, (cost, cost, port, heading, None))
        before: dict[tuple[Node, Node], tuple[Node, Node] | None] = {}
        while True:
            _, cost, node, heading, previous = heappop(queue)
            if (node, heading) in before:
                continue
            before[node, heading] = previous
            if node in goals:
                break
            for way in _HEADINGS if previous else (heading,):
                x, y = onward = (node[0] + way[0], node[1] + way[1])
                if (onward, way) in before or way == (-heading[0], -heading[1]):
                    continue
                is_outside = not (BOX - PITCH < x < self._limits[0] and BOX - PITCH < y < self._limits[1])
                grazes_boxes = (y if way[0] else x) % PITCH in (0, BOX)
                if is_outside or grazes_boxes or (onward in self._solid and onward not in goals):
                    continue
                total = cost + 1 + _BEND * (way != heading) + goals.get(onward, 0)
                if node in self._visited or onward in self._visited:
                    total += self._toll(link, node, onward, way != heading)
                if (not previous or onward in goals) and way[1]:
                    total += _CROSSING * self._hems_a_stub(node if previous else onward)
                remaining = max(left - x, x - right, 0) + max(top - y, y - bottom, 0)
                heappush(queue, (total + haste * remaining, total, onward, way, (node, heading)))
        self._searched += len(before)
        path = [node]
        while previous:
            path.append(previous[0])
            previous = before[previous]
        return tuple(reversed(path))


def is_crowded(paths: Mapping[Link, Path]) -> bool:
    """Whether arrows with no end in common had to share a stretch, where the eye cannot follow them."""
    users: dict[frozenset[Node], list[Link]] = {}
    for link, path in paths.items():
        for step in pairwise(path):
            users.setdefault(frozenset(step), []).append(link)
    return any(
        len({link.source for link in links}) > 1 and len({(link.target, link.onto) for link in links}) > 1
        for links in users.values()
    )


def corners(path: Path) -> Path:
    """Its ends and its bends."""
    bends = (b for a, b, c in zip(path, path[1:], path[2:], strict=False) if a[0] != c[0] and a[1] != c[1])
    return (path[0], *bends, path[-1])
