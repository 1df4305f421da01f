"""The report as a PDF, and with every figure and table beside it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import partial

from core.csv_output import Column, CsvForm, columns_csv
from core.i18n import tr
from core.progress import Progress
from gui.diagram.export import diagram_svg
from gui.export.figure_files import figure_bytes, roomy_page
from gui.export.folder import file_stem
from gui.plots.figure import Figure
from gui.report.contents import Contents, Stage, gather
from gui.report.desk import await_job
from gui.report.document import document, usual_title
from gui.report.images import diagram_png, figure_png
from gui.report.pdf import pdf_bytes
from gui.report.section import Section
from gui.report.steps import Steps
from gui.report.topics import TOPICS, Source
from gui.state.session import Session

_GATHERING = 0.6  # of the progress bar


@dataclass(frozen=True)
class Order:
    topics: frozenset[str]
    paper: str
    title: str = ""
    author: str = ""
    csv_form: CsvForm | None = None  # with one, every figure and table is wanted too


@dataclass(frozen=True)
class Report:
    pdf: bytes
    files: dict[str, bytes]  # by name, the PDF among them
    problems: list[str]  # what could not be worked out


def make_report(session: Session, order: Order, tell: Stage) -> Steps[Report]:
    """Writes nothing, so that cancelling leaves nothing behind."""
    contents = yield from gather(session, order.topics, lambda text, done: tell(text, _GATHERING * done))
    title, author = " ".join(order.title.split()) or usual_title(), " ".join(order.author.split())
    printed = 1.0 if order.csv_form is None else _GATHERING + 0.1

    def printing(done: float) -> None:
        tell(tr("Laying out the pages"), _GATHERING + (printed - _GATHERING) * done)

    printing(0.0)
    pdf = yield from pdf_bytes(document(contents, title, author, date.today()), title, author, order.paper, printing)
    files = {f"{file_stem('00 ' + tr('report'))}.pdf": pdf}
    if order.csv_form is not None:
        files |= yield from _other_files(
            session,
            contents,
            order.csv_form,
            lambda done: tell(tr("Figures and tables"), printed + (1 - printed) * done),
        )
    return Report(pdf, files, contents.problems)


def _items(contents: Contents) -> Iterator[tuple[str, Figure | list[Column]]]:
    """A figure travels alone, so its caption takes every warning."""
    sections: list[tuple[str, Section]] = [
        (str(TOPICS[name].title), replace(one, warnings=[*contents.basis_warnings, *one.warnings]))
        if TOPICS[name].source is Source.BASELINE
        else (str(TOPICS[name].title), one)
        for name, one in contents.sections.items()
    ]
    for topic, one in (*sections, *((tr("Data"), one) for _, one in contents.datasets)):
        for figure in one.figures:
            caption = "\n".join([figure.caption, *(text for text in one.warnings if text not in figure.caption)])
            yield _name(topic, figure.title), replace(figure, caption=caption.strip())
        yield from ((_name(topic, title), columns) for title, columns in one.tables.items())


def _name(topic: str, title: str) -> str:
    return title if title.startswith(topic) else f"{topic} {title}"


def _csv(columns: list[Column], form: CsvForm, progress: Progress) -> bytes:
    return columns_csv(columns, form)


def _other_files(session: Session, contents: Contents, form: CsvForm, progress: Progress) -> Steps[dict[str, bytes]]:
    """Their numbers keep the names apart, even where case is ignored, and in the report's order."""
    items, files = list(_items(contents)), {}
    for number, (name, item) in enumerate(items, start=1):
        progress((number - 1) / len(items))
        stem = file_stem(f"{number:02} {name}")
        if isinstance(item, Figure):
            page = roomy_page(item)
            files[f"{stem}.svg"] = figure_bytes(item, page, "svg")
            yield False
            files[f"{stem}.png"] = yield from figure_png(session, item, page)
        else:
            files[f"{stem}.csv"] = yield from await_job(session, partial(_csv, item, form))
    if contents.model:
        stem = file_stem(f"{len(items) + 1:02} {tr('Flow diagram')}")
        files[f"{stem}.svg"] = diagram_svg(contents.model)
        yield False
        files[f"{stem}.png"] = yield from diagram_png(session, contents.model)
    return files
