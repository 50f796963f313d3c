"""The problems and the coding exercise of "A wave of certainty"."""

import math

from ...designs import _band
from ...exercises import Choice, Draw, Number, Parts, Problem, Task
from .._working import h2, tex, whole, wrong_unit


def _price_of_the_ends(draw: Draw) -> Number:
    blocks, width = draw.whole(10, 40), draw.whole(3, 9)
    groups = blocks + width - 1
    items = draw.whole(500, 1000, 100)
    tests = draw.whole(100, 400, 5)
    p = blocks * items
    n = groups * tests
    theta = tests / items
    return Number(
        rf"""A coupled design has {p:,} items in {blocks} blocks, a band of width {width}, and {n:,}
        tests. What is $\theta$, the number of tests in a group divided by the number of items in a
        block?""",
        theta,
        rf"""[The band](coupled.ipynb#pools-in-a-band) has ${blocks} + {width} - 1 = {groups}$
        groups, of {tests} tests each. A block has {items:,} items, so
        $\theta = {tests}/{items:,} = {tex(theta)}$.

        The whole design has $\kappa = {tex(n / p)}$ tests per item. The difference is the price of
        the ends, and a longer band would pay less.""",
        "There are more groups than blocks. How many more?",
        {
            r"That is $\kappa$. The tests are shared among more groups than there are blocks.": n
            / p,
            "That has one group too many.": theta * groups / (groups + 1),
        },
    )


def _harmonic(width: int) -> float:
    return sum(1 / reach for reach in range(1, width + 1))


def _ahead_of_the_front(draw: Draw) -> Number:
    width = draw.whole(8, 22)
    known, place = draw.whole(width, 2 * width), draw.whole(3, width // 2 + 1)
    near = _harmonic(width) - _harmonic(place - 1)
    worth = near + (place - 1) / width
    return Number(
        f"""A very long band has width {width}. Blocks 1 to {known} are known, and all the others
        are wholly in doubt. A group whose reach holds $m$ doubtful blocks is worth $1/m$. What is
        the sum of the worths of the groups that see block {known + place}?""",
        worth,
        rf"""It is [seen by {width} groups](coupled.ipynb#pools-in-a-band), from number
        {known + place} on. The first of them reaches {place} doubtful blocks, the next {place + 1},
        and so on up to {width}. The other {place - 1} groups have {width} too:

        $$\frac1{{{place}}} + \dots + \frac1{{{width}}} + \frac{{{place - 1}}}{{{width}}}
        = {tex(worth)}.$$

        The block at the front has ${tex(_harmonic(width))}$, and one far ahead has 1.""",
        "List the groups that see this block, and count the doubtful blocks in the reach of each.",
        {
            "That is the block at the very front. This one is further in.": _harmonic(width),
            "That is a block far from the front. Some of this one's groups reach known blocks.": 1,
            f"That leaves out some groups. Every block is seen by {width}.": near,
        },
    )


def _enough_for_a_wave(draw: Draw) -> Number:
    blocks, width, rare = draw.whole(40, 100, 10), draw.whole(8, 30), draw.whole(20, 50, 5)
    p = blocks * draw.whole(1000, 9000, 500)
    area = 2 * h2(rare / 100)
    theta, ends = area / _harmonic(width), (blocks + width - 1) / blocks
    n = theta * ends * p
    return Number(
        f"""Of {p:,} items, {rare}% have label 1 and the rest have label 2. They are cut into
        {blocks} blocks, under a band of width {width}. Above how many tests does the theorem
        on wide bands promise that state evolution takes every block's error to 0?""",
        n,
        rf"""The area under the error curve is $S = 2H(\pi) = {tex(area)}$, and the front's
        advantage is $1 + \frac12 + \dots + \frac1{{{width}}} = {tex(_harmonic(width))}$.
        [The theorem](coupled.ipynb#why-the-front-cannot-stall) asks for $\theta$ above their ratio,
        ${tex(theta)}$. There are {blocks + width - 1} groups for {blocks} blocks, so

        $$n = {tex(theta)} \times \frac{{{blocks + width - 1}}}{{{blocks}}} \times {p:,} =
        {tex(n)}.$$""",
        "The area in the theorem is twice an entropy. Remember the tests that go to the ends.",
        {
            r"That takes $\theta$ for $\kappa$. There are more groups than blocks.": n / ends,
            r"That has $\log\omega$ for the advantage. The sum itself is larger.": (
                n * _harmonic(width) / math.log(width)
            ),
            "The area is twice the entropy.": n / 2,
            **wrong_unit(n),
        },
    )


_SHUFFLED_ROWS = Choice(
    """You have run a coupled design. Before decoding, someone shuffles the rows of the design
    and of the outcomes, in the same way. What is lost?""",
    (
        "Nothing",
        """The same pools gave the same counts. The order in which they were run never mattered
        either, since all of them were chosen in advance.""",
    ),
    [
        (
            "The wave, since the tests are no longer in order",
            """The wave runs along the items. A test belongs to its group because of the items
            that it holds, wherever it is listed.""",
        ),
        (
            "The two ends, so that the wave cannot start",
            """The tests that draw on only one block are still there, and can be found by
            looking at their items.""",
        ),
    ],
)

_BELOW_THE_CONVERSE = Choice(
    r"""A wide band lets $\kappa$ be as small as we like. Does that contradict the converse,
    which says that $n^*$ tests are needed?""",
    (
        "No, because state evolution lets $p$ grow with the band fixed",
        r"""Since $n^*/p$ falls like $1/\log p$, any fixed $\kappa$ is above it in the end. At a
        given $p$ the band cannot be made as wide as we like, because its blocks must stay
        large.""",
    ),
    [
        (
            "Yes, unless coupled pools are exempt from the converse",
            "The converse covers every design that is chosen in advance, and this is one.",
        ),
        (
            "No, because the decoder is told the labels at the ends",
            """It is told nothing. The end blocks are solved from their tests, which are
            counted in $n$.""",
        ),
    ],
)


def _lopsided(draw: Draw) -> Parts:
    width, r, size = draw.whole(4, 7), draw.whole(2, 3), draw.pick([3000, 9000, 20_000, 80_000])
    harmonic = _harmonic(width)
    worths = [r**i * (r - 1) / (r ** (i + 1) - 1) for i in range(width)]
    widest = next(w for w in range(1, 99) if r**w > size)
    even = Number(
        """In the chapter's band, every block in reach adds the same variance. What is the front's
        sum?""",
        harmonic,
        rf"""Its groups draw on 1, 2, …, {width} doubtful blocks, so
        [the sum](coupled.ipynb#pools-in-a-band) is $1 + \frac12 + \dots + \frac1{width} =
        {tex(harmonic)}$.""",
        "The blocks behind the front are known, and add no variance.",
        {"That is for a block far from the front.": 1},
    )
    lopsided = Number(
        f"""Now let each group draw more thinly on the later blocks. The first block in its reach
        adds {r} times the variance of the second, which adds {r} times that of the third, and so
        on. What is the front's sum?""",
        sum(worths),
        rf"""In each group that sees it, the front is the earliest doubtful block, and so the
        loudest. The worths are $1$, $\frac{{{r}}}{{{r} + 1}}$, $\frac{{{r * r}}}{{{r * r} + {r} +
        1}}$ and so on. Their sum is ${tex(sum(worths))}$.""",
        """Take the groups that have one, two and three doubtful blocks in reach, and find the
        pattern.""",
        {
            "That makes the later blocks the louder ones.": (
                sum(x / r**i for i, x in enumerate(worths))
            )
        },
    )
    growth = Choice(
        r"How does that sum grow with the width $\omega$?",
        (r"In proportion to $\omega$", f"Each group is worth more than $1 - 1/{r}$."),
        [
            (r"Like $\log\omega$, as before", "That needs worths that fall like 1, 1/2, 1/3."),
            ("It tends to a limit", "That needs worths that tend to 0."),
        ],
        "What do the worths tend to?",
    )
    limit = Number(
        f"""There is a catch. Take a block's variance to be in proportion to the number of its items
        in the pool. A pool takes {size:,} items from the first block in its reach, and must take at
        least one from the last, on average. What is the greatest width?""",
        widest,
        rf"""We need ${r}^{{\omega - 1}} \le {size:,}$, so the greatest width is {widest}.""",
        f"Each step along the reach divides the number of items by {r}.",
        {"The first block of the reach counts too.": widest - 1},
    )
    return Parts(
        f"""A long band has width {width}. The blocks before some block, the *front*, are known, and
        the rest are wholly in doubt. A group's worth to the front is the front's share of the
        variance that the doubtful blocks add to its counts. The front's *sum* adds this over its
        {width} groups.""",
        [even, lopsided, growth, limit],
        r"""A lopsided band gets a large advantage from a small width. But its width can be only
        about the logarithm of a block's size, so the advantage stops at the order of $\log p$. That
        fits the counting converse: if the tests fall in proportion to the advantage, a larger one
        would beat $n^*$.""",
    )


PROBLEMS = [
    Problem("shuffled-rows", "Quick question", _SHUFFLED_ROWS),
    Problem("below-the-converse", "Quick question", _BELOW_THE_CONVERSE),
    Problem("the-price-of-the-ends", "The price of the ends", _price_of_the_ends),
    Problem("ahead-of-the-front", "Ahead of the front", _ahead_of_the_front),
    Problem("enough-for-a-wave", "Enough for a wave", _enough_for_a_wave),
    Problem("a-lopsided-band", "Find out: a lopsided band", _lopsided),
]


def _precisions(
    errors: list[float], width: int, theta: float, groups: int | None = None
) -> list[float]:
    reach = _band.reach(len(errors), width)[:groups]
    return (reach.T @ (theta / (reach @ errors))).tolist()


TASKS = [
    Task(
        "precisions",
        _precisions,
        lambda rng: (
            (rng.integers(1, 26, size=whole(rng, 2, 6)) / 100).tolist(),
            whole(rng, 1, 4),
            whole(rng, 1, 5) / 10,
        ),
        [([0.25], 1, 0.5), ([0.25], 3, 0.5), ([0.1, 0.2], 1, 0.4), ([0.01, 0.1, 0.25], 2, 0.3)],
        {
            "There are width − 1 more groups than blocks. The last blocks are missing theirs.": (
                lambda errors, width, theta: _precisions(errors, width, theta, len(errors))
            ),
            "Each group's term is θ / T, and the factor θ is missing.": (
                lambda errors, width, theta: _precisions(errors, width, 1)
            ),
        },
    )
]
