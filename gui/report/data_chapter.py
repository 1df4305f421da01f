"""Where each series came from, and what its reader found."""

from dataclasses import replace
from datetime import date

from core.data.result import Reading, Severity
from core.data.series import Series
from core.i18n import tr
from gui.data.series_card import series_figure
from gui.data.wording import option_text
from gui.export.results_table import series_columns
from gui.formatting import date_text, number_text
from gui.report.blocks import Block, Bullets, Paragraph, Plot, Table, Warnings
from gui.report.section import Section, texts
from gui.state.datasets import Dataset


def dates_of(series: Series) -> str:
    first, last = (
        date_text(time) if isinstance(time, date) else number_text(time) for time in series.times[[0, -1]].tolist()
    )
    return f"{first} – {last}"


def full_name(dataset: Dataset) -> str:
    return " · ".join(texts([dataset.name, dataset.source]))


def dataset_section(dataset: Dataset) -> Section:
    series, reading = dataset.series, dataset.reading
    if series is None or reading is None:
        return Section(results=[Paragraph(tr("This file is open but gave no series, so nothing here rests on it."))])
    warnings, notes = (
        texts(finding.message for finding in reading.findings if finding.severity is severity)
        for severity in (Severity.WARNING, Severity.NOTE)
    )
    figure = replace(series_figure(series, reading.findings, log_axis=False), caption=full_name(dataset))
    blocks: list[Block] = [
        Table((), _rows(dataset, series, reading), (0, 1)),
        Warnings(warnings),
        Bullets(notes),
        Plot(figure),
    ]
    return Section(warnings=warnings, results=blocks, tables={dataset.name: series_columns(series)})


def _rows(dataset: Dataset, series: Series, reading: Reading) -> list[list[str]]:
    """The file's folder is left out: a report is handed to others."""
    used, source = reading.used, dataset.source
    rows = {
        tr("File"): source.path.name if source.path else source.name,
        tr("Sheet"): used.sheet,
        tr("Column of dates"): used.date,
        tr("Column of values"): used.value and option_text("value", used.value),
        tr("Rows used"): used.where and option_text("where", used.where),
        tr("What the values are"): f"{option_text('kind', series.kind)} · {option_text('period', series.period)}",
        tr("Dates"): dates_of(series),
        tr("Number of values"): number_text(len(series)),
        tr("Population"): series.population and number_text(series.population),
    }
    return [[name, str(text)] for name, text in rows.items() if text]
