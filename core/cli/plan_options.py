"""The options that describe plans, and the curve and capacity by which they are judged."""

import argparse
import re
from collections.abc import Sequence
from typing import Any

from core.cli.scenario_options import chosen_project
from core.cli.values import fraction, number, reading_option, typed_name
from core.errors import InputError
from core.i18n import msg, tr
from core.model.scenario import Scenario
from core.names import suggest
from core.numbers import parse_number
from core.plan.interventions.days import read_day
from core.plan.interventions.plans import Intervention, Kind, Plan, apply_plan
from core.plan.interventions.watch import Watch, usual_curve
from core.project.planning import plans_of, watch_of
from core.solve.curves import Measure, ModelCurve, curves_of

_EXAMPLES = {
    Kind.CUT: "40%@20..80",
    Kind.VACCINATE: "500@30",
    Kind.COVER: "60%@0..14",
    Kind.HOLD: "gamma=0.3@20..80",
}


class _InOrder(argparse.Action):
    """An intervention belongs to the `--scenario` before it, so all of them go into one list."""

    def __call__(self, parser: Any, namespace: Any, values: Any, option_string: str | None = None) -> None:
        namespace.plan_steps = [*namespace.plan_steps, (self.const, values)]


def add_plan_options(parser: argparse.ArgumentParser, named: bool = True) -> None:
    """Without `named` there is no `--scenario`, and so one plan at most."""
    when = tr("WHEN is FROM or FROM..UNTIL, in days or dates; UNTIL is the first day without the intervention.")
    group = parser.add_argument_group(tr("interventions"), when)
    options: Sequence[tuple[Kind | None, str, str]] = (
        (None, "NAME", tr("start a scenario: the interventions that follow are its own")),
        (Kind.CUT, "SHARE@WHEN", tr("cut transmission by this share")),
        (Kind.VACCINATE, "PEOPLE@WHEN", tr("vaccinate so many people a day")),
        (Kind.COVER, "SHARE@WHEN", tr("vaccinate this share of the susceptible")),
        (Kind.HOLD, "NAME=VALUE@WHEN", tr("give a parameter another value")),
    )
    for kind, metavar, explanation in options[0 if named else 1 :]:
        text = f"{explanation}: {_EXAMPLES[kind]}".replace("%", "%%") if kind else explanation
        group.add_argument(
            f"--{kind or 'scenario'}", action=_InOrder, const=kind, dest="plan_steps", metavar=metavar, help=text
        )
    parser.set_defaults(plan_steps=[])


def add_watch_options(parser: argparse.ArgumentParser) -> None:
    curves = tr("the curve to judge by: a compartment, an output, a flow (per day) or cumulative:FLOW")
    parser.add_argument("--watch", metavar="CURVE", help=curves)
    parser.add_argument("--capacity", type=number, metavar="N", help=tr("the level that it should stay under"))


def chosen_plans(options: argparse.Namespace, baseline: Scenario) -> tuple[Plan, ...]:
    """Without the baseline. Each is known to suit it."""
    groups: dict[str, list[Intervention]] = {}
    name = "scenario"
    for kind, text in options.plan_steps:
        if kind is None:
            name = text.strip()
            if name in ("", "baseline", *groups):
                raise InputError(msg("The name “{name}” is empty or taken. Give each scenario its own.", name=name))
            groups[name] = []
            continue
        groups.setdefault(name, []).append(read_intervention(f"--{kind}", kind, text, baseline))
    return tuple(Plan(name, tuple(group)) for name, group in groups.items())


def compared_plans(options: argparse.Namespace, baseline: Scenario) -> tuple[Plan, ...]:
    """Those that the options give, or else the project's."""
    project = chosen_project(options)
    return plans_of(project) if project and not options.plan_steps else chosen_plans(options, baseline)


def chosen_watch(options: argparse.Namespace, baseline: Scenario) -> Watch:
    curve = None if options.watch is None else _chosen_curve(options, baseline)
    project = chosen_project(options)
    watch = watch_of(project, curve) if project else Watch(curve or usual_curve(baseline.model))
    return watch if options.capacity is None else Watch(watch.curve, options.capacity)


def _chosen_curve(options: argparse.Namespace, baseline: Scenario) -> ModelCurve:
    curves = curves_of(baseline.model)
    known = {curve.key if curve.measure is Measure.CUMULATIVE else curve.name: curve for curve in curves}
    name = typed_name(options.watch)
    if (curve := (known | {curve.key: curve for curve in curves}).get(name)) is None:
        problem = msg("The model has no curve “{name}”.", name=name)
        raise InputError(msg("{problem} {remedy}", problem=problem, remedy=suggest(name, known)))
    return curve


def read_intervention(option: str, kind: Kind, text: str, baseline: Scenario) -> Intervention:
    with reading_option(f"{option} {text}"):
        intervention = _intervention(kind, text, baseline)
        apply_plan(baseline, Plan("", (intervention,)))
    return intervention


def _amount(kind: Kind, text: str) -> float:
    """A share may be written 40% or 0.4."""
    if kind not in (Kind.CUT, Kind.COVER):
        return parse_number(text, is_count=kind is Kind.VACCINATE)
    if (share := fraction(text)) > 1 and "%" not in text:
        raise InputError(msg("{value:g} is not a share. Write it like 40% or 0.4.", value=share))
    return share


def _intervention(kind: Kind, text: str, baseline: Scenario) -> Intervention:
    parts = re.fullmatch(r"(?:([^=@]+)=)?([^=@]+)(?:@([^=@]+?)(?:\.\.([^=@]+))?)?", text)
    if not parts or (parts[1] is None) == (kind is Kind.HOLD):
        raise InputError(msg("This cannot be read. Write it like {example}.", example=_EXAMPLES[kind]))
    name, amount, start, end = parts.groups()
    return Intervention(
        kind,
        _amount(kind, amount),
        read_day(start, baseline.start) if start else 0.0,
        read_day(end, baseline.start) if end else None,
        typed_name(name or ""),
    )
