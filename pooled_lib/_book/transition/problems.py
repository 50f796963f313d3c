"""The problems and the coding exercise of "The phase transition"."""

import math

from ..._support.laws import binomial
from ...exercises import Choice, Draw, Number, Parts, Problem, Proof, Step, Task
from .._working import LOG2, crowd, h2, tex, whole


def _two_rare_items(draw: Draw) -> Number:
    k, n = draw.whole(20, 60), draw.whole(10, 13)
    pairs = math.comb(k, 2)
    near, far = 2 * k / 2**n, pairs * (3 / 8) ** n
    bound = (near + far) / 2
    return Number(
        rf"""Two items have label 1, and {k} have label 2. You test {n} Bernoulli pools with
        $q = \frac12$, and counts are exact. A *rival* is any other labeling with these totals. The
        optimal decoder's error is at most half of the expected number of rivals that fit every
        test. What upper bound is that?""",
        bound,
        rf"""There are $2 \times {k}$ [rivals](transition.ipynb#counting-the-rivals) with one swap,
        and $\rho_1 = \frac12$. There are $\binom{{{k}}}{{2}} = {pairs:,}$ with two, and
        $\rho_2 = \frac38$. The error is at most half of the expected number of survivors:

        $$\tfrac12\big({2 * k} \cdot 2^{{-{n}}} + {pairs:,}\,(3/8)^{{{n}}}\big) =
        {tex(bound)}.$$""",
        "A rival makes one swap or two. How many are there of each, and how often does each tie?",
        {
            "That is the expected number of survivors. With one survivor the decoder is still "
            "right half of the time.": near + far,
            r"That leaves out the rivals with two swaps, which tie with $\rho_2 = 3/8$.": near / 2,
        },
    )


def _price_of_certainty(draw: Draw) -> Number:
    j, power = draw.whole(100, 2000, 50), draw.whole(6, 24)
    factor = math.sqrt(3.14 * j)
    gain = math.log(0.05 * 10**power)
    more = gain / math.log(factor)
    return Number(
        rf"""For a large population the union bound on the error stands at 5%. Nearly all of it
        comes from rivals with about $j = {j:,}$ swaps, for which
        $\rho_j \approx 1/\sqrt{{3.14\,j}}$. Suppose that this stays so. How many more tests bring
        the bound down to $10^{{-{power}}}$? Guess first, and do not round.""",
        more,
        rf"""Each further test [multiplies the bound](transition.ipynb#counting-the-rivals) by
        $\rho_j = 1/{tex(factor)}$. It must fall by the factor $0.05 \times 10^{{{power}}}$, whose
        logarithm is ${tex(gain)}$. That takes ${tex(gain)}/\log {tex(factor)} = {tex(more)}$ tests.
        Certainty is cheap, which is why the curve is a cliff.""",
        "What does one more test do to each term of the sum?",
        {
            "That has each test halve the bound. Far rivals are much easier to catch.": gain / LOG2,
            "That starts from a bound of 1. It is already down to 5%.": (
                power * math.log(10) / math.log(factor)
            ),
            "That leaves out the square root.": more / 2,
        },
        rounds_up=True,
    )


def _one_odd_item(draw: Draw) -> Number:
    p, q, risk = crowd(draw), draw.whole(2, 25) / 100, draw.pick([1, 2, 5])
    tie = q**2 + (1 - q) ** 2
    excess = math.log((p - 1) / (2 * risk / 100))
    n = excess / -math.log(tie)
    return Number(
        f"""One item of {p:,} is faulty. Each item joins each pool with probability {q}, and a test
        counts the faulty items exactly. By the union bound on the error, with the exact chance of a
        tie, how many tests are enough to find the item, with an error of at most {risk}%? Do not
        round.""",
        n,
        rf"""The achievability theorem does not apply, since the share $1/p$ is not fixed. But
        [the union bound](transition.ipynb#counting-the-rivals) holds at any size. There are $p - 1$
        rivals, each with one swap. A test misses one if it holds both items or neither, so
        $\rho_1 = {q}^2 + {1 - q:.2f}^2 = {tie:.4f}$. We need
        $\frac12(p-1)\rho_1^n \le {risk / 100}$, which is

        $$n \ge \frac{{{tex(excess)}}}{{\log(1/{tie:.4f})}} = {tex(n)}.$$

        There are no far rivals at all, and a test is worth under one bit.""",
        "Every rival is a single swap. When does a pool fail to tell it from the truth?",
        {
            "That is for pools of half the items. Smaller pools tie more often.": excess / LOG2,
            "That is $n^*$, which is for labels that have a fixed share of the items.": (
                2 * p * h2(1 / p) / math.log(p)
            ),
            r"That leaves out the $\frac12$ in front of the sum.": n * (excess + LOG2) / excess,
            r"That takes $\rho_1 = 1 - q$, which is only a bound. Either item alone exposes it.": (
                excess / -math.log(1 - q)
            ),
        },
        rounds_up=True,
    )


def _needles(draw: Draw) -> Number:
    p, k = draw.whole(10, 99) * 10**7, draw.whole(20, 99) * 100
    tests = 2 * k * math.log(p / k) / math.log(k)
    return Number(
        f"""Among {p:,} records, {k:,} are forged. A query returns the number of forged records in
        any set. What is the leading term of the number of queries, fixed in advance, that it takes
        to find them? Write the number forged as $p^\\theta$, and use the threshold for a rare
        label.""",
        tests,
        rf"""This is [a rare label](transition.ipynb#a-rare-label), with
        $\theta = \log k/\log p = {tex(math.log(k) / math.log(p))}$. The threshold is
        $2k(1-\theta)/\theta = {tex(tests)}$.""",
        "Over how many values does one count spread?",
        {
            r"A count spreads over about $\sqrt k$ values here, and not $\sqrt p$.": (
                tests * math.log(k) / math.log(p)
            ),
            r"A count could take $k + 1$ values, but is nearly always among $\sqrt k$.": tests / 2,
        },
    )


_UNION = Proof(
    r"""There are two labels and $n$ Bernoulli pools. The decoder picks at random among the
    labelings that fit, and $K$ is the number of rivals that do. Prove that

    $$P_e \le \frac12 \sum_{j \ge 1} \binom{k_1}{j}\binom{k_2}{j}\rho_j^{\,n}.$$""",
    [
        Step(
            "the chance of an error, given the number of survivors",
            "Given $K$, the decoder errs with probability $K/(K+1)$, which is at most $K/2$.",
        ),
        Step(
            "a bound on the error in terms of the mean number of survivors",
            r"Averaging over $K$ gives $P_e \le \frac12\mathbb{E}K$.",
            ["the chance of an error, given the number of survivors"],
        ),
        Step(
            "the number of rivals of each kind",
            r"There are $\binom{k_1}{j}\binom{k_2}{j}$ rivals with $j$ swaps.",
        ),
        Step(
            "the chance that one rival survives",
            r"""The pools are drawn independently, so a rival with $j$ swaps survives with
            probability $\rho_j^n$.""",
        ),
        Step(
            "the mean number of survivors",
            r"Means add up, so $\mathbb{E}K = \sum_j \binom{k_1}{j}\binom{k_2}{j}\rho_j^n$.",
            ["the number of rivals of each kind", "the chance that one rival survives"],
        ),
        Step(
            "the claim",
            r"Put that value of $\mathbb{E}K$ into the bound on $P_e$.",
            [
                "a bound on the error in terms of the mean number of survivors",
                "the mean number of survivors",
            ],
        ),
    ],
    [
        (
            "Different rivals survive independently of one another.",
            """They face the same pools. If item 1 can be swapped unnoticed with item 2 and with
            item 3, and item 4 with item 2, then so can item 4 with item 3.""",
        ),
        (
            r"If $\mathbb{E}K$ is large, then some rival probably survives.",
            "A large mean can come from rare runs. This is [the trap](transition.ipynb#a-trap).",
        ),
    ],
    "One chain bounds the error by a mean, and another computes that mean.",
    "This is the proof in [counting the rivals](transition.ipynb#counting-the-rivals).",
)

_SPECTRUM = Proof(
    r"""Fix a design and a decoder. Give each table of outcomes the *weight* $e^{-S}$, where $S$ is
    its surprise, and call it *dull* if $S \le \log|B| - \gamma$. Prove that
    $P_e \ge \mathbb{P}[\text{dull}] - e^{-\gamma}$.""",
    [
        Step(
            "the total weight",
            r"Each $Q(\cdot \mid x)$ sums to 1, so the weights of all the tables sum to 1.",
        ),
        Step("the weight of a dull table", r"A dull table weighs at least $e^\gamma/|B|$."),
        Step(
            "the number of dull tables",
            r"Hence at most $|B|e^{-\gamma}$ tables are dull.",
            ["the total weight", "the weight of a dull table"],
        ),
        Step(
            "what one table is worth",
            """For each table the decoder is right about at most one labeling, which has probability
            $1/|B|$.""",
        ),
        Step(
            "the chance of being right on a dull table",
            r"So $\mathbb{P}[\text{dull and right}] \le e^{-\gamma}$.",
            ["the number of dull tables", "what one table is worth"],
        ),
        Step(
            "the claim",
            r"""On a dull table the decoder is right or it errs, so
            $\mathbb{P}[\text{dull}] \le e^{-\gamma} + P_e$.""",
            ["the chance of being right on a dull table"],
        ),
    ],
    [
        (
            "The weight of a table is its probability.",
            "That would need independent tests. With a fixed design they share the labeling.",
        ),
        (
            r"A dull table weighs at most $e^\gamma/|B|$.",
            "Little surprise means a large weight, so the inequality goes the other way.",
        ),
    ],
    "This is the pigeonhole argument. First show that there are few dull holes.",
    "This is the proof in [a sharper converse](transition.ipynb#a-sharper-converse).",
)

_GOOD_ON_AVERAGE = Choice(
    "We proved that random pools work on average. What does that say about fixed designs?",
    (
        "Most designs are good, though it names none",
        """By [Markov's inequality](primer.ipynb#tools-from-probability), if the average error
        is $0.0001$ then at most 1% of the designs have an error of 1% or more. A [later
        chapter](detecting.ipynb) builds one by hand that is this good for two even labels.""",
    ),
    [
        (
            "Nothing, since a fixed design has no randomness",
            """The average is over designs. It cannot be small unless the error of most fixed
            designs is small.""",
        ),
        (
            r"Every design with $(1+\eta)\,n^*$ tests is good",
            "A design may test the same pool every time. Such designs are merely rare.",
        ),
    ],
)

_INSIDE_THE_GAP = Choice(
    "At a million items the gap is still 2.5%. Does the error fall slowly across that range?",
    (
        "We cannot tell, since the bounds only say where the fall must lie",
        r"""Each bound alone drops within a fraction of a percent. They disagree about where,
        because one credits a test with its mean surprise and the other with the slightly
        smaller $-\log\rho_j$.""",
    ),
    [
        (
            "Yes, the gap is the width of the transition",
            """The gap is the width of our ignorance. The true curve lies somewhere within it,
            and may be far steeper than the gap suggests.""",
        ),
        (
            "No, because the theorems prove a jump exactly at $n^*$",
            """They prove that the jump is at $n^*$ to leading order. A shift of 2% at this $p$
            contradicts nothing.""",
        ),
    ],
)


def _never_wrong(draw: Draw) -> Parts:
    p, j = 2 * draw.whole(5, 20), draw.whole(2, 3)
    pairs = math.comb(p, p // 2) * math.comb(p // 2, j) ** 2
    patterns = math.comb(p, j) * math.comb(p - j, j)
    naive = Number(
        f"""There are {p} items. In how many ways can you choose a truth, and then a rival that is
        {j} swaps from it?""",
        pairs,
        rf"""There are $\binom{{{p}}}{{{p // 2}}}$ truths, and each has
        $\binom{{{p // 2}}}{{{j}}}^2$ such [rivals](transition.ipynb#counting-the-rivals), which
        makes ${pairs:,}$.""",
        "Count the truths, and then the rivals of one of them.",
        {"Those are the rivals of one truth.": math.comb(p // 2, j) ** 2},
    )
    fewer = Number(
        f"""Many of those pairs are missed by exactly the same pools. Call two pairs alike if they
        move the same items in the same directions. How many pairs with {j} swaps are there, of
        which no two are alike?""",
        patterns,
        rf"""A test looks only at the moved items. Choose the {j} that go from label 1 to label 2,
        and the {j} that go back: $\binom{{{p}}}{{{j}}}\binom{{{p - j}}}{{{j}}} = {patterns:,}$.
        Call such a choice a *pattern*.""",
        "Do the labels of the items that stay put affect whether a test misses the rival?",
        {"The two sets of moved items cannot overlap.": math.comb(p, j) ** 2},
    )
    growth = Choice(
        "For large $p$, and all numbers of swaps together, about how many unalike pairs are there?",
        (
            "$3^p$",
            """Each item moves one way, moves the other way, or stays. Asking that the two sets have
            equal sizes costs only a power of $p$.""",
        ),
        [
            ("$2^p$", "That counts the sets of moved items, and not their directions."),
            ("$4^p$", "That counts all the pairs, alike or not."),
        ],
        "What can happen to one item?",
    )
    price = Number(
        r"""If the expected number of them that survive is below 1, some design leaves none. The far
        ones decide, as in the chapter. To leading order, how many times $n^*$ tests does that
        take?""",
        math.log(3) / LOG2,
        rf"""A test misses a far pattern with probability about $1/\sqrt p$, so $n = 2p\log 3/\log
        p$. That is $\log 3/\log 2 = {tex(math.log(3) / LOG2)}$ times $n^*$.""",
        r"In the chapter, $2^p$ rivals took $n^*$ tests.",
        {"That is for a union bound over all the pairs.": 2},
    )
    return Parts(
        """Slightly more than $n^*$ random pools are right about *most* labelings, for two even
        labels. We now want pools that are right about *every* labeling.""",
        [naive, fewer, growth, price],
        """Chance proves that a design exists which never errs, and costs under 60% more.
        [A later chapter](detecting.ipynb) builds one that costs no more at all, to leading
        order.""",
    )


PROBLEMS = [
    Problem("good-on-average", "Quick question", _GOOD_ON_AVERAGE),
    Problem("inside-the-gap", "Quick question", _INSIDE_THE_GAP),
    Problem("two-rare-items", "Two rare items", _two_rare_items),
    Problem("prove-the-union-bound", "Build the proof: the union bound", _UNION),
    Problem("the-price-of-certainty", "The price of certainty", _price_of_certainty),
    Problem("when-near-rivals-matter", "When near rivals matter", _one_odd_item),
    Problem("prove-the-spectrum-bound", "Build the proof: the spectrum bound", _SPECTRUM),
    Problem("forged-records", "Forged records", _needles),
    Problem("never-wrong-by-chance", "Find out: never wrong, by chance", _never_wrong),
]


def _swap_chance(j: int, q: float) -> float:
    return float((binomial(j, q)[1] ** 2).sum())


TASKS = [
    Task(
        "swap-chance",
        _swap_chance,
        lambda rng: (whole(rng, 1, 12), whole(rng, 1, 9) / 10),
        [(1, 0.5), (1, 0.1), (1, 0.9), (12, 0.1), (12, 0.9)],
        {
            "That is the tidy formula, which holds only for q = 1/2.": (
                lambda j, q: _swap_chance(j, 0.5)
            ),
            "Both moved sets must give the same count, so each chance is squared.": (
                lambda j, q: 1.0
            ),
            "That is the chance that the test exposes the rival.": (
                lambda j, q: 1 - _swap_chance(j, q)
            ),
        },
    )
]
