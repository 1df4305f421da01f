"""`brote self-test`: whether this copy of Brote works on this computer."""

import argparse
import os
import traceback
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

from core.error_log import user_folder
from core.errors import ComputationError
from core.files import unreadable
from core.i18n import language, msg, set_language, tr
from core.model.catalogue import load_model
from gui.app import FIRST_MODEL, application, has_screen, running_window
from gui.self_test.checks import Check, require
from gui.self_test.subcommands import SUBCOMMANDS, Terminal
from gui.self_test.tour import Tour
from gui.settings import Settings
from gui.state.session import opening_scenario

_SETTINGS_VARIABLES = ("XDG_CONFIG_HOME", "WIN_PD_OVERRIDE_LOCAL_APPDATA")  # those that platformdirs obeys


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = tr("Try every command and page, and check the results. Your settings are not touched.")
    parser.add_argument("--imports", type=Path, metavar="FILE", help=tr("also import the modules that it lists"))
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> None:
    spoken, modules = language(), _listed_in(options.imports) if options.imports else []
    if not has_screen():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    with TemporaryDirectory(prefix="brote ñ ", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        os.environ.update(dict.fromkeys(_SETTINGS_VARIABLES, name))
        require(user_folder().is_relative_to(folder), user_folder())
        application()  # before any thread reads a picture
        with ThreadPoolExecutor(2) as pool:
            terminal = Terminal(folder)
            begun = {f"brote {command}": pool.submit(check, terminal) for command, check in SUBCOMMANDS.items()}
            outcomes = try_checks((command, future.result) for command, future in begun.items())
        scenario = opening_scenario(load_model(FIRST_MODEL))
        with running_window(scenario, Settings(), spoken) as window, window.errors.catching():
            outcomes += try_checks(Tour(window, folder).checks())
    if modules:
        outcomes += try_checks([(f"import × {len(modules)}", partial(_import_all, modules))])
    set_language(spoken)
    print(tr("{passed} passed, {failed} failed", passed=sum(outcomes), failed=outcomes.count(False)))
    if not all(outcomes):
        raise ComputationError(
            msg("This copy of Brote does not work fully. Get a new one, and report the lines above.")
        )


def _listed_in(path: Path) -> list[str]:
    try:
        return path.read_text(encoding="utf-8", errors="replace").split()
    except OSError as error:
        raise unreadable(path, error) from error


def try_checks(checks: Iterable[Check]) -> list[bool]:
    outcomes = []
    for name, check in checks:
        try:
            check()
            fault = ""
        except Exception:
            fault = traceback.format_exc()
        print(f"✗ {name}\n{fault}" if fault else f"✓ {name}", flush=True)
        outcomes.append(not fault)
    return outcomes


def _import_all(modules: list[str]) -> None:
    missing = []
    for module in modules:
        try:
            import_module(module)
        except ImportError as error:
            missing.append(f"{module}: {error}")
    require(not missing, "\n".join(missing))
