"""Undo steps that a drag, or a run of typing, joins into one."""

from PySide6.QtGui import QUndoCommand, QUndoStack


class JoinableStep(QUndoCommand):
    def absorb(self, later: "JoinableStep") -> bool:
        """Whether this step now ends where `later` does."""
        raise NotImplementedError


def take_step(history: QUndoStack, step: JoinableStep) -> None:
    """Not by Qt's own merging: PySide never frees a command that is merged, and a drag makes one in each frame."""
    last = None if history.canRedo() else history.command(history.index() - 1)
    if isinstance(last, JoinableStep) and last.absorb(step):
        step.redo()
    else:
        history.push(step)
