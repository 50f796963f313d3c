"""The problems and the coding exercise of "The genie argument"."""

import itertools
import math

import numpy as np
from numpy.random import Generator

from ... import bounds
from ...exercises import Choice, Draw, Number, Parts, Problem, Proof, Step, Task
from ...labs.words import listed
from .._working import (
    Arguments,
    as_shares,
    crowd,
    entropy,
    h2,
    in_words,
    mixed_bases,
    percentages,
    root,
    tex,
    whole,
    wrong_unit,
)


def _what_is_left(draw: Draw) -> Number:
    a, b = draw.whole(500, 900, 10), draw.whole(200, 490, 10)
    rare = [draw.whole(60, 150, 10), draw.whole(20, 50, 10)]
    p = a + b + sum(rare)
    each = entropy(a, b)
    left = (a + b) * each
    return Number(
        f"""Four labels have {listed([a, b, *rare])} items. A genie points out every item of the
        two rarest labels, and says which it has. To leading order, how many nats are left to
        learn?""",
        left,
        rf"""What remains is [a smaller problem](genie.ipynb#giving-information-away), with
        $p_G = {a + b:,}$ items in the proportions $({as_shares([a, b])})$. Those have entropy
        ${tex(each)}$, and ${a + b:,} \times {tex(each)} = {tex(left)}$.""",
        "Treat the items that are still hidden as a population of their own.",
        {
            "That is the doubt before the genie speaks.": p * entropy(a, b, *rare),
            "That multiplies by all the items. Only the hidden ones are in doubt.": p * each,
            "The hidden labels' shares must be taken among the hidden items, and so add up to 1.": (
                a * math.log(p / a) + b * math.log(p / b)
            ),
            **wrong_unit(left),
        },
        unit="nats",
    )


def _profile(draw: Draw) -> Number:
    p = crowd(draw)
    while True:  # until one genie is clearly the best, and reveals something
        parts = percentages(draw, 4)
        rates = bounds.rate_profile([part / 100 for part in parts]).tolist()
        best = rates.index(rate := max(rates))
        if best and sorted(rates)[1] < 0.97 * rate:
            break
    scale = p / math.log(p)
    revealed = ["", "the rarest type", "the two rarest types"][best]
    finer = rate * p / math.log(p * sum(parts[: 4 - best]) / 100)
    rival = r"That divides by $\log p_G$. It agrees to leading order, but $n^*$ has $\log p$."
    return Number(
        f"""{p:,} samples are {in_words(parts)} of four types, and tests count each type exactly.
        What is the leading term of the threshold for typing every sample?""",
        rate * scale,
        rf"""Here $H(\pi) = {tex(entropy(*parts))}$. Try [each genie](genie.ipynb#the-threshold).
        With nothing revealed, $f(1) = 2H(\pi)/3 = {tex(rates[0])}$.

        Revealing the rarest type gives away ${tex(h2(parts[3] / 100))}$ nats an item and leaves two
        free counts, so $f(2) = {tex(rates[1])}$. Revealing the two rarest gives away
        ${tex(entropy(sum(parts[:2]), *parts[2:]))}$ and leaves one, so $f(3) = {tex(rates[2])}$.

        The best genie reveals {revealed}. As $p/\log p = {tex(scale)}$, we get
        $n^* = {tex(rate)} \times {tex(scale)} = {tex(rate * scale)}$.""",
        "Every easier problem gives a lower bound. There are three that are worth trying.",
        {
            "That is the bound with no genie. Can revealing a label raise it?": rates[0] * scale,
            "That is one genie's bound, but another does better. Try every $r$.": (
                rates[3 - best] * scale
            ),
            "That counts one free count for each hidden label. There is one fewer.": (
                rate * scale * (3 - best) / (4 - best)
            ),
            **mixed_bases(rate * scale),
            **({rival: finer} if finer > 1.01 * rate * scale else {}),
        },
    )


def _how_rare(draw: Draw) -> Number:
    a = draw.whole(1000, 9000, 100)
    b = a * draw.whole(6, 10) // 10
    split = entropy(a, b)
    share = root(lambda e: h2(e) - (1 - e) * split, 0.01, 1 / 3)
    k = (a + b) * share / (1 - share)
    return Number(
        f"""Two labels have {a:,} and {b:,} items, and a third has $k$. While $k$ is small, it pays
        to reveal the third label: $f(2) > f(1)$. At what $k$ are the two equal? You will need trial
        and error, or a few lines of code.""",
        k,
        rf"""Let $\varepsilon$ be the third label's share, and let $h = {tex(split)}$ be the entropy
        of the split between the other two. By [grouping](genie.ipynb#the-grouping-rule),
        $f(1) = H_2(\varepsilon) + (1-\varepsilon)h$ and $f(2) = 2(1-\varepsilon)h$, where
        $H_2(\varepsilon)$ is the entropy of $(\varepsilon, 1 - \varepsilon)$.

        They are equal when $H_2(\varepsilon) = (1-\varepsilon)h$. Up to $\varepsilon = \frac13$ the
        left side rises and the right falls, and they cross at $\varepsilon = {tex(share)}$. Then
        $k = {a + b:,}\,\varepsilon/(1-\varepsilon) = {tex(k)}$. The label need not be very
        rare.""",
        "Write both rates in terms of the third label's share, using the grouping rule.",
        {
            "That is the third label's share. How many items does it make?": share,
            "The share is of all the items, the third label's own included.": (a + b) * share,
        },
        tolerance=0.02,
    )


_CONVERSE = Proof(
    r"""Let $G$ be the best genie's set of hidden labels, and let $n \le (1-\eta)\,n^*$ for a fixed
    $\eta > 0$. The *small problem* has $p_G$ items in the proportions $\pi_G$. Prove that on the
    original problem, any design and decoder have $P_e \to 1$ as $p$ grows.""",
    [
        Step(
            "the law of the hidden labels",
            "Given what is revealed, all arrangements of the hidden labels are equally likely.",
        ),
        Step(
            "what the outcomes say about the hidden items",
            """The counts of revealed labels are known constants, and the other counts are tests of
            the hidden items alone.""",
        ),
        Step(
            "the link between the two problems' errors",
            """Hence a decoder for the original problem gives one for the small problem, with $n$
            tests, that errs no more often.""",
            ["the law of the hidden labels", "what the outcomes say about the hidden items"],
        ),
        Step(
            "a comparison of the threshold with the small problem's counting bound",
            r"""By the grouping rule and $p_G \le p$, the small problem's counting bound $n_1$ is at
            least $n^*$.""",
        ),
        Step(
            "the failure of every decoder on the small problem",
            """So the counting converse applies, and the least error on the small problem tends
            to 1.""",
            ["a comparison of the threshold with the small problem's counting bound"],
        ),
        Step(
            "the claim",
            "Therefore the error on the original problem tends to 1.",
            [
                "the link between the two problems' errors",
                "the failure of every decoder on the small problem",
            ],
        ),
    ],
    [
        (
            "The genie makes the problem harder, since it takes some of the counts away.",
            "A decoder may ignore the genie, so the problem gets easier. Only our bound grows.",
        ),
        (
            "Each test of the small problem has $|G|$ free counts.",
            "The number of hidden items in the pool is known, which leaves $|G| - 1$.",
        ),
    ],
    "One chain shows that the small problem is no harder. Another shows that it is too hard.",
    """These are [the reduction](genie.ipynb#giving-information-away) and
    [the theorem](genie.ipynb#the-threshold).""",
)

_EASIER_YET_LARGER = Choice(
    "The genie makes the problem easier, so how can it raise the number of tests that are needed?",
    (
        "It raises only what we can prove",
        """The true requirement never goes up. But counting was very loose on the original
        problem, and is tight on the easier one.""",
    ),
    [
        (
            "It cannot, so one of the two bounds is wrong",
            """Both are correct. They are lower bounds, and two lower bounds on the same number
            need not agree.""",
        ),
        (
            "The revealed items get in the way of the tests",
            """They do no harm. The decoder knows their labels, and can subtract them from
            every count.""",
        ),
    ],
)

_WHICH_STAY_HIDDEN = Choice(
    "The proportions are $(0.4, 0.3, 0.3)$. Which labels does the best genie leave hidden?",
    (
        "All three",
        """$f(1) = 1.09$ beats $f(2) = 0.96$. No label is rare enough to be worth revealing.""",
    ),
    [
        (
            "The two rarer ones, since they are the hardest to find",
            """Once the commonest label is revealed fewer items remain than if a rarer one were. The
            best genie always keeps the commonest labels.""",
        ),
        (
            "The commonest and one other",
            """That is the best choice of two, with $f(2) = 0.96$. It halves the free counts, but
            gives away over half of the entropy.""",
        ),
    ],
)


def _pairs(draw: Draw) -> Parts:
    a, b, c, d = shares = percentages(draw, 4)
    first, second = (a + b) / 100 * entropy(a, b), (c + d) / 100 * entropy(c, d)
    left = Number(
        "To leading order, how many nats for each of the $p$ items are left to learn?",
        first + second,
        rf"""Two problems remain, one in each pair. By
        [the grouping rule](genie.ipynb#the-grouping-rule) they have ${tex(first)}$ and
        ${tex(second)}$ nats for each of the $p$ items, or ${tex(first + second)}$ in all.""",
        "Weight the entropy inside each pair by that pair's share of the items.",
        {"Labels 3 and 4 are hidden too.": first},
    )
    free = Number(
        "How many of a test's four counts are still free?",
        2,
        """We know how many of the pool's items are in each pair. One count of each pair then gives
        the other, so 2 are free.""",
        "Which sums of counts can you predict, once the genie has spoken?",
        {"That uses only the size of the pool. You know more.": 3},
    )
    bound = Number(
        r"""The chapter's genie could instead reveal labels 3 and 4 outright. What bound does that
        give, in units of $p/\log p$?""",
        2 * first,
        rf"""It leaves ${tex(first)}$ nats an item and one free count, which gives
        ${tex(2 * first)}$. The colour-blind genie gives $2 \times {tex(first + second)}/2 =
        {tex(first + second)}$.""",
        r"Each free count teaches $\frac12\log p$.",
        {r"A free count teaches $\frac12\log p$, not $\log p$.": first},
    )
    lesson = Choice(
        "For which proportions does the colour-blind genie beat all of the chapter's genies?",
        (
            "For none",
            """Its bound is the average of two others: that for hiding only labels 1 and 2, and that
            for hiding only 3 and 4. An average is never above both.""",
        ),
        [
            (
                "When the two pairs are equally hard",
                "It then has twice the doubt of one pair, but also twice the free counts.",
            ),
            (
                "For all, since it gives less away",
                "It leaves more to learn, but it also leaves one more count to learn it with.",
            ),
        ],
        "Work out its bound, and the bound for hiding only labels 3 and 4. Compare the three.",
    )
    return Parts(
        f"""Labels 1 to 4 have {in_words(shares)} of the items. A new kind of genie reveals no
        label. It says of each item only whether its label is one of 1 and 2, or one of 3 and 4.""",
        [left, free, bound, lesson],
        """Problems that share their tests are solved side by side, so the hardest one sets the
        price. Their prices do not add.""",
    )


PROBLEMS = [
    Problem("easier-yet-larger", "Quick question", _EASIER_YET_LARGER),
    Problem("which-stay-hidden", "Quick question", _WHICH_STAY_HIDDEN),
    Problem("what-the-genie-leaves", "What the genie leaves", _what_is_left),
    Problem("four-types", "Four types", _profile),
    Problem("prove-the-noiseless-converse", "Build the proof: the noiseless converse", _CONVERSE),
    Problem("how-rare-is-rare", "How rare is rare?", _how_rare),
    Problem("a-colour-blind-genie", "Find out: a colour-blind genie", _pairs),
]


def _best_genie(pi: list[float]) -> list[int]:
    labels = range(len(pi))
    groups = [G for size in range(2, len(pi) + 1) for G in itertools.combinations(labels, size)]
    return list(max(groups, key=lambda G: bounds.genie_rate(pi, G)))


def _distinct_shares(rng: Generator) -> Arguments:
    counts = rng.choice(np.arange(1, 30) ** 2, whole(rng, 3, 5), replace=False)
    return ((counts / counts.sum()).tolist(),)


TASKS = [
    Task(
        "best-genie",
        _best_genie,
        _distinct_shares,
        # Two labels; every label stays hidden; only two do; neither.
        [([0.3, 0.7],), ([0.05, 0.9, 0.05],), ([0.02, 0.5, 0.48],), ([0.03, 0.001, 0.939, 0.03],)],
        {
            "Those are the labels that are revealed. Return the ones that stay hidden.": (
                lambda pi: sorted(set(range(len(pi))) - set(_best_genie(pi)))
            ),
            "Those are places in the sorted list. Return the labels' places in pi itself.": (
                lambda pi: list(range(len(_best_genie(pi))))
            ),
            "Labels are counted from 0.": (lambda pi: [label + 1 for label in _best_genie(pi)]),
        },
    )
]
