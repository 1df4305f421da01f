"""What every subcommand shares: results to standard output or `--out`, warnings to standard error."""

import argparse
import errno
import json
import math
import sys
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import Any

from core.csv_output import Cell, Column
from core.files import write_file
from core.i18n import Message, tr
from core.progress import Progress


def add_out_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", type=Path, metavar="FILE", help=tr("write the result to this file"))


def iso_date(text: str) -> date:
    try:
        return date.fromisoformat(text.strip())
    except ValueError:
        raise argparse.ArgumentTypeError(
            tr("“{text}” is not a date. Write it as year-month-day, such as 2020-03-18.", text=text)
        ) from None


def json_bytes(content: Any) -> bytes:
    """Strict JSON: a number that is not finite becomes null, and a date its ISO text."""
    return (json.dumps(_plain(content), indent=2, allow_nan=False) + "\n").encode()


def records(columns: Sequence[Column]) -> list[dict[str, Cell]]:
    """A table for JSON: an object for each row."""
    names, cells = zip(*columns, strict=True)
    return [dict(zip(names, row, strict=True)) for row in zip(*cells, strict=True)]


def _plain(value: Any) -> Any:
    if hasattr(value, "tolist"):  # NumPy's numbers and arrays
        value = value.tolist()
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float):
        return value + 0.0 if math.isfinite(value) else None
    return value.isoformat() if isinstance(value, date) else value


def emit(content: bytes, out: Path | None) -> None:
    if out is not None:
        write_file(out, content)
        return
    try:
        sys.stdout.buffer.write(content)
        sys.stdout.buffer.flush()
    except OSError as error:
        if error.errno == errno.EINVAL:  # how Windows says that the reader has left
            raise BrokenPipeError from error
        raise


def warn(message: object) -> None:
    print(f"brote: {message}", file=sys.stderr)


def tell(notes: Iterable[Message], warnings: Iterable[Message]) -> None:
    for note in notes:
        warn(note)
    for warning in warnings:
        warn(tr("warning: {finding}", finding=warning))


def terminal_progress() -> Progress:
    """On one line of a terminal, which whatever is written next wipes."""
    shown = -1

    def show(fraction: float) -> None:
        nonlocal shown
        if shown != (shown := round(100 * fraction)) and sys.stderr.isatty():
            print(f"{shown:3d}%", end="\r", file=sys.stderr, flush=True)

    return show
