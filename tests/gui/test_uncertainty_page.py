from dataclasses import replace

import pytest

from core import InputError
from core.plan.interventions.plans import Intervention, Kind, Plan
from core.plan.uncertainty.sample import sample_fit
from core.plan.uncertainty.settings import Range, Sampling
from core.resources import RESOURCES
from gui.plan.uncertainty.wording import chance_text
from gui.plots.colors import BLUE
from gui.state.estimate.fits import Fits
from gui.state.plan.plans import Planning, Plans
from gui.state.plan.uncertainty import Uncertainties
from tests.gui.user import count


def test_the_example_is_edited_refused_and_exported(user):
    user.session.state.edit(replace(user.scenario, days=50))
    user.session.part(Plans).edit(Planning((Plan("Masks", (Intervention(Kind.CUT, 0.3),)),)))
    user.session.part(Uncertainties).choose(sampling=Sampling(40))
    page = user.open_page("plan", "Uncertainty")
    user.wait_until(lambda: page.state.current)
    assert page.table.texts()[1][:2] == ["Chance of exceeding capacity", "> 92\u202f%"]
    assert count(BLUE, page.ranking.canvas, 60) > 1000

    name, *peaks = page.table.texts()[2]
    page.table.setMaximumWidth(380)
    user.settle()
    medians, intervals = page.table.texts()[2:4]
    assert [*map(" ".join, zip(medians, intervals, strict=True))] == [f"{name} ", *peaks]

    beta = page.source.rows["beta", None]
    user.type(beta.low, "1")
    user.click(page.source.rows["I", None].box)
    assert page.state.current.sample.ranges == (Range("beta", 1, 1.2), Range("gamma", 0.16, 0.24))
    assert "outside its range" in page.notices.text.text()

    user.type(beta.high, "0.5")
    assert (page.tables(), page.plot.exportable()) == ({}, None)
    user.type(beta.high, "1.2")
    user.choose(page.plan, "Masks")
    user.choose(page.toll, "New infections")
    user.click(page.log_axis)
    assert page.plot.exportable().y.ruler.place(1000) == 3
    assert page.ranking.exportable().title == "What matters: New infections · Masks"
    assert len(dict(page.tables()["Draws"])["input:beta"]) == 2 * 40

    unsure = replace(page.state.current.spreads[0], stops=("stopped",) * 10 + (None,) * 30)
    assert chance_text(replace(unsure, is_over=~unsure.is_over)) == "0–25\u202f%"

    user.click(beta.box)
    user.click(page.source.rows["gamma", None].box)
    assert "Nothing is uncertain" in page.plot.veil.text()
    assert page.tables() == {}


def test_a_fit_becomes_the_baseline_and_gives_the_draws_only_while_it_is(user):
    user.window.open_file(RESOURCES / "examples" / "boarding_school_1978.csv")
    user.settle()
    fits = user.session.part(Fits)
    fits.request()
    user.settle()
    user.session.part(Plans).edit(Planning((Plan("Late"),)))
    scenarios, fitted = user.open_page("plan", "Scenarios"), fits.latest.scenario
    user.click(scenarios.baseline.use_fit)
    assert scenarios.editor.comparison.current.baseline == replace(fitted, days=fitted.days + 180)
    scenarios.interventions.kinds[Kind.VACCINATE].trigger()
    assert scenarios.editor.plan.interventions[0].start == fitted.days  # where the data end

    user.click(scenarios.scenarios.delete)
    user.session.state.edit(replace(fitted, days=25))
    user.session.part(Uncertainties).choose(sampling=Sampling(40))
    page = user.open_page("plan", "Uncertainty")
    user.wait_until(lambda: page.state.current)
    assert [one.key for one in page.state.current.sample.inputs] == [one.key for one in fits.latest.estimates]
    assert page.state.current.sample.ranges == ()

    user.session.state.edit(user.scenario.with_values({"gamma": 0.6}))
    user.settle()
    assert page.state.current.sample.ranges
    assert "the baseline has other values" in page.source.note.text()
    with pytest.raises(InputError, match="no longer"):
        sample_fit(user.scenario, fits.latest, Sampling())
