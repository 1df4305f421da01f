"""The commands and options that scripts may rely on in every later release. Add to them; never remove one."""

import argparse
import re
from importlib import import_module

import pytest

from core import __version__
from core.resources import RESOURCES
from main import COMMANDS

SCENARIO = "MODEL --preset --set --init --change --days --start"
SERIES = (
    "--sheet --date --value --count-rows --where --kind=incidence|cumulative|prevalence --from --to --window --year "
    "--period=day|week|month|irregular --day-first --month-first --week-system=sunday|iso --decimal=point|comma "
    "--encoding"
)
CONVERSIONS = "--to-incidence --weekly --mean --per-100k --population"
INTERVENTIONS = "--cut --vaccinate --cover --hold"
PLANS = f"{INTERVENTIONS} --scenario --watch --capacity"
FORECAST = f"FILE {SERIES} --weeks --drop-last --population --out"
RELEASED = {
    "models": "--json --out",
    "run": f"{SCENARIO} --step --flows --dates --out",
    "analyze": f"{SCENARIO} --day --axes --json --table=equilibria|eigenvalues|jacobian|r0|parameters|rt|field --out",
    "bifurcate": f"{SCENARIO} --vary --range --day --json --table=branches|points|eigenvalues --out",
    "map": f"{SCENARIO} --x --y --quantity=r0|r_start|peak|final_size --points --out",
    "sweep": f"{SCENARIO} --vary --values --table=curves|summary --out",
    "data": f"FILE {SERIES} {CONVERSIONS} --out",
    "growth": f"FILE {SERIES} {CONVERSIONS} --breaks --infectious-days --json --out",
    "fit": f"{SCENARIO} FILE {SERIES} {CONVERSIONS} --observe --free --bounds --loss=squares|poisson|negbin "
    "--reporting --profile --seed --compare --project --hold-out --json --table=estimates|curve|comparison --out",
    "rt": f"FILE {SERIES} --si-mean --si-sd --rt-window --weekly --skip-negative --out",
    "assimilate": f"{SCENARIO} FILE {SERIES} --observe --population --reported --seed --weekly --skip-negative --out",
    "forecast": FORECAST,
    "backtest": f"{FORECAST} --first-origin --last-origin --each --json",
    "scenarios": f"{SCENARIO} {PLANS} --json --table=summary|curves --out",
    "least-effort": f"{SCENARIO} {INTERVENTIONS} --least --latest --within-horizon --watch --capacity --json "
    "--table=answer|trials|curves --out",
    "uncertainty": f"{SCENARIO} {PLANS} --range --fit --draws --seed --json --table=summary|bands|ranking|draws --out",
    "stochastic": f"{SCENARIO} {INTERVENTIONS} --runs --seed --method=auto|exact|leaps --large "
    "--table=runs|bands|paths|histogram|summary --out",
    "control": f"{SCENARIO} --cap --max-reduction --step --json --table=path|phases --out",
    "late-control": f"{SCENARIO} --cap --max-reduction --action-delay --report-delay --review --guess --gains --json "
    "--table=paths|summary --out",
    "licences": "--out",
    "report": f"{SCENARIO} {PLANS} {SERIES} {CONVERSIONS} --out --folder --overwrite --title --author "
    "--paper=letter|a4 --with --without --data --weeks --si-mean --si-sd",
    "screenshot": "FILE.png --model --preset --size",
    "self-test": "--imports",
}
PAGE = (RESOURCES.parent / "docs/command-line.md").read_text(encoding="utf-8").replace("\\|", "|")


def options_of(command):
    parser = argparse.ArgumentParser(add_help=False)
    import_module(COMMANDS[command]).configure(parser)
    parser.format_help()  # a stray % in a help text would raise
    return {
        name + (f"={'|'.join(action.choices)}" if isinstance(action.choices, list | tuple) else "")
        for action in parser._actions
        for name in action.option_strings or [action.metavar]
    }


def test_the_commands():
    assert set(COMMANDS) == set(RELEASED)


@pytest.mark.parametrize("command", RELEASED)
def test_the_options_are_those_released_and_documented(command):
    options = options_of(command)
    assert options == set(RELEASED[command].split())
    (row,) = re.findall(rf"^\| \[?`{command}`.*", PAGE, re.MULTILINE)
    shared = {"--out", *f"{SCENARIO} {SERIES} {CONVERSIONS} {INTERVENTIONS}".split()}
    for option in options:
        assert re.search(re.escape(option.replace("=", " ")) + "[` ]", PAGE if option in shared else row), option


def test_the_version(brote, capsys):
    with pytest.raises(SystemExit, match="0"):
        brote("--version")
    assert capsys.readouterr().out == f"{__version__}\n"
