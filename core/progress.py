"""How long work reports progress and is cancelled, without knowing of threads."""

from collections.abc import Callable

Progress = Callable[[float], None]
"""Called now and then with the fraction done. It cancels the work by raising `Cancelled`."""


class Cancelled(Exception):
    pass


def ignore_progress(fraction: float) -> None:
    pass
