"""Which encoding a text file is in."""

import codecs
import re

from core.data.report import Doubt
from core.errors import InputError
from core.i18n import msg

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = ("cp1252", "cp850", "mac_roman")
_USUAL_LETTERS = frozenset("áéíóúñüçãõâêôàÁÉÍÓÚÑÜÇÃÕÂÊÔºª°¿¡\xa0")
_UTF8_LETTER = re.compile(rb"[\xc2\xc3][\x80-\xbf]")
_HIGH_RUN = re.compile(rb"[\x80-\xff]+")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")

LENIENT = "brote-windows-1252"
"""An error handler: files joined from several exports mix Windows-1252 into UTF-8."""


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeDecodeError):
        raise error
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(LENIENT, _as_windows_1252)


def choose_encoding(head: bytes, chosen: str | None) -> str:
    """The encoding of a file that begins with `head`. A byte-order mark overrules the choice."""
    marked = next((name for mark, name in _MARKS if head.startswith(mark)), None)
    encoding = marked or chosen or _guess(head)
    try:
        text = head[:4096].decode(encoding, LENIENT)
    except (LookupError, ValueError):
        raise _wrong_encoding(encoding) from None
    if not marked and b"\n" in head[:4000].strip() and len(text.strip().splitlines()) < 2:
        raise _wrong_encoding(encoding)
    if len(_CONTROL.findall(text.rstrip("\0"))) > len(text) / 50 or text.startswith("%PDF"):
        if chosen and not marked:
            raise _wrong_encoding(encoding)
        raise InputError(msg("The file is not a table. Export the data as CSV, xlsx, xls or ods."))
    return encoding


def _wrong_encoding(encoding: str) -> Doubt:
    return Doubt(
        "encoding",
        msg("The file cannot be read as “{encoding}”. Choose another encoding.", encoding=encoding),
        ("utf-8", "utf-16", *_WESTERN),
    )


def _guess(head: bytes) -> str:
    start = head[:2000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        return "utf-8" if _UTF8_LETTER.search(head) else _code_page(head[:200_000])
    return "utf-8"


def _code_page(head: bytes) -> str:
    runs = _HIGH_RUN.findall(head)
    high = b"".join(runs)
    if len(high) > 3 * len(runs):
        # Whole words outside ASCII: not a Western language. On these, the library often errs.
        from charset_normalizer import from_bytes

        if match := from_bytes(head).best():
            return match.encoding
    return max(_WESTERN, key=lambda name: sum(c in _USUAL_LETTERS for c in high.decode(name, "replace")))
