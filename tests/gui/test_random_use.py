"""Seeded random use of the window. pytest-qt fails the test on any exception in a slot, a paint or a worker.

The seed fixes the choices, but not when results arrive, so two runs may part ways. BROTE_SEED chooses another.
"""

import ctypes
import gc
import os
import platform
import sys
import threading
import weakref
from pathlib import Path
from typing import NamedTuple

import pytest
from PySide6.QtCore import QObject
from PySide6.QtWidgets import QApplication, QDialog
from shiboken6 import isValid
from sympy.core.cache import clear_cache

from core.i18n import tr
from tests.gui.impatient import EXAMPLES, Impatient
from tests.gui.user import answer, is_asking


class Held(NamedTuple):
    qt_objects: int
    widgets: int
    threads: int
    python_objects: int
    megabytes: float


@pytest.fixture
def impatient(user, tmp_path, monkeypatch):
    return Impatient(user, int(os.environ.get("BROTE_SEED", "1")), tmp_path, monkeypatch)


def use(impatient, actions):
    for _ in range(actions):
        impatient.act()
    for dialog in impatient.window.findChildren(QDialog):
        dialog.reject()


def resident_megabytes():
    """Without what the allocator holds free. Known with the GNU C library only."""
    if platform.libc_ver()[0] != "glibc":
        return 0
    ctypes.CDLL(None).malloc_trim(0)
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6


def empty_bounded_caches():
    """They fill slowly, which would pass for a leak. One without a bound is left to show."""
    clear_cache()
    for name, module in list(sys.modules.items()):
        if name.startswith(("core.", "gui.")):
            for value in vars(module).values():
                if hasattr(value, "cache_parameters") and value.cache_parameters()["maxsize"]:
                    value.cache_clear()


def python_objects():
    """Without the outlines of glyphs, which the formulas' font keeps once for each."""
    return sum(type(one).__module__ != "ziafont.svgpath" for one in gc.get_objects())


def held_in_a_new_project(user):
    """Undo steps and data are meant to take memory, so it is counted in one and the same state."""
    user.window.present(False)
    user.window.projects.new()
    if is_asking(user):
        answer(user, tr("Don't save"))
    for _ in range(3):
        user.settle()
        empty_bounded_caches()
        gc.unfreeze()  # or whatever was alive at a late import would count, once and at random
        gc.collect()
    counts = (user.window.findChildren(QObject), QApplication.allWidgets(), threading.enumerate())
    return Held(*map(len, counts), python_objects(), resident_megabytes())


def test_random_use_raises_nothing_and_ends_up_to_date(user, impatient):
    use(impatient, 150)
    user.window.show_workspace("explore")
    user.wait_until(lambda: not user.session.results.busy)
    results = user.session.results
    assert results.is_current or results.problem or user.session.state.rejected


def test_the_frames_of_a_drag_are_one_undo_step_and_are_not_kept(user):
    state, frames = user.session.state, []
    for beta in (0.6, 0.7, 0.8, 0.9):
        state.edit(state.scenario.with_values({"beta": beta}), "drag")
        frames.append(weakref.ref(state.scenario))
    user.settle()
    empty_bounded_caches()
    gc.collect()
    assert [frame() for frame in frames[1:3]] == [None, None]
    state.history.undo()
    assert (state.scenario.parameters["beta"], state.history.canUndo()) == (0.5, False)


def test_a_plot_takes_its_hidden_menu_with_it(user):
    menu = user.explore.time_series.canvas.getPlotItem().ctrlMenu
    user.menu("Dark")
    user.settle()
    assert not isValid(menu)


@pytest.mark.endurance
def test_two_thousand_actions_raise_nothing_and_leak_nothing(user, impatient):
    user.window.open_file(EXAMPLES[-1])
    list(user.visit_every_page())  # so that whatever is imported late is there
    held = []
    for _ in range(4):
        use(impatient, 500)
        held.append(held_in_a_new_project(user))
        print(held[-1])
    warm, last = held[1], held[-1]
    assert last[:3] == warm[:3]
    assert last.python_objects < 1.02 * warm.python_objects
    # It depends on the allocator and on timing, so it is a figure to read, as in a benchmark.
    print(f"Resident memory over that at action 1,000: {last.megabytes / (warm.megabytes or 1):.3f}")
