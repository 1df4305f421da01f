"""The errors that users are meant to see. Each message names a cause and a remedy."""

from core.i18n import Message


class BroteError(Exception):
    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message

    def __str__(self) -> str:
        return str(self.message)


class InputError(BroteError):
    """Something the user gave cannot be used. Exit status 2."""


class ComputationError(BroteError):
    """The input was valid, but the work could not finish. Exit status 1."""
