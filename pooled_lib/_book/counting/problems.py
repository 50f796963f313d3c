"""The problems and the coding exercise of "The counting converse"."""

import math

from numpy.random import Generator

from ..._support.laws import hypergeometric
from ...exercises import Choice, Draw, Number, Parts, Problem, Proof, Step, Task
from .._working import (
    LOG2,
    Arguments,
    as_shares,
    crowd,
    entropy,
    h2,
    in_words,
    mixed_bases,
    percentages,
    tex,
    whole,
)


def _naive_bound(draw: Draw) -> Number:
    p, parts = crowd(draw), percentages(draw, 3)
    H = entropy(*parts)
    n = p * H / (2 * math.log(p))
    return Number(
        f"""{p:,} items are {in_words(parts)} of three types. A colleague has never heard of
        windows, and treats every value from 0 to $p$ as possible for each free count. To leading
        order, how many tests can she prove necessary?""",
        n,
        rf"""[Her count of outcomes](counting.ipynb#pigeons-and-holes) is about $p^{{2n}}$, since
        three labels leave two free counts. It must reach the number of labelings, about
        $e^{{pH(\pi)}}$, where $H({as_shares(parts)}) = {tex(H)}$. Taking logarithms,

        $$n \ge \frac{{{p:,} \times {tex(H)}}}{{2 \times {tex(math.log(p))}}} = {tex(n)}.$$

        That is half of $n_1$.""",
        "Set the logarithm of her number of outcomes beside that of the number of labelings.",
        {
            r"That is $n_1$, which credits a count with only $\sqrt p$ values. She cannot.": 2 * n,
            "That has $d$ free counts. They add up to the pool's size, so one is not free.": (
                n * 2 / 3
            ),
            **mixed_bases(n),
        },
    )


def _two_types(draw: Draw) -> Number:
    p, rare = crowd(draw), draw.whole(5, 35)
    H = h2(rare / 100)
    n = 2 * p * H / math.log(p)
    return Number(
        f"""A gene bank holds {p:,} samples, and {rare}% of them carry a variant. A test counts the
        carriers in any pool exactly. What is the leading term of the number of tests needed to find
        them all?""",
        n,
        rf"""There are $pH(\pi)$ nats to learn, with $H(\pi) = {tex(H)}$. A test has one free
        count, which takes about $\sqrt p$ plausible values, and so teaches
        $\frac12\log p = {tex(math.log(p) / 2)}$. By [the converse](counting.ipynb#the-converse),

        $$n_1 = \frac{{{p:,} \times {tex(H)}}}{{{tex(math.log(p) / 2)}}} = {tex(n)}.$$""",
        "Divide what there is to learn by what one test can teach.",
        {
            r"""That credits a test with $\log p$. There is one free count, not two, and it has only
            about $\sqrt p$ plausible values.""": n / 2,
            "That would be right for even labels. A rare one leaves less to learn.": (n * LOG2 / H),
            **mixed_bases(n),
        },
    )


def _window(draw: Draw) -> Number:
    m, n, risk = draw.whole(400, 9000, 100), draw.whole(100, 900, 50), draw.pick([1, 2, 5])
    p = 4 * m
    exponent = math.log(2 * n / (risk / 100))
    w = math.sqrt(m * exponent / 2)
    return Number(
        f"""There are {p:,} items with two labels, and {n} pools of {m:,} items each. You want to
        promise that in every test the count of label 1 is within $w$ of its mean, and may be wrong
        with probability {risk}%. What is the least $w$ that the window lemma lets you promise?""",
        w,
        rf"""By [the lemma](counting.ipynb#where-a-count-lands), one count escapes with probability
        at most $2e^{{-2w^2/m}}$. The chance that any of the {n} does so is at most {n} times that.
        Set this equal to {risk / 100}, and solve:

        $$w = \sqrt{{\frac{{{m:,}}}{{2}} \log\frac{{{2 * n:,}}}{{{risk / 100}}}}} = {tex(w)}.$$

        The number of tests enters only through a logarithm.""",
        "The chance that some count escapes is at most the sum of their separate chances.",
        {
            "That covers one count. All of them must stay in their windows at once.": math.sqrt(
                m * math.log(200 / risk) / 2
            ),
            "That uses $p$ in the exponent. The pool's size $m$ gives a narrower window.": 2 * w,
            "A count can escape on either side, which is the factor 2 in front.": math.sqrt(
                m * (exponent - LOG2) / 2
            ),
            "That covers both labels' counts. One fixes the other, so a test has only one.": (
                math.sqrt(m * (exponent + LOG2) / 2)
            ),
            "That is $w^2$.": w**2,
        },
        rounds_up=True,
    )


def _sorting(draw: Draw) -> Number:
    m = draw.whole(8, 69)
    bits = math.log2(math.factorial(m))
    n = math.ceil(bits)
    return Number(
        f"""A program sorts {m} different numbers. All that it can do with them is to ask which of
        two is the larger, and it must never be wrong. By counting outcomes, how many comparisons
        must it make in the worst case, at least?""",
        n,
        rf"""The pigeons are the ${m}!$ orders, and [the holes](counting.ipynb#pigeons-and-holes)
        are the lists of answers. With $n$ comparisons there are at most $2^n$ of those, even if
        each question depends on the earlier answers. No two orders may share a hole, so
        $n \ge \log_2 {m}! = {bits:.3f}$. The least such whole number is {n}.""",
        "Two orders that give the same answers cannot both be sorted correctly.",
        {
            "That rounds down, and leaves fewer outcomes than orders.": n - 1,
            "That is in nats. A comparison has two outcomes, so it teaches one bit.": math.ceil(
                bits * LOG2
            ),
            rf"That is ${m}\log_2 {m}$, the leading term. Count the orders exactly.": math.ceil(
                m * math.log2(m)
            ),
            "That compares every pair, which is enough but not needed.": math.comb(m, 2),
        },
        unit="comparisons",
    )


_CONVERSE = Proof(
    r"""Fix a design and a decoder. Call a table of outcomes *typical* if each test's first $d - 1$
    counts are within $w$ of their means, and write $T = (2w+1)^{n(d-1)}$. Prove that

    $$1 - P_e \le \frac{T}{|B(\pi)|} + 2n(d-1)\,e^{-2w^2/p}.$$""",
    [
        Step(
            "the chance that one count escapes",
            "One count leaves its window with probability at most $2e^{-2w^2/p}$.",
        ),
        Step(
            "the chance of an atypical table",
            """Adding over the counts, the table is atypical with probability at most
            $2n(d-1)e^{-2w^2/p}$.""",
            ["the chance that one count escapes"],
        ),
        Step(
            "the number of typical tables",
            """A window holds at most $2w + 1$ whole numbers, and a test's last count is fixed by
            its others, so at most $T$ tables are typical.""",
        ),
        Step(
            "what one table is worth",
            "The decoder is right about at most one labeling for each table.",
        ),
        Step(
            "the chance of a success with a typical table",
            r"""Hence the table is typical and the decoder right with probability at most
            $T/|B(\pi)|$.""",
            ["the number of typical tables", "what one table is worth"],
        ),
        Step(
            "the claim",
            "A success has a typical table or an atypical one. Add the two bounds.",
            ["the chance of an atypical table", "the chance of a success with a typical table"],
        ),
    ],
    [
        (
            "The tests are independent, so their chances of staying in the windows multiply.",
            "With a fixed design all the counts share one labeling. Two tests may even be equal.",
        ),
        (
            "The decoder is always wrong when the table is atypical.",
            "It may well be right. The proof concedes all such tables, because they are rare.",
        ),
    ],
    "There are two terms to bound, and neither argument needs the other.",
    "The whole proof is in [the converse](counting.ipynb#the-converse).",
)

_LEAST_PREDICTABLE_POOL = Choice(
    """A million items are split evenly between two labels. Which pool has the least
    predictable count?""",
    (
        "Half of the items",
        """The variance is proportional to $m(p - m)$, which is largest at $m = p/2$. Even then
        the standard deviation is only about 250.""",
    ),
    [
        (
            "All of the items",
            "Its count is 500,000 every time. It tells us nothing.",
        ),
        (
            "A well-chosen tenth, with some structure",
            """The labeling is a uniform shuffle, so all pools of one size have the same law,
            and a tenth varies less than a half. Structure can make tests work well *together*,
            but it cannot improve a single one.""",
        ),
    ],
)

_A_BOUND_OF_ZERO = Choice(
    "For some design, the counting converse gives only $P_e \\ge 0$. What have we learned?",
    (
        "Nothing",
        """Every probability is at least 0. The argument is silent, and a better one might
        still rule this $n$ out.""",
    ),
    [
        (
            "The design recovers the labels",
            """A converse can only rule things out. A design of a million empty pools also gets
            the bound 0.""",
        ),
        (
            "Some other design with as many tests recovers the labels",
            """That would be an *achievability* result, and it needs its own proof. Having
            enough holes does not put the pigeons in different ones.""",
        ),
    ],
)


def _ball(draw: Draw) -> Parts:
    p = draw.whole(10, 99) * 10**5
    radius = math.sqrt(10 * p / 8)
    n = p * LOG2 / math.log(4.2 * radius)
    mean = Number(
        r"""Use the chapter's bound $k/4$ on the variance of a count. At most how large is
        $\mathbb{E}D^2/n$?""",
        p / 8,
        rf"""The mean of a sum is the sum of the means, even though the tests are dependent. Each
        term is [a variance](counting.ipynb#where-a-count-lands), at most $k/4 = p/8 =
        {tex(p / 8)}$.""",
        "Does the mean of a sum need its terms to be independent?",
        {"Only half of the items have label 1.": p / 4},
    )
    ball = Number(
        r"""What is the least $r$ for which that mean alone promises $D \le r\sqrt n$, at least nine
        times in ten?""",
        radius,
        rf"""By Markov's inequality, $D^2$ exceeds ten times its mean at most one time in ten. Hence
        $r = \sqrt{{10\,p/8}} = {tex(radius)}$.""",
        "A number that is never negative can seldom be far above its mean.",
        {"That is $r^2$.": radius**2, "Apply Markov's inequality to $D^2$.": 10 * (p / 8) ** 0.5},
    )
    tests = Number(
        r"""For such a large $r$, a ball of radius $r\sqrt n$ holds at most $(4.2\,r)^n$ tables of
        whole numbers. Take the labelings to number $2^p$. At what $n$ does that bound reach the
        number of labelings?""",
        n,
        rf"""Taking logarithms, $n = p\log 2/\log(4.2\,r) = {tex(n)}$. With a few tests fewer, the
        tables in the ball serve almost none of the labelings, and every decoder is wrong about nine
        times in ten or more.""",
        "Take logarithms, and divide.",
        {"That is $n_1$, the leading term.": 2 * p * LOG2 / math.log(p)},
    )
    lesson = Choice(
        """A box of windows that uses only the variance gives no more than the naive bound. Why does
        the ball do better?""",
        (
            "It lets a few counts stray, if the others make up for it",
            """The box asks all $n$ counts to behave at once, and its width pays for the worst of
            them. The ball asks only that they behave on average.""",
        ),
        [
            (
                "It uses the independence of the tests",
                "The tests share the labeling, and no step took them to be independent.",
            ),
            (
                "It uses the exponential tail of a count",
                "Markov's inequality used the variances, and nothing else about the counts.",
            ),
        ],
        "Can a point lie in the ball though one of its coordinates is far above $r$?",
    )
    return Parts(
        rf"""There are {p:,} items with two even labels, and any $n$ pools. Regard the counts of
        label 1 as one point in $n$ dimensions. Let $D$ be its distance from the point of their
        means, so that $D^2 = \sum_i (N_i - \mathbb{{E}}N_i)^2$.""",
        [mean, ball, tests, lesson],
        r"""For any fixed error below 1, the converse needs no window lemma. Each test is credited
        with a constant times $\sqrt p$ values, so the $\log\log p$ of the chapter's proof has gone
        too.""",
    )


PROBLEMS = [
    Problem("least-predictable-pool", "Quick question", _LEAST_PREDICTABLE_POOL),
    Problem("a-bound-of-zero", "Quick question", _A_BOUND_OF_ZERO),
    Problem("the-naive-bound", "The naive bound", _naive_bound),
    Problem("a-gene-bank", "A gene bank", _two_types),
    Problem("how-wide-a-window", "How wide a window?", _window),
    Problem("prove-the-counting-converse", "Build the proof: the counting converse", _CONVERSE),
    Problem("sorting-by-comparisons", "Sorting by comparisons", _sorting),
    Problem("a-ball-for-a-box", "Find out: a ball for a box", _ball),
]


def _escape_chance(p: int, k: int, m: int, w: float) -> float:
    values, chances = hypergeometric(p, k, m)
    return float(chances[abs(values - m * k / p) > w].sum())


def _small_pool(rng: Generator) -> Arguments:
    p = 2 ** whole(rng, 2, 4)  # so that the mean is exact, and "more than" is never a rounding
    return p, whole(rng, 1, p - 1), whole(rng, 1, p - 1), whole(rng, 1, 4) / 2


TASKS = [
    Task(
        "escape-chance",
        _escape_chance,
        _small_pool,
        # A count exactly w above or below its mean; counts of 0 and m; counts that cannot occur.
        [(4, 2, 2, 1.0), (8, 2, 2, 1.5), (8, 6, 2, 1.5), (4, 2, 2, 0.5), (8, 6, 6, 0.5)],
        {
            "A count that is exactly w from its mean has not escaped. Use >, and not >=.": (
                lambda p, k, m, w: _escape_chance(p, k, m, w - 1e-9)
            ),
            "That is the chance of staying inside the window.": (
                lambda p, k, m, w: 1 - _escape_chance(p, k, m, w)
            ),
            "That is the window lemma's bound. The exercise asks for the exact probability.": (
                lambda p, k, m, w: 2 * math.exp(-2 * w**2 / m)
            ),
        },
    )
]
