"""`brote fit`: fit a model to series, compare it with others, and project it."""

import argparse
from collections.abc import Sequence
from dataclasses import asdict

from core.cli.estimate_options import naming_options
from core.cli.fit_options import add_fit_options, other_problem, problem_from
from core.cli.output import add_out_option, emit, json_bytes, records, tell, terminal_progress, warn
from core.cli.values import number, reading_option
from core.csv_output import columns_csv
from core.estimate.fit.fitting import fit_model
from core.estimate.fit.outlook import Projection, check_days
from core.estimate.fit.problem import FitProblem, holding_out, last_data_day
from core.estimate.fit.projection import project
from core.estimate.fit.result import Fit, ranked
from core.estimate.fit.tables import Ranking, comparison_columns, curve_columns, estimate_columns, measures
from core.i18n import msg, tr


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = tr("Fit a model to one or several series, and project it.")
    add_fit_options(parser)
    add = parser.add_argument
    add(
        "--compare",
        action="append",
        default=[],
        metavar="MODEL[=NAME,...]",
        help=tr("fit this model too, with these values free; may repeat"),
    )
    add(
        "--project",
        dest="days_ahead",
        type=number,
        metavar="DAYS",
        help=tr("project this many days past the fitted dates"),
    )
    add("--hold-out", type=number, metavar="DAYS", help=tr("fit without the last DAYS, and check the projection there"))
    form = parser.add_mutually_exclusive_group().add_argument
    form("--json", action="store_true", help=tr("print JSON instead of CSV"))
    form("--table", choices=["estimates", "curve", "comparison"], help=tr("which table to print as CSV"))
    add_out_option(parser)
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> None:
    for option, days in (("--project", options.days_ahead), ("--hold-out", options.hold_out)):
        if days is not None:
            with reading_option(option):
                check_days(days)
    problem = problem_from(options)
    if options.hold_out:
        problem = _held_out(problem, options.hold_out)
    others = [other_problem(problem, text) for text in options.compare]
    with naming_options():
        fit = fit_model(problem, terminal_progress())
        ranking = _ranking(fit, [fit_model(other, terminal_progress()) for other in others])
    days = _days_ahead(options, fit)
    projection = project(fit, days, terminal_progress()) if days else None
    warnings = [str(warning) for warning in (*fit.warnings, *(projection.warnings if projection else ()))]
    tell(warnings=warnings)
    if options.json:
        emit(json_bytes(_document(fit, warnings, ranking, projection)), options.out)
        return
    _tell_checks(projection)
    tables = {
        "estimates": estimate_columns(fit),
        "curve": curve_columns(fit, projection.curves if projection else ()),
        "comparison": comparison_columns(ranking),
    }
    table = options.table or ("curve" if projection else "comparison" if others else "estimates")
    emit(columns_csv(tables[table]), options.out)


def _held_out(problem: FitProblem, days: float) -> FitProblem:
    shorter = holding_out(problem, days)
    for free in problem.free:
        if free not in shorter.free:
            warn(tr("{name} is not estimated, because it starts on a held-out date.", name=free.key))
    return shorter


def _ranking(fit: Fit, others: Sequence[Fit]) -> Ranking:
    ranking = ranked([fit, *others], fit)
    for other, _ in ranking:
        for warning in other.warnings if other is not fit else ():
            warn(msg("{place}: {problem}", place=other.scenario.model.id, problem=warning))
    return ranking


def _days_ahead(options: argparse.Namespace, fit: Fit) -> float:
    """`--days` is a horizon, as in every command: the projection reaches it."""
    to_horizon = int(options.days - fit.last_day) if (options.days or 0) > fit.scenario.days else 0
    if to_horizon:
        with reading_option("--days"):
            check_days(to_horizon)
    held_out = last_data_day(fit.prepared.problem) - fit.last_day if options.hold_out else 0
    return float(options.days_ahead or max(to_horizon, held_out))


def _tell_checks(projection: Projection | None) -> None:
    for curve, check in zip(projection.curves, projection.checks, strict=True) if projection else ():
        if check:
            warn(
                tr(
                    "“{name}”: {inside} of {count} held-out values are inside the band. RMSE {rmse:.4g}, "
                    "against {flat:.4g} if nothing changed.",
                    name=curve.observed.series.name,
                    inside=check.inside,
                    count=check.count,
                    rmse=check.rmse,
                    flat=check.flat_rmse,
                )
            )


def _document(fit: Fit, warnings: list[str], ranking: Ranking, projection: Projection | None) -> dict[str, object]:
    r0, scenario = fit.r0, fit.scenario
    document: dict[str, object] = {
        "estimates": {one.key: one.value for one in fit.estimates},
        "intervals": {one.key: [one.low, one.high] for one in fit.estimates},
        "r0": r0 and r0.value,
        "r0_interval": r0 and [r0.low, r0.high],
        **measures(fit),
        "warnings": warnings,
        "reproduction": {one.key: [one.value, one.low, one.high] for one in fit.reproduction},
        "loss": fit.loss.value,
        "interval_method": "profile" if fit.prepared.problem.profile else "wald",
        "log_likelihood": fit.log_likelihood,
        "start": scenario.start,
        "parameters": scenario.parameters,
        "initial": scenario.initial,
        "series": [
            {"name": c.observed.series.name, "observe": c.observed.target.name, "points": len(c.days), "rmse": c.rmse}
            for c in fit.curves
        ],
    }
    if len(ranking) > 1:
        document["comparison"] = records(comparison_columns(ranking))
    if projection:
        document["projection"] = records(curve_columns(fit, projection.curves))[fit.count :]
        document["held_out"] = [check and asdict(check) for check in projection.checks]
    return document
