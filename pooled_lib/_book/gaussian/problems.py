"""The problems and the coding exercise of "Gaussian noise"."""

import math
from typing import Any

import numpy as np
from numpy.random import Generator

from ... import Population, designs, observe
from ...decoders import optimal
from ...exercises import Choice, Draw, Number, Parts, Problem, Proof, Step, Task
from ...noise import Gaussian
from .._working import LOG2, Arguments, tex, whole, wrong_unit


def _blurred_count(draw: Draw) -> Number:
    noise = draw.whole(2, 12)
    signal = noise + draw.whole(1, 60)
    ratio = signal**2 / noise**2
    worth = math.log(1 + 2 * ratio) / 2
    return Number(
        f"""There are two labels. In a pool of known size, the true count of label 1 has standard
        deviation {signal}. The machine reports both counts, each with its own Gaussian error of
        standard deviation {noise}. What is the smaller of the two bounds that the lemma on
        Gaussian noise gives on the information in the test, in nats?""",
        worth,
        rf"""The two counts move in opposite directions, so their covariance matrix has the
        eigenvalues 0 and $2 \times {signal}^2 = {2 * signal**2:,}$. With $v = {noise**2}$,
        [the lemma's second sum](gaussian.ipynb#signal-and-noise) is

        $$\tfrac12\log\Big(1 + \frac{{{2 * signal**2:,}}}{{{noise**2}}}\Big) = {tex(worth)}.$$

        The first sum is ${tex(math.log(1 + ratio))}$. It takes two readings of one count for two
        counts.""",
        "The counts add up to a constant. What are the eigenvalues of their covariance matrix?",
        {
            "That is the first sum, which credits two counts. Only one is free.": math.log(
                1 + ratio
            ),
            "That uses one report. The other is a second reading of the same count.": (
                math.log(1 + ratio) / 2
            ),
            **wrong_unit(worth),
        },
        unit="nats",
    )


def _good_instrument(draw: Draw) -> Number:
    p = draw.whole(2, 99) * 10_000
    spread = round(math.sqrt(p) * draw.whole(35, 90) / 100)
    v = spread**2
    one, many = 4 * v * math.log(p), p * LOG2 / math.log(1 + p / (8 * v))
    return Number(
        f"""{p:,} items carry two even labels. Each count is reported with a Gaussian error of
        standard deviation {spread}. Of the two converses that the paper prints for this noise, take
        the stronger. To leading order, and as the allowed error tends to 0, how many tests does it
        demand?""",
        one,
        rf"""The variance is $v = p\sigma^2 = {spread}^2$, so $\sigma^2 = {tex(v / p)}$.
        [Hiding many items](gaussian.ipynb#hiding-many-items) gives
        $p\log 2/\log(1 + 1/(8\sigma^2)) = {tex(many)}$.
        [Hiding one](gaussian.ipynb#hiding-one-item) gives $4v\log p = {tex(one)}$, which is the
        stronger. That is {one / p:.1f} tests for every item.""",
        r"The standard deviation is $\sqrt{p\sigma^2}$. Try both genies.",
        {
            "That is the many-item bound. A more generous genie does better.": many,
            r"That has $\sigma^2$ where the variance $p\sigma^2$ belongs.": one / p,
            r"The square of the standard deviation is $p\sigma^2$, and not $\sigma^2$.": one * p,
            "That uses the standard deviation where the variance belongs.": one / spread,
            "That many are enough. The paper's converse proves a quarter of it needed.": 4 * one,
            **wrong_unit(one),
        },
    )


def _weak_noise(draw: Draw) -> Number:
    power, spread = draw.whole(9, 12), draw.whole(10, 300, 5)
    p = 10**power
    c = 1 - 2 * math.log10(spread) / power
    return Number(
        rf"""There are $10^{{{power}}}$ items, and each count has a Gaussian error of standard
        deviation {spread}. Write its variance as $p\sigma^2$, and regard $\sigma^2$ as a fixed
        power of the number of items $p$. To leading order, a count of standard deviation $s$ is
        worth $\log s$ nats when it is exact, and at most $\log(s/u)$ under noise of standard
        deviation $u$. By what factor does the noise raise the leading term of the lower bound on
        the number of tests?""",
        1 / c,
        rf"""Here $\sigma^2 = {spread}^2/p = {tex(spread**2 / p)}$, which is $p^{{-c}}$ for
        $c = {tex(c)}$. In [that regime](gaussian.ipynb#three-regimes) a free count is worth
        $\frac c2\log p$, where it was worth $\frac12\log p$. The factor is
        $1/c = {tex(1 / c)}$.""",
        "How many widths of the noise fit across the spread of a count?",
        {
            "That is $c$, the share of its worth that a count keeps.": c,
            r"The variance, $p\sigma^2$, is the square of the standard deviation.": 2 / (1 + c),
        },
    )


_ONE_ITEM = Proof(
    r"""Each count has Gaussian noise of variance $v$, and $P_e \le \delta$. The genie hides all of
    label 1, and one item of label 2. Prove that $n \ge (1 - \delta - o(1))\,4v\log p$.""",
    [
        Step(
            "the doubt that the genie leaves",
            r"""The odd item is any of $k_1 + 1$, so $\log|B_\ell|$ is $\log p$ to leading
            order.""",
        ),
        Step(
            "the variance of the counts",
            r"""Two counts depend on whether the odd item is in the pool, and each has variance at
            most $\frac14$. The others are known.""",
        ),
        Step(
            "a bound on one test's information, as a logarithm",
            r"By the lemma on Gaussian noise, $I_i(\ell) \le \log(1 + 1/(4v))$.",
            ["the variance of the counts"],
        ),
        Step(
            "a bound on one test's information with no logarithm in it",
            r"As $\log(1+x) \le x$, this gives $I_i(\ell) \le 1/(4v)$.",
            ["a bound on one test's information, as a logarithm"],
        ),
        Step(
            "the claim",
            r"""By the converse for any noise, $n/(4v)$ is at least $(1 - \delta - o(1))\log p$.""",
            [
                "the doubt that the genie leaves",
                "a bound on one test's information with no logarithm in it",
            ],
        ),
    ],
    [
        (
            "Only $k_1 + 1$ items are hidden, so the noise's variance falls in proportion.",
            "The noise has variance $v$ whatever the genie does. It is the signal that shrinks.",
        ),
        (
            r"A pool of half the hidden items teaches exactly $\log 2$ nats.",
            "It would without noise. Here a shift of 1 must be seen against noise of variance $v$.",
        ),
    ],
    "A converse of this kind divides the doubt by the worth of one test. Bound each.",
    "This is the proof in [hiding one item](gaussian.ipynb#hiding-one-item).",
)

_THE_ONE_ITEM_GENIE = Choice(
    """The one-item genie leaves a far easier problem than the many-item genie. How can it give
    the larger bound?""",
    (
        "It cuts the information in a test by more than it cuts the doubt",
        r"""The doubt falls from order $p$ to $\log p$. The information falls from order 1 to
        order $1/p$. The ratio gains a factor of $\log p$.""",
    ),
    [
        (
            "It cannot: an easier problem needs fewer tests",
            """The easier problem does need no more tests. But our *bound* for the harder
            problem was loose, since it gave credit for information that is no help with the
            last item.""",
        ),
        (
            "Hiding fewer items makes the noise larger",
            r"""The noise has variance $p\sigma^2$ whatever the genie does. It is the signal
            that shrinks.""",
        ),
    ],
)

_ONE_AT_A_TIME = Choice(
    """At constant SNR, pooling needs more tests than there are items. Would it be better to
    test the items one at a time?""",
    (
        r"No, each item would need about $p\log p$ tests of its own",
        """A random pool works on half of the items at once. The converse holds for every
        design, this one included.""",
    ),
    [
        (
            "Yes, since that takes only $p$ tests",
            r"""Not in this model. The noise has variance $p\sigma^2$ however small the pool is,
            so one test of one item says almost nothing.""",
        ),
        (
            "It makes no difference, since the converse holds for every design",
            "The converse is a floor for every design. Some designs are far above it.",
        ),
    ],
)


def _drops(draw: Draw) -> Parts:
    p, floor, drop = draw.whole(20, 90) * 1000, draw.whole(2, 9), draw.whole(1, 5) / 100
    best = (math.sqrt(floor**2 + drop * floor * p) - floor) / drop

    def worth(m: float) -> float:
        return m / p * (1 - m / p) / (floor + drop * m)

    half = Number(
        r"""Follow the proof of the one-item bound. What does it give as the most that a pool of
        half the items can teach, in nats?""",
        worth(p / 2),
        rf"""[That proof](gaussian.ipynb#hiding-one-item) bounds the information by the variance of
        the odd item's coin, over $v$. Here it gives $\frac14/{tex(floor + drop * p / 2)} =
        {tex(worth(p / 2))}$.""",
        r"There are two noisy counts, and $\log(1 + x) \le x$.",
        {"Each of the two counts tells you something.": worth(p / 2) / 2},
    )
    small = Number(
        "And for a pool of one item in a hundred?",
        worth(p / 100),
        rf"""The coin's variance is now $0.01 \times 0.99$, and $v = {tex(floor + drop * p / 100)}$.
        The bound is ${tex(worth(p / 100))}$.""",
        "Both the coin and the noise have changed.",
        {"The odd item is now seldom in the pool.": 0.25 / (floor + drop * p / 100)},
    )
    size = Number(
        "Which size of pool makes that bound largest?",
        best,
        rf"""The derivative of $m(p - m)/({floor} + {drop}\,m)$ is 0 where ${drop}\,m^2 +
        {2 * floor}\,m = {floor}\,p$. That gives $m = {tex(best)}$.""",
        "Write the bound as a function of $m$, and differentiate. The peak is flat, so be exact.",
        {"That is best when the noise is the same for every pool.": p / 2},
    )
    lesson = Choice(
        "With the same machine and more and more items, how does the best size of pool grow?",
        (
            r"Like $\sqrt p$",
            """For large $p$ the term in $m^2$ must balance the one in $p$. The bound there is about
            twice what a pool of half the items gets.""",
        ),
        [
            ("Like $p$", "A fixed share of the items loses by the factor $1 - m/p$."),
            (
                "It stays bounded",
                "A pool of bounded size loses a fixed share to the machine's own noise.",
            ),
        ],
        "Which terms of your equation matter when $p$ is huge?",
    )
    return Parts(
        rf"""One item among {p:,} has label 2. Each drop in a pool adds a little noise of its own: a
        pool of $m$ items has both counts read with Gaussian errors of variance $v = {floor} +
        {drop}\,m$.""",
        [half, small, size, lesson],
        r"""Halves are no longer the best pools. But no pool teaches more than a constant over $p$,
        so the number of tests is still at least of order $p\log p$.""",
    )


PROBLEMS = [
    Problem("the-one-item-genie", "Quick question", _THE_ONE_ITEM_GENIE),
    Problem("one-at-a-time", "Quick question", _ONE_AT_A_TIME),
    Problem("a-blurred-count", "A blurred count", _blurred_count),
    Problem("a-good-instrument", "A good instrument", _good_instrument),
    Problem("prove-the-one-item-bound", "Build the proof: the one-item bound", _ONE_ITEM),
    Problem("weak-noise", "Weak noise", _weak_noise),
    Problem("noise-in-every-drop", "Find out: noise in every drop", _drops),
]


_BLUR = Gaussian(0.1)


def _odd_item(design: list[list[Any]], outcomes: list[list[Any]]) -> int:
    pop = Population([len(design[0]) - 1, 1])
    return int(optimal(pop, design, outcomes, _BLUR).labels.argmax())


def _noisy_tests(rng: Generator) -> Arguments:
    pop = Population([whole(rng, 2, 4), 1])
    while True:
        design = designs.bernoulli(4, pop.p, rng=rng)
        outcomes = observe(design, pop.sample(rng), 2, _BLUR, rng).round(2)
        gains = np.sort(design.T @ (outcomes[:, 1] - outcomes[:, 0] + design.sum(axis=1) - 1))
        if gains[-1] - gains[-2] > 1e-3:  # no tie
            return design.tolist(), outcomes.tolist()


TASKS = [
    Task(
        "odd-item",
        _odd_item,
        _noisy_tests,
        [
            ([[1, 0, 0], [0, 1, 0]], [[0.0, 1.0], [1.0, 0.0]]),  # the first item
            ([[1, 0, 0], [0, 1, 0]], [[1.0, 0.0], [1.0, 0.0]]),  # the last, which is in no pool
            ([[1, 1, 0], [0, 1, 1]], [[1.0, 1.0], [1.0, 1.0]]),  # one that is in every pool
            ([[1, 0, 0], [0, 1, 0]], [[-0.4, 0.3], [0.4, 0.6]]),  # label 1's counts mislead
            ([[1, 0, 0], [0, 1, 0]], [[0.7, 1.4], [0.4, 0.6]]),  # label 0's do
        ],
        {
            "That uses only the counts of label 1. Those of label 0 are a second reading.": (
                lambda design, outcomes: (
                    ((np.transpose(design) - np.array(outcomes)[:, 1]) ** 2).sum(axis=1).argmin()
                )
            ),
            "Items are counted from 0.": (lambda design, outcomes: _odd_item(design, outcomes) + 1),
        },
    )
]
