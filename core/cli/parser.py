"""The command line: parsing, language, and exit statuses."""

import argparse
import os
import re
import sys
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import NoReturn

from core import __version__
from core.cli.output import warn
from core.cli.values import whole
from core.error_log import log_path, record_error, user_folder
from core.errors import BroteError, InputError
from core.i18n import LANGUAGES, Message, msg, set_language, system_language, tr
from core.names import suggest

Configure = Callable[[argparse.ArgumentParser], None]
"""Adds a subcommand's options, and sets `run` to the function that carries it out."""

OpenWindow = Callable[[Path | None, str | None], int]

# Listed so that they are extracted for translation; argparse looks them up through `tr`.
_ARGPARSE_TEXTS = (
    msg("usage: "),
    msg("options"),
    msg("positional arguments"),
    msg("show this help message and exit"),
    msg("argument %(argument_name)s: %(message)s"),
    msg("the following arguments are required: %s"),
    msg("unrecognized arguments: %s"),
    msg("expected one argument"),
    msg("expected at least one argument"),
    msg("expected %s arguments"),
    msg("invalid choice: %(value)r (choose from %(choices)s)"),
    msg("not allowed with argument %s"),
    msg("ignored explicit argument %r"),
)


class _Parser(argparse.ArgumentParser):
    def __init__(self, prog: str, add_help: bool = True) -> None:
        # No abbreviations: a later option would make one that scripts use ambiguous.
        super().__init__(prog=prog, add_help=add_help, allow_abbrev=False)
        self.register("type", int, whole)
        self._negative_number_matcher = re.compile(r"-[.,]?\d")  # argparse takes -1e-3 for an option
        self.add_argument("--lang", choices=list(LANGUAGES), help=tr("language of messages"))

    def error(self, message: str) -> NoReturn:
        raise InputError(msg("{problem} (see “{command} --help”)", problem=message, command=self.prog))


def run_command_line(arguments: Sequence[str], commands: Mapping[str, Configure], open_window: OpenWindow) -> int:
    set_language(system_language())
    argparse._ = tr  # type: ignore[attr-defined]
    argparse.ngettext = _plural  # type: ignore[attr-defined]
    try:
        chosen, rest = _Parser("brote", add_help=False).parse_known_args(arguments)
        if chosen.lang:
            set_language(chosen.lang)
        if rest and rest[0] in commands:
            parser = _Parser(f"brote {rest[0]}")
            commands[rest[0]](parser)
            options = parser.parse_args(rest[1:], chosen)
            options.run(options)
            return 0
        return open_window(_file_to_open(rest, commands), chosen.lang)
    except BroteError as error:
        warn(error)
        return 2 if isinstance(error, InputError) else 1
    except BrokenPipeError:
        # The reader left early, as `head` does; stop Python from complaining at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        record_error(error, user_folder())
        warn(tr("Brote met an unexpected error ({detail}). Try other values.", detail=repr(error)))
        warn(tr("The details are in {path}.", path=log_path(user_folder())))
        return 1


def _plural(one: str, many: str, count: int) -> str:
    return str(Message(one if count == 1 else many))


def _file_to_open(arguments: Sequence[str], commands: Mapping[str, Configure]) -> Path | None:
    if arguments and not arguments[0].startswith("-"):
        first = Path(arguments[0])
        if not first.suffix and not os.path.exists(first):  # noqa: PTH110 (Path.exists may raise)
            raise InputError(
                msg(
                    "“{name}” is neither a command nor a file. {remedy}",
                    name=first,
                    remedy=suggest(arguments[0], commands),
                )
            )
    parser = _Parser("brote")
    parser.description = tr("Epidemic models. Without a command, Brote opens its window.")
    parser.epilog = tr("Commands: {names}. Each has its own --help.", names=", ".join(commands))
    parser.add_argument(
        "file", nargs="?", type=Path, metavar="FILE", help=tr("a project, model, lesson or data file to open")
    )
    parser.add_argument("--version", action="version", version=__version__, help=tr("show the version"))
    file: Path | None = parser.parse_args(arguments).file
    return file
