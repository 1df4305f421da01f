"""The chapters of a report, in the order in which a director needs them."""

from collections.abc import Iterator
from datetime import date

from core import __version__
from core.i18n import tr
from gui.formatting import date_text
from gui.report.blocks import Block, Bullets, FlowDiagram, Heading, Paragraph, Warnings
from gui.report.contents import Contents
from gui.report.section import Section, joined, texts
from gui.report.topics import TOPICS, Source

_ON_DATA = (Source.SERIES, Source.MODEL_ON_SERIES)


def usual_title() -> str:
    return tr("Epidemic report")


def document(contents: Contents, title: str, author: str, today: date) -> list[Block]:
    byline = texts([author, date_text(today), tr("Made with Brote {version}", version=__version__)])
    data = tr("Data: {series}", series="; ".join(contents.data_dates)) if contents.data_dates else ""
    blocks: list[Block] = [Heading(title, 0), Paragraph(" · ".join(byline), True), Paragraph(data, True)]
    chapters = {
        tr("Main findings"): _findings,
        tr("Figures and tables"): _results,
        tr("Data"): _data,
        tr("How far can it be trusted?"): _quality,
        tr("Assumptions"): _assumptions,
        tr("The model"): _model,
        tr("Parameters and their sources"): lambda contents: iter(contents.values),
        tr("Limits of these results"): _limits,
    }
    written = [(name, body) for name, chapter in chapters.items() if (body := list(chapter(contents)))]
    for number, (name, body) in enumerate(written, start=1):
        blocks += [Heading(f"{number}. {name}", 1), *body]
    return blocks


def _heading(name: str) -> Heading:
    return Heading(str(TOPICS[name].title), 2)


def _told(sections: dict[str, Section]) -> Iterator[Block]:
    for name, one in sections.items():
        if one.finding:
            yield from (_heading(name), Paragraph(one.finding), Bullets(one.points), Warnings(one.warnings))


def _findings(contents: Contents) -> Iterator[Block]:
    yield from _told(contents.of(*_ON_DATA))
    if modelled := contents.of(Source.BASELINE):
        yield Heading(tr("What the model's results rest on"), 2)
        yield from (Paragraph(contents.basis), Warnings(contents.basis_warnings), *_told(modelled))
    if contents.problems:
        yield from (Heading(tr("What could not be worked out"), 2), Warnings(contents.problems))


def _pointer(has_warnings: object) -> Paragraph:
    text = tr("Read these with their warnings, under Main findings.")
    return Paragraph(text if has_warnings else "", is_aside=True, leads=True)


def _results(contents: Contents) -> Iterator[Block]:
    for name, one in contents.of(*Source).items():
        basis = contents.basis_warnings if TOPICS[name].source is Source.BASELINE else ()
        yield from (_heading(name), _pointer(basis or (one.finding and one.warnings)))
        yield from (Warnings(() if one.finding else one.warnings), *one.results)


def _data(contents: Contents) -> Iterator[Block]:
    if not contents.datasets:
        yield Paragraph(tr("No case data were used. Every result comes from the model and its values."))
    for name, one in contents.datasets:
        yield from (Heading(name, 2), *one.results)


def _quality(contents: Contents) -> Iterator[Block]:
    tested = {name: one for name, one in contents.of(*Source).items() if one.quality}
    for name, one in tested.items():
        yield from (_heading(name), _pointer(one.warnings), *one.quality)
    if contents.of(Source.BASELINE):
        yield from [Heading(tr("The model"), 2)] * bool(tested)
        yield Paragraph(tr("What the model says of the future, and of measures, has not been tested against data."))


def _assumptions(contents: Contents) -> Iterator[Block]:
    for name, one in contents.of(*Source).items():
        if one.assumptions:
            yield from (_heading(name), Bullets(one.assumptions))
    if contents.model:
        yield Heading(tr("The model"), 2)
        yield Bullets(
            [
                tr("Everybody in a compartment is alike, and mixes evenly with the others."),
                tr("People move only along the arrows of the flow diagram, at the rates in the equations."),
                tr("Each parameter keeps its value, except where a change or an intervention is listed."),
            ]
        )


def _model(contents: Contents) -> Iterator[Block]:
    if model := contents.model:
        yield Paragraph(joined(f"{model.name}.", model.description))
        yield FlowDiagram(model)
        yield Heading(tr("Equations"), 2)
        yield Paragraph(tr("Time, t, is in days."), is_aside=True, leads=True)
        yield from contents.equations


def _limits(contents: Contents) -> Iterator[Block]:
    of_data = [
        tr(
            "Reported cases are only part of all infections. A change in testing, in the definition of a case or in "
            "reporting looks like a change in the epidemic."
        ),
        tr("The latest counts are usually incomplete, and may be revised upwards."),
        tr(
            "Estimates from past cases cannot foresee a new variant, new measures, holidays or the weather. They are "
            "least reliable where an epidemic turns, and the further ahead they look."
        ),
    ]
    of_model = [
        tr(
            "A model is a simplification. It says what would follow if its assumptions held, and is better at "
            "comparing choices than at foretelling numbers and dates."
        ),
        tr(
            "Differences of age, place and contact are left out unless the model has compartments for them. Real "
            "epidemics often peak lower and infect fewer people than an evenly mixed model does."
        ),
        tr("People change their behaviour as an epidemic grows, and a measure seldom achieves all that is planned."),
        tr("The economic and social costs of measures are not counted."),
    ]
    always = [
        tr("Intervals hold only the doubts that were put into them. The real uncertainty is larger."),
        tr("Use these results beside surveillance and local knowledge, and work them out again as data arrive."),
    ]
    yield Bullets([*of_data * bool(contents.datasets), *of_model * bool(contents.model), *always])
