"""What can be wrong with an item file, and the limits on its size."""

from collections.abc import Sequence
from typing import NamedTuple

from ..core.parameters import ParameterError

MAX_BYTES = 50_000_000
MAX_UNPACKED_BYTES = 150_000_000
MAX_ROWS = 250_000
MAX_COLUMNS = 1_000
#: A spreadsheet's own limit, which allows for the empty rows that it saves.
MAX_LINES = 1_048_576


class Problem(NamedTuple):
    """One bad cell. Rows are numbered as a spreadsheet shows them."""

    row: int
    column: str
    cause: str

    def __str__(self) -> str:
        return f"row {self.row}{f', column {self.column}' if self.column else ''}: {self.cause}"


class ItemFileError(ParameterError):
    """An item file that cannot be planned. ``problems`` lists every bad cell, if cells are to blame."""

    def __init__(self, message: str, problems: Sequence[Problem] = ()) -> None:
        super().__init__("\n  ".join([message, *map(str, problems)]))
        self.problems = list(problems)


def too_large(what: str, limit: int, unit: str) -> ItemFileError:
    return ItemFileError(
        f"{what} is over the limit of {limit:,} {unit}. Split it into smaller files"
    )


def counted(items: int) -> str:
    return f"{items:,} item{'s' * (items != 1)}"


def quoted(value: object) -> str:
    """A user's text for a message: short, and with no control characters."""
    text = str(value)
    return repr(text if len(text) <= 60 else text[:57] + "...")
