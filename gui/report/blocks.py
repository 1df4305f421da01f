"""What a report is made of, as plain values. Every text is plain text, never markup."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from core.model.model import Model
from gui.plots.figure import Figure

Fact = tuple[str, str, str]  # heading, value, detail


@dataclass(frozen=True)
class Heading:
    text: str
    level: int  # 0 is the title, 1 a chapter


@dataclass(frozen=True)
class Paragraph:
    text: str
    is_aside: bool = False
    leads: bool = False  # it stays on the page of what follows


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]


@dataclass(frozen=True)
class Warnings:
    items: Sequence[str]


@dataclass(frozen=True)
class Facts:
    items: Sequence[Fact]

    def sentences(self) -> list[str]:
        return [
            f"{heading}: {value}" + (f"; {detail}." if "(" in detail else f" ({detail})." if detail else ".")
            for heading, value, detail in self.items
            if value != "–"
        ]


@dataclass(frozen=True)
class Table:
    header: Sequence[str]  # may be empty
    rows: Sequence[Sequence[str]]
    words: Collection[int] = (0,)  # the columns set to the left
    title: str = ""


@dataclass(frozen=True)
class Plot:
    figure: Figure


@dataclass(frozen=True)
class Formula:
    lines: Sequence[bytes]  # as SVG


@dataclass(frozen=True)
class FlowDiagram:
    model: Model


Block = Heading | Paragraph | Bullets | Warnings | Facts | Table | Plot | Formula | FlowDiagram
