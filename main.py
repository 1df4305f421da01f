"""Brote's entry point: the window, or a subcommand."""

import sys
from argparse import ArgumentParser
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from pathlib import Path

from core.cli.parser import run_command_line
from core.console import prepare_streams, restore_library_path
from gui.splash import end_splash

_CORE_COMMANDS = (
    *("models", "run", "analyze", "bifurcate", "map", "sweep"),
    *("data", "growth", "fit", "rt", "assimilate", "forecast", "backtest"),
    *("scenarios", "least-effort", "uncertainty", "stochastic", "control", "late-control"),
    "licences",
)
_DRAWING_COMMANDS = {
    "report": "gui.report_command",
    "screenshot": "gui.screenshot",
    "self-test": "gui.self_test.command",
}
COMMANDS = {name: f"core.cli.{name.replace('-', '_')}" for name in _CORE_COMMANDS} | _DRAWING_COMMANDS


def _configure(module: str, parser: ArgumentParser) -> None:
    """A command is imported when it is chosen, so that none pays for the others."""
    end_splash()
    import_module(module).configure(parser)


def _open_window(file: Path | None, language: str | None) -> int:
    from gui.app import open_window

    return open_window(file, language)


def main(arguments: Sequence[str] | None = None) -> int:
    prepare_streams()
    restore_library_path()
    commands = {name: partial(_configure, module) for name, module in COMMANDS.items()}
    return run_command_line(sys.argv[1:] if arguments is None else arguments, commands, _open_window)


if __name__ == "__main__":
    sys.exit(main())
