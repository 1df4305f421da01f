"""A column and a row for each compartment, so that people move from left to right by short arrows."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from core.diagram.links import Kind, Link
from core.diagram.packing import Cells, packed

Pairs = dict[tuple[str, str], bool]  # whether each is an infection

_EFFORT = 120_000  # pairs of arrows compared in improving one start
_STEPS = ((1, 0), (0, 1), (0, -1), (-1, 0), (1, 1), (1, -1), (-1, 1), (-1, -1))


@dataclass(frozen=True)
class _Edge:
    source: str
    target: str
    infects: bool
    returns: bool  # it closes a loop
    weight: float


def place(names: Sequence[str], links: Iterable[Link]) -> Cells:
    pairs: Pairs = {}
    for link in links:
        if link.source and link.target:
            pair = (link.source, link.target)
            pairs[pair] = pairs.get(pair, False) or link.kind is Kind.INFECTION
    pairs = _without_common_ends(names, pairs)
    parts = []
    for members in _connected(names, pairs):
        order, edges = _ordered(members, {pair: infects for pair, infects in pairs.items() if pair[0] in members})
        starts = (_stacked(order, edges, columns) for columns in _layerings(order, edges))
        best = min((_improved(cells, edges) for cells in starts), key=lambda cells: _cost(cells, edges, edges))
        parts.append(best)
    return packed(parts)


def _without_common_ends(names: Sequence[str], pairs: Pairs) -> Pairs:
    """An end that three or more groups share would pull them all out of line."""
    sources = {source for source, _ in pairs}
    groups = _connected(names, [pair for pair in pairs if pair[1] in sources])
    feeding = Counter(end for group in groups for end in {target for source, target in pairs if source in group})
    return {pair: infects for pair, infects in pairs.items() if feeding[pair[1]] < 3}


def _connected(names: Sequence[str], pairs: Iterable[tuple[str, str]]) -> list[list[str]]:
    group = {name: {name} for name in names}
    for source, target in pairs:
        joined = group[source] | group[target]
        group.update(dict.fromkeys(joined, joined))
    return [[name for name in names if name in members] for members in dict.fromkeys(map(frozenset, group.values()))]


def _ordered(names: list[str], pairs: Pairs) -> tuple[list[str], list[_Edge]]:
    """Upstream first, starting from those who can be infected."""
    onward: dict[str, list[str]] = {name: [] for name in names}
    for source, target in sorted(pairs, key=lambda pair: not pairs[pair]):
        onward[source].append(target)
    susceptible = {source for (source, _), infects in pairs.items() if infects}
    seen: set[str] = set()
    order: list[str] = []
    for root in sorted(names, key=lambda name: name not in susceptible):
        trail = [] if root in seen else [root]
        while trail:
            seen.add(trail[-1])
            if unseen := [name for name in onward[trail[-1]] if name not in seen]:
                trail.append(unseen[0])
            else:
                order.insert(0, trail.pop())
    rank = {name: index for index, name in enumerate(order)}
    beyond: dict[str, set[str]] = {}
    for name in reversed(order):
        beyond[name] = {far for near in onward[name] if rank[near] > rank[name] for far in (near, *beyond[near])}
    edges = []
    for (source, target), infects in pairs.items():
        returns = rank[target] < rank[source]
        is_shortcut = any(target in beyond[near] for near in onward[source] if rank[near] > rank[source])
        edges.append(_Edge(source, target, infects, returns, 1.5 if infects else 0.4 if returns or is_shortcut else 1))
    return order, edges


def _layerings(order: list[str], edges: list[_Edge]) -> list[dict[str, int]]:
    """Columns by the longest way in, and by the shortest, which lines up the stages of age groups."""
    layerings = []
    for choose in (max, min):
        columns: dict[str, int] = {}
        for name in order:
            entering = [edge for edge in edges if edge.target == name and not edge.returns]
            is_susceptible = any(edge.source == name and edge.infects for edge in edges)
            entering = [edge for edge in entering if choose is max or edge.weight >= 1] or entering
            depths = [columns[edge.source] + 1 for edge in entering]
            columns[name] = 0 if choose is min and is_susceptible else choose(depths, default=0)
        if columns not in layerings:
            layerings.append(columns)
    return layerings


def _stacked(order: list[str], edges: list[_Edge], columns: dict[str, int]) -> Cells:
    """Each takes the free row nearest to what feeds it. The first flow written has the first choice."""
    cells: Cells = {}
    mentions = [name for edge in edges for name in (edge.source, edge.target)] + order
    for name in sorted(order, key=lambda name: (columns[name], mentions.index(name))):
        feeding = [edge for edge in edges if edge.target == name and edge.source in cells]
        feeding.sort(key=lambda edge: (cells[edge.source][0] == columns[name], -edge.weight))
        wanted = cells[feeding[0].source][1] if feeding else 0
        is_beside = bool(feeding) and cells[feeding[0].source][0] != columns[name]
        offsets = (sign * far for far in range(len(order)) for sign in ((1, -1) if is_beside else (1,)))
        taken = set(cells.values())
        cells[name] = next(cell for offset in offsets if (cell := (columns[name], wanted + offset)) not in taken)
    return cells


def _cost(cells: Cells, counted: list[_Edge], edges: list[_Edge]) -> float:
    """Of the `counted` arrows, taken as straight lines, and of the height."""
    taken = set(cells.values())
    total = 0.8 * len({row for _, row in taken})
    lines = {(edge.source, edge.target): (*cells[edge.source], *cells[edge.target], edge.weight) for edge in edges}
    for edge in counted:
        x, y, u, v, _ = lines.pop((edge.source, edge.target))
        across, down = u - x, v - y
        cost = abs(across) + 1.2 * abs(down) + 1.2 * bool(across and down) + 1.5 * (abs(across) > 1)
        if not edge.returns:
            cost += 5.0 if across < 0 else 3.5 if edge.infects and not across else 0.0
        if down and not across:
            cost += 4.0 * any((x, row) in taken for row in range(min(y, v) + 1, max(y, v)))
        total += edge.weight * cost
        for p, q, r, s, weight in lines.values():
            if (across * (q - y) - down * (p - x)) * (across * (s - y) - down * (r - x)) < 0:
                crosses = ((r - p) * (y - q) - (s - q) * (x - p)) * ((r - p) * (v - q) - (s - q) * (u - p)) < 0
                total += crosses * min(3.0, 18 * edge.weight * weight)
    return round(total, 6)


def _moves(cells: Cells, edges: list[_Edge]) -> Iterator[Cells]:
    """A compartment goes next to one that it is linked to, and changes places with any that is there."""
    for name in cells:
        near = [edge.target if edge.source == name else edge.source for edge in _touching(edges, {name: cells[name]})]
        for cell in dict.fromkeys((cells[other][0] + x, cells[other][1] + y) for other in near for x, y in _STEPS):
            if cell != cells[name]:
                yield {other: cells[name] for other in cells if cells[other] == cell} | {name: cell}


def _touching(edges: list[_Edge], moved: Cells) -> list[_Edge]:
    return [edge for edge in edges if edge.source in moved or edge.target in moved]


def _improved(cells: Cells, edges: list[_Edge]) -> Cells:
    effort, has_moved = 0, True
    while has_moved:
        has_moved = False
        for move in _moves(cells, edges):
            touched = _touching(edges, move)
            effort += len(touched) * len(edges)
            if effort > _EFFORT:
                return cells
            if _cost(cells | move, touched, edges) < _cost(cells, touched, edges):
                cells.update(move)
                has_moved = True
    return cells
