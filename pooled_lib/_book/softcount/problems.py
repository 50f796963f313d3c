"""The problems and the coding exercise of "The threshold under noise"."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ..._support import special
from ...exercises import Choice, Draw, Number, Parts, Problem, Proof, Step, Task
from .._working import LOG2, root, tail, tex, whole


def _three_levels(draw: Draw) -> Number:
    spread = draw.whole(2, 5)
    gaps = draw.shuffled(range(spread, 4 * spread + 1))[:2]
    halves = [gap / (2 * spread) for gap in gaps]
    error = 2 * sum(map(tail, halves)) / 3
    return Number(
        f"""A memory cell holds 0, {gaps[0]} or {sum(gaps)} millivolts, each equally likely. It is
        read once, with a Gaussian error of standard deviation {spread} millivolts. What is the
        least chance of misreading it?""",
        error,
        rf"""In widths of the noise, the midpoints between neighbours are ${tex(halves[0])}$ and
        ${tex(halves[1])}$ from their means. Each bell is the highest up to a midpoint. Write $\Phi$
        for the Gaussian distribution function. The outer tails give $\frac12$ each, and a gap of
        half-width $a$ gives $2\Phi(a) - 1$, so [the soft count](softcount.ipynb#a-soft-count) is
        $W = {tex(3 - 3 * error)}$.

        The best reader is right with probability $W/3$, and wrong with probability
        ${tex(error)}$.""",
        "Sketch the three bells. The chance of being right is the area under the highest, over 3.",
        {
            "That is the chance of being right.": 1 - error,
            "That is the soft count. Divide by the number of levels for the chance of success.": (
                3 - 3 * error
            ),
            "Each midpoint can be crossed from both sides.": error / 2,
            "The noise need only carry the reading half way to the next level.": (
                2 * sum(tail(2 * half) for half in halves) / 3
            ),
        },
        tolerance=0.02,
    )


def _terms_cross(draw: Draw) -> Number:
    p = draw.whole(10, 99) * draw.pick([10**4, 10**5, 10**6])

    def level(constant: int) -> float:
        return root(lambda s: constant * s * math.log(p) * math.log1p(1 / s) - 2 * LOG2, 1e-6, 1)

    sigma2 = level(16)
    spread = math.sqrt(p * sigma2)
    return Number(
        rf"""{p:,} items carry two even labels. How large must the standard deviation of the noise
        on a count be, for the last swap to cost as many tests as the bulk in $n^*_\sigma$? You will
        need to iterate.""",
        spread,
        rf"""For two even labels $f^* = 2\log 2$, and [the two terms](softcount.ipynb#the-result)
        are equal when

        $$\sigma^2 = \frac{{2\log 2}}{{16\log p\,\log(1 + 1/\sigma^2)}}.$$

        The right side changes slowly. Start from 0.001 and put each result back in, and it settles
        at $\sigma^2 = {tex(sigma2)}$. The standard deviation is
        $\sqrt{{p\sigma^2}} = {tex(spread)}$, on counts of about {p // 4:,}.""",
        r"Set the two terms equal, and solve for the $\sigma^2$ that is outside the logarithm.",
        {
            r"That is $\sigma^2$. The variance of the noise is $p\sigma^2$.": sigma2,
            r"That is $\sigma$. The variance of the noise is $p\sigma^2$.": math.sqrt(sigma2),
            "That is the variance.": spread**2,
            "That has the paper's 4, where the threshold has 16.": math.sqrt(p * level(4)),
        },
        tolerance=0.02,
    )


def _better_machine(draw: Draw) -> Number:
    p, old, new = draw.whole(1, 9) * 10**6, draw.whole(150, 600, 10), draw.whole(3, 12)
    worth = math.log(1 + p / new**2)
    before, after = 16 * old**2 * math.log(p), 2 * LOG2 * p / worth
    return Number(
        f"""A laboratory must label {p:,} items with two even labels. Its machine's counts have a
        Gaussian error of standard deviation {old}. A new machine would bring that down to {new}. By
        what factor would it divide the leading term for the number of tests?""",
        before / after,
        rf"""[The threshold](softcount.ipynb#the-result) is the larger of two terms. With the old
        machine that is the last swap's, $16 \times {old}^2\log p = {tex(before)}$.

        With the new one, the last swap costs only ${tex(16 * new**2 * math.log(p))}$. But
        $\Lambda = \log(1 + p/{new}^2) = {tex(worth)}$, and the bulk costs
        $2p\log 2/\Lambda = {tex(after)}$. The factor is ${tex(before / after)}$. Once the bulk
        decides, a better machine buys little more.""",
        "The same part of the problem need not be the hardest for both machines.",
        {
            "That follows the last swap's term all the way down. Does it stay the larger?": (
                old**2 / new**2
            ),
            "That compares the bulk's terms. Is that the larger one for the old machine?": (
                worth / math.log(1 + p / old**2)
            ),
            "That takes the new machine to be exact. Its noise still lowers a count's worth.": (
                before / after * math.log(p) / worth
            ),
        },
    )


_CONVERSE = Proof(
    r"""The genie hides $k$ items of each of two labels. Their scaled, centred columns are
    $x_1, \dots, x_{2k}$, and $A$ is the set of all sums $\sum_j \pm x_j$. Write
    $a = \sqrt{n/(8v)}$ and $c = 1 - \frac12 e^{-a^2/2 - a}$. Prove that for every design,
    $1 - P_e \le (2c)^{2k}/\binom{2k}{k}$.""",
    [
        Step(
            "the length of a column",
            r"Every entry of $x_j$ is $\pm 1/\sqrt{8v}$, so every $x_j$ has length $a$.",
        ),
        Step(
            "what one more item does to the soft count",
            r"""By the lemma on one more item, replacing a set by its two shifts $\pm x_j$
            multiplies its soft count by at most $2c$.""",
            ["the length of a column"],
        ),
        Step(
            "a bound on the soft count of all the sums",
            r"Starting from one point, with soft count 1, this gives $W(A) \le (2c)^{2k}$.",
            ["what one more item does to the soft count"],
        ),
        Step(
            "where the labelings' means lie",
            r"The $\binom{2k}{k}$ labelings are equally likely, and their means lie in $A$.",
        ),
        Step(
            "a bound on success in terms of the soft count",
            r"Hence any decoder is right with probability at most $W(A)/\binom{2k}{k}$.",
            ["where the labelings' means lie"],
        ),
        Step(
            "the claim",
            "Put the bound on $W(A)$ into the bound on the chance of success.",
            [
                "a bound on the soft count of all the sums",
                "a bound on success in terms of the soft count",
            ],
        ),
    ],
    [
        (
            "The $x_j$ are at right angles to one another.",
            "The design is arbitrary, and two columns may be equal. Only the lengths are known.",
        ),
        (
            "The soft count of a union is the sum of the soft counts of its parts.",
            "It is less, by the overlap. That shortfall is the whole proof.",
        ),
    ],
    "One chain says that a decoder gets at most a soft count. Another bounds that count.",
    "This is the proof in [the last swap](softcount.ipynb#the-last-swap-16-for-every-design).",
)

_EACH_ITEM_ONCE = Choice(
    """Where does the proof of the soft counting converse use the fact that a pool holds each item
    at most once?""",
    (
        "In the lengths of the columns",
        r"""Entries of 0 and 1 become $\pm\tfrac12$, which gives every column the length $a$.
        Nothing else about the design is used, not even the angles between its columns.""",
    ),
    [
        (
            "Nowhere: it would hold for any matrix",
            "A matrix with huge entries would drown the noise, and one test would do.",
        ),
        (
            "In the number of labelings",
            r"That number is $\binom{2k}{k}$ whatever the tests are.",
        ),
    ],
)

_DO_THE_LABELS_MATTER = Choice(
    """With constant noise, does the threshold depend on the number of labels, or on their
    proportions?""",
    (
        "No",
        """The last rivals to go are single swaps. There are about $p^2$ of them for any fixed
        proportions, and each is equally hard to expose.""",
    ),
    [
        (
            "Yes, through $f^*$",
            r"""That term grows like $p$, and the other like $p\log p$. For large $p$ only the
            other matters.""",
        ),
        (
            "Yes, since more labels give more noisy reports",
            "A swap changes two counts, and the reports on other labels neither help nor hinder.",
        ),
    ],
)


def _crowding(draw: Draw) -> Parts:
    length, m = draw.whole(28, 40) / 10, draw.whole(3, 4)
    limit = 1 + length / math.sqrt(2 * math.pi)

    def count(means: int) -> float:
        return 1 + (means - 1) * (1 - 2 * tail(length / (means - 1) / 2))

    ends = Number(
        "Put one mean at each end. What is their soft count?",
        count(2),
        rf"""Each bell is the higher on its own side of the middle.
        [The soft count](softcount.ipynb#a-soft-count) is $2\Phi({length / 2:g}) =
        {tex(count(2))}$.""",
        "Where do the two bells cross?",
        {"That is the area that one bell keeps.": count(2) / 2},
    )
    spaced = Number(
        f"Now space {m} means evenly, from end to end. What is their soft count?",
        count(m),
        rf"""The two outer tails give 1. Each gap has length $h = {tex(length / (m - 1))}$, and
        holds two pieces of bell, of area $2\Phi(h/2) - 1$ together. The total is
        ${tex(count(m))}$.""",
        "Cut the envelope at each mean, and add up the pieces.",
        {"That leaves out the two outer tails.": count(m) - 1},
    )
    every = Number(
        "What does the soft count tend to, as more and more means fill the interval?",
        limit,
        rf"""Over the interval the envelope becomes flat, at a bell's height of $1/\sqrt{{2\pi}}$.
        With the tails, its area is $1 + {length}/2.507 = {tex(limit)}$.""",
        "Draw the envelope. How high is a bell?",
        {"That leaves out the two outer tails.": limit - 1},
    )
    lesson = Choice(
        """One test reports a count between 0 and $k$, with Gaussian noise whose standard deviation
        $s$ is well above 1. About how many exact outcomes is it worth, at most?""",
        (
            "$1 + k/(2.5\\,s)$",
            """In units of the noise, the means fill an interval of length $k/s$. However many
            labelings there are, a decoder gets no more than this count.""",
        ),
        [
            ("$k + 1$", "Neighbouring counts are far closer together than the noise is wide."),
            ("$1 + k/s^2$", "The interval is measured in standard deviations, not in variances."),
        ],
        "Scale the report so that the noise has variance 1.",
    )
    return Parts(
        f"""There is one report, with noise of variance 1. You may place the means anywhere in an
        interval of length {length}, and want the largest soft count.""",
        [ends, spaced, every, lesson],
        """For the soft count, noise acts like rounding. It turns a line into pigeonholes, each 2.5
        standard deviations wide.""",
    )


PROBLEMS = [
    Problem("each-item-once", "Quick question", _EACH_ITEM_ONCE),
    Problem("do-the-labels-matter", "Quick question", _DO_THE_LABELS_MATTER),
    Problem("three-levels", "Three levels", _three_levels),
    Problem(
        "prove-the-soft-counting-converse", "Build the proof: the soft counting converse", _CONVERSE
    ),
    Problem("where-the-terms-cross", "Where the terms cross", _terms_cross),
    Problem("a-better-machine", "A better machine", _better_machine),
    Problem("crowding-the-bells", "Find out: crowding the bells", _crowding),
]


def _in_order(means: ArrayLike) -> float:
    return float(1 + (2 * special.ndtr(np.diff(means) / 2) - 1).sum())


TASKS = [
    Task(
        "soft-count",
        lambda means: _in_order(np.sort(means)),
        lambda rng: ((rng.integers(-40, 41, whole(rng, 1, 5)) / 10).tolist(),),
        [([0.0],), ([1.0, 1.0],), ([2.0, -1.0, 0.5],), ([-30.0, 30.0],)],
        {
            "The means come in any order. Sort them before you take the gaps.": _in_order,
            "Each bell is the highest only up to the midpoint, which is half of the gap away.": (
                lambda means: _in_order(2 * np.sort(means))
            ),
            "The two outer tails are missing. Together they add 1.": (
                lambda means: _in_order(np.sort(means)) - 1
            ),
        },
    )
]
