"""The lab on adaptive halving."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from ...labs import Frame, Lab, Preset, plot
from ...labs.boards import Board, Cell, Tray
from ...labs.controls import Picks
from ...labs.style import FAINT, INK, PICKED
from ...labs.words import counted
from .. import _code

_ROW = 16


def _mixed(marked: Sequence[int], first: int = 1, size: int = _ROW) -> Iterator[tuple[int, int]]:
    """Each group that halving must split, as its first item and its size."""
    if 0 < sum(first <= j < first + size for j in marked) < size:
        yield first, size
        for start in (first, first + size // 2):
            yield from _mixed(marked, start, size // 2)


def _halving(squares: Sequence[int]) -> Frame:
    groups = list(_mixed(squares))

    def draw() -> Any:
        ax = plot.canvas(plot.new_sheet(), (0.3, _ROW + 0.7), (5.6, -0.6), 2.5)
        halves = [
            (start, size // 2, start == j) for j, size in groups for start in (j, j + size // 2)
        ]
        for first, size, tested in [(1, _ROW, False), *halves]:
            level = math.log2(_ROW / size)
            count = sum(first <= j < first + size for j in squares)
            ax.barh(level, size - 0.15, 0.7, first - 0.425, color=PICKED if tested else FAINT)
            plot.write(
                ax, first + (size - 1) / 2, level, str(count), color="white" if tested else INK
            )
        items = range(1, _ROW + 1)
        plot.items(ax, [int(j in squares) for j in items], items, 5.1)
        return plot.figure_of(ax)

    cells = [Cell(str(j), toggles=("squares", j), on=j in squares) for j in range(1, _ROW + 1)]
    outcomes = max(min(len(squares), _ROW - len(squares)) + 1, 2)
    least = math.ceil(math.log(math.comb(_ROW, len(squares)), outcomes) - 1e-9)
    return Frame(
        draw,
        f"Halving finds these labels with {counted(len(groups), 'test')}, the coloured bars. A "
        f"grey bar is known without a test. For some labeling with "
        f"{counted(len(squares), 'square')}, any strategy needs {least} or more.",
        board=Board([Tray("Click the items that are squares.", cells)]),
    )


def _halving_code(squares: Sequence[int]) -> str:
    return _code.program(f"""
        def tests(labels):
            if labels.min() == labels.max():
                return 0
            half = len(labels) // 2
            return 1 + tests(labels[:half]) + tests(labels[half:])

        labels = np.isin(np.arange(1, {_ROW + 1}), {list(squares)})
        print("tests:", tests(labels))
    """)


HALVING = Lab(
    "halving-with-counts",
    "Halve, and subtract",
    [Picks("squares", "The squares", _ROW, (3, 11, 12))],
    [
        Preset("What does one square cost?", {"squares": [6]}),
        Preset("Is half of each easy?", {"squares": list(range(1, 9))}),
        Preset("What is the worst case?", {"squares": list(range(1, _ROW, 2))}),
    ],
    _halving,
    _halving_code,
)
