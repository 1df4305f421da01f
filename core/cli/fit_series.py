"""The series that `fit`, `growth` and `assimilate` rest on."""

import argparse

from core.cli.output import tell
from core.cli.series_options import series_from
from core.data.incomplete import complete_part
from core.data.series import Series
from core.estimate.counts import left_out_notes


def complete_series_from(options: argparse.Namespace) -> Series:
    """Without an incomplete end, unless `--to` asks for it."""
    series = series_from(options)
    part = complete_part(series, options.to_date)
    tell([], left_out_notes(series, part))
    return part
