"""From a source to a table: the sheet or file to use, and how much of it to hold."""

import io
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import PurePosixPath

from core.data import limits
from core.data.axes import find_axes
from core.data.choices import Source
from core.data.containers import XLS_MARK, ZIP_MARK, open_bytes, zip_members
from core.data.delimited import Dialect, sniff, split_rows
from core.data.encodings import LENIENT, choose_encoding
from core.data.framing import make_table, no_rows
from core.data.grid import Grid, build_grid
from core.data.other_formats import refuse_other_binary, refuse_other_text
from core.data.report import Doubt, Report, quoted
from core.data.table import Table
from core.data.web_tables import has_web_table, web_rows
from core.data.workbooks import Workbook
from core.errors import InputError
from core.i18n import msg
from core.names import fold, suggest
from core.progress import Progress

WHOLE_BYTES = 4 * limits.MEGABYTE
"""A larger text is judged by its beginning, and then streamed."""
SAMPLE_BYTES = limits.MEGABYTE // 4


@dataclass(frozen=True)
class TextFile:
    source: Source
    member: str | None
    encoding: str
    dialect: Dialect


@dataclass(frozen=True)
class Loaded:
    table: Table
    rest: TextFile | None = None
    """The file, when `table` is only its beginning."""


def load(source: Source, report: Report, progress: Progress) -> Loaded:
    members = zip_members(source)
    if not members:
        return _load_file(source, None, report, progress)
    # A catalogue of codes often travels with the data, as a workbook.
    texts = [name for name in members if PurePosixPath(name).suffix.lower() in (".csv", ".tsv")]
    return _choose_part(members, texts or members, lambda name, own: _load_file(source, name, own, progress), report)


def _load_file(source: Source, member: str | None, report: Report, progress: Progress) -> Loaded:
    with open_bytes(source, member) as opened:
        head = opened.stream.read(WHOLE_BYTES + 1)
        if head.startswith((ZIP_MARK, XLS_MARK)):
            book = Workbook(head + opened.stream.read(limits.WORKBOOK_BYTES))
            return _load_workbook(book, member is not None, report, progress)
    refuse_other_binary(head)
    encoding = choose_encoding(head, report.choices.encoding)
    if source.path:
        report.use(encoding=encoding.removesuffix("-sig"))
    whole = len(head) <= WHOLE_BYTES
    text = (head if whole else head[:SAMPLE_BYTES]).decode(encoding, LENIENT)
    if has_web_table(text):
        lines = _lines(source, member, encoding, limits.WORKBOOK_BYTES, progress)
        return Loaded(make_table(replace(build_grid(web_rows(lines)), delimited=False), report))
    refuse_other_text(text)
    file = TextFile(source, member, encoding, sniff(text))
    rows = list(split_rows(io.StringIO(text, newline=""), file.dialect))
    if whole:
        return Loaded(make_table(build_grid(rows), report))
    limits.check_shape(1, max((len(row) for _, row in rows), default=0))
    # The last row is cut short; and what there is to say of the rows is said when all are read.
    sample = make_table(build_grid(rows[:-1]), Report(report.choices))
    if not sample.time_labels and file.dialect.is_plain:
        return Loaded(sample, file)
    return load_whole(file, report, progress)


def load_whole(file: TextFile, report: Report, progress: Progress) -> Loaded:
    """For a large table whose rows cannot be understood out of their order."""
    return Loaded(make_table(build_grid(all_rows(file, limits.UNPACKED_WORKBOOK_BYTES, progress)), report))


def all_rows(file: TextFile, limit: int, progress: Progress) -> Iterator[tuple[int, list[str]]]:
    return split_rows(_lines(file.source, file.member, file.encoding, limit, progress), file.dialect)


def _lines(source: Source, member: str | None, encoding: str, limit: int, progress: Progress) -> Iterator[str]:
    with open_bytes(source, member) as opened:
        text = io.TextIOWrapper(opened.stream, encoding, LENIENT, newline="")
        size = 0
        while line := text.readline(WHOLE_BYTES):
            if size // SAMPLE_BYTES < (size := size + len(line)) // SAMPLE_BYTES:
                progress(0.9 * opened.fraction_read())
            limits.check_size(size, limit)
            yield line


def _load_workbook(book: Workbook, zipped: bool, report: Report, progress: Progress) -> Loaded:
    if zipped and len(book.visible_sheets) > 1:
        raise InputError(msg("The workbook inside the zip file has several sheets. Unpack it first."))

    def load_sheet(name: str, own: Report) -> Loaded:
        return Loaded(make_table(_split_if_one_column(book.grid(name, progress)), own))

    likely = book.visible_sheets or book.sheets
    if not likely:
        raise no_rows()
    return load_sheet(likely[0], report) if zipped else _choose_part(book.sheets, likely, load_sheet, report)


def _split_if_one_column(grid: Grid) -> Grid:
    """A spreadsheet set to another separator opens a CSV with each whole line in the first cell."""
    if grid.cells.shape[1] > 1:
        return grid
    lines = [grid.texts[code] + "\n" for code in grid.cells[:, 0].tolist()]
    dialect = sniff("".join(lines[:200]))
    if dialect.separator == " " or not all(dialect.separator in line for line in lines[:200]):
        return grid
    return build_grid((int(grid.lines[line - 1]), row) for line, row in split_rows(lines, dialect))


def _choose_part(
    names: list[str], likely: list[str], load_part: Callable[[str, Report], Loaded], report: Report
) -> Loaded:
    """The sheet or zipped file that was chosen, or else the only one with dates in it."""
    report.offer(sheets=tuple(names))
    wanted = report.choices.sheet
    if wanted is not None:
        matches = [n for n in names if n == wanted] or [n for n in names if fold(n) == fold(wanted)]
        if not matches:
            problem = msg("There is no sheet “{name}”. {remedy}", name=wanted, remedy=suggest(wanted, names))
            raise Doubt("sheet", problem, names)
        name = matches[0]
    else:
        name = likely[0] if len(likely) == 1 else _only_dated_part(likely, load_part, report)
        if len(names) > 1:
            report.note(msg("“{name}” was read, out of {count} sheets or files.", name=quoted(name), count=len(names)))
    if len(names) > 1:  # a lone file's name often holds the day of the export, and would break a reload
        report.use(sheet=name)
    return load_part(name, report)


def _only_dated_part(names: list[str], load_part: Callable[[str, Report], Loaded], report: Report) -> str:
    dated = []
    for name in names:
        try:
            table = load_part(name, Report(report.choices)).table
        except InputError:
            continue
        if table.time_labels or find_axes(table):
            dated.append(name)
            if len(dated) > 1:
                break
            report.offer(preview=table.preview())
    if len(dated) != 1:
        raise Doubt("sheet", msg("There are several sheets or files inside. Choose one."), names)
    return dated[0]
