"""`brote report`: the window's report, without a screen."""

import argparse
import os
import signal
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, cast

from PySide6.QtCore import QEventLoop

from core.cli.output import warn
from core.cli.plan_options import add_plan_options, add_watch_options, chosen_plans, chosen_watch
from core.cli.scenario_options import add_scenario_options, chosen_project, chosen_scenario, number
from core.cli.series_options import add_conversion_options, add_series_options, choices_from
from core.csv_output import CsvForm
from core.data.choices import Choices, Source
from core.data.series import Kind, Series
from core.errors import ComputationError, InputError
from core.estimate.forecast.result import MOST_WEEKS
from core.estimate.forecast.result import Settings as ForecastSettings
from core.files import write_file
from core.i18n import language, msg, tr
from core.names import suggest
from core.project.names import is_project
from gui.app import has_screen, running_window
from gui.export.folder import write_folder
from gui.project.contents import restore_project
from gui.report.files import Order, Report, make_report
from gui.report.pdf import PAPERS, usual_paper
from gui.report.steps import Stepper, Steps
from gui.report.topics import TOPICS
from gui.report.worked_on import ticked
from gui.settings import Settings
from gui.state.estimate.forecasts import Forecasts
from gui.state.estimate.rt import RtState
from gui.state.plan.plans import Plans
from gui.state.report import ReportChoices
from gui.state.session import Session


class _DataOption:
    """Stands in for a parser, and turns the FILE that other commands require into `--data FILE`."""

    def __init__(self, parser: argparse.ArgumentParser) -> None:
        self._parser, self.add_argument_group = parser, parser.add_argument_group

    def add_argument(self, name: str, **details: Any) -> None:
        self._parser.add_argument("--data", dest=name, **details)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = tr("Write a PDF report of a model, of a case file or of a project.")
    add_scenario_options(parser)
    add = parser.add_argument_group(tr("the report")).add_argument
    add("--out", type=Path, metavar="FILE.pdf", help=tr("write the result to this file"))
    add("--folder", type=Path, metavar="FOLDER", help=tr("write the report, every figure and every table there"))
    add("--overwrite", action="store_true", help=tr("replace files of the same names in that folder"))
    add("--title", default="", metavar="TEXT", help=tr("the report's title"))
    add("--author", default="", metavar="TEXT", help=tr("its author"))
    add("--paper", choices=list(PAPERS), help=tr("the paper size (default: that of your country)"))
    adding = tr("add these results, parted by commas: {names}", names=", ".join(TOPICS))
    add("--with", dest="added", type=_topics, action="extend", default=[], metavar="NAMES", help=adding)
    add("--without", type=_topics, action="extend", default=[], metavar="NAMES", help=tr("leave these results out"))
    add_plan_options(parser)
    add_watch_options(parser)
    add_series_options(cast(argparse.ArgumentParser, _DataOption(parser)))
    add_conversion_options(parser)
    add = parser.add_argument_group(tr("estimates from the data")).add_argument
    weeks = tr("weeks ahead, from 1 to {most} (default: {default})", most=MOST_WEEKS, default=ForecastSettings.weeks)
    add("--weeks", type=int, choices=range(1, MOST_WEEKS + 1), metavar="N", help=weeks)
    add("--si-mean", type=number, metavar="M", help=tr("the serial interval's mean, in days"))
    add("--si-sd", type=number, metavar="S", help=tr("its standard deviation, in days"))
    parser.set_defaults(run=_run)


def _topics(text: str) -> list[str]:
    names = [name.strip() for name in text.split(",")]
    for name in names:
        if name not in TOPICS:
            raise argparse.ArgumentTypeError(f"{tr('There is no result “{name}”.', name=name)} {suggest(name, TOPICS)}")
    return names


def _check(options: argparse.Namespace) -> None:
    if not (options.out or options.folder):
        raise InputError(msg("Say where to write: give --out FILE.pdf, or --folder FOLDER."))
    if options.out and options.out.suffix.lower() != ".pdf":
        raise InputError(msg("The report is a PDF. Give --out a name that ends in .pdf."))
    if (options.si_mean is None) != (options.si_sd is None):
        raise InputError(msg("Give both --si-mean and --si-sd, or neither."))
    estimates = options.si_mean is not None or options.weeks
    if not options.file and (choices_from(options) != Choices() or (estimates and not is_project(options.model))):
        raise InputError(msg("Some of these options are about a case file. Give it with --data FILE."))


def _run(options: argparse.Namespace) -> None:
    _check(options)
    project, scenario = chosen_project(options), chosen_scenario(options)
    if not has_screen():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    # Fresh settings, so that the report depends on the arguments alone.
    with (
        TemporaryDirectory() as folder,
        running_window(scenario, Settings(Path(folder) / "settings.ini"), language()) as window,
    ):
        if project:
            restore_project(window.session, project)
            window.session.state.edit(scenario)
        report = _finish(_steps(window.session, options), Stepper(window))
    if options.folder:
        write_folder(options.folder, report.files, options.overwrite)
    if options.out:
        write_file(options.out, report.pdf)
    for problem in report.problems:
        warn(problem)
    if report.problems:
        raise ComputationError(msg("The report was written without those results."))


def _steps(session: Session, options: argparse.Namespace) -> Steps[Report]:
    asked = set(options.added)
    if options.file:
        series = yield from _read(session, Source(options.file), choices_from(options))
        if series.kind is not Kind.PREVALENCE:
            asked.add("forecast")
    if options.weeks:
        session.part(Forecasts).set_weeks(options.weeks)
        asked.add("forecast")
    if options.si_mean is not None:
        rt = session.part(RtState)
        rt.choices, rt.is_interval_chosen = replace(rt.choices, si_mean=options.si_mean, si_sd=options.si_sd), True
        asked.add("rt")
    if options.plan_steps:
        asked.add("scenarios")
    _take_plans(session, options)
    topics = frozenset((ticked(session) | asked) - set(options.without))
    csv_form = CsvForm.STANDARD if options.folder else None
    kept = session.part(ReportChoices)
    title, author = options.title or kept.title, options.author or kept.author
    order = Order(topics, options.paper or usual_paper(), title, author, csv_form)
    return (yield from make_report(session, order, lambda text, done: None))


def _read(session: Session, source: Source, choices: Choices) -> Steps[Series]:
    session.datasets.add(source, choices)
    dataset = session.datasets.items[-1]
    while dataset.worker.busy:
        yield True
    if dataset.reading is None:
        raise InputError(dataset.problem or msg("Cancelled."))
    from core.data.reading import series_of  # the worker has loaded pandas by now

    return series_of(dataset.reading)


def _take_plans(session: Session, options: argparse.Namespace) -> None:
    plans, baseline = session.part(Plans), session.state.scenario
    planning = plans.planning
    if options.plan_steps:
        planning = replace(planning, plans=chosen_plans(options, replace(baseline, start=session.start_of(baseline))))
    if options.watch:
        planning = replace(planning, curve=chosen_watch(options, baseline).curve)
    if options.capacity is not None and planning.plans is None:
        planning = replace(planning, plans=())  # rather than the examples
    plans.edit(planning)
    if options.capacity is not None:
        plans.set_capacity(options.capacity)


def _finish(steps: Steps[Report], stepper: Stepper) -> Report:
    loop, outcomes = QEventLoop(), list[Any]()
    for end in (stepper.finished, stepper.failed):
        end.connect(outcomes.append)
        end.connect(loop.quit)
    # An interruption would otherwise be lost in whichever slot it met.
    before = signal.signal(signal.SIGINT, lambda *_: stepper.failed.emit(KeyboardInterrupt()))
    try:
        stepper.start(steps)
        loop.exec()
    finally:
        stepper.cancel()
        signal.signal(signal.SIGINT, before)
    if isinstance(outcomes[0], BaseException):
        raise outcomes[0]
    return cast(Report, outcomes[0])
