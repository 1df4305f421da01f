"""The options that choose a scenario."""

import argparse
import re
import unicodedata
from dataclasses import replace

from core.cli.output import iso_date
from core.errors import InputError
from core.i18n import msg, tr
from core.model.catalogue import load_model
from core.model.model import Change
from core.model.scenario import Scenario
from core.numbers import parse_number


def add_scenario_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("model", metavar="MODEL", help=tr("a built-in model's id, or a model file"))
    add("--preset", metavar="ID", help=tr("start from this preset"))
    add("--set", action="append", default=[], metavar="NAME=VALUE", help=tr("a parameter's value; may repeat"))
    add("--init", action="append", default=[], metavar="NAME=VALUE", help=tr("an initial value; may repeat"))
    add(
        "--change",
        action="append",
        default=[],
        metavar="NAME@DAY=VALUE",
        help=tr("a parameter's value from that day on; may repeat"),
    )
    add("--days", type=number, metavar="D", help=tr("the horizon"))
    add("--start", type=iso_date, metavar="DATE", help=tr("the date of day 0"))


def number(text: str) -> float:
    try:
        return parse_number(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def chosen_scenario(options: argparse.Namespace) -> Scenario:
    base = Scenario.of(load_model(options.model), options.preset)
    changes = {(change.parameter, change.day): change for change in base.changes}
    for text in options.change:
        name, (day, value) = _split("--change", text, "beta@30=0.2")
        changes[name, day] = Change(name, day, value)
    return replace(
        base,
        parameters={**base.parameters, **_assignments("--set", options.set, "beta=0.5")},
        initial={**base.initial, **_assignments("--init", options.init, "I=10")},
        changes=tuple(changes.values()),
        days=base.days if options.days is None else options.days,
        start=options.start or base.start,
    )


def _assignments(option: str, texts: list[str], example: str) -> dict[str, float]:
    return {name: value for name, (value,) in (_split(option, text, example) for text in texts)}


def _split(option: str, text: str, example: str) -> tuple[str, list[float]]:
    """The name and numbers in `text`, which must have the separators of `example`."""
    if re.findall("[@=]", text) != re.findall("[@=]", example):
        raise InputError(
            msg(
                "{option} cannot read “{text}”. Write it like {example}.",
                option=option,
                text=text,
                example=example,
            )
        )
    name, *numbers = re.split("[@=]", text)
    try:
        return unicodedata.normalize("NFC", name.strip()), [parse_number(part) for part in numbers]
    except InputError as error:
        raise InputError(msg("{place}: {problem}", place=f"{option} {text}", problem=error.message)) from None
