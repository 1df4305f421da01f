"""Brote's entry point: the window, or a subcommand.

Each command imports what it needs when it is chosen, so that none pays for the others.
"""

import sys
from argparse import ArgumentParser
from collections.abc import Sequence
from pathlib import Path

from core.cli.parser import run_command_line


def _models(parser: ArgumentParser) -> None:
    from core.cli.models import configure

    configure(parser)


def _run(parser: ArgumentParser) -> None:
    from core.cli.run import configure

    configure(parser)


def _data(parser: ArgumentParser) -> None:
    from core.cli.data import configure

    configure(parser)


def _screenshot(parser: ArgumentParser) -> None:
    from gui.screenshot import configure

    configure(parser)


def _open_window(file: Path | None, language: str | None) -> int:
    from gui.app import open_window

    return open_window(file, language)


def main(arguments: Sequence[str] | None = None) -> int:
    commands = {"models": _models, "run": _run, "data": _data, "screenshot": _screenshot}
    return run_command_line(sys.argv[1:] if arguments is None else arguments, commands, _open_window)


if __name__ == "__main__":
    sys.exit(main())
