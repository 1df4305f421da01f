"""Sizes well above real use, past which a file is refused. `docs/data-files.md` lists them."""

from core.data.report import grouped
from core.errors import InputError
from core.i18n import msg

MEGABYTE = 1_000_000

TEXT_BYTES = 20_000 * MEGABYTE
"""Of a text file, packed or unpacked."""
WORKBOOK_BYTES = 100 * MEGABYTE
UNPACKED_WORKBOOK_BYTES = 500 * MEGABYTE
COLUMNS = 20_000
CELLS = 20_000_000
"""Of a sheet or a wide table, which are held whole."""
DISTINCT_ROWS = 10_000_000
"""Of a streamed table, counting only the columns in use."""
YEARS = 150
FILTER_VALUES = 10_000


def check_size(size: int, limit: int) -> None:
    if size > limit:
        raise InputError(
            msg(
                "The file holds more than {limit} MB, the limit for its format. Export fewer rows or columns, as CSV.",
                limit=grouped(limit // MEGABYTE),
            )
        )


def check_shape(rows: int, columns: int) -> None:
    if columns > COLUMNS:
        raise InputError(
            msg("The table has more than {limit} columns. Export it with one row per date.", limit=grouped(COLUMNS))
        )
    if rows * columns > CELLS:
        raise InputError(
            msg(
                "The table spans more than {limit} million cells. "
                "Export only the part that you need, or a CSV with the dates in one column.",
                limit=CELLS // 1_000_000,
            )
        )


def check_distinct_rows(rows: int) -> None:
    if rows > DISTINCT_ROWS:
        raise InputError(
            msg(
                "The table has more than {limit} million different rows. Export only the part that you need.",
                limit=DISTINCT_ROWS // 1_000_000,
            )
        )
