"""Sizes far above any real test file, past which reading stops at once."""

from fatiguelab.errors import DataError

MEGABYTE = 1_000_000
MAX_FILE_BYTES = 20 * MEGABYTE
MAX_UNPACKED_BYTES = 100 * MEGABYTE
MAX_SPECIMENS = 100_000
MAX_VALUES = 1_000_000  # in a load history or a list of strengths
MAX_COLUMNS = 1_000
MAX_CELLS = 10_000_000
# Room for titles, headers and comments. The header is looked for within these lines.
MAX_PREAMBLE = 1_000


def refuse_large_file(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise DataError(
            f"The file is larger than the limit of {MAX_FILE_BYTES // MEGABYTE} MB. "
            "Save the table of results by itself, without raw signals or pictures."
        )


def refuse_many(count: float, limit: int, what: str) -> None:
    if count > limit:
        raise DataError(f"There are more than {limit:,} {what}, which is the limit.")
