from core.plan.interventions.plans import Intervention, Kind, Plan
from core.plan.stochastic.outcomes import Share
from gui.plan.chance.wording import share_text
from gui.plots.colors import VERMILION
from gui.state.plan.plans import Planning
from tests.core.models import scenario_of
from tests.core.plan.stochastic.known import outbreak
from tests.gui.user import count


def test_a_user_runs_the_baseline_and_a_scenario(user):
    user.session.state.edit(outbreak("sir", 6, I=1000))
    page = user.open_page("plan", "Chance")
    controls, (dying, _, _, method) = page.controls, page.figures
    assert method.value == "Binomial leaps"
    assert count(VERMILION, page.paths.canvas) > 100

    user.session.state.edit(outbreak("sir", 100, S=99, I=1))
    user.settle()
    assert method.value == "Exact"
    assert 35 < float(dying.value.split()[0]) < 47
    assert "fewer than 23 people are ever infected" in page.sentence.text
    assert sum(dict(page.tables()["Final size"])["runs"]) == 1000

    ensemble = page.state.runs.current
    user.type(controls.threshold.field, "2")
    assert 25 < float(dying.value.split()[0]) < 33  # the first case recovers before infecting: 1 in 3.5
    user.click(controls.usual)
    user.choose(controls.curve, "R")
    assert (controls.threshold.field.text(), page.paths.canvas.figure.y.title) == ("23", "R · Recovered")
    assert page.state.runs.current is ensemble

    closed = (Intervention(Kind.CUT, 1.0),)
    page.state.plans.edit(Planning((Plan("<b>Closed", closed),)))
    user.choose(controls.plan, "<b>Closed")
    assert dying.value.startswith("> 99.6")
    page.state.plans.edit(Planning((Plan("Renamed", closed),)))
    assert "Renamed" in page.paths.exportable().caption
    page.state.plans.edit(Planning(()))
    user.settle()
    assert controls.plan.currentText() == "Baseline"
    assert page.state.runs.current.sizes.tolist() == ensemble.sizes.tolist()

    user.type(controls.runs.field, "0")
    assert (page.tables(), page.paths.exportable(), page.sizes.exportable(), dying.value) == ({}, None, None, "–")
    user.type(controls.runs.field, "20")
    user.session.state.edit(outbreak("sir", 5, S=99, I=1))
    user.type(controls.seed.field, "7")
    user.choose(controls.method, "Binomial")
    assert (method.value, method.detail) == ("Binomial leaps", "runs: 20")
    assert page.sizes.exportable().caption.endswith("seed: 7")

    user.session.state.edit(outbreak("sir_delays", 10))
    user.settle()
    assert "This model has delays" in page.paths.veil.text()
    assert page.tables() == {}
    user.session.state.edit(scenario_of({"X": 50}, [("X", None, "0.1 * X")], days=5))
    user.settle()
    assert page.sizes.exportable().x.title == "X, on the last day"


def test_a_share_is_never_rounded_to_none_or_all():
    shown = [share_text(Share(count, 100_000)).replace("\u202f", "") for count in (0, 2, 27_449, 99_998)]
    assert [text.replace(",", ".") for text in shown] == ["< 0.004%", "0.002%", "27.4%", "99.998%"]
