"""CPU time of looking for unsaved changes, and of saving and opening the project of format 1.

python -m tests.benchmarks.projects
"""

import statistics
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from core.project.file import read_project
from gui.app import running_window
from gui.settings import Settings

FIXTURE = Path(__file__).resolve().parents[1] / "fixtures" / "format_1.brote"


def milliseconds(work, repeats):
    """The median, on this thread alone."""
    times = []
    for _ in range(repeats):
        started = time.thread_time()
        work()
        times.append(1000 * (time.thread_time() - started))
    return statistics.median(times)


def main():
    project = read_project(FIXTURE)
    with (
        TemporaryDirectory() as folder,
        running_window(project.scenario, Settings(Path(folder) / "settings.ini"), "en") as window,
    ):
        document = window.projects.document
        document.show(project)
        for name, work, repeats in (
            ("look for changes", lambda: document.is_modified, 200),
            ("save", lambda: document.save(Path(folder) / "copy.brote"), 11),
            ("read", lambda: read_project(FIXTURE), 11),
        ):
            print(f"{name:18}{milliseconds(work, repeats):7.2f} ms")
    print(f"{'size':18}{FIXTURE.stat().st_size / 1000:7.0f} kB")


if __name__ == "__main__":
    main()
