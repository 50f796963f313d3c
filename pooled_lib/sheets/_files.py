"""Write a design as a sheet, and join a sheet to its readings by the pools' names."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._support import checks, pools
from .._support.checks import shown
from .._support.names import in_order, key
from .._support.pools import Pools
from ._cells import FileError, rows_of, text_of
from ._layouts import layout_of
from ._readings import readings_of

_Path = str | os.PathLike[str]


@dataclass(frozen=True, eq=False)
class Sheet:
    """The result of `read`. Items and pools are in the order of their names, with S2 before S10."""

    #: A row of 0 and 1 for each pool that has a reading, as a ``scipy.sparse.csr_array``.
    design: Pools = field(repr=False)
    #: A reading for each of those pools, or a row of them if the file has several columns.
    outcomes: NDArray[Any] = field(repr=False)
    items: list[str]
    pools: list[str]


def write(path: _Path, design: ArrayLike, items: Iterable[object] | None = None) -> None:
    """Write a CSV file to pipette from, with a row for each pool and each item in it.

    The pools are named P1, P2, …, and the items 1, 2, … unless `items` or a data frame's columns
    name them. An item in no pool, or an empty pool, gets a row with a blank. A name that a
    spreadsheet would run as a formula gets an apostrophe before it, which `read` takes off.
    """
    text = sheet_text(design, items)
    Path(path).write_bytes(text.encode("utf-8" if text.isascii() else "utf-8-sig"))


def read(design_path: _Path, readings_path: _Path) -> Sheet:
    """Read a sheet of pools and a file of readings, and match them by the pools' names.

    The sheet may be a grid of 0 and 1, a row for each pool that lists its items, or a row for each
    pair, and each may be either way round. The readings have a row for each pool, with its name and
    a number, yes or no, or a count of each label. Commas, semicolons or tabs, decimal commas, blank
    rows and a title make no difference. Nor do a name's case, stray spaces, or a well's leading
    zero, as in A01. A pool with no reading is left out, with a warning.

    Raises
    ------
    ValueError
        If a file is faulty or ambiguous, or reads a pool that the sheet lacks. It names the row.
    """
    sheet, unread = joined(Path(design_path).read_bytes(), Path(readings_path).read_bytes())
    if unread:
        checks.warn(f"these pools have no reading, and are left out: {shown(unread)}")
    return sheet


def sheet_text(design: ArrayLike, items: Iterable[object] | None = None) -> str:
    X = pools.checked(design, None)
    n, p = X.shape
    if isinstance(items, str):
        raise TypeError(f"items must be a list of names, not {shown(items)}")
    if items is None:
        items = getattr(design, "columns", range(1, p + 1))
    names = list(map(str, items))
    if len(names) != p:
        raise ValueError(f"items must have a name for each of the {p} columns, not {len(names)}")
    spelt: dict[str, str] = {}
    for name in names:
        if not key(name) or key(name) in spelt:
            raise ValueError(
                f"items must have different names, but {shown(name)} would be read as "
                f"{shown(spelt.get(key(name), ''))}. Rename it"
            )
        spelt[key(name)] = name
    tests, members = pools.edges(X)
    pairs = [(f"P{i + 1}", names[j]) for i, j in zip(tests, members, strict=True)]
    empty = [(f"P{i + 1}", "") for i in np.setdiff1d(range(n), tests)]
    untested = [("", names[j]) for j in np.setdiff1d(range(p), members)]
    return text_of([("pool", "item"), *pairs, *empty, *untested])


def joined(sheet: bytes, readings: bytes) -> tuple[Sheet, list[str]]:
    """Also the names of the pools that were left out."""
    rows = rows_of(sheet, "sheet")
    found = readings_of(rows_of(readings, "readings"))
    layout = layout_of(rows, found.keys())
    named_pools, named_items = layout.names
    for name in (name for name in found if name not in named_pools):
        fault = (
            f"is for {shown(found[name].name)}, and the sheet has no such pool. Its pools are "
            f"{shown(list(named_pools.values()))}"
        )
        raise FileError("readings", fault, found[name].row)
    read = [name for name in in_order(named_pools) if name in found and found[name].values]
    if not read:
        raise FileError("readings", "has no reading filled in")
    items = in_order(named_items)
    if not items:
        raise FileError("sheet", "names no items")
    row_of, column_of = ({name: k for k, name in enumerate(x)} for x in (read, items))
    ones = sorted((row_of[a], column_of[b]) for a, b in layout.pairs if a in row_of)
    places, members = np.array(ones, dtype=np.int64).reshape(-1, 2).T
    design = pools.from_members(members, np.bincount(places, minlength=len(read)), len(items))
    outcomes = np.array([found[name].values for name in read])
    if (outcomes % 1 == 0).all() and np.abs(outcomes).max() < 2**53:
        outcomes = outcomes.astype(np.int64)
    sheet_read = Sheet(
        design,
        outcomes[:, 0] if outcomes.shape[1] == 1 else outcomes,
        [named_items[name] for name in items],
        [named_pools[name] for name in read],
    )
    return sheet_read, [named_pools[x] for x in in_order(named_pools) if x not in row_of]
