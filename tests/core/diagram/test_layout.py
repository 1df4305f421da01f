import subprocess
import sys
from dataclasses import replace
from itertools import combinations, pairwise

import pytest

from core import Scenario, catalogue_ids, load_model, simulate
from core.diagram.layout import BRIEF, COMPACT, FULL, lay_out
from core.diagram.lettering import THIN, Run, rate_line, width_of, wrapped
from core.diagram.levels import levels_at
from core.diagram.links import Kind, flows_by_link, infectors
from core.diagram.shapes import Rect, Role
from core.resources import RESOURCES
from tests.core.diagram.examples import EXAMPLES, model_of, tangle

EVERY = [*catalogue_ids(), *EXAMPLES]
# A host and its vector infect each other, so their two dashed lines cross.
CROSSINGS = {"dengue": 1, "two age groups": 1, "hospital, waning and vital": 1}


def model_named(name):
    return EXAMPLES[name]() if name in EXAMPLES else load_model(name)


def overlap(a, b):
    return min(a.right - b.left, b.right - a.left, a.bottom - b.top, b.bottom - a.top) > 1e-6


def segments(arrow):
    return [Rect(min(x, u), min(y, v), max(x, u), max(y, v)) for (x, y), (u, v) in pairwise(arrow.points)]


def distance(a, b):
    return max(a.left - b.right, b.left - a.right, a.top - b.bottom, b.top - a.bottom)


def written(line):
    return "".join({0: text, -1: f"_{text}", 1: f"^[{text}]"}[level] for text, level in line).replace(THIN, " ")


def assert_nothing_is_covered(model, diagram):
    assert list(diagram.boxes) == list(model.compartments)
    outside = [label.rect for label in diagram.labels if label.role in (Role.RATE, Role.KEY)]
    solids = [*diagram.boxes.values(), *outside]
    lines = [segment for arrow in diagram.arrows for segment in segments(arrow)]
    assert not any(overlap(a, b) for a, b in combinations(solids, 2))
    assert not any(overlap(a.rect, b.rect) for a, b in combinations(diagram.labels, 2))
    assert all(line.left == line.right or line.top == line.bottom for line in lines)
    assert not any(overlap(line, solid) for line in lines for solid in solids)
    left, top, right, bottom = diagram.bounds
    assert all(left < r.left and top < r.top and r.right < right and r.bottom < bottom for r in solids + lines)
    assert all(
        width_of(label.line, label.size) <= label.rect.right - label.rect.left + 1e-6 for label in diagram.labels
    )

    arrows = {arrow.link: arrow for arrow in diagram.arrows}
    for link in flows_by_link(model):
        for name, point in ((link.source, arrows[link].points[0]), (link.target, arrows[link].points[-1])):
            touched = [key for key, box in diagram.boxes.items() if distance(Rect(*point, *point), box) < 1e-6]
            assert touched == ([name] if name else [])
    for label in diagram.labels:
        if label.link:
            assert min(distance(label.rect, line) for line in segments(arrows[label.link])) <= 6.01


@pytest.mark.parametrize("name", EVERY)
def test_nothing_covers_anything_and_few_arrows_cross(name):
    model = model_named(name)
    for style in (COMPACT, BRIEF, FULL):
        diagram = lay_out(model, style)
        assert_nothing_is_covered(model, diagram)
    crossings = sum(
        overlap(a, b) for first, second in combinations(map(segments, diagram.arrows), 2) for a in first for b in second
    )
    assert not any("overlap" in written(label.line) for label in diagram.labels)
    assert crossings <= CROSSINGS.get(name, 0)
    assert {label.link for label in diagram.labels if label.link} == set(flows_by_link(model))


@pytest.mark.parametrize(("seed", "count", "flows"), [(1, 3, 20), (2, 6, 14), (3, 8, 30), (4, 12, 20)])
def test_a_tangle_hides_nothing_and_loses_no_rate(seed, count, flows):
    model = tangle(seed, count, flows)
    diagram = lay_out(model)
    assert_nothing_is_covered(model, diagram)
    by_ends = [label for label in diagram.labels if "→" in written(label.line)]
    assert len(by_ends) + sum(label.link is not None for label in diagram.labels) == len(flows_by_link(model))


@pytest.mark.parametrize("name", catalogue_ids())
def test_infections_run_from_left_to_right_and_the_side_panel_can_be_read(name):
    diagram = lay_out(load_model(name), COMPACT)
    infections = [arrow for arrow in diagram.arrows if arrow.link.kind is Kind.INFECTION]
    assert infections
    assert all(arrow.points[0][0] < arrow.points[-1][0] for arrow in infections)
    assert COMPACT.symbol_size * diagram.scale_for(340, 94) >= 10


def test_a_diagram_too_crowded_to_follow_says_so():
    assert any("overlap" in written(label.line) for label in lay_out(tangle(1, 8, 90)).labels)


def test_a_draft_with_no_flows_yet_shows_its_boxes():
    model = replace(load_model("sir"), flows=())
    assert_nothing_is_covered(model, lay_out(model))


def test_the_stages_of_age_groups_line_up():
    boxes = lay_out(EXAMPLES["ageing"]()).boxes
    assert all(len({boxes[f"{stage}{group}"].left for group in "123"}) == 1 for stage in "SEIR")
    assert all(len({boxes[f"{stage}{group}"].top for stage in "SEIR"}) == 1 for group in "123")


def test_dashed_lines_show_who_infects_whom():
    arrows = {arrow.link: arrow for arrow in lay_out(load_model("dengue")).arrows}
    dashed = [link for link in arrows if link.onto]
    assert {(link.source, link.onto.source) for link in dashed} == {("I_v", "S_h"), ("I_h", "S_v")}
    for link in dashed:
        tip = arrows[link].points[-1]
        assert distance(Rect(*tip, *tip), *segments(arrows[link.onto])) == 0


def test_a_total_that_divides_infects_nobody():
    model = model_of(["S>>E:beta * S * I / (S + E + I)", "E>I"], infected="EI")
    assert infectors(model, model.flows[:1]) == ["I"]


def test_parallel_flows_are_summed_and_long_rates_and_definitions_become_notes():
    def texts(name):
        return [written(label.line) for label in lay_out(load_model(name)).labels]

    assert {"μ_i I + μ I", "F = β I/(1 + α I)"} <= set(texts("seiqvr"))
    assert {"[1]", "[1] if(t < τ, I(t − τ)/τ, β(t − τ) S(t − τ) I(t − τ))"} <= set(texts("sir_fixed_period"))


@pytest.mark.parametrize(
    ("rate", "expected"),
    [
        ("beta / N * S", "(β/N) S"),
        ("S / (p * N)", "S/(p N)"),
        ("S / (p / N)", "S/(p/N)"),
        ("S - (p - mu)", "S − (p − μ)"),
        ("S - (p > mu)", "S − (p > μ)"),
        ("S + (p > mu)", "S + (p > μ)"),
        ("2 * 3 * -S", "2·3 (−S)"),
        ("(p * S)^2 / I^p", "(p S)^[2]/I^[p]"),
        ("S^(p^2)", "S^(p^[2])"),
        ("1e-7 * S", "1×10^[−7] S"),
        ("S / 2e-7", "S/(2×10^[−7])"),
        ("S * (t >= 10)", "S (t ≥ 10)"),
    ],
)
def test_a_rate_on_one_line_keeps_its_meaning(rate, expected):
    assert written(rate_line(model_of([f"S>I:{rate}"]).flows[0].rate)) == expected


def test_text_breaks_at_spaces_and_is_cut_short():
    assert [written(line) for line in wrapped((Run("one two six ten end"),), 10, 45, most=2)] == ["one two", "six te…"]


def test_the_layout_does_not_depend_on_the_order_of_sets():
    code = (
        "from core.diagram.layout import lay_out; from tests.core.diagram.examples import tangle;"
        "print(lay_out(tangle(2, 6, 14)))"
    )
    other = subprocess.run([sys.executable, "-X", "utf8", "-c", code], cwd=RESOURCES.parent, capture_output=True)
    assert other.stdout.decode().strip() == str(lay_out(tangle(2, 6, 14)))


def test_levels_are_shares_of_each_population():
    run = simulate(Scenario.of(load_model("dengue"), "default"))
    levels = levels_at(run, 150)
    assert levels["I_h"].number == run.compartments["I_h"][150]
    for kind in "hv":
        assert sum(level.fill for name, level in levels.items() if name.endswith(kind)) == pytest.approx(1)


def test_an_end_that_groups_share_is_part_of_none():
    levels = levels_at(simulate(Scenario.of(model_of(["A>B", "B>D", "X>Y", "Y>D"]))), 10)
    assert levels["A"].fill == pytest.approx(levels["X"].fill)
    assert levels["A"].fill == pytest.approx(1 / 3)  # A = 100 exp(−γt), and B = A (1 + γt)
    assert not levels["D"].is_share
