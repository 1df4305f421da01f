"""Gathers all that a report holds, each result up to date."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from core.errors import BroteError, InputError
from core.i18n import msg, tr
from core.model.model import Model
from gui.report.basis import basis_text, basis_warnings
from gui.report.blocks import Block, Formula
from gui.report.data_chapter import dataset_section, dates_of, full_name
from gui.report.desk import Desk
from gui.report.fit_sections import inherited_warnings
from gui.report.model_chapter import typeset_equations, value_blocks
from gui.report.section import Section
from gui.report.steps import Steps
from gui.report.topics import TOPICS, Source, hindrance
from gui.state.estimate.fits import Fits, fit_behind
from gui.state.plan.baseline import shown_start
from gui.state.session import Session

Stage = Callable[[str, float], None]  # what is being done, and the share that is done


@dataclass(frozen=True)
class Contents:
    sections: Mapping[str, Section]  # by topic
    datasets: Sequence[tuple[str, Section]]
    data_dates: Sequence[str]
    basis: str
    basis_warnings: Sequence[str]
    model: Model | None  # None where no result comes from it
    equations: Sequence[Formula]
    values: Sequence[Block]

    @property
    def problems(self) -> list[str]:
        return [f"{TOPICS[name].title}: {one.problem}" for name, one in self.sections.items() if one.problem]

    def of(self, *sources: Source) -> dict[str, Section]:
        """Those that have a result."""
        return {name: one for name, one in self.sections.items() if TOPICS[name].source in sources and not one.problem}


def check_can_report(session: Session, topics: Collection[str]) -> None:
    if not topics and not session.datasets.items:
        raise InputError(msg("There is nothing to report. Choose at least one result."))
    if session.state.rejected:
        raise InputError(msg("A value is marked in red. Correct it, and then ask for the report."))


def gather(session: Session, topics: Collection[str], tell: Stage) -> Steps[Contents]:
    check_can_report(session, topics)
    names, sections = [name for name in TOPICS if name in topics], {}
    desk = Desk(session, names)

    def begin(title: object, done: int) -> None:
        desk.progress = lambda share: tell(str(title), (done + share) / (len(names) + 1))
        desk.progress(0.0)

    try:
        begin(tr("Computing…"), 0)
        while session.datasets.busy or session.results.busy:
            yield True
        for done, name in enumerate(names):
            begin(TOPICS[name].title, done)
            sections[name] = yield from _section(desk, name)
            desk.clear()
        begin(tr("Equations"), len(names))
        uses_model = any(TOPICS[name].source is not Source.SERIES for name in names if not sections[name].problem)
        model = session.state.scenario.model if uses_model else None
        formulas = (yield from desk.compute(partial(typeset_equations, model))) if model else []
    finally:
        desk.close()
    datasets = session.datasets.items
    contents = Contents(
        sections,
        [(dataset.name, dataset_section(dataset)) for dataset in datasets],
        [f"{full_name(dataset)} ({dates_of(dataset.series)})" for dataset in datasets if dataset.series],
        basis_text(session),
        [*basis_warnings(session), *inherited_warnings(desk, fit_behind(session))],
        model,
        formulas,
        (),
    )
    return replace(contents, values=_values(session, contents))


def _section(desk: Desk, name: str) -> Steps[Section]:
    if reason := hindrance(desk.session, name):
        return Section(problem=str(reason))
    try:
        return (yield from TOPICS[name].section(desk))
    except BroteError as error:
        return Section(problem=str(error))


def _values(session: Session, contents: Contents) -> list[Block]:
    """Of the baseline, and of a fit that has others."""
    baseline, blocks = session.state.scenario, list[Block]()
    fit = next((one.fit for one in contents.sections.values() if one.fit), None)
    uses_baseline = bool(contents.of(Source.BASELINE)) or "tracking" in contents.of(Source.MODEL_ON_SERIES)
    if uses_baseline:
        blocks += value_blocks(baseline, session.part(Fits).latest, shown_start(session), tr("Values of the baseline"))
    if fit and not (uses_baseline and fit is fit_behind(session)):
        blocks += value_blocks(fit.scenario, fit, fit.scenario.start, tr("Values of the fit"))
    return blocks
