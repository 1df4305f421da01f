"""What the commands that estimate from a series share."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager

from core.cli.output import tell
from core.cli.series_options import series_from
from core.data.incomplete import complete_part
from core.data.series import Series
from core.errors import InputError
from core.estimate.counts import NeedsChoice, left_out_notes
from core.i18n import msg, tr


def complete_series_from(options: argparse.Namespace) -> Series:
    """Without an incomplete end, unless `--to` asks for it."""
    series = series_from(options)
    part = complete_part(series, options.to_date)
    tell(warnings=left_out_notes(series, part))
    return part


def add_count_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--weekly", dest="weekly_totals", action="store_true", help=tr("use the totals of whole weeks"))
    add("--skip-negative", action="store_true", help=tr("take negative counts as missing"))


@contextmanager
def naming_options() -> Iterator[None]:
    try:
        yield
    except NeedsChoice as error:
        raise InputError(msg("{problem} (see {option})", problem=error.message, option=error.option)) from None
