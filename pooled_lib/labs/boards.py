"""A board: items, pools or a grid of cells, some of which are buttons. It needs no matplotlib."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from html import escape
from typing import Any

from .._support.checks import shown

__all__ = ["Board", "Cell", "Table", "Tray"]

_LOOKS = {
    "dot", "ring", "muted", "gone", "good", "bad", "marked", "left", "right", "main",
    "converse", "leading", "simulated",
}  # fmt: skip
_MOST_LABELS = 6
#: In pixels: the least width of a button.
_FINGER = 24
#: A table with more rows than this, or a tray with more cells and no buttons, may scroll.
_FEW_ROWS, _FEW_CELLS = 6, 12


@dataclass(frozen=True)
class Cell:
    """One place on a board. With `toggles`, `cycles`, `files` or `sets` it is a button.

    Parameters
    ----------
    says
        What a screen reader says in place of the text.
    labels
        Labels from 0 to 5, each shown in its own shape and colour.
    shares, bar
        A strip that is divided among the labels, and a bar that fills a share of the cell.
    look
        Any of these words: ``dot``, ``ring``, ``muted``, ``gone``, ``good``, ``bad``, ``marked``,
        ``left``, ``right``, ``main``, and for a bar ``converse``, ``leading`` or ``simulated``.
    on
        Whether a button is shown as pressed.
    toggles
        ``(name, k)``: a click puts k into that `Picks` control, or takes it out.
    cycles
        ``(name, i, m)``: a click raises entry i of that `Entries` control by 1, modulo m.
    files
        ``(pools, picks)``: a click adds the set in `picks` to `pools`, and empties `picks`.
    sets
        New values for any controls.
    needs
        ``(name, sentence)``: while that control is empty or 0, a click only says the sentence.
    """

    text: str = ""
    _: KW_ONLY
    says: str = ""
    labels: Sequence[int] = ()
    shares: Sequence[float] = ()
    bar: float | None = None
    look: str = ""
    on: bool | None = None
    toggles: tuple[str, int] | None = None
    cycles: tuple[str, int, int] | None = None
    files: tuple[str, str] | None = None
    sets: Mapping[str, Any] | None = None
    needs: tuple[str, str] | None = None

    def __post_init__(self) -> None:
        if self.look and not _LOOKS.issuperset(self.look.split()):
            raise ValueError(f"look must be words from {sorted(_LOOKS)}, not {self.look!r}")
        if len(self.labels) and not 0 <= min(self.labels) <= max(self.labels) < _MOST_LABELS:
            raise ValueError(f"labels must be from 0 to 5, not {shown(self.labels)}")


#: Rows of cells and their columns' widths, given the room across. A table keeps its own rows.
_Grid = tuple[Sequence[Sequence[Cell]], Sequence[float]]


@dataclass(frozen=True)
class Table:
    """Rows of cells. A column of width 1 holds one item; about 17 of those fit on a phone."""

    title: str
    rows: Sequence[Sequence[Cell]]
    #: By default all are 1. A short row leaves its last columns empty.
    widths: Sequence[float] = ()

    @property
    def _is_long(self) -> bool:
        return len(self.rows) > _FEW_ROWS

    def _grid(self, room: float = 0) -> _Grid:
        return self.rows, self.widths or [1] * max(map(len, self.rows), default=1)

    def _html(self) -> str:
        rows, widths = self._grid()
        touched = {k for row in rows for k, cell in enumerate(row) if action_of(cell)}
        if len(rows) == 1:  # a phone lays that row out by itself
            touched = set()
        columns = " ".join(
            f"minmax({_FINGER if k in touched else 0}px,{x:g}fr)" for k, x in enumerate(widths)
        )
        style = f"--columns:{columns};--units:{sum(widths):g}"
        inside = "".join(f"<div>{''.join(map(_cell, row))}</div>" for row in rows)
        return f'<div class="lab-table" style="{style}">{inside}</div>'


@dataclass(frozen=True)
class Tray:
    """Cells of one `width`, in as many rows as they need."""

    title: str
    cells: Sequence[Cell]
    width: float = 1

    @property
    def _is_long(self) -> bool:
        return len(self.cells) > _FEW_CELLS and not any(map(action_of, self.cells))

    def _grid(self, room: float = 0) -> _Grid:
        across = max(1, int(room / self.width))
        rows = [self.cells[start : start + across] for start in range(0, len(self.cells), across)]
        return rows, [self.width] * across

    def _html(self) -> str:
        inside = "".join(map(_cell, self.cells))
        return f'<div class="lab-tray" style="--units:{self.width:g}">{inside}</div>'


@dataclass(frozen=True)
class Board:
    """Tables and trays, one under another."""

    parts: Sequence[Table | Tray]


def action_of(cell: Cell) -> dict[str, Any]:
    kinds = {"toggles": cell.toggles, "cycles": cell.cycles, "files": cell.files, "sets": cell.sets}
    return {kind: what for kind, what in (kinds | {"needs": cell.needs}).items() if what}


def cells_of(board: Board) -> list[Cell]:
    return [cell for part in board.parts for row in part._grid()[0] for cell in row]


def as_html(board: Board) -> str:
    return "".join(map(_part, board.parts))


def _part(part: Table | Tray) -> str:
    title = escape(part.title)
    heading = f'<p aria-hidden="true">{title}</p>' if title else ""
    kind = "lab-part is-long" if part._is_long else "lab-part"
    return f'<div class="{kind}" role="group" aria-label="{title}">{heading}{part._html()}</div>'


def _cell(cell: Cell) -> str:
    inside = "".join(f'<i class="l{label}"></i>' for label in cell.labels)
    if cell.text:
        inside += f"<span>{escape(cell.text)}</span>"
    if len(cell.shares):
        strips = (f'<u class="l{t}" style="flex:{x:.3f}"></u>' for t, x in enumerate(cell.shares))
        inside += f"<b>{''.join(strips)}</b>"
    looks = " ".join(f"is-{word}" for word in cell.look.split())
    details = f' class="{looks}"' if looks else ""
    if cell.bar is not None:
        details += f' style="--bar:{min(max(cell.bar, 0), 1):.1%}"'
    unnamed = len(cell.labels) and not cell.text
    says = cell.says or (f"label {' '.join(str(t + 1) for t in cell.labels)}" if unnamed else "")
    if says:
        details += f' aria-label="{escape(says)}"'
    if action := action_of(cell):
        if cell.on is not None:
            details += f' aria-pressed="{str(bool(cell.on)).lower()}"'
        data = escape(json.dumps(action, default=lambda value: value.tolist()))
        return f'<button type="button" data-does="{data}"{details}>{inside}</button>'
    return f"""<div{' role="img"' if says else ""}{details}>{inside}</div>"""
