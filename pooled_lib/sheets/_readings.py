"""Read a file with a row for each pool: its name, and its reading or its count of each label."""

import re
from collections import Counter
from dataclasses import dataclass

from .._support.checks import shown
from .._support.names import key, shape
from ._cells import FileError, Row
from ._layouts import POOL, headed

_WORDS = {
    **dict.fromkeys(["yes", "y", "true", "positive", "pos", "+", "detected"], "1"),
    **dict.fromkeys(["no", "n", "false", "negative", "neg", "not detected"], "0"),
}
_READING = re.compile(r"(reading|result|outcome|value|signal|count|ct|cq)s?\b.*", re.IGNORECASE)
_ASIDE = re.compile(r"(plate|row|no|#|well|volume|date|note|comment|remark)s?\b.*", re.IGNORECASE)
_MISSING = {"", "na", "n/a", "#n/a", "nan", "null", "none", "missing"}
#: Among these alone, a dash is a negative. Elsewhere it may stand for a missing reading.
_SIGNS = {"+", "-", "−"}
_NUMBER = re.compile(r"[+-]?(?:\d[\d.,]*|[.,]\d+)(?:e[+-]?\d{1,2})?", re.ASCII)
#: The mark in such a number may be a decimal mark, or may group thousands.
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_SPILT = "has more numbers than headings. If a comma is a decimal mark, use a point"


@dataclass(frozen=True)
class Reading:
    name: str
    row: int
    #: Empty if the pool has no reading.
    values: list[float]


def readings_of(rows: list[Row]) -> dict[str, Reading]:
    """By the key of each pool's name."""
    header, body = _header_and_body(rows)
    named = next(iter(headed(header, POOL)), int(len(header) > 2 and not header[0]))
    columns = _numeric_columns(body, named, header)
    table = [[_tidy(row, column) for column in columns] for row in body]
    written = {x for row in body for k, x in enumerate(row.cells) if k in columns}
    if "+" in written and {x.casefold() for x in written} <= _SIGNS | _MISSING:
        table = [["0" if cell == "-" else cell for cell in cells] for cells in table]
    mark = _decimal_mark([cell for cells in table for cell in cells])
    found: dict[str, Reading] = {}
    for row, cells in zip(body, table, strict=True):
        if len(row.cells) <= named or not (name := row.cells[named]):
            raise FileError("readings", "has no name of a pool", row.number)
        if key(name) in found:
            fault = f"reads the pool {shown(name)}, as row {found[key(name)].row} did. Keep one"
            raise FileError("readings", fault, row.number)
        is_missing = all(cell in _MISSING for cell in cells)
        values = [] if is_missing else [_number(cell, mark, row.number) for cell in cells]
        found[key(name)] = Reading(name, row.number, values)
    return found


def _header_and_body(rows: list[Row]) -> tuple[list[str], list[Row]]:
    """A header that says "pool" ends any title. Otherwise the first number does."""
    for place, row in enumerate(rows[:-1][:10]):
        if len(row.cells) > 1 and any(map(POOL.fullmatch, row.cells[:2])):
            return row.cells, rows[place + 1 :]
    start = next((k for k, row in enumerate(rows) if _has_a_number(row)), None)
    if start is None:
        raise FileError("readings", "has no row with a pool's name and then a number")
    # Rows above the first number may be pools whose reading is missing or faulty.
    series = shape(rows[start].cells[0])
    while start and "0" in series and shape(rows[start - 1].cells[0]) == series:
        start -= 1
    headers = [row.cells for row in rows[:start] if not _is_blank(row)]
    return headers[-1] if headers else [], rows[start:]


def _tidy(row: Row, column: int) -> str:
    cell = row.cells[column].casefold().replace("−", "-") if column < len(row.cells) else ""
    return _WORDS.get(cell, re.sub(r"(?<=\d)[ '’](?=\d{3}\b)", "", cell))


def _has_a_number(row: Row) -> bool:
    """A header may have numbers too, as the names of labels."""
    cells = [_tidy(row, column) for column in range(len(row.cells))]
    is_header = not cells[0] or POOL.fullmatch(cells[0])
    return len(cells) > 1 and any(map(_NUMBER.fullmatch, cells)) and not is_header


def _is_blank(row: Row) -> bool:
    return all(_tidy(row, k) in _MISSING for k in range(1, len(row.cells)))


def _numeric_columns(body: list[Row], named: int, header: list[str]) -> list[int]:
    """Those headed as readings, or else all that hold a number and are not headed as an aside."""
    if columns := [k for k, heading in enumerate(header) if _READING.fullmatch(heading)]:
        width = len(header)
        for row in (x for x in body if len(x.cells) > width and _NUMBER.fullmatch(x.cells[width])):
            raise FileError("readings", _SPILT, row.number)
        return columns
    first = named + 1 if header and not header[0] else 0
    for column in range(first, max(len(row.cells) for row in body)):
        numbers = [row for row in body if _NUMBER.fullmatch(_tidy(row, column))]
        if column == named or not numbers or _ASIDE.fullmatch("".join(header[column : column + 1])):
            continue
        if header and column >= len(header):
            raise FileError("readings", _SPILT, numbers[0].number)
        columns.append(column)
    if not columns:
        raise FileError("readings", "has no column of numbers beside the pools' names")
    return columns


def _decimal_mark(cells: list[str]) -> str:
    """The mark that most of the numbers show to be the decimal one. Empty if none shows it."""
    votes: Counter[str] = Counter()
    for cell in filter(_NUMBER.fullmatch, cells):
        if (marks := re.findall("[.,]", cell)) and not _THOUSANDS.fullmatch(cell):
            is_grouping = marks.count(marks[-1]) > 1
            votes[".,".replace(marks[-1], "") if is_grouping else marks[-1]] += 1
    return max(votes, key=votes.__getitem__, default="")


def _number(cell: str, mark: str, row: int) -> float:
    if not mark and (found := _THOUSANDS.fullmatch(cell)) and found[1] == ",":
        fault = (
            f"has {shown(cell)}, whose comma may mark decimals or thousands. Use a point or none"
        )
        raise FileError("readings", fault, row)
    mark = mark or "."
    group = re.escape(".,".replace(mark, ""))
    text = re.sub(rf"(?<=\d){group}(?=\d{{3}}\b)", "", cell)
    if not _NUMBER.fullmatch(text) or re.search(group, text) or text.count(mark) > 1:
        fault = f"has {shown(cell)} where a number like the others should be. Correct or clear it"
        raise FileError("readings", fault, row)
    return float(text.replace(",", "."))
