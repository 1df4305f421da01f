"""`brote uncertainty`: bands, chances and a ranking, from draws that all scenarios share."""

import argparse
import re
from dataclasses import replace
from functools import partial

from core.cli.estimate_options import naming_options
from core.cli.fit_options import add_fit_options, problem_from
from core.cli.output import add_json_or_table, add_out_option, emit, json_bytes, tell, terminal_progress, warn
from core.cli.plan_options import add_plan_options, add_watch_options, chosen_watch, compared_plans
from core.cli.scenario_options import add_scenario_options, chosen_project, chosen_scenario
from core.cli.values import reading_option, typed_name
from core.csv_output import columns_csv
from core.errors import InputError
from core.estimate.fit.fitting import fit_model
from core.estimate.fit.result import Fit
from core.i18n import msg, tr
from core.model.scenario import Scenario
from core.numbers import parse_number
from core.plan.interventions.days import read_day
from core.plan.uncertainty.sample import sample_fit, sample_ranges
from core.plan.uncertainty.settings import Range, Sampling, is_fitted, ranges_in_force, usual_ranges
from core.plan.uncertainty.study import study_plans
from core.plan.uncertainty.tables import TABLES, study_columns, study_json
from core.project.planning import uncertainty_of

_DAYS_AFTER_FIT = 180
_SCENARIO_OPTIONS = ("preset", "set", "init", "change", "start", "project")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = tr("Bands, the chance of exceeding capacity, and the values that matter most.")
    add_scenario_options(parser)
    group = parser.add_argument_group(tr("what is uncertain"))
    source = group.add_mutually_exclusive_group().add_argument
    ranges = tr("the range of a parameter or initial value, or as NAME@DAY, of a change; may repeat")
    source("--range", action="append", default=[], metavar="NAME=LOW:HIGH", help=ranges)
    fit = tr("draw from a fit instead; all that follows is the file and options of “brote fit”")
    source("--fit", nargs=argparse.REMAINDER, help=fit)
    group.add_argument("--draws", type=int, metavar="K", help=tr("how many draws (default 1000, or 200 with delays)"))
    group.add_argument("--seed", type=int, metavar="N", help=tr("the seed of the draws"))
    add_plan_options(parser)
    add_watch_options(parser)
    add_json_or_table(parser, list(TABLES))
    add_out_option(parser)
    parser.set_defaults(run=partial(_run, type(parser)(prog="brote fit")))


def _run(fit_parser: argparse.ArgumentParser, options: argparse.Namespace) -> None:
    baseline, project = chosen_scenario(options), chosen_project(options)
    saved = uncertainty_of(project) if project else {}
    given = {name: getattr(options, name) for name in ("draws", "seed") if getattr(options, name) is not None}
    sampling = replace(saved.get("sampling", Sampling()), **given)
    fit = None if options.fit is None else _fitted(fit_parser, options)
    if fit:
        baseline = replace(fit.scenario, days=options.days or fit.scenario.days + _DAYS_AFTER_FIT)
    elif project and project.fits and not options.range and saved.get("prefers_fit", True):
        fit = _saved_fit(project.fits[-1], baseline)
    plans, watch = compared_plans(options, baseline), chosen_watch(options, baseline)
    if fit:
        sample = sample_fit(baseline, fit, sampling)
    else:
        ranges = [_range(text, baseline) for text in options.range]
        sample = sample_ranges(baseline, ranges or _unasked_ranges(baseline, saved.get("ranges")), sampling)
    study = study_plans(baseline, plans, watch, sample, terminal_progress())
    tell(warnings=study.cautions)
    if options.json:
        emit(json_bytes(study_json(study)), options.out)
    else:
        emit(columns_csv(study_columns(study, options.table, baseline.start)), options.out)


def _fitted(parser: argparse.ArgumentParser, options: argparse.Namespace) -> Fit:
    add_fit_options(parser)
    shared = argparse.Namespace(**{name: getattr(options, name) for name in _SCENARIO_OPTIONS})
    own = parser.parse_args([options.model, *options.fit], shared)
    if own.days is not None:
        raise InputError(msg("Write --days before --fit: what follows --fit is for the fit alone."))
    with naming_options():
        fit = fit_model(problem_from(own), terminal_progress())
    tell(warnings=fit.warnings)
    return fit


def _saved_fit(fit: Fit, baseline: Scenario) -> Fit | None:
    if not is_fitted(baseline, fit):
        return None
    warn(tr("The draws come from the project's fit."))
    return fit


def _range(text: str, baseline: Scenario) -> Range:
    with reading_option(f"--range {text}"):
        if not (parts := re.fullmatch(r"([^=@]+)(?:@([^=]+))?=([^:]+):([^:]+)", text)):
            raise InputError(msg("This cannot be read. Write it like {example}.", example="beta=0.4:0.6"))
        name, day, low, high = parts.groups()
        name = typed_name(name)
        return Range(name, parse_number(low), parse_number(high), read_day(day, baseline.start) if day else None)


def _unasked_ranges(baseline: Scenario, saved: tuple[Range, ...] | None) -> tuple[Range, ...]:
    if saved is not None:
        return ranges_in_force(baseline, saved)
    ranges = usual_ranges(baseline)
    texts = "; ".join(f"{one.label(baseline)} = {one.low:g}:{one.high:g}" for one in ranges)
    warn(tr("No --range was given, so these are used as an example: {ranges}", ranges=texts))
    return ranges
