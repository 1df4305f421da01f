"""What scripts may rely on in every later release. Add to it; never change it."""

import re
from pathlib import Path

import core
from core import Change, Scenario, load_model, simulate


def test_the_public_names():
    names = {
        "BroteError",
        "Change",
        "ComputationError",
        "InputError",
        "Scenario",
        "catalogue_ids",
        "load_model",
        "simulate",
    }
    assert names == set(core.__all__)
    assert all(getattr(core, name).__name__ == name for name in names)


def test_the_public_attributes():
    model = load_model("sir_delayed_control")
    scenario = Scenario.of(model=model, preset="late_lockdown").with_values({"I": 20})
    assert (model.id, list(model.compartments), "beta" in model.parameters) == ("sir_delayed_control", [*"SIR"], True)
    assert (scenario.model, scenario.initial["I"], scenario.days, scenario.start) == (model, 20, 100, None)
    assert scenario.changes == (Change(parameter="beta", day=20, value=0.15),)
    run = simulate(scenario=scenario, times=[0, 50])
    assert (list(run.times), run.stop, run.outputs["y"][0], run.cumulative["infections"][0]) == ([0, 50], None, 20, 0)
    assert not any(array.flags.writeable for array in (run.times, run.compartments["I"], run.daily["infections"]))


def test_the_documented_example_runs(capsys):
    page = (Path(__file__).resolve().parents[2] / "docs" / "python-api.md").read_text(encoding="utf-8")
    exec(re.search(r"```python\n(.*?)```", page, re.S)[1], {})
    peak, infections = map(float, capsys.readouterr().out.split())
    assert 0 < peak < infections
