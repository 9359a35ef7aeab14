"""An item file of either format, as a header and the rows beneath it."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from .headings import Header, Row
from .problems import MAX_COLUMNS, MAX_ROWS, ItemFileError, too_large


class Sheet(NamedTuple):
    """Cells are text without surrounding spaces, or a workbook's own numbers and dates."""

    header: Header
    rows: list[Row]
    #: What separates the cells of a text file; empty for a workbook.
    delimiter: str
    notes: list[str]


def filled(rows: Iterable[Row]) -> Iterator[Row]:
    """The rows that have something in them."""
    for number, cells in rows:
        if len(cells) > MAX_COLUMNS:
            raise too_large(f"row {number}", MAX_COLUMNS, "columns")
        if cells.count("") < len(cells):
            yield number, cells


def body(header: Header, rows: Iterator[Row]) -> list[Row]:
    header.check()
    found = list(islice(rows, MAX_ROWS + 1))
    if len(found) > MAX_ROWS:
        raise too_large("the file", MAX_ROWS, "rows")
    if not found:
        raise ItemFileError(f"there are no items below the header in row {header.row}")
    return found
