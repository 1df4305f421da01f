"""The options that choose a scenario."""

from __future__ import annotations

import argparse
import re
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from core.cli.values import iso_date, number, reading_option, typed_name
from core.errors import InputError
from core.i18n import msg, tr
from core.model.catalogue import load_model
from core.model.model import Change
from core.model.scenario import Scenario
from core.numbers import parse_number
from core.project.names import is_project

if TYPE_CHECKING:
    from core.project.project import Project


def add_scenario_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("model", metavar="MODEL", help=tr("a built-in model's id, a model file or a project"))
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


def project_at(name: str) -> Project | None:
    """None for a model."""
    if not is_project(name):
        return None
    from core.project.file import read_project  # the format imports a part of every page

    return read_project(Path(name))


def chosen_project(options: argparse.Namespace) -> Project | None:
    """Read once, since its scenario and its fits must share one model."""
    if "project" not in options:
        options.project = project_at(options.model)
    project: Project | None = options.project
    return project


def chosen_scenario(options: argparse.Namespace) -> Scenario:
    project = chosen_project(options)
    if project and options.preset is None:
        base = project.scenario
    else:
        base = Scenario.of(project.scenario.model if project else load_model(options.model), options.preset)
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
    with reading_option(f"{option} {text}"):
        return typed_name(name), [parse_number(part) for part in numbers]
