"""The diagrams of "What counts give away"."""

import numpy as np

from ...labs import Diagram, plot
from ...labs.style import FAINT, INK, MUTED, PICKED
from .._parts import arrow, tint

_SPECIES = np.array([0, 2, 1, 0, 2, 0, 1, 2])


def _difference() -> plot.Sheet:
    sheet = plot.new_sheet()
    ax = plot.canvas(sheet, (-0.5, 12.5), (8.8, -1.3), 2.6)
    tint(ax, (-0.3, 6.2), (6.5, 7.5))
    plot.write(ax, 0.4, -0.6, "bird", color=MUTED)
    plot.write(ax, 2.1, -0.6, "secret", color=MUTED)
    plot.items(ax, _SPECIES, 2.1, np.arange(1, 9))
    for j in range(1, 9):
        plot.write(ax, 0.4, j, str(j))
    counts = []
    for x, y, name, birds in ((4, 2, "A", [1, 2, 3, 5, 8]), (5.3, 3.5, "B", [1, 2, 3, 5, 7, 8])):
        plot.write(ax, x, -0.6, name)
        ax.vlines(x, 0.5, 8.5, color=FAINT, linewidth=1.2, zorder=1)
        ax.plot([x] * len(birds), birds, "o", color=INK, markersize=6.5)
        counts.append((y, name, np.bincount(_SPECIES[np.subtract(birds, 1)])))
    plot.items(ax, [0, 1, 2], [9.4, 10.6, 11.8], 0.6)
    ax.hlines(4.5, 6.9, 12.3, color=INK, linewidth=0.8)
    for y, name, row in (*counts, (5.5, "B − A", counts[1][2] - counts[0][2])):
        plot.write(ax, 8.5, y, name, "right")
        for t, count in enumerate(row):
            plot.write(ax, 9.4 + 1.2 * t, y, str(count))
    tint(ax, (10.1, 11.1), (5, 6))
    arrow(ax, (10.6, 5.9), (6, 7.1), PICKED, 1.6)
    return sheet


def _neighbours() -> plot.Sheet:
    sheet = plot.new_sheet()
    ax = plot.canvas(sheet, (-3.6, 4.6), (-0.3, 1.4), 1.9)
    x = np.linspace(-3.5, 4.5, 161)
    for mean, color, dashes in ((0, INK, "-"), (1, PICKED, "--")):
        bell = np.exp(-((x - mean) ** 2) / 2)
        ax.plot(x, bell, dashes, color=color, linewidth=1.8)
        ax.fill_between(x, bell, where=x >= 1.5, color=color, alpha=0.25, linewidth=0)
    ax.hlines(0, -3.5, 4.5, color=MUTED, linewidth=0.8)
    ax.plot([0, 1], [1.1, 1.1], "|-", color=MUTED)
    plot.write(ax, 0.5, 1.27, "μ")
    plot.write(ax, -0.9, 0.85, "true table", "right")
    plot.write(ax, 1.9, 0.85, "one bird changed", "left", PICKED)
    plot.write(ax, 2.8, -0.15, "an event", color=MUTED)
    return sheet


DIAGRAMS = [
    Diagram(
        "difference",
        _difference,
        "Two queries that differ in one row of the table. Each is about a crowd, and the "
        "difference of their answers is about bird 7 alone. A larger crowd would change nothing.",
        "A table of eight birds. Query A has five of them, and query B the same five and bird 7. "
        "The counts are 1, 1, 3 and 1, 2, 3, so bird 7 is of the second species.",
    ),
    Diagram(
        "neighbours",
        _neighbours,
        "The law of the release, along the one direction in which a bird can move it. Privacy "
        "asks that no event be much likelier under one bell than under the other. The tails are "
        "the worst events, and more noise brings the bells together.",
        "Two overlapping bells whose peaks are a distance μ apart. The right tail of each is "
        "shaded, and that of the right bell is much the larger.",
    ),
]
