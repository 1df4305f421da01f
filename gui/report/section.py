"""What one analysis gives to a report, and how it is read off a page of the window."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from core.errors import ComputationError
from core.estimate.fit.result import Fit
from core.i18n import msg
from gui.page import Page, Tables
from gui.plots.figure import Figure
from gui.report.blocks import Block, Facts, Plot, Table
from gui.widgets.key_figure import KeyFigure
from gui.widgets.notices import Notices
from gui.widgets.remarks import Remarks
from gui.widgets.result_table import ResultTable


@dataclass(frozen=True)
class Section:
    finding: str = ""
    points: Sequence[str] = ()  # under the finding
    warnings: Sequence[str] = ()
    results: Sequence[Block] = ()
    quality: Sequence[Block] = ()  # how well it fitted, or did when tested
    assumptions: Sequence[str] = ()
    tables: Tables = field(default_factory=dict)  # for CSV files
    spare_figures: Sequence[Figure] = ()  # exported, but not printed
    fit: Fit | None = None  # the one that it rests on
    problem: str = ""  # why there is no result

    @property
    def figures(self) -> list[Figure]:
        printed = [block.figure for block in (*self.results, *self.quality) if isinstance(block, Plot)]
        return [*printed, *self.spare_figures]


def texts(*groups: Iterable[object]) -> list[str]:
    """Each once, and none that is empty."""
    return [text for text in dict.fromkeys(str(each) for group in groups for each in group if each) if text]


def joined(*sentences: object) -> str:
    return " ".join(texts(sentences))


def plots_on(page: Page) -> list[Plot]:
    """Raises what the page says in their place, if it has none."""
    plots = [Plot(figure) for card in page.cards if card.isVisibleTo(page) and (figure := card.exportable())]
    if not plots:
        raise ComputationError(msg("{problem}", problem=page.cards[0].veil.text()))
    return plots


def warnings_on(page: QWidget) -> list[str]:
    shown = (notices.text.text() for notices in page.findChildren(Notices) if notices.isVisibleTo(page))
    return texts(line.strip() for text in shown for line in f"\n{text}".split("\n• "))


def assumptions_on(page: QWidget) -> list[str]:
    return texts(line for remarks in page.findChildren(Remarks) for line in remarks.assumptions.text().split("\n"))


def facts_of(figures: Iterable[KeyFigure]) -> Facts:
    return Facts([(figure.heading, figure.value, figure.detail) for figure in figures])


def table_of(table: ResultTable) -> list[Table]:
    """Nothing, for one without rows."""
    header, *rows = table.texts()
    headings = enumerate(map(table.horizontalHeaderItem, range(len(header))))
    words = [place for place, item in headings if item and item.textAlignment() & Qt.AlignmentFlag.AlignLeft]
    return [Table(header, rows, words, table.accessibleName())] if rows else []
