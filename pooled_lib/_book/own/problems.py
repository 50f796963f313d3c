"""The problems and the coding exercise of "Your own problem"."""

import math

from numpy.random import Generator

from ...exercises import Choice, Draw, Number, Parts, Problem, Task
from .._working import LOG2, Arguments, crowd, h2, tex, whole


def _massey(variance: float) -> float:
    return math.log(2 * math.pi * math.e * (variance + 1 / 12)) / 2


def _small_tubes(draw: Draw) -> Number:
    p, percent, m = crowd(draw), draw.whole(5, 25), draw.whole(12, 60)
    share = percent / 100
    variance = m * share * (1 - share)
    log_B = p * h2(share)
    worth = _massey(variance)
    return Number(
        f"""Of {p:,} samples, {percent}% are positive. A tube holds at most {m} samples, and its
        test counts the positives exactly. About how many tubes must any plan that is fixed in
        advance use, to name the positives with a very small error? Bound a count's entropy from
        its variance, and use the leading term for the number of labelings.""",
        log_B / worth,
        rf"""There are $pH_2({share}) = {tex(log_B)}$ nats to learn. A count has variance at most
        ${m} \times {share} \times {1 - share:.2f} = {tex(variance)}$, so by
        [Massey's lemma](own.ipynb#pools-of-at-most-32) it is worth at most
        $\tfrac12\log\big(2\pi e({tex(variance)} + \tfrac1{{12}})\big) = {tex(worth)}$ nats. The
        ratio is ${tex(log_B / worth)}$.""",
        "The size of a tube, and not the number of samples, sets the variance of a count.",
        {
            "That is $n^*$, which needs pools that grow with $p$.": 2 * log_B / math.log(p),
            "That takes all the values of a count to be equally likely.": log_B / math.log(m + 1),
            "That has bits above the line, and nats below.": log_B / worth / LOG2,
        },
    )


def _false_coins(draw: Draw) -> Number:
    p, k = crowd(draw), draw.whole(10, 90)
    log_B = math.log(math.comb(p, k))
    ratio = log_B / math.log(k + 1)
    return Number(
        f"""Among {p:,} coins, {k} are false. A weighing tells you how many false coins are on the
        scale, and you may choose each weighing after seeing the last. What lower bound does
        counting outcomes put on the number of weighings that always finds them? Count the sets of
        false coins exactly.""",
        ratio,
        rf"""A weighing has {k + 1} possible results. However the weighings are
        [chosen](own.ipynb#adaptive-tests), $n$ of them give at most ${k + 1}^n$ histories, and each
        set of false coins needs its own. Hence

        $$n \ge \frac{{\log\binom{{{p}}}{{{k}}}}}{{\log {k + 1}}} = {tex(ratio)}.$$""",
        "How many results can one weighing have?",
        {
            "A weighing cannot show more false coins than there are.": log_B / math.log(p + 1),
            "That is for a scale that says only yes or no.": log_B / LOG2,
            "That uses the window, which needs pools that are fixed in advance.": 2 * ratio,
        },
        rounds_up=True,
    )


def _coarse_meter(draw: Draw) -> Number:
    p, step = draw.whole(20, 99) * 1000, draw.pick([10, 20, 25, 50])
    spread = math.sqrt(p) / 4
    worth = _massey((spread / step + 0.5) ** 2)
    return Number(
        f"""{p:,} items carry two even labels. A meter reports the count of the first label only,
        rounded to a multiple of {step}. Use the book's bound on the standard deviation of a
        rounded count. To leading order in the number of labelings, what lower bound does that give
        on the tests, for pools that are fixed in advance and a very small error?""",
        p * LOG2 / worth,
        rf"""The true count has a standard deviation of at most about $\sqrt p/4 = {tex(spread)}$.
        In steps of {step}, [the report](own.ipynb#counts-rounded-to-tens) has one of at most
        ${tex(spread)}/{step} + \tfrac12 = {tex(spread / step + 0.5)}$. By Massey's lemma it is
        worth at most ${tex(worth)}$ nats, and $p\log 2$ divided by that is
        ${tex(p * LOG2 / worth)}$.""",
        "Measure the report in steps of the meter, so that it is a whole number.",
        {
            "That is for exact counts.": p * LOG2 / _massey(spread**2),
            "That has bits above the line, and nats below.": p / worth,
            "This meter gives no second report to allow for.": p * LOG2 / (worth + math.log(3)),
        },
    )


_WHICH_TO_BUY = Choice(
    """For your problem 600 tests are needed, 650 are enough for the best decoder, and the best
    decoder that you can run succeeded from 1,400 on. How many should you order?""",
    (
        "A little over 1,400",
        """You will decode with the program that you have. The margin is because the search picked
        1,400 for doing well in its own trials.""",
    ),
    [
        (
            "650, since that is proved to be enough",
            "The labels are then determined, but you have no way to find them in time.",
        ),
        (
            "Anything over 600, since only fewer is impossible",
            "A converse rules out what lies below it, and promises nothing above.",
        ),
    ],
)

_STILL_THE_THRESHOLD = Choice(
    r"""A colleague claims to recover two even labels from $0.7\,n^*$ tests, for very large $p$, by
    choosing each pool after seeing the earlier counts. What does this book say?""",
    (
        "It neither rules that out nor shows how to do it",
        r"For adaptive tests our converse reaches only $n^*/2$, and our designs need $n^*$.",
    ),
    [
        (
            "It is impossible, since the converse covers every design",
            "It covers every design that is fixed in advance. The window lemma needs that.",
        ),
        (
            "It is possible, by halving",
            "With even labels, halving takes a fixed share of $p$ tests, far more than $n^*$.",
        ),
    ],
)


def _two_rounds(draw: Draw) -> Parts:
    share, digits = draw.whole(8, 30) / 2000, draw.whole(4, 5)
    m = 2**digits
    none, one = (1 - share) ** m, m * share * (1 - share) ** (m - 1)
    plain, clever = (1 + (1 - none) * m) / m, (1 + one * digits + (1 - none - one) * m) / m
    retested = Number(
        """In the second round you test singly every sample of each pool that holds a positive. What
        is the expected number of tests for each sample, over both rounds?""",
        plain,
        rf"""A pool is clean with probability ${tex(none)}$. Each sample bears $1/{m}$ of a test in
        the first round, and ${tex(1 - none)}$ in the second, or ${tex(plain)}$ in all.""",
        "What is the chance that a given sample is tested again?",
        {"The first round costs something too.": 1 - none},
    )
    coded = Number(
        """That used the count only as a yes or no. If a pool holds exactly one positive, how few
        tests find it, all run at once?""",
        digits,
        f"""Number the samples in binary, and let test $i$ pool those whose digit $i$ is 1. The
        {digits} counts spell the positive's number. Each is 0 or 1, so fewer cannot do.""",
        "Each of those tests answers 0 or 1.",
        {"The tests can be pools, too.": m - 1},
    )
    better = Number(
        """Do that whenever the count is 1, and test singly only when it is 2 or more. What is the
        expected number of tests for each sample now?""",
        clever,
        rf"""A pool has one positive with probability ${tex(one)}$, and more with probability
        ${tex(1 - none - one)}$. The cost is $(1 + {tex(one)} \times {digits})/{m} +
        {tex(1 - none - one)} = {tex(clever)}$.""",
        "There are now three kinds of pool.",
        {"The pools with several positives cost something too.": (1 + one * digits) / m},
    )
    lesson = Choice(
        r"""Let the chance $\pi$ of a positive tend to 0, and choose the best size of pool for each
        scheme. The first then costs about $2\sqrt\pi$ tests a sample. What is the order of the
        second?""",
        (
            r"$\pi^{2/3}$",
            r"""Pools of $m$ cost about $1/m + \pi\log_2 m + (m\pi)^2/2$. The first and last terms
            balance at $m = \pi^{-2/3}$, where the middle one is smaller.""",
        ),
        [
            (
                r"$\sqrt\pi$, with a smaller constant",
                r"Testing singly now has a chance of about $(m\pi)^2/2$.",
            ),
            (
                r"$\pi\log(1/\pi)$",
                r"That needs pools of about $1/\pi$, and many of those hold two positives.",
            ),
        ],
        r"For small $m\pi$, how likely is a pool of $m$ to hold two positives?",
    )
    return Parts(
        f"""Each sample is positive with probability {share:g}, independently, and a test counts the
        positives in a pool. You have time for two rounds of
        [adaptive tests](own.ipynb#adaptive-tests). In the first you test separate pools of {m}.""",
        [retested, coded, better, lesson],
        """A count tells you [which design to use next](own.ipynb#adaptive-tests), and that changes
        the order of the cost. Neither scheme needs a computer, or ever errs.""",
    )


PROBLEMS = [
    Problem("which-to-buy", "Quick question", _WHICH_TO_BUY),
    Problem("still-the-threshold", "Quick question", _STILL_THE_THRESHOLD),
    Problem("small-tubes", "Small tubes", _small_tubes),
    Problem("false-coins", "False coins", _false_coins),
    Problem("a-coarse-meter", "A coarse meter", _coarse_meter),
    Problem("two-rounds", "Find out: two rounds", _two_rounds),
]


def _splits(labels: list[int]) -> int:
    half = len(labels) // 2
    return 0 if len(set(labels)) < 2 else 1 + _splits(labels[:half]) + _splits(labels[half:])


def _row(rng: Generator) -> Arguments:
    return (rng.choice(3, size=whole(rng, 2, 12), p=[0.7, 0.2, 0.1]).tolist(),)


TASKS = [
    Task(
        "halving-tests",
        _splits,
        _row,
        [([0],), ([1, 1, 1, 1],), ([0, 1, 0, 1],), ([0, 0, 1],), ([0, 0, 0, 2, 2, 2, 2, 1],)],
        {
            "That tests both halves. The second follows by subtraction.": (
                lambda labels: 2 * _splits(labels)
            ),
            "That tests the whole row first. Its counts are known already.": (
                lambda labels: 1 + _splits(labels)
            ),
        },
    )
]
