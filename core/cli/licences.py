"""`brote licences`: the notices of all that the executable includes."""

import argparse

from core.cli.output import add_out_option, emit
from core.errors import InputError
from core.i18n import msg, tr
from core.resources import NOTICES


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = tr("Print the licences of the third-party software in the executable.")
    add_out_option(parser)
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> None:
    if not NOTICES.exists():
        raise InputError(
            msg("Only the executable includes third-party software. Here, “pip show NAME” gives a library's licence.")
        )
    emit(NOTICES.read_bytes(), options.out)
