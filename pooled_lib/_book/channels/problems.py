"""The problems and the coding exercise of "Other tests"."""

import math

import numpy as np
from numpy.random import Generator

from ... import Population, designs, observe
from ...exercises import Choice, Draw, Number, Parts, Problem, Task
from ...noise import GroupTest
from .._working import LOG2, Arguments, entropy, h2, mixed_bases, tex, whole, wrong_unit


def _small_pools(draw: Draw) -> Number:
    p, m, rare = draw.whole(20, 99) * 10**4, draw.whole(100, 2000, 50), draw.whole(10, 45)
    log_B = p * h2(rare / 100)
    worth = math.log(m * (1 - m / p)) / 2
    n = log_B / worth
    return Number(
        f"""Of {p:,} samples, {rare}% are positive. Counts are exact, but the samples dilute one
        another, so the Bernoulli pools may hold only {m:,} on average. To leading order, and for a
        small error, how many tests does the converse for sparse pools demand?""",
        n,
        rf"""There are $pH(\pi) = {tex(log_B)}$ nats to learn. For
        [small pools](channels.ipynb#small-pools) the one free count is worth
        $\frac12\log(pq(1-q)) = {tex(worth)}$, where $pq = {m:,}$. The ratio is ${tex(n)}$.

        That is only {math.log(p) / (2 * worth):.1f} times $n^*$, though the pools are
        {p / (2 * m):,.0f} times smaller than half of the items.""",
        "What is to be learned has not changed. Over how many values is a count now spread?",
        {
            "That is $n^*$, for pools of half the items.": 2 * log_B / math.log(p),
            "That credits a count with all its values, or a test with two counts.": n / 2,
            **mixed_bases(n),
        },
    )


def _yes_or_no(draw: Draw) -> Number:
    p, k, flip = draw.whole(200, 2000, 50), draw.whole(3, 7), draw.whole(2, 15) / 100
    log_B = math.log(math.comb(p, k))
    worth = LOG2 - h2(flip)
    needed = 0.95 * log_B - LOG2
    return Number(
        f"""Exactly {k} of {p:,} swabs are positive. A test says only whether its pool holds a
        positive, and is wrong {flip:.0%} of the time, independently. You want all {k}, with an
        error of at most 5%. With no genie, what lower bound on the tests does the converse for any
        noise give, for every design? Do not round.""",
        needed / worth,
        rf"""A report is one bit, of which the flip takes up $H_2({flip}) = {tex(h2(flip))}$. So
        [no pool teaches more](channels.ipynb#yes-or-no) than
        $\log 2 - {tex(h2(flip))} = {tex(worth)}$. The doubt is
        $\log\binom{{{p:,}}}{{{k}}} = {tex(log_B)}$, and

        $$n \ge \frac{{0.95 \times {tex(log_B)} - \log 2}}{{{tex(worth)}}} =
        {tex(needed / worth)}.$$""",
        "A test's worth is the entropy of its report, less the part that is only noise.",
        {
            "That ignores the wrong answers.": needed / LOG2,
            "A wrong answer costs more than a lost one, since you cannot tell which it is.": (
                needed / (LOG2 * (1 - flip))
            ),
            "That removes all the doubt. With an error of 5%, a part may stay.": log_B / worth,
            r"That drops Fano's $\log 2$.": 0.95 * log_B / worth,
            r"That leaves out the factor $1 - \delta$.": (log_B - LOG2) / worth,
            **mixed_bases(needed / worth),
        },
        rounds_up=True,
    )


def _small_counter(draw: Draw) -> Number:
    k, q, lost = draw.whole(4, 10), draw.whole(5, 15) / 100, draw.whole(10, 60, 5) / 100
    none, one = (1 - q) ** k, k * q * (1 - q) ** (k - 1)
    reading = entropy(none, one, 1 - none - one)
    worth = (1 - lost) * reading
    return Number(
        f"""There are {k} defectives among very many items, and each item joins a pool with
        probability {q}. A counter reads 0, 1, or "2 or more". In {lost:.0%} of the tests, at
        random, it shows an error light instead. How many nats is one test worth?""",
        worth,
        rf"""The number of defectives in the pool is binomial, so the three readings have
        probabilities ${tex(none)}$, ${tex(one)}$ and ${tex(1 - none - one)}$. They have no noise,
        so [a reading is worth its entropy](channels.ipynb#what-is-a-count-worth), ${tex(reading)}$.

        The light is [an erasure](channels.ipynb#a-test-that-goes-missing), and teaches nothing. The
        test is worth ${1 - lost:g} \times {tex(reading)} = {tex(worth)}$.""",
        "First find the worth of a test that gives a reading.",
        {
            "That is the worth of a test that gives a reading. Some do not.": reading,
            "That is the entropy of the report. Whether the light comes on is only noise.": (
                worth + h2(lost)
            ),
            "That is a yes or no. The counter also tells one defective from more.": (
                (1 - lost) * h2(none)
            ),
            **wrong_unit(worth),
        },
        unit="nats",
    )


_LARGE_POOLS_OR_SMALL = Choice(
    "With exact counts, are Bernoulli pools with $q = 0.9$ better or worse than with $q = 0.1$?",
    (
        "Exactly the same",
        """Replacing every pool by its complement turns one design into the other, and loses
        nothing. This is why the theorem has $q(1-q)$.""",
    ),
    [
        (
            "Better, since each pool holds more items",
            """We know the total of each label, so a pool's counts tell us exactly what the
            counts of its complement would.""",
        ),
        (
            "Worse, since large pools overlap too much",
            """They overlap heavily, but their complements do not, and a pool is as good as its
            complement.""",
        ),
    ],
)

_A_BETTER_COUNTER = Choice(
    """A laboratory upgrades from yes-or-no tests to exact counts, with ten defectives. It
    keeps its pools at $q = 0.07$. How much of the possible gain does it get?""",
    (
        "About a third of it",
        r"""The entropy rises from 0.69 to 1.09 nats, where $q = \tfrac12$ would give 1.88. A
        better test calls for a different design.""",
    ),
    [
        (
            "All of it, since counts are better at any $q$",
            """They are better at any $q$, but these pools rarely hold more than two
            defectives. Most of the counter's range goes unused.""",
        ),
        (
            "None, since these pools were tuned for yes or no",
            """Telling one defective from two still helps. A count can always be turned into a
            yes or no, so it is never worse.""",
        ),
    ],
)


def _never_alone(draw: Draw) -> Parts:
    k = draw.whole(200, 990, 10)
    p = 50 * k
    alone = (1 - 1 / k) ** (k - 1) / k
    n, theta = math.log(k) / -math.log1p(-alone), 1 / (1 + math.e * LOG2)
    chance = Number(
        "What is the chance that one test holds a given defective, and no other?",
        alone,
        rf"""It is $q(1-q)^{{k-1}} = {tex(alone)}$, or about $1/(ek)$. No other $q$ makes it
        larger.""",
        "One coin must come up heads, and the other defectives' coins tails.",
        {"The other defectives must stay out.": 1 / k},
    )
    tests = Number(
        """Call a defective *masked* if no test holds it without another. At how many tests does the
        expected number of masked defectives fall to 1?""",
        n,
        rf"""Solve $k(1 - {tex(alone)})^n = 1$ to get $n = {tex(n)}$, or about $ek\log k$. Every
        answer would be the same if a masked item were sound, so the tests give no sign of it.""",
        "The tests are independent. Add up over the defectives.",
        {"That is when one given defective has been alone once, on average.": 1 / alone},
    )
    counting = Number(
        r"For comparison, how many tests does the bound $k\log_2(p/k)$ demand?",
        k * math.log2(p / k),
        rf"""[That bound](channels.ipynb#yes-or-no) is ${tex(k * math.log2(p / k))}$. It is far too
        low here.""",
        "The logarithm is to base 2.",
        {"A test gives one bit, so the logarithm is to base 2.": k * math.log(p / k)},
    )
    crossing = Number(
        r"""Let $k = p^\theta$, with $p$ large. Above which $\theta$ does unmasking take more tests
        than that bound?""",
        theta,
        rf"""Divide both by $k\log p$. Then $e\theta = (1 - \theta)/\log 2$ at $\theta = 1/(1 +
        e\log 2) = {tex(theta)}$.""",
        r"For large $k$, $(1 - 1/k)^{k-1}$ is $1/e$. Write both numbers as multiples of $k\log p$.",
        {"One of the two has a logarithm to base 2.": 1 / (1 + math.e)},
    )
    return Parts(
        rf"""Of {p:,} items, $k = {k}$ are defective. Tests say yes or no, and never lie. Each item
        joins each pool with probability $q = 1/k$.""",
        [chance, tests, counting, crossing],
        """With many defectives, Bernoulli pools fail for a reason that an average of information
        does not see: a few items are unlucky. Putting every item into the same number of pools
        makes such bad luck rarer.""",
    )


PROBLEMS = [
    Problem("large-pools-or-small", "Quick question", _LARGE_POOLS_OR_SMALL),
    Problem("a-better-counter", "Quick question", _A_BETTER_COUNTER),
    Problem("diluted-samples", "Diluted samples", _small_pools),
    Problem("unreliable-swabs", "Unreliable swabs", _yes_or_no),
    Problem("a-small-counter", "A small counter", _small_counter),
    Problem("never-alone", "Find out: never alone", _never_alone),
]


def _group_tests(rng: Generator) -> Arguments:
    pop = Population([whole(rng, 1, 2), whole(rng, 3, 5)])
    design = designs.bernoulli(whole(rng, 2, 4), pop.p, 0.35, rng)
    return design.tolist(), observe(design, pop.sample(rng), 2, GroupTest(), rng).tolist()


TASKS = [
    Task(
        "cleared-items",
        lambda design, outcomes: np.flatnonzero((1 - np.array(outcomes)) @ design).tolist(),
        _group_tests,
        [
            ([[1, 1, 0], [0, 1, 1]], [1, 1]),  # no pool says no
            ([[0, 1, 1, 0], [1, 1, 0, 0]], [0, 0]),  # an item is cleared twice, and out of order
            ([[0, 0, 0], [1, 1, 1]], [0, 1]),  # an empty pool
            ([[1, 0, 1], [1, 1, 1]], [0, 1]),  # the first and last items
        ],
        {
            "An outcome of 0 means no. Those are the items of the pools that said yes.": (
                lambda design, outcomes: np.flatnonzero(np.array(outcomes) @ design).tolist()
            ),
            "One pool that says no is enough to clear an item. It need not be in all of them.": (
                lambda design, outcomes: np.flatnonzero(
                    (1 - np.array(outcomes)) @ (1 - np.array(design)) == 0
                ).tolist()
            ),
            "Those are the items that are not cleared.": (
                lambda design, outcomes: np.flatnonzero(
                    (1 - np.array(outcomes)) @ design == 0
                ).tolist()
            ),
        },
    )
]
