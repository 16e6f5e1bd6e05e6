"""The most that tassign reads. Each is far above a whole university's needs, and stops a wrong file early."""

from collections.abc import Sequence

from tassign_core.findings import Cell, TassignError

MEGABYTE = 1_000_000

MAX_FILE_BYTES = 150 * MEGABYTE  # on disk; for a folder, its CSV files together
MAX_UNPACKED_BYTES = 500 * MEGABYTE  # an .xlsx or .ods is a zip archive
MAX_PIECE_BYTES = 16 * MEGABYTE  # what is parsed at once: one row, the styles, the list of sheets
MAX_SHEETS = 1_000
MAX_ROWS = 250_000  # filled rows in one sheet; formatting alone fills nothing
MAX_COLUMNS = 16_384  # Excel's own
MAX_ROW_NUMBER = 1_048_576  # Excel's own
MAX_CELLS = 8_000_000  # filled cells in one workbook
MAX_SPAN = 60_000_000  # cells from column A to the last filled one of each row, blanks included
MAX_TEXT = 32_767  # characters in one cell; Excel's own
MAX_PAIRS = 50_000_000  # people x pieces of work


def too_large(subject: str, limit: int, unit: str, cell: Cell | None = None) -> TassignError:
    """The refusal of whatever passes one of these limits."""
    return TassignError(
        f"{subject} has more than {limit:,} {unit}, which is the most that tassign reads.",
        "Check that this is the right file, and remove what the plan does not need.",
        cell,
    )


def check_pairs(people: int, work: Sequence[Cell], person: str, piece: str) -> None:
    """Refuses more people times work than MAX_PAIRS. Call it before building anything of that size.

    `work` is the cell that names each piece. `person` and `piece` are the workbook's words, in the plural.
    """
    if people * len(work) > MAX_PAIRS:
        raise TassignError(
            f"{people:,} {person} and {len(work):,} {piece} make more than {MAX_PAIRS:,} pairs, "
            "which is the most that tassign reads.",
            "Give each department its own workbook.",
            work[MAX_PAIRS // people],
        )


def length_of(text: str) -> int:
    """As Excel counts it, with two for each emoji or other character beyond the first 65,536."""
    return len(text) if text.isascii() else len(text.encode("utf-16-le", "surrogatepass")) // 2


def cut(text: str) -> str:
    """As much of it as one cell holds."""
    if len(text) <= MAX_TEXT // 2 or text.isascii():
        return text[:MAX_TEXT]
    return text.encode("utf-16-le", "surrogatepass")[: 2 * MAX_TEXT].decode("utf-16-le", "ignore")
