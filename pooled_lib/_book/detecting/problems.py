"""The problems and the coding exercise of "A design that reaches the limit"."""

import math

from ... import designs
from ...exercises import Choice, Draw, Number, Parts, Problem, Task
from ...labs.words import listed
from .._working import tail, tex, whole


def _by_hand(draw: Draw) -> Number:
    pools = [[j for j, x in enumerate(row, 1) if x] for row in designs.detecting(7).tolist()]
    chosen = draw.whole(1, 2**7 - 2)
    ones = [j for j in range(1, 8) if chosen >> (j - 1) & 1]
    z, y = [int(j in ones) for j in range(8)], [len(set(pool) & set(ones)) for pool in pools]
    left = [len({j for j in ones if j <= 4} & set(pool)) for pool in pools]
    named = listed(r"$\{" + ", ".join(map(str, pool)) + r"\}$" for pool in pools)
    answer = int("".join(map(str, ones)))
    return Number(
        f"""A detecting design for seven items has the five pools {named}. Their counts of label 1
        are {listed(y)}. Which items have label 1? Write their numbers in increasing order with
        nothing between them, as 1234567 if all of them have it.""",
        answer,
        rf"""[Start from the largest owner](detecting.ipynb#the-construction). Owner 5 has items 6
        and 7, and its signed sum is $y_1 + y_4 - y_5 = {y[0] + y[3] - y[4]} = z_6 + 2z_7$. So
        $z_6 = {z[6]}$ and $z_7 = {z[7]}$. Owner 4 has item 5, and test 4 then gives $z_5 = {z[5]}$.

        Without these items, the first three counts are {listed(left[:3])}. Owner 3's signed sum is
        ${left[0]} + {left[1]} - {left[2]} = z_3 + 2z_4$, so $z_3 = {z[3]}$ and $z_4 = {z[4]}$.
        Tests 2 and 1 then give $z_2 = {z[2]}$ and $z_1 = {z[1]}$. The answer is {answer}.""",
        "Work out $y_1 + y_4 - y_5$. Which items cancel?",
        {
            "Those are the items with the other label.": int(
                "".join(str(j) for j in range(1, 8) if j not in ones)
            )
        },
    )


def _one_column(draw: Draw) -> Number:
    b = draw.pick([b for b in range(255) if 3 <= b.bit_count() <= 6])
    bits = [1 << place for place in range(8) if b >> place & 1]
    j = draw.whole(2, len(bits) - 1)
    free = 255 - b
    taken = bits[1 - j % 2 : j]
    return Number(
        f"""The detecting design has 255 tests. Owner {b} is {b:b} in binary. What is the highest
        number of a test that holds item {j} of this owner? Answer in decimal.""",
        free + sum(taken),
        rf"""By [the rule](detecting.ipynb#the-construction), the test may share with {b} only an
        odd number of its lowest {j} bits, which have the values {listed(bits[:j])}. The largest
        total from an odd number of them is {sum(taken)}. The bits that {b} lacks are free, and add
        up to $255 - {b} = {free}$. The test is ${sum(taken)} + {free} = {free + sum(taken)}$.""",
        "The rule restricts only the bits that the test shares with the owner.",
        {
            "That test is a subset of the owner. It may also have bits that the owner lacks.": sum(
                taken
            ),
            "That uses the owner's highest bits. The rule takes the lowest.": (
                free + sum(bits[-j:][1 - j % 2 :])
            ),
        },
    )


def _collapse(draw: Draw) -> Number:
    n, d, spread = draw.whole(15, 40), draw.whole(3, 4), draw.whole(19, 22) / 100
    miss = 2 * tail(0.5 / spread)
    chance = (1 - miss) ** (n * d)
    return Number(
        f"""A detecting design has {n} tests, and there are {d} labels. Every count is reported with
        its own Gaussian error, of standard deviation {spread}. What is the chance that all the
        reports round to their true counts?""",
        chance,
        rf"""A report rounds wrongly if the noise exceeds $\frac12$ in size, which is
        ${tex(0.5 / spread)}$ standard deviations. That has probability ${tex(miss)}$. There are
        ${n} \times {d} = {n * d}$ independent reports, so the chance is
        $(1 - {tex(miss)})^{{{n * d}}} = {tex(chance)}$. This is why
        [a little noise breaks the design](detecting.ipynb#the-price).""",
        "Find the chance for one report. How many reports are there?",
        {
            "Every count is reported and rounded, even one that the others determine.": (
                (1 - miss) ** (n * (d - 1))
            ),
            "The noise can spoil a report in either direction.": (1 - miss / 2) ** (n * d),
        },
        tolerance=0.03,
    )


def _when_random_pools_win(draw: Draw) -> Number:
    kappa = draw.whole(150, 350) / 1000
    n = 2 ** (2 / kappa)
    return Number(
        rf"""One of two labels is rare, so that AMP on random pools needs only {kappa} tests per
        item, at any size. Take it that $n$ detecting tests handle exactly $\frac12 n\log_2 n$
        items. Above how many items does the detecting design use fewer tests than AMP?""",
        n / kappa,
        rf"""[The design](detecting.ipynb#how-many-tests) uses $2/\log_2 n$ tests per item, whatever
        the proportions. That falls to {kappa} when $\log_2 n = {tex(2 / kappa)}$, or
        $n = {tex(n)}$. Those tests handle $n/{kappa} = {tex(n / kappa)}$ items. For fewer items,
        random pools win.""",
        "Write the design's tests per item in terms of $n$.",
        {
            "That is the number of tests at the crossing. How many items do they handle?": n,
            "The logarithm here is to base 2.": math.exp(2 / kappa) / kappa,
        },
        tolerance=0.02,
    )


_LARGEST_OWNER_FIRST = Choice(
    "Why must the owners be read from the largest down?",
    (
        "A signed sum cancels the smaller owners, but not always the larger ones",
        """The cancelling needs a bit of $b$ that the other owner lacks. A larger owner may
        have all of them, so its items must be known and subtracted first.""",
    ),
    [
        (
            "The largest owner has the most items",
            "Not always: 8 owns one item, and 7 owns three.",
        ),
        (
            "The order does not matter, since each sum isolates one owner",
            """Look at owner 1 in the lab. Its signed sum is just the first count, which
            includes many other items.""",
        ),
    ],
)

_EASY_AFTER_ALL = Choice(
    """On random pools, the region just above $n^*$ is called
    [hard](decoders.ipynb#impossible-hard-and-easy). Does this design show that it is easy after
    all?""",
    (
        "Only for two even labels, and if you may choose the pools",
        """The hardness belongs to random pools. For other proportions the design is not near
        $n^*$. If someone else chose the pools, or the counts are noisy, this book has nothing
        better than message passing.""",
    ),
    [
        (
            "Yes, the detecting decoder now handles random pools too",
            """The signed sums cancel only because the pools were built for it. The decoder
            refuses any other design.""",
        ),
        (
            "No, because the design beats the converse, so something is wrong",
            """It uses more than $n^*$ tests at every size in the lab, and the same number to
            leading order.""",
        ),
    ],
)


def _copies(draw: Draw) -> Parts:
    m = draw.whole(6, 20)
    least = -(-(2**m - 1) // m)
    binary = Number(
        f"With the weights 1, 2, 4, …, what is the largest weight for {m} items?",
        2 ** (m - 1),
        f"It is $2^{{{m - 1}}} = {2 ** (m - 1):,}$.",
        "The first weight is $2^0$.",
        {"The first weight is 1, not 2.": 2**m},
    )
    counting = Number(
        rf"""If no weight is above $w$, every sum lies between 0 and ${m}\,w$. What is the least $w$
        that leaves room for a different sum for every set of the {m} items?""",
        least,
        rf"""[Count the outcomes](setup.ipynb#the-best-decoder): ${m}\,w + 1 \ge 2^{{{m}}}$, so $w
        \ge {least:,}$. That leaves room to beat the powers of 2.""",
        "How many sets are there, and how many sums?",
        {"The weight must be a whole number that is large enough.": least - 1},
    )
    four = Choice(
        "For four items the powers of 2 go up to 8. Which of these does better, and still works?",
        (
            "3, 5, 6, 7",
            "The pairs give 8 to 13, the triples 14, 15, 16 and 18, and no sum repeats.",
        ),
        [
            ("2, 4, 5, 7", "The sum $2 + 5$ is also the weight 7."),
            ("4, 5, 6, 7", "The sums $4 + 7$ and $5 + 6$ are equal."),
            ("2, 3, 6, 7", "The sums $2 + 7$ and $3 + 6$ are equal."),
        ],
        "Look for two different sets with the same sum.",
    )
    more = Number(
        f"""If some weights work, then so do their doubles together with a new weight of 1. Start
        from the better four, and go on in that way. What is the largest weight for {m} items?""",
        7 * 2 ** (m - 4),
        rf"""The sum is odd exactly when the new item is in the set, and half of the rest is an old
        sum. After {m - 4} doublings the largest weight is $7 \times 2^{{{m - 4}}} =
        {7 * 2 ** (m - 4):,}$.""",
        "How many times must you double?",
        {"You start with four items.": 7 * 2 ** (m - 3)},
    )
    return Parts(
        """Suppose that you may put several copies of an item into one pool, and call their number
        its weight. One test reveals the items of label 1 if no two sets of items have the same
        total weight. Each item can spare only so many copies, so you want the largest weight to be
        small.""",
        [binary, counting, four, more],
        """Binary is the easiest code to read, but from four items on its largest weight can be
        beaten.""",
    )


PROBLEMS = [
    Problem("largest-owner-first", "Quick question", _LARGEST_OWNER_FIRST),
    Problem("easy-after-all", "Quick question", _EASY_AFTER_ALL),
    Problem("decode-by-hand", "Decode by hand", _by_hand),
    Problem("one-column", "One column", _one_column),
    Problem("where-it-collapses", "Where it collapses", _collapse),
    Problem("when-random-pools-win", "When random pools win", _when_random_pools_win),
    Problem("fewer-copies", "Find out: fewer copies", _copies),
]


TASKS = [
    Task(
        "rows-needed",
        lambda p: len(designs.detecting(p)),
        lambda rng: (whole(rng, 1, 60),),
        [(1,), (2,), (3,), (4,), (5,), (12,), (13,), (32,), (33,)],  # full designs, and one more
        {
            "Exactly p items are enough. Stop as soon as the owners have that many.": (
                lambda p: len(designs.detecting(p + 1))
            ),
            "That is one too many. The tests are numbered from 1.": (
                lambda p: len(designs.detecting(p)) + 1
            ),
        },
    )
]
