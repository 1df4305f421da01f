"""The options that pose a fit."""

import argparse
import re
from dataclasses import replace
from datetime import date
from pathlib import Path

from core.analysis.comparison import first_date
from core.cli.estimate_options import complete_series_from
from core.cli.output import tell, warn
from core.cli.scenario_options import add_scenario_options, chosen_scenario, project_at
from core.cli.series_options import add_conversion_options, add_series_options
from core.cli.values import fraction, iso_date, number, reading_option, typed_name
from core.data.series import Kind, Series
from core.errors import InputError
from core.estimate.fit.population import carried_over, total_of, with_population
from core.estimate.fit.problem import DEFAULT_SEED, FitProblem, Free, Loss, Observed, offsets_of, target_named
from core.i18n import msg, tr
from core.model.catalogue import load_model
from core.model.scenario import Scenario
from core.names import suggest

_OBSERVE = re.compile(r"(?P<name>[^:=@]*)(:(?P<kind>[^=@]*))?(=(?P<value>[^@]*))?(@(?P<file>.*))?", re.DOTALL)


def add_fit_options(parser: argparse.ArgumentParser) -> None:
    add_scenario_options(parser)
    add_series_options(parser)
    add_conversion_options(parser)
    add = parser.add_argument_group(tr("the fit")).add_argument
    add(
        "--observe",
        action="append",
        required=True,
        metavar="NAME",
        help=tr("the compartment or flow that the series measures; for several, repeat NAME[:KIND][=COLUMN][@FILE]"),
    )
    add(
        "--free",
        action="extend",
        type=_listed,
        required=True,
        metavar="NAME,...",
        help=tr("what to estimate: parameters, compartments, NAME@DAY or NAME@DATE for a change, and reporting"),
    )
    add(
        "--bounds",
        action="append",
        type=_bounds,
        default=[],
        metavar="NAME=LOW:HIGH",
        help=tr("the bounds of a free value; may repeat"),
    )
    add("--loss", choices=[loss.value for loss in Loss], help=tr("default: negbin for counts, else squares"))
    add(
        "--reporting",
        action="append",
        type=fraction,
        default=[],
        metavar="FRACTION",
        help=tr("the share that gets reported, once for each series (default 1)"),
    )
    add("--profile", action="store_true", help=tr("give profile-likelihood intervals"))
    add("--seed", type=int, default=DEFAULT_SEED, metavar="N", help=tr("the seed of the starts and of the band"))


def problem_from(options: argparse.Namespace) -> FitProblem:
    scenario = chosen_scenario(options)
    if options.population is not None:
        scenario = with_population(scenario, options.population)
    parts = [_OBSERVE.fullmatch(text).groupdict() for text in options.observe]  # type: ignore[union-attr]
    targets = [target_named(scenario.model, typed_name(part["name"])) for part in parts]
    if len(options.reporting) > len(parts):
        raise InputError(msg("There are more reporting fractions than series. Give one for each --observe."))
    series = [_series(options, part["kind"], part["value"], part["file"]) for part in parts]
    offsets, first = offsets_of(series), first_date(series[0])
    start = options.start or (first and date.fromordinal(first.toordinal() + round(min(offsets))))
    shift = (first - start).days if first and start else -min(offsets)
    _note_other_settings(options, scenario, series[0], start)
    fractions = options.reporting + [1.0] * (len(parts) - len(options.reporting))
    return FitProblem(
        replace(scenario, start=start),
        tuple(map(Observed, series, targets, [offset + shift for offset in offsets], fractions)),
        _free(options.free, options.bounds, start),
        options.loss and Loss(options.loss),
        profile=options.profile,
        seed=options.seed,
    )


def other_problem(problem: FitProblem, text: str) -> FitProblem:
    """For `--compare MODEL[=NAME,...]`."""
    name, _, names = text.partition("=")
    project = project_at(name)
    model = project.scenario.model if project else load_model(name)
    return replace(
        problem,
        scenario=carried_over(problem.scenario, model),
        observed=tuple(replace(one, target=target_named(model, one.target.name)) for one in problem.observed),
        free=_free(_listed(names), [], problem.scenario.start) if names else problem.free,
        profile=False,
    )


def _listed(text: str) -> list[str]:
    return [part for part in text.split(",") if part.strip()]


def _bounds(text: str) -> tuple[str, float | None, float | None]:
    name, _, ends = text.partition("=")
    if ends.count(":") != 1:
        raise argparse.ArgumentTypeError(tr("write “{text}” as NAME=LOW:HIGH, such as beta=0.1:2", text=text))
    low, high = (number(end) if end.strip() else None for end in ends.split(":"))
    return name, low, high


def _free(
    texts: list[str], bounds: list[tuple[str, float | None, float | None]], start: date | None
) -> tuple[Free, ...]:
    chosen = [_one_free(text, start) for text in texts]
    keys = [free.key for free in chosen]
    for text, low, high in bounds:
        if (key := _one_free(text, start).key) not in keys:
            problem = msg("“{name}” has bounds but is not free.", name=text)
            raise InputError(msg("{problem} {remedy}", problem=problem, remedy=suggest(key, keys)))
        chosen[keys.index(key)] = replace(chosen[keys.index(key)], low=low, high=high)
    return tuple(chosen)


def _one_free(text: str, start: date | None) -> Free:
    name, is_piece, when = text.partition("@")
    with reading_option(text):
        if start and re.match(r"\s*\d{4}-", when):
            return Free(typed_name(name), float((iso_date(when) - start).days))
        return Free(typed_name(name), number(when) if is_piece else None)


def _series(options: argparse.Namespace, kind: str | None, value: str | None, file: str | None) -> Series:
    kinds = [one.value for one in Kind]
    if kind and kind not in kinds:
        problem = msg("“{name}” is not a kind of series.", name=kind)
        raise InputError(msg("{problem} {remedy}", problem=problem, remedy=suggest(kind, kinds)))
    own = {"kind": kind, "value": value, "file": file and Path(file)}
    return complete_series_from(
        argparse.Namespace(**vars(options) | {name: given for name, given in own.items() if given})
    )


def _note_other_settings(options: argparse.Namespace, scenario: Scenario, series: Series, start: date | None) -> None:
    if scenario.start and start and scenario.start != start:
        warn(
            tr(
                "Day 0 is the first date, {first}, and not the preset's. To use that one, add --start {date}.",
                first=start,
                date=scenario.start,
            )
        )
    total = total_of(scenario)
    if options.population is None and series.population and abs(series.population - total) > 0.01 * total:
        mismatch = tr(
            "The model has {total:.10g} people, and the file gives {population:.10g}. Set it with --population.",
            total=total,
            population=series.population,
        )
        tell(warnings=[mismatch])
