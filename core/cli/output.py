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
from core.errors import InputError
from core.files import write_file
from core.i18n import msg, tr
from core.progress import Progress


def add_out_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", type=Path, metavar="FILE", help=tr("write the result to this file"))


def add_table_option(parser: argparse._ActionsContainer, tables: Sequence[str]) -> None:
    explanation = tr("the table to print as CSV (default {name})", name=tables[0])
    parser.add_argument("--table", choices=tables, default=tables[0], help=explanation)


def add_json_or_table(parser: argparse.ArgumentParser, tables: Sequence[str]) -> None:
    forms = parser.add_mutually_exclusive_group()
    forms.add_argument("--json", action="store_true", help=tr("print the whole result as JSON"))
    add_table_option(forms, tables)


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
        if error.errno == errno.ENOSPC:
            raise InputError(msg("The disk is full, so the result was cut short. Free some space.")) from error
        raise


def warn(message: object) -> None:
    print(f"brote: {message}", file=sys.stderr)


def tell(notes: Iterable[object] = (), warnings: Iterable[object] = ()) -> None:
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
