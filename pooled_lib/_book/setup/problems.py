"""The problems and the coding exercise of "The setup"."""

import math

from numpy.random import Generator

from ... import Population, designs, exact
from ...exercises import Choice, Draw, Number, Parts, Problem, Proof, Step, Task
from ...labs.words import listed
from .._working import Arguments, tex, whole


def _two_pools(draw: Draw) -> Number:
    a, b, rest = draw.whole(3, 5), draw.whole(3, 7), draw.whole(2, 9)
    p, k = a + b + rest, draw.whole(2, 5)
    rows = [[y for y in range(b + 1) if 0 <= k - x - y <= rest] for x in range(min(a, k) + 1)]
    outcomes, labelings = sum(map(len, rows)), math.comb(p, k)
    loose = sum(min(b, k - x) + 1 for x in range(len(rows)))
    crowded = f"Any items of label 1 that are in neither pool must fit among the {rest} there."
    return Number(
        f"""Of {p} items, {k} have label 1 and the rest have label 2. One pool holds items 1 to {a},
        and a second holds items {a + 1} to {a + b}. Both are tested. What is the chance that the
        best decoder gets every label right?""",
        outcomes / labelings,
        rf"""Let the pools hold $x$ and $y$ items of label 1. The other ${k} - x - y$ must fit among
        the {rest} items that are in neither. For $x$ from 0 to {len(rows) - 1}, the numbers of
        possible $y$ are {listed(map(len, rows))}, which makes {outcomes} outcomes.

        [The best decoder](setup.ipynb#the-best-decoder) is right about one labeling for each. There
        are $\binom{{{p}}}{{{k}}} = {labelings:,}$ labelings, so it succeeds with probability
        ${outcomes}/{labelings:,} = {tex(outcomes / labelings)}$.""",
        "There is no need to list the labelings. List the pairs of counts that can occur.",
        {
            "That is the chance that it is wrong.": 1 - outcomes / labelings,
            f"Not every pair of counts can occur. Only {k} items have label 1.": (
                (a + 1) * (b + 1) / labelings
            ),
            f"The totals are known, so there are fewer than $2^{{{p}}}$ labelings.": outcomes
            / 2**p,
            **({crowded: loose / labelings} if loose > outcomes else {}),
        },
    )


def _after_one_test(draw: Draw) -> Number:
    inside, outside = ([draw.whole(1, 4) for _ in range(3)] for _ in range(2))
    counts = [x + y for x, y in zip(inside, outside, strict=True)]
    first, second, before = map(_arrangements, (inside, outside, counts))
    return Number(
        f"""A tray has {sum(counts)} seeds: {counts[0]} of barley, {counts[1]} of oats and
        {counts[2]} of rye. A test of the first {sum(inside)} seeds reports {listed(inside)} of
        these, in that order. How many labelings of the tray still fit?""",
        first * second,
        rf"""The test also tells us the counts outside the pool: {listed(outside)}. Each part can be
        [arranged](setup.ipynb#the-model) in any order, whatever the other does:

        $${_fraction(inside)} \times {_fraction(outside)} = {first:,} \times {second:,}
        = {first * second:,}.$$

        Before the test there were {before:,}.""",
        "What do you now know about the seeds that were not in the pool?",
        {
            "That is the number before the test.": before,
            "That arranges the seeds in the pool. Those outside it are in doubt too.": first,
            "Each arrangement inside goes with each one outside, so multiply.": first + second,
        },
        unit="labelings",
    )


def _arrangements(counts: list[int]) -> int:
    return math.factorial(sum(counts)) // math.prod(map(math.factorial, counts))


def _fraction(counts: list[int]) -> str:
    return rf"\frac{{{sum(counts)}!}}{{{' '.join(f'{count}!' for count in counts)}}}"


def _shuffled_cards(draw: Draw) -> Number:
    m = draw.whole(6, 16)
    orders = math.factorial(m)
    n = orders.bit_length() - draw.whole(1, 8)
    return Number(
        f"""A friend shuffles {m} different cards. You may ask any {n} yes-or-no questions about
        their order, and must then name it. With the best questions, what is your chance of being
        right?""",
        2**n / orders,
        rf"""The orders are the labelings, and the lists of answers are the outcomes. As for
        [the best decoder](setup.ipynb#the-best-decoder), you are right about one order for each
        outcome. There are at most $2^{{{n}}}$ outcomes. To get them all, number the orders, and ask
        for the last {n} binary digits of the number. The chance is
        $2^{{{n}}}/{m}! = {tex(2**n / orders)}$.""",
        "What plays the part of a labeling here, and what that of an outcome?",
        {
            "That is a blind guess. Each outcome lets you be right about one order.": 1 / orders,
            f"No card appears twice, so there are ${m}!$ orders.": 2**n / m**m,
        },
    )


_BEST_DECODER = Proof(
    r"""Fix a design whose outcomes take $M$ different values, and a decoder that tosses no coins.
    Call the labelings that give one outcome a *box*. Prove that $P_e \ge 1 - M/|B(\pi)|$.""",
    [
        Step("the number of boxes", "Every labeling lies in exactly one of the $M$ boxes."),
        Step(
            "what the decoder does on one box",
            "The decoder sees only the outcome, so it gives one answer for a whole box.",
        ),
        Step(
            "a limit on the successes in one box",
            "That one answer equals at most one labeling of the box.",
            ["what the decoder does on one box"],
        ),
        Step(
            "a limit on the labelings that are decoded correctly",
            "Adding over the boxes, at most $M$ labelings are decoded correctly.",
            ["the number of boxes", "a limit on the successes in one box"],
        ),
        Step("the chance of one labeling", r"Each labeling has probability $1/|B(\pi)|$."),
        Step(
            "the claim",
            r"Hence the chance of success is at most $M/|B(\pi)|$.",
            ["a limit on the labelings that are decoded correctly", "the chance of one labeling"],
        ),
    ],
    [
        (
            "Each outcome has probability $1/M$.",
            "The labelings are equally likely, but some boxes hold more of them than others.",
        ),
        (
            "Two different labelings always give different outcomes.",
            "That would make every design perfect. An empty pool gives one outcome for them all.",
        ),
    ],
    "Work backward. The last step multiplies a number of labelings by the chance of each.",
    "This is the proof in [the best decoder](setup.ipynb#the-best-decoder), without the coins.",
)

_FREE_COUNTS = Choice(
    """There are three labels. How many of the three counts in a test's report could you not
    have worked out from the others?""",
    (
        "Two",
        """The counts add up to the size of the pool, which you know. So one of them is
        redundant, and a test has $d - 1$ free counts.""",
    ),
    [
        (
            "Three",
            "You chose the pool, so you know its size. The three counts must add up to it.",
        ),
        (
            "One",
            """That is the answer for two labels. With three, knowing the pool's size and one
            count still leaves the rest to be split between two labels.""",
        ),
    ],
)

_WHICH_SURVIVOR = Choice(
    """Five labelings are consistent with the outcomes. Four of them give item 1 the label 1,
    and one gives it label 2. Which should the decoder announce?""",
    (
        "It makes no difference",
        """Each is the truth with probability 1/5. Votes on single items begin to matter only
        when we give credit for being nearly right.""",
    ),
    [
        (
            "One of the four",
            """There is no harm in it, but no gain either. Item 1 probably has label 1, yet
            that probability of 4/5 is shared among four labelings, and only one of them can be
            announced.""",
        ),
        (
            "The odd one out",
            """Standing apart does not make it likelier. It explains the outcomes exactly as
            well as the others do.""",
        ),
    ],
)


def _plate(draw: Draw) -> Parts:
    m = draw.whole(5, 32)
    labelings, rectangles = math.comb(m * m, 2), math.comb(m, 2) ** 2
    twins = Number(
        "How many labelings share their outcomes with another labeling?",
        2 * rectangles,
        rf"""Two positives in one row, or in one column, are found. Otherwise they are opposite
        corners of a rectangle, and the other two corners give the same counts. There are
        $\binom{{{m}}}{{2}}^2 = {rectangles:,}$ rectangles, each with two such labelings, which
        makes ${2 * rectangles:,}$.""",
        "Put the positives in different rows and columns. Where else could they be?",
        {"That counts the rectangles. Each has two diagonals.": rectangles},
    )
    error = Number(
        "What is the least error probability of any decoder?",
        rectangles / labelings,
        rf"""[The best decoder](setup.ipynb#the-best-decoder) loses one labeling of each such pair,
        out of ${labelings:,}$ in all. Its error is ${tex(rectangles / labelings)}$, and tends to
        $\frac12$ on a large plate.""",
        "The decoder is right about one labeling for each outcome.",
        {"Between two labelings the decoder is right half the time.": 2 * rectangles / labelings},
    )
    cure = Choice(
        "Which further tests bring the error to 0?",
        (
            f"""Pool the samples that have the same remainder when row + column is divided by
            {m}""",
            """Follow one positive's pool. Each corner of the other diagonal shares a row or a
            column with it, and so has another remainder. The rival leaves that pool empty.""",
        ),
        [
            ("Test every row and column again", "An exact count is the same the second time."),
            (
                "Pool the samples that have the same remainder when row + column is divided by 2",
                """If the two rows are an even distance apart, and so are the columns, all four
                corners are in one pool.""",
            ),
        ],
        "Each new pool must tell the two diagonals of some rectangles apart.",
    )
    tests = Number(
        """Run the rows, the columns and those further tests. Within each kind, drop as many as you
        can while still being able to work out their counts. How many are left?""",
        3 * (m - 1),
        rf"""Each of the three kinds covers the plate once, and we know that the total is 2. One
        test of each kind can go, which leaves $3 \times {m - 1} = {3 * (m - 1)}$.""",
        "What do the counts of all the rows add up to?",
        {"You know the total, so some of those tell you nothing new.": 3 * m},
    )
    return Parts(
        rf"""A plate holds {m} rows of {m} samples, and exactly two are positive. A technician pools
        each row and each column, and counts the positives in each pool.""",
        [twins, error, cure, tests],
        r"""Fewer than $3\sqrt p$ tests find any two items among $p$, and each item is in at most
        three pools. The cure came from asking *which* labelings the design confuses.""",
    )


PROBLEMS = [
    Problem("free-counts", "Quick question", _FREE_COUNTS),
    Problem("which-survivor", "Quick question", _WHICH_SURVIVOR),
    Problem("two-pools", "Two pools", _two_pools),
    Problem("after-one-test", "After one test", _after_one_test),
    Problem("shuffled-cards", "Shuffled cards", _shuffled_cards),
    Problem("prove-the-best-decoder", "Build the proof: the best decoder", _BEST_DECODER),
    Problem("a-plate", "Find out: a plate", _plate),
]


def _least_error(counts: list[int], design: list[list[int]]) -> float:
    return exact.optimal_error(Population(counts), design)


def _by_first_label(counts: list[int], design: list[list[int]]) -> float:
    ways = math.factorial(sum(counts[1:])) / math.prod(map(math.factorial, counts[1:]))
    return 1 - (1 - _least_error([counts[0], sum(counts[1:])], design)) / ways


def _small_design(rng: Generator) -> Arguments:
    d = whole(rng, 2, 3)
    counts = [whole(rng, 1, 6 // d) for _ in range(d)]
    return counts, designs.bernoulli(whole(rng, 1, 3), sum(counts), rng=rng).tolist()


TASKS = [
    Task(
        "least-error",
        _least_error,
        _small_design,
        [
            ([1, 1], [[0, 0]]),  # an empty pool
            ([1, 1], [[1, 1]]),  # a full one
            ([1, 1], [[1, 0]]),  # no error at all
            ([1, 1, 1], [[1, 0, 0]]),  # one label's count does not tell the others'
            ([2, 1], [[1, 0, 0], [0, 1, 0]]),  # the order of the outcomes matters
            ([2, 2, 2], [[1, 1, 0, 0, 0, 0]] * 2),  # a test repeated
        ],
        {
            "That is the chance of success. The error is 1 less that.": (
                lambda *problem: 1 - _least_error(*problem)
            ),
            "That keeps only the first label's counts. The others tell more.": _by_first_label,
        },
    )
]
