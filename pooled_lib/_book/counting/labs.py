"""The labs of "The counting converse"."""

import math
from functools import lru_cache

import numpy as np

from ... import Population, bounds, designs, exact, observe
from ..._support.checks import Ints
from ..._support.laws import hypergeometric
from ...labs import Frame, Handle, Lab, Preset, backdrop, plot
from ...labs.boards import Board, Cell, Table, Tray
from ...labs.controls import Position, Seed, Slider
from ...labs.style import CONVERSE, FAINT, INK, LEADING, PICKED, SIMULATED
from ...labs.words import counted, number, percent
from .. import _code, _inputs, _rows
from .._rows import BLANK

_SHUFFLES = 1000


_VIEW = 1.6


@backdrop
def _window_axes(p: int, marked: int, m: int, seed: int) -> tuple[plot.Axes, plot.Axes]:
    values, chances = hypergeometric(p, marked, m)
    mean = m * marked / p
    root = math.sqrt(p)
    sheet = plot.new_sheet(legend_rows=2)
    ax = plot.dress(
        sheet.add_panel(2.0, plot.MARGINS), "(count − its mean) / √p", "probability × √p",
        (-_VIEW, _VIEW), (0, 3.2),
    )  # fmt: skip
    labels = np.tile(np.arange(p) < marked, (_SHUFFLES, 1))
    counts = np.random.default_rng(seed).permuted(labels, axis=1)[:, :m].sum(axis=1)
    seen = np.bincount(counts, minlength=values[-1] + 1)[values] / _SHUFFLES
    near = np.abs(values - mean) <= _VIEW * root + 1
    edges = (np.append(values[near], values[near][-1] + 1) - 0.5 - mean) / root
    label = f"{_SHUFFLES:,} shuffles of the labels (simulation)"
    ax.stairs(seen[near] * root, edges, fill=True, color=SIMULATED, alpha=0.45, label=label)
    ax.stairs(chances[near] * root, edges, color=INK, label="hypergeometric law (exact)")
    whole = sheet.add_panel(0.16, (*plot.MARGINS[:2], 0.55, 0.08))
    plot.dress(whole, "your window, among all counts", "", (0, p), (0, 1))
    whole.set(yticks=[], facecolor=FAINT)
    return ax, whole


def _count_window(p: int, share: float, pool: float, seed: int, reach: float) -> Frame:
    marked, m = round(share * p), round(pool * p)
    values, chances = hypergeometric(p, marked, m)
    mean = m * marked / p
    root = math.sqrt(p)
    inside = np.abs(np.arange(p + 1) - mean) <= reach * root
    escape = float(chances[~inside[values]].sum())

    ax, whole = _window_axes(p, marked, m, seed)
    ax.axvspan(-reach, reach, color=PICKED, alpha=0.1, linewidth=0)
    ax.vlines([-reach, reach], 0, 3.2, color=PICKED, linewidth=2)

    whole.axvspan(mean - reach * root, mean + reach * root, color=PICKED, linewidth=0)
    lemma = 2 * math.exp(-2 * reach**2 * p / m)
    promise = f"at most {number(lemma)}" if lemma < 1 else "nothing for so narrow a window"
    return Frame(
        plot.legend(ax),
        f"Your window holds {inside.sum()} of the {p + 1:,} values from 0 to p. The count in a "
        f"pool of {m:,} falls outside it with probability {number(escape)}. Hoeffding's inequality "
        f"promises {promise}.",
        handles=[
            Handle(ax, x="reach", place=lambda w: (-w, 2.7)),
            Handle(ax, x="reach", place=lambda w: (w, 2.7)),
        ],
    )


def _count_window_code(p: int, share: float, pool: float, reach: float, **_: object) -> str:
    return f"""\
from math import comb, sqrt

p, k, m = {p}, {round(share * p)}, {round(pool * p)}
far = [y for y in range(m + 1) if abs(y - m * k / p) > {reach} * sqrt(p)]
escape = sum(comb(k, y) * comb(p - k, m - y) for y in far) / comb(p, m)
print(f"outside the window: {{escape:.3g}}")"""


_MOST_TESTS, _HOLES, _PIGEONS = 10, 30, 7


@lru_cache(maxsize=16)
def _holes(pop: Population, n: int, q: float, seed: int) -> tuple[Ints, list[list[int]]]:
    """The design, and the rows of `exact.labelings` in each of its holes, the fullest first."""
    design = designs.bernoulli(_MOST_TESTS, pop.p, q, seed)[:n]
    everyone = exact.labelings(pop)
    tables = np.hstack([(everyone == t) @ design.T.astype(np.int8) for t in range(pop.d - 1)])
    holes: dict[bytes, list[int]] = {}
    for k, table in enumerate(tables):
        holes.setdefault(table.tobytes(), []).append(k)
    return design, sorted(holes.values(), key=len, reverse=True)


def _pigeonholes(n: int, counts: str, q: float, seed: int, hole: int) -> Frame:
    pop = _inputs.population(counts)
    design, holes = _holes(pop, n, q, seed)
    everyone = exact.labelings(pop)
    total = len(everyone)
    naive = (pop.p + 1) ** (n * (pop.d - 1))
    sample = [holes[k] for k in np.linspace(0, len(holes) - 1, min(len(holes), _HOLES), dtype=int)]
    hole = min(hole, len(sample) - 1)
    opened = everyone[sample[hole]]

    doors = [
        Cell(
            f"{len(each):,}", says=f"a hole with {counted(len(each), 'labeling')}",
            bar=len(each) / len(holes[0]), sets={"hole": k}, on=k == hole,
        )
        for k, each in enumerate(sample)
    ]  # fmt: skip
    rows = [
        [_rows.name_of_test(i + 1, pool), *_rows.dots(pool), Cell(", ".join(map(str, report)))]
        for i, (pool, report) in enumerate(
            zip(design, observe(design, opened[0], pop.d), strict=True)
        )
    ]
    for k, labels in enumerate(opened[:_PIGEONS].tolist()):
        fate = Cell("✗ lost", look="bad") if k else Cell("✓ found", look="good")
        rows.append([BLANK, *_rows.shapes(labels), fate])
    which = "The" if len(holes) <= _HOLES else f"{_HOLES} of the"
    more = f" The first {_PIGEONS} are shown." if len(opened) > _PIGEONS else ""
    parts: list[Table | Tray] = [
        _rows.bars(
            "",
            ("labelings", 1, f"{total:,}", ""),
            ("holes by the naive count", min(naive / total, 1), number(naive), "converse"),
            ("holes in use", len(holes) / total, f"{len(holes):,}", "simulated"),
        ),
        Tray(f"{which} holes in use, with the number of labelings in each. Open one.", doors, 1.3),
        Table(
            f"All the labelings in this hole give these counts of each label.{more}",
            rows,
            [0.8, *[0.85] * pop.p, 2.6],
        ),
    ]
    return Frame(
        None,
        f"With {counted(n, 'test')}, the {total:,} labelings fall into "
        f"{counted(len(holes), 'distinct outcome')}. On this design the best decoder is "
        f"right for {percent(len(holes) / total)} of them. The open hole has {len(opened):,}.",
        board=Board(parts),
    )


def _pigeonholes_code(n: int, counts: str, q: float, seed: int, hole: int) -> str:
    return _code.program(
        _code.population(_inputs.population(counts)),
        f"""
        design = designs.bernoulli({_MOST_TESTS}, pop.p, q={q}, rng={seed})[:{n}]
        sizes = exact.class_sizes(pop, design)
        print("labelings:", sizes.sum())
        print("holes in use:", len(sizes))
        print("in the fullest:", sizes.max())
        """,
    )


def _error_floor(p: int, d: int) -> Frame:
    pop = _inputs.even(p, d)
    n_star = bounds.threshold(pop)
    log_size = bounds.log_labelings(pop.counts)
    tests = np.unique(np.round(np.linspace(0, 1.2, 121) * n_star))

    def floor(values: float, escape: float) -> np.ndarray:
        log_share = np.minimum(tests * (d - 1) * math.log(values) - log_size, 0)
        return np.maximum(-np.expm1(log_share) - tests * escape, 0)

    naive = floor(p + 1, 0)
    paper = floor(2 * math.sqrt(p * math.log(p)) + 1, 2 * d / p**2)
    tuned = np.array([bounds.counting_error(pop, n) for n in tests])

    ax = plot.error_axes("tests n, as a share of n₁", (0, 1.2), legend_rows=4)
    thin = {**CONVERSE, "linewidth": 1.4}
    ax.plot(tests / n_star, naive, ":", **thin, label="floor from the naive count (at this p)")
    ax.plot(tests / n_star, paper, "-.", **thin, label="with the window √(p log p) (at this p)")
    plot.floor(ax, tests / n_star, tuned, "with the best window (at this p)")
    ax.axvline(1, **LEADING, label="n₁ = 2pH(π) / ((d − 1) log p) (leading term)")
    reach = [tests[curve >= 0.5].max() / n_star for curve in (tuned, paper, naive)]
    return Frame(
        plot.legend(ax),
        f"At p = {number(p)}, n₁ is {number(n_star)}. The floor stays above ½ up to about "
        "{:.2f} n₁ with the best window, {:.2f} n₁ with √(p log p), and {:.2f} n₁ with the naive "
        "count.".format(*reach),
    )


def _error_floor_code(p: int, d: int) -> str:
    return _code.program(f"""
        pop = Population.from_proportions([1 / {d}] * {d}, {p:_})
        leading = bounds.threshold(pop)
        tests = np.round(np.linspace(0, 1.2, 121) * leading)
        reach = max(n for n in tests if bounds.counting_error(pop, n) >= 0.5) / leading
        print(f"the floor is above a half up to {{reach:.2f}} of the leading term")
    """)


LABS = [
    Lab(
        "count-window",
        "Where a count lands",
        [
            Slider("p", "Items p", (20, 50, 100, 200, 500, 1000, 2000), 200),
            Slider("share", "Share of label 1", (0.3, 0.4, 0.5, 0.6, 0.7), 0.5),
            Slider("pool", "Share of the items in the pool", (0.1, 0.25, 0.5, 0.75, 0.9), 0.5),
            Seed(),
            Position(
                "reach",
                "Half the window's width, over √p",
                tuple(k / 100 for k in range(5, 151)),
                0.6,
            ),
        ],
        [
            Preset("What if there are only 20 items?", {"p": 20}),
            Preset("Does the bell widen with 2,000?", {"p": 2000}),
            Preset("Is a bigger pool more varied?", {"pool": 0.9}),
        ],
        _count_window,
        _count_window_code,
    ),
    Lab(
        "pigeonholes",
        "Open a pigeonhole",
        [
            Slider("n", "Tests n", range(_MOST_TESTS + 1), 2),
            _inputs.counts("7-7", "5-5", "11-3", "3-3-3"),
            _inputs.Q,
            Seed(),
            Position("hole", "The open hole", range(_HOLES), 0, ("n", "counts", "q", "seed")),
        ],
        [
            Preset("Are three tests nearly enough?", {"n": 3}),
            Preset("When do the outcomes catch up?", {"n": 10}),
            Preset("What do small pools do?", {"q": 0.1}),
            Preset("What does a third label do?", {"counts": "3-3-3"}),
        ],
        _pigeonholes,
        _pigeonholes_code,
        timeline="n",
    ),
    Lab(
        "error-floor",
        "The error floor as p grows",
        [
            Slider("p", "Items p", _inputs.MANY_ITEMS, 1000),
            Slider("d", "Even labels d", (2, 3, 4, 5), 2),
        ],
        [
            Preset("What does it say about 50 items?", {"p": 50}),
            Preset("A million?", {"p": 10**6}),
            Preset("A trillion?", {"p": 10**12}),
        ],
        _error_floor,
        _error_floor_code,
    ),
]
