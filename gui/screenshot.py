"""`brote screenshot`: open the real window, wait for its first result, and save a picture of it."""

import argparse
import os
import re
from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtCore import QEventLoop, QTimer

from core.cli.scenario_options import project_at
from core.errors import ComputationError
from core.files import write_file
from core.i18n import language, tr
from core.model.catalogue import load_model
from core.model.scenario import Scenario
from gui.app import FIRST_MODEL, USUAL_SIZE, has_screen, running_window
from gui.export.figure_files import png_bytes
from gui.project.contents import restore_project
from gui.settings import Settings
from gui.state.session import opening_scenario

_LARGEST_SIDE = 8000


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = tr("Open the window, wait for its first result, and save it as PNG.")
    parser.add_argument("file", type=Path, metavar="FILE.png", help=tr("write the result to this file"))
    parser.add_argument(
        "--model", default=FIRST_MODEL, metavar="ID", help=tr("a built-in model's id, a model file or a project")
    )
    parser.add_argument("--preset", metavar="ID", help=tr("start from this preset"))
    parser.add_argument("--size", type=_size, default=USUAL_SIZE, metavar="1366x768", help=tr("the window's size"))
    parser.set_defaults(run=_run)


def _size(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"([0-9]{1,5})[x×]([0-9]{1,5})", text.strip().lower())
    if not match or not all(200 <= int(side) <= _LARGEST_SIDE for side in match.groups()):
        raise argparse.ArgumentTypeError(tr("Write the size like 1366x768, each side from 200 to 8000."))
    return int(match[1]), int(match[2])


def _run(options: argparse.Namespace) -> None:
    project = project_at(options.model)
    model = project.scenario.model if project else load_model(options.model)
    scenario = Scenario.of(model, options.preset) if options.preset else opening_scenario(model)
    if not has_screen():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    # Fresh settings, so that the picture depends on the arguments alone.
    with (
        TemporaryDirectory() as folder,
        running_window(scenario, Settings(Path(folder) / "settings.ini"), language()) as window,
    ):
        if project and not options.preset:
            restore_project(window.session, project)
        window.setFixedSize(*options.size)
        window.show()
        results, loop, poll = window.session.results, QEventLoop(), QTimer(interval=20)

        def quit_if_ready() -> None:
            if results.problem or (results.is_current and not (project and window.session.busy)):
                loop.quit()

        poll.timeout.connect(quit_if_ready)
        poll.start()
        loop.exec()
        poll.stop()
        if results.problem:
            raise ComputationError(results.problem)
        loop.processEvents()
        write_file(options.file, png_bytes(window.grab().toImage()))
