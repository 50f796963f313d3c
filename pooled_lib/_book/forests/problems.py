"""The problems and the coding exercise of "Any number of labels"."""

import math

import numpy as np
from numpy.random import Generator

from ...exercises import Choice, Draw, Number, Parts, Problem, Task
from ...labs.words import listed
from .._working import (
    Arguments,
    as_shares,
    crowd,
    entropy,
    in_words,
    mixed_bases,
    percentages,
    tex,
    whole,
)


def _graph(draw: Draw) -> Number:
    triangle, pendant = draw.shuffled(range(1, 13))[:3], draw.whole(1, 12)
    light, *heavy = sorted(triangle)

    def product(swaps: list[int], each: int = 2) -> float:
        return math.prod(each * count + 1 for count in swaps) ** -0.5

    kept = [*heavy, pendant]
    factors = r" \cdot ".join(str(2 * count + 1) for count in kept)
    return Number(
        rf"""There are four labels. In a *swap*, two items trade labels. A rival makes these swaps,
        all on different items: {triangle[0]} between labels 1 and 2, {triangle[1]} between 2 and 3,
        {triangle[2]} between 1 and 3, and {pendant} between 3 and 4. What is the smallest bound
        that a forest gives on the chance that one pool with $q = \frac12$ misses it?""",
        product(kept),
        rf"""A swap moves two items, so the triangle's edges have weights
        {listed(2 * count for count in triangle)}, and the edge to label 4 has weight {2 * pendant}.
        A forest must leave out one edge of the triangle, and it is best to lose the lightest. With
        $\theta = 1$, [the forest bound](forests.ipynb#the-chance-of-a-tie) is

        $$\frac{{1}}{{\sqrt{{{factors}}}}} = {tex(product(kept))}.$$""",
        "Draw the graph. An edge's weight counts the items that move in either direction.",
        {
            "That uses all four edges, but three of them form a loop.": product([*kept, light]),
            "An edge's weight is the number of items that move, two for each swap.": (
                product(kept, each=1)
            ),
            "That is a valid bound, but another forest has heavier edges.": product(
                [light, heavy[0], pendant]
            ),
        },
    )


def _swap_and_loop(draw: Draw) -> Number:
    q, n = draw.whole(28, 48) / 100, draw.whole(2, 7)
    swap, loop = q**2 + (1 - q) ** 2, q**3 + (1 - q) ** 3
    chance = (swap * loop) ** n
    return Number(
        f"""A rival moves five items. Two of them trade labels 1 and 2. Of the others, one goes from
        label 3 to 4, one from 4 to 5, and one from 5 to 3. What is the exact chance that it
        survives {n} Bernoulli tests with $q = {q}$?""",
        chance,
        rf"""[The flows must balance](forests.ipynb#the-chance-of-a-tie) at every label. The pool
        must hold both swapped items or neither, with probability $q^2 + (1-q)^2 = {tex(swap)}$. It
        must hold all of the loop or none, with probability $q^3 + (1-q)^3 = {tex(loop)}$. The two
        components use different coins, and so do the tests. The chance is
        $({tex(swap)} \times {tex(loop)})^{n} = {tex(chance)}$.""",
        "The graph has two components, and each must balance by itself.",
        {
            "That is for one test.": swap * loop,
            "The five items need not go together. A pool may hold the swap and not the loop.": (
                (q**5 + (1 - q) ** 5) ** n
            ),
            "A pool also misses a swap or a loop by holding all of it.": (1 - q) ** (5 * n),
        },
    )


def _two_pairs(draw: Draw) -> Number:
    p, parts = crowd(draw), draw.shuffled(percentages(draw, 4))
    whole, merged = entropy(*parts), entropy(sum(parts[:2]), sum(parts[2:]))
    n = (whole - merged) * p / math.log(p)
    return Number(
        f"""Labels 1 to 4 have {in_words(parts)} of {p:,} items. Take the rivals that thoroughly
        reshuffle label 1 with label 2, and label 3 with label 4, but never mix the pairs. Add up
        the chances that they survive. To leading order, after how many random pools does that sum
        fall below 1?""",
        n,
        rf"""[The family](forests.ipynb#families-of-rivals) has about $e^{{p(H(\pi) - H(\pi'))}}$
        members, where $\pi' = ({as_shares([sum(parts[:2]), sum(parts[2:])])})$ merges each pair.
        The difference of the entropies is ${tex(whole)} - {tex(merged)} = {tex(whole - merged)}$.

        With four labels in two components a forest has two edges, so a test misses a member with
        probability about $1/p$. The sum is small once

        $$n > \frac{{{p:,} \times {tex(whole - merged)}}}{{\log {p:,}}} = {tex(n)}.$$""",
        "How many members has the family, and on how many free counts must each of them tie?",
        {
            "That has one edge in the forest. Each pair of labels gives one.": 2 * n,
            "That has three edges in the forest, but no edge joins the two pairs.": 2 * n / 3,
            "That counts all the labelings. The family keeps each item within its pair.": (
                whole * p / math.log(p)
            ),
            **mixed_bases(n),
        },
    )


def _chain(draw: Draw) -> Number:
    p, d = crowd(draw), draw.whole(3, 9)
    steps = [2 * t / d * entropy(1, t - 1) * p / math.log(p) for t in range(d, 1, -1)]
    return Number(
        f"""{p:,} items carry {d} equally common labels. You decode one label against all the rest,
        remove its items, and repeat, always from the same random pools. What is the leading term of
        the number of tests for this chain?""",
        steps[0],
        rf"""Each step of [the chain](forests.ipynb#enough-at-this-size) is a two-label problem, and
        they all share the tests. The first has the most to learn, so it decides:
        $2pH_2(1/{d})/\log p = {tex(steps[0])}$.""",
        "Find the two-label threshold of each step. Do the steps need separate tests?",
        {
            "That gives each step tests of its own. The same pools serve them all.": sum(steps),
            "That is $n^*$, which only a decoder that uses all the counts at once can reach.": (
                sum(steps) / (d - 1)
            ),
        },
    )


_A_HEAVY_TRIANGLE = Choice(
    """A rival's graph is a triangle, with a million items on each edge. Roughly how often does
    a pool of fair coins miss it?""",
    (
        "One time in a million",
        r"A forest has two of the three edges, and each gives a factor of about $1/\sqrt{10^6}$.",
    ),
    [
        (
            "One time in a thousand",
            "That would be one edge. Two counts are free, and both must tie.",
        ),
        (
            "One time in a billion",
            """The three flows need not be 0. They need only be equal around the loop, which is
            two conditions.""",
        ),
    ],
)

_THE_LAST_FAMILY = Choice(
    """The proportions are $(0.49, 0.49, 0.02)$. As tests are added, which large family of
    rivals is the last to die out?""",
    (
        "Those that reshuffle the two common labels",
        """Their number has nearly as large an exponent, and they must tie on only one count.
        They last until $f(2) = 1.36$, and they are the [confusions that we
        saw](genie.ipynb#what-the-decoder-gets-wrong) before we had a theory.""",
    ),
    [
        (
            "Those that reshuffle all three labels",
            """They are the most numerous, but each must tie on two counts. Even the union
            bound has removed them by $f(1) = 0.78$.""",
        ),
        (
            "Those that misplace the rare label",
            r"The rare label's count alone finds its items, after about $0.2\,p/\log p$ tests.",
        ),
    ],
)


def _trees(draw: Draw) -> Parts:
    a, b, c = draw.whole(200, 400, 20), draw.whole(100, 180, 20), draw.whole(40, 80, 20)
    trees = a * b + b * c + c * a
    chance = 4 / (2 * math.pi * math.sqrt(trees))
    variance = Number(
        r"What is the variance of $\Delta_1$?",
        (a + c) / 4,
        rf"""Each of the ${a} + {c}$ items on an edge at label 1 adds a fair coin to $\Delta_1$, or
        takes one away. A coin has variance $\frac14$, which makes ${tex((a + c) / 4)}$.""",
        r"Which moved items can change the count of label 1?",
        {"The items between labels 2 and 3 do not touch it.": (a + b + c) / 4},
    )
    covariance = Number(
        r"What is the covariance of $\Delta_1$ and $\Delta_2$?",
        -a / 4,
        rf"""They share only [the flow](forests.ipynb#the-chance-of-a-tie) between labels 1 and 2,
        and with opposite signs. That gives $-{a}/4 = {tex(-a / 4)}$.""",
        "Only the coins that appear in both of them count.",
        {"What one label gains along that edge, the other loses.": a / 4},
    )
    tie = Number(
        r"""Two such sums, with variances $u$ and $v$ and covariance $c$, are both 0 with
        probability about $1/(6.283\sqrt{uv - c^2})$. Use that to estimate the chance that the test
        misses the rival.""",
        chance,
        rf"""The third change is minus the sum of these two, so it is 0 when they are. With $v =
        {tex((a + b) / 4)}$ we get $uv - c^2 = {tex(trees / 16)}$, and a chance of
        ${tex(chance)}$.""",
        r"You still need the variance of $\Delta_2$. Need you worry about $\Delta_3$?",
        {"That leaves out the covariance.": 4 / (2 * math.pi * math.sqrt((a + c) * (a + b)))},
    )
    lesson = Choice(
        "Write $16(uv - c^2)$ in terms of the three weights. What is it?",
        (
            "The sum of the products of two weights",
            """It is $w_{12}w_{23} + w_{23}w_{13} + w_{13}w_{12}$, because the square of $w_{12}$
            cancels. That is one term for each forest with two edges.""",
        ),
        [
            ("The product of the three weights", "Each term of $uv$ has only two weights in it."),
            (
                "The product of the two largest weights",
                "That is its largest term, and the one that the forest bound keeps.",
            ),
        ],
        "Multiply out, with letters in place of the numbers.",
    )
    return Parts(
        rf"""A rival has three labels, and its edges have weights $w_{{12}} = {a}$, $w_{{23}} = {b}$
        and $w_{{13}} = {c}$. Half of each edge's items move each way. One pool is drawn with $q =
        \frac12$. Let $\Delta_t$ be the rival's count of label $t$ in it, less the true count.""",
        [variance, covariance, tie, lesson],
        """The chance of a tie feels all the largest forests, and the best of them is at least a
        third of the sum. The forest bound therefore loses only a constant factor. The same sum
        appears for any number of labels, by Kirchhoff's matrix-tree theorem.""",
    )


PROBLEMS = [
    Problem("a-heavy-triangle", "Quick question", _A_HEAVY_TRIANGLE),
    Problem("the-last-family", "Quick question", _THE_LAST_FAMILY),
    Problem("draw-the-graph", "Draw the graph", _graph),
    Problem("a-swap-and-a-loop", "A swap and a loop", _swap_and_loop),
    Problem("two-pairs", "Two pairs", _two_pairs),
    Problem("one-label-at-a-time", "One label at a time", _chain),
    Problem("all-the-trees", "Find out: all the trees at once", _trees),
]


def _forest_size(truth: list[int], rival: list[int]) -> int:
    """The changes that the items make to the counts span this many dimensions."""
    rows = np.eye(max(truth) + 1)
    return int(np.linalg.matrix_rank(rows[rival] - rows[truth]))


def _shuffled_labels(rng: Generator) -> Arguments:
    truth = np.sort(rng.integers(6, size=whole(rng, 3, 7)))
    return truth.tolist(), rng.permutation(truth).tolist()


TASKS = [
    Task(
        "forest-size",
        _forest_size,
        _shuffled_labels,
        [
            ([0, 1, 2], [0, 1, 2]),  # nothing moves
            ([0, 1, 2], [1, 2, 0]),  # a loop
            ([0, 1, 2, 3], [1, 0, 3, 2]),  # two components
            ([0, 0, 1, 1], [1, 1, 0, 0]),  # one edge, used four times
            ([0, 2, 1, 1, 2, 3], [1, 3, 2, 0, 1, 2]),  # an edge that joins two pairs
        ],
        {
            "That counts the items that move. Many of them can share one edge.": (
                lambda truth, rival: np.count_nonzero(np.subtract(truth, rival))
            ),
            "That counts every edge of the graph. A forest leaves out any that closes a loop.": (
                lambda truth, rival: len(
                    {
                        frozenset(pair)
                        for pair in zip(truth, rival, strict=True)
                        if len(set(pair)) > 1
                    }
                )
            ),
        },
    )
]
