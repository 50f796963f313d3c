"""Draw a board with matplotlib, for a stored notebook or a saved file."""

import textwrap
from collections import defaultdict

from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from ._output import WIDE
from ._sheet import LETTER, Sheet
from .boards import Board, Cell, action_of
from .plot import write
from .style import (
    ACHIEVABLE,
    CONVERSE,
    FAINT,
    INK,
    LABEL_COLORS,
    LEADING,
    MARKERS,
    MUTED,
    PICKED,
    SIMULATED,
)

#: In inches: the room across, a column of width 1, and the height of a plain row and of buttons.
_ROOM, _UNIT, _ROW, _BUTTON, _GAP = WIDE - 0.2, 0.34, 0.22, 0.32, 0.02
_TINTS = {"good": ACHIEVABLE["color"], "bad": CONVERSE["color"], "marked": PICKED}
_BARS = {
    "converse": CONVERSE["color"],
    "leading": LEADING["color"],
    "simulated": SIMULATED,
    **_TINTS,
}


def draw_board(board: Board) -> Figure:
    y = 0.05
    titles = []
    places = []
    for part in board.parts:
        for line in textwrap.wrap(part.title, int(_ROOM / LETTER)):
            titles.append((y + _ROW / 2, line))
            y += _ROW
        rows, widths = part._grid(_ROOM / _UNIT)
        unit = min(_UNIT, _ROOM / sum(widths))
        for row in rows:
            x = 0.0
            height = _BUTTON if any(action_of(c) or len(c.shares) for c in row) else _ROW
            for cell, width in zip(row, widths, strict=False):
                places.append((cell, x + _GAP / 2, y, width * unit - _GAP, height - _GAP))
                x += width * unit
            y += height
        y += 0.1
    figure = Sheet()
    pen = _Pen(figure.add_panel(y, (0.1, 0.1, 0, 0)))
    pen.ax.set(xlim=(0, _ROOM), ylim=(y, 0))
    pen.ax.set_axis_off()
    for middle, line in titles:
        write(pen.ax, 0, middle, line, "left", MUTED)
    for place in places:
        pen.cell(*place)
    pen.finish()
    return figure


class _Pen:
    """Gathers marks of one kind, since matplotlib is slow to draw them one at a time."""

    def __init__(self, ax: Axes) -> None:
        self.ax = ax
        self._boxes: list[Rectangle] = []
        self._marks: dict[tuple[str, str, str, float, float], list[tuple[float, float]]]
        self._marks = defaultdict(list)

    def cell(self, cell: Cell, x: float, y: float, width: float, height: float) -> None:
        looks = cell.look.split()
        for color in [_TINTS[word] for word in looks if word in _TINTS]:
            self._box(x, y, width, height, color, 0.18)
        if cell.on:
            self._box(x, y, width, height, PICKED, 0.35)
        if cell.bar is not None:
            color = next((_BARS[word] for word in looks if word in _BARS), MUTED)
            self._box(x, y, width, height, FAINT, 0.5)
            self._box(x, y, width * min(max(cell.bar, 0), 1), height, color, 0.45)
        if action_of(cell):
            self._boxes.append(Rectangle((x, y), width, height, fill=False, ec=MUTED, lw=0.6))
        start = x + _GAP
        strip = height - 0.06 if not (cell.text or len(cell.labels)) else 0.07
        for t, share in enumerate(cell.shares):
            across = share * (width - 2 * _GAP)
            self._box(start, y + height - strip - _GAP, across, strip, LABEL_COLORS[t], 1)
            start += across
        self._contents(cell, x, y + height / 2 - 0.035 * bool(len(cell.shares)), width)

    def _contents(self, cell: Cell, x: float, y: float, width: float) -> None:
        looks = cell.look.split()
        ink, alpha = MUTED if {"muted", "gone"} & {*looks} else INK, 0.15 if "gone" in looks else 1
        words = LETTER * len(cell.text) + 0.12 * bool(cell.text and len(cell.labels))
        step = min(0.17, max(width - words - 0.04, 0.06) / max(len(cell.labels), 1))
        slack = width - step * len(cell.labels) - words
        start = x + (0.04 if "left" in looks else slack - 0.02 if "right" in looks else slack / 2)
        for k, t in enumerate(cell.labels):
            kind = (MARKERS[t], LABEL_COLORS[t], INK, round(step * 55, 1), alpha)
            self._marks[kind].append((start + (k + 0.5) * step, y))
        if "dot" in looks or "ring" in looks or (cell.on and not (words or len(cell.labels))):
            face = "white" if "ring" in looks else ink
            self._marks["o", face, ink, 6, 1].append((x + width / 2, y))
        if cell.text:
            start += step * len(cell.labels)
            if "left" in looks:
                write(self.ax, start, y, cell.text, "left", ink)
            elif "right" in looks:
                write(self.ax, x + width - 0.02, y, cell.text, "right", ink)
            else:
                write(self.ax, start + words / 2, y, cell.text, color=ink)

    def _box(self, x: float, y: float, dx: float, dy: float, color: str, alpha: float) -> None:
        self._boxes.append(Rectangle((x, y), dx, dy, facecolor=color, alpha=alpha, linewidth=0))

    def finish(self) -> None:
        self.ax.add_collection(PatchCollection(self._boxes, match_original=True), autolim=False)
        for (marker, face, edge, size, alpha), points in self._marks.items():
            x, y = zip(*points, strict=True)
            self.ax.plot(x, y, marker, color=face, mec=edge, mew=0.5, markersize=size, alpha=alpha)
