"""Read which items are in which pools: from a grid, from lists, or from pairs, either way round."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field

from .._support.checks import shown
from .._support.names import key, shape
from ._cells import FileError, Row

_TAIL = r"s?[ _-]?(ids?|names?|numbers?|no\.?|#)?"
_ONLY_POOL = re.compile(rf"(pool|test|(dest(ination)?|target)[ _]?(well)?){_TAIL}", re.IGNORECASE)
#: A well or a tube may also hold an item, so that heading does not tell which side is which.
POOL = re.compile(rf"{_ONLY_POOL.pattern}|(well|tube){_TAIL}", re.IGNORECASE)
_ITEM = re.compile(rf"(item|sample|specimen|member|plant|source[ _]?(well)?){_TAIL}", re.IGNORECASE)
_INSIDE = re.compile(r"\+?1([.,]0+)?(e\+?0+)?|x|true|yes", re.IGNORECASE)
_OUTSIDE = re.compile(r"0([.,]0+)?(e\+?0+)?|false|no", re.IGNORECASE)


@dataclass
class Layout:
    """What is in the pools. Until `turned`, the pools may be either side."""

    #: For each side, the names as they were first spelt, by their keys.
    names: tuple[dict[str, str], dict[str, str]] = field(default_factory=lambda: ({}, {}))
    pairs: set[tuple[str, str]] = field(default_factory=set)
    #: The headings over the two sides, where there are any.
    headings: tuple[str, str] = ("", "")

    def add(self, first: str, second: str) -> None:
        """Either may be empty, for an empty pool or an item that is in none."""
        for names, name in zip(self.names, (first, second), strict=True):
            if name:
                names.setdefault(key(name), name)
        if first and second:
            self.pairs.add((key(first), key(second)))

    def turned(self, read: Collection[str]) -> "Layout":
        """With the pools first. They are the side that the readings name."""
        sides = list(zip(self.names, self.headings, self.headings[::-1], strict=True))
        votes: list[tuple[bool, ...]] = [
            (
                2 * len(names.keys() & read) > len(read),
                bool(_ONLY_POOL.fullmatch(own) or _ITEM.fullmatch(other)),
                names.keys() == set(read),
            )
            for names, own, other in sides
        ]
        if votes[0] == votes[1] and votes[0][0]:
            remedy = 'Head its first column "pool" or "item"'
            raise FileError("sheet", f"could be read either way round. {remedy}")
        if len(self.pairs) == len(self.names[0]) * len(self.names[1]) > 8 and len(read) > 1:
            raise FileError("sheet", "puts every item into every pool. List only the pairs in use")
        if votes[0] >= votes[1]:
            return self
        return Layout(self.names[::-1], {(b, a) for a, b in self.pairs})


def layout_of(rows: list[Row], read: Collection[str]) -> Layout:
    cells = [cell.casefold() for row in rows[len(rows) // 2 :] for cell in row.cells[1:] if cell]
    is_wide = max(len(row.cells) for row in rows) > 2
    is_grid = is_wide and sum(map(_is_bit, cells)) > len(cells) / 2
    is_grid &= _explicit_header(rows) is None
    if place := _explicit_header(rows):
        rows = rows[place:]
    return (_grid(rows) if is_grid else _lists(rows, read)).turned(read)


def _is_bit(cell: str) -> bool:
    return not cell or bool(_INSIDE.fullmatch(cell) or _OUTSIDE.fullmatch(cell))


def headed(header: list[str], kind: re.Pattern[str]) -> list[int]:
    """The columns of that kind. "Pool" and "item" outrank their synonyms, such as "well"."""
    found = [k for k, x in enumerate(header) if kind.fullmatch(x.rstrip(" _0123456789"))]
    plain = [k for k in found if header[k].casefold().startswith(("pool", "item", "sample"))]
    return plain or found


def _explicit_header(rows: list[Row]) -> int | None:
    for place, row in enumerate(rows[:10]):
        if any(map(POOL.fullmatch, row.cells)) and any(map(_ITEM.fullmatch, row.cells)):
            return place
    return None


def _grid(rows: list[Row]) -> Layout:
    """A grid with no names has its rows and columns numbered from 1."""

    def is_bits(row: Row) -> bool:
        return len(row.cells) > 1 and 2 * sum(map(_is_bit, row.cells[1:])) > len(row.cells) - 1

    start = next(k for k, row in enumerate(rows) if is_bits(row))
    while (
        start > 1
        and len(rows[start - 1].cells) == 1
        and any(len(x.cells) > 2 for x in rows[:start])
    ):
        start -= 1  # a row of blanks under the header
    body = rows[start:]
    has_names = not all(_is_bit(row.cells[0]) for row in body)
    width = max(len(row.cells) for row in body) - has_names
    header = rows[start - 1].cells if start and len(rows[start - 1].cells) > 1 else []
    columns = header[has_names and len(header) != width :] or [str(k + 1) for k in range(width)]
    if repeated := [x for x, count in Counter(map(key, columns)).items() if count > 1 or not x]:
        fault = f"must give each column its own name, and not {shown(repeated[0])}"
        raise FileError("sheet", fault, rows[start - 1].number)
    layout = Layout(headings=(header[0] if len(header) > len(columns) else "", ""))
    for column in columns:
        layout.add("", column)
    # Where zeros are written out, a blank is a gap.
    has_zeros = any(_OUTSIDE.fullmatch(x) for row in body for x in row.cells[has_names:])
    for number, row in enumerate(body, 1):
        name, bits = (row.cells[0], row.cells[1:]) if has_names else (str(number), row.cells)
        if not name or key(name) in layout.names[0]:
            raise FileError("sheet", f"needs a name of its own, and not {shown(name)}", row.number)
        if len(bits) > len(columns) or (has_zeros and len(bits) < len(columns)):
            fault = f"has {len(bits)} entries, and there are {len(columns)} columns"
            raise FileError("sheet", fault, row.number)
        layout.add(name, "")
        for column, bit in zip(columns, bits, strict=False):
            if not _is_bit(bit) or (has_zeros and not bit):
                raise FileError("sheet", f"has {shown(bit)} where 0 or 1 should be", row.number)
            if _INSIDE.fullmatch(bit):
                layout.add(name, column)
    return layout


def _lists(rows: list[Row], read: Collection[str]) -> Layout:
    """Each row has a name, and one or more that go with it."""
    start = _first_of_the_data(rows, read)
    header = rows[start - 1].cells if start and len(rows[start - 1].cells) > 1 else []
    body = [row for row in rows[start:] if row.cells != header]
    first, others = _columns(header, max(len(row.cells) for row in body))
    firsts = [key(cell) for row in body for cell in row.cells[first : first + 1] if cell]
    are_pairs = len(set(firsts)) < len(firsts)
    entries = [[x for k, x in enumerate(row.cells) if k in others and x] for row in body]
    layout = Layout(headings=(header[first], header[others[0]]) if header else ("", ""))
    if not are_pairs:
        entries = _listed(entries, layout.headings[1].casefold() in ("item", "sample"))
    is_named = [len(row.cells) > first and bool(row.cells[first]) for row in body]
    if is_named != sorted(is_named, reverse=True):  # the rows of untested items come last
        fault = "has a blank where a name should be. If cells were merged, repeat the name"
        raise FileError("sheet", fault, body[is_named.index(False)].number)
    for row, names in zip(body, entries, strict=True):
        name = row.cells[first] if len(row.cells) > first else ""
        if are_pairs and len(names) > 1:
            fault = 'has more than a pool and an item. Head those two columns "pool" and "item"'
            raise FileError("sheet", fault, row.number)
        for other in names or [""]:
            if (key(name), key(other)) in layout.pairs:
                fault = f"puts {shown(name)} with {shown(other)} a second time. Keep one"
                raise FileError("sheet", fault, row.number)
            layout.add(name, other)
    return layout


def _columns(header: list[str], width: int) -> tuple[int, list[int]]:
    """The column that names each row, and those that go with it, without volumes or notes."""
    kinds = [headed(header, kind) for kind in (POOL, _ITEM)]
    if not all(kinds):
        return 0, list(range(1, max(width, 2)))
    one, many = sorted(kinds, key=lambda kind: (len(kind), header[kind[0]][-1] in "sS"))
    unheaded = [k for k in range(many[0], width) if k >= len(header) or not header[k]]
    return one[0], many + unheaded


def _first_of_the_data(rows: list[Row], read: Collection[str]) -> int:
    """A title or a header names no pool, and does not look like the rows below."""
    shapes = [shape(row.cells[0]) for row in rows]
    for place, row in enumerate(rows):
        is_header = any(POOL.fullmatch(x) or _ITEM.fullmatch(x) for x in row.cells)
        is_usual = len(row.cells) > 1 and shapes[place] in shapes[place + 1 :]
        if not is_header and (is_usual or any(key(cell) in read for cell in row.cells)):
            return place
    raise FileError("sheet", "has no row that names a pool of the readings")


def _listed(entries: list[list[str]], is_singular: bool) -> list[list[str]]:
    """Under a heading such as "item", a cell is a list only if its names recur in other cells."""
    lists = _split(entries)
    names = [name for each in lists for name in each]
    if is_singular and 2 * len(set(names)) > len(names):
        return entries
    # Programs pad a short list with NA, and may then write the item 3 as 3.0.
    return [[re.sub(r"^(\d+)\.0$", r"\1", x) for x in each if x != "NA"] for each in lists]


def _split(entries: list[list[str]]) -> list[list[str]]:
    """A list may be all in one cell. Spaces part its names, unless a word is in every such cell."""
    if any(len(names) > 1 for names in entries):
        return entries
    cells = [names[0] for names in entries if names]
    marks = "[;,|]"
    if cells and not re.search(marks, "".join(cells)):
        shared = set.intersection(*(set(cell.casefold().split()) for cell in cells))
        marks = marks if any(map(str.isalpha, shared)) else " "
    parts = ((x.strip(" []'") for x in re.split(marks, "".join(names))) for names in entries)
    return [list(filter(None, each)) for each in parts]
