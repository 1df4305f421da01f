"""Getting at a source's bytes, through zip or gzip if need be."""

import gzip
import io
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import IO, cast

from core.data import limits, other_formats
from core.data.choices import Source
from core.errors import InputError
from core.files import unreadable
from core.i18n import msg

ZIP_MARK = b"PK\x03\x04"
XLS_MARK = b"\xd0\xcf\x11\xe0"
_GZIP_MARK = b"\x1f\x8b"
_WORKBOOK_MEMBERS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_TABLE_SUFFIXES = {".csv", ".tsv", ".txt", ".tab", ".dat", ".xlsx", ".xlsm", ".xls", ".ods", ""}


@dataclass(frozen=True)
class Opened:
    stream: IO[bytes]
    fraction_read: Callable[[], float]


def damaged() -> InputError:
    return InputError(msg("The file is damaged, incomplete or protected by a password. Download or export it again."))


def zip_members(source: Source) -> list[str]:
    """The files that may be tables, if the source is a zip archive other than a workbook."""
    with _open_raw(source) as (file, _):
        if file.read(4) != ZIP_MARK:
            return []
        names = zipfile.ZipFile(file).namelist()
    if _WORKBOOK_MEMBERS.intersection(names):
        return []
    files = [name for name in names if not name.endswith("/") and not PurePosixPath(name).name.startswith(".")]
    tables = [name for name in files if PurePosixPath(name).suffix.lower() in _TABLE_SUFFIXES]
    # Reading a file of another format tells how to convert it.
    tables = tables or [name for name in files if PurePosixPath(name).suffix.lower() in other_formats.SUFFIXES][:1]
    if not tables:
        raise InputError(msg("The zip file holds no CSV file or spreadsheet. Choose another file."))
    return tables


@contextmanager
def open_bytes(source: Source, member: str | None) -> Iterator[Opened]:
    with ExitStack() as stack:
        file, size = stack.enter_context(_open_raw(source))
        packed = file.read(2) == _GZIP_MARK
        file.seek(0)
        stream = file
        if member is not None:
            archive = zipfile.ZipFile(file)
            limits.check_size(archive.getinfo(member).file_size, limits.TEXT_BYTES)
            try:
                stream = stack.enter_context(archive.open(member))
            except RuntimeError as error:  # a password, or a method of packing that Python lacks
                raise InputError(
                    msg("The zip file cannot be unpacked here. Unpack it first, and open the file inside.")
                ) from error
        elif packed:
            stream = cast(IO[bytes], stack.enter_context(gzip.GzipFile(fileobj=file)))
        yield Opened(stream, lambda: min(1.0, file.tell() / max(size, 1)))


@contextmanager
def _open_raw(source: Source) -> Iterator[tuple[IO[bytes], int]]:
    path = source.path
    if path is None:
        content = source.text.encode("utf-8-sig", "replace")
        yield io.BytesIO(content), len(content)
        return
    try:
        if path.exists() and not path.is_file() and not path.is_dir():
            raise InputError(msg("“{path}” is not an ordinary file. Save the data to a file.", path=path))
        with path.open("rb") as file:
            size = path.stat().st_size
            limits.check_size(size, limits.TEXT_BYTES)
            yield file, size
    except (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError) as error:
        raise damaged() from error
    except OSError as error:
        raise unreadable(path, error) from error
