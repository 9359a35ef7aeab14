"""Finding the header row of an item file, and the columns that it names."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from .problems import ItemFileError, quoted

REQUIRED = ("item", "demand", "order_cost", "unit_cost", "price", "holding_cost", "terms")
RATES = ("earn_rate", "charge_rate")
OPTIONAL = ("supply_rate", *RATES)

#: How many rows of titles may stand above the header.
TITLE_ROWS = 50

#: A row's number in the file, and its cells.
Row = tuple[int, Sequence[object]]

_NAMES = {name.replace("_", ""): name for name in REQUIRED + OPTIONAL}
#: A unit in a heading is accepted only if it says what the plan assumes anyway.
_USUAL_UNIT = re.compile(
    r"(?:[$€£¥₹%/.,\s]|usd|eur|gbp|units?|order|per|an?|each|year|yr|pa|p\.a|annual|fraction)*"
)


class Header(NamedTuple):
    row: int
    cells: Sequence[object]
    #: Where each known column is.
    places: dict[str, int]

    @property
    def missing(self) -> list[str]:
        return [name for name in REQUIRED if name not in self.places]

    @property
    def ignored(self) -> list[str]:
        return [str(cell) for cell in self.cells if cell and not _read(cell)[0]]

    def in_percent(self, name: str) -> bool:
        return "%" in str(self.cells[self.places[name]])

    def check(self) -> None:
        """Refuse a header with a column missing, doubled, or in a unit that we would misread."""
        if self.missing:
            seen = ", ".join(map(quoted, filter(None, self.cells[:20])))
            where = f"Row {self.row} has {seen}" if self.places else "No row looks like a header"
            raise ItemFileError(f"these columns are missing: {', '.join(self.missing)}. {where}")
        for place, cell in enumerate(self.cells):
            name, unit = _read(cell)
            if name and self.places[name] != place:
                raise ItemFileError(f"row {self.row} has two columns named {name}. Keep one")
            unusual = not _USUAL_UNIT.fullmatch(unit) or ("%" in unit and name not in RATES)
            if unusual and name not in ("", "item", "terms"):
                raise ItemFileError(
                    f"row {self.row}, column {name}: the heading {quoted(cell)} names a unit that "
                    "the plan does not use. Give quantities a year, and costs as amounts of money"
                )


def _read(cell: object) -> tuple[str, str]:
    """The column that a heading names, if any, and the unit written after it."""
    text = unicodedata.normalize("NFKC", str(cell)[:100]).lower()
    words, *unit = re.split(r"[(\[]|(?=%)", text, maxsplit=1)
    return _NAMES.get(re.sub(r"[\W_]", "", words), ""), "".join(unit).strip(")] ")


def find_header(rows: Iterator[Row]) -> Header:
    """The first row that names every required column, or else the nearest miss.

    On success ``rows`` is left at the row after the header.
    """
    candidates = [Header(0, [], {})]
    for number, cells in islice(rows, TITLE_ROWS + 1):
        names = (_read(cell)[0] for cell in cells)
        candidates.append(Header(number, cells, {name: n for n, name in enumerate(names) if name}))
        if not candidates[-1].missing:
            break
    return nearest(candidates)


def nearest(headers: Iterable[Header]) -> Header:
    return min(headers, key=lambda header: len(header.missing))
