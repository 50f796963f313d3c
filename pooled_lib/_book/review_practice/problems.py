"""The problems of "Review: in practice"."""

import math
from bisect import bisect_left
from itertools import accumulate

from ...exercises import Draw, Number, Problem
from ...labs.words import listed
from .._working import LOG2, crowd, h2, tex


def _never_wrong(draw: Draw) -> Number:
    p = draw.whole(40, 320, 2)
    owned = list(accumulate(b.bit_count() for b in range(p)))
    n = bisect_left(owned, p)
    return Number(
        f"""You have {p} items with two even labels, and counts are exact. You may choose the pools,
        and you need a fast decoder that is never wrong. How many tests does the book's design for
        this use?""",
        n,
        rf"""That calls for [the detecting design](detecting.ipynb#how-many-tests), in which test
        $b$ owns as many items as $b$ has bits that are 1. The first $2^u - 1$ tests own
        $u\,2^{{u-1}}$ items, so {2 ** (u := n.bit_length() - 1) - 1} tests own {u * 2 ** (u - 1)}.
        Counting on, {n - 1} tests own {owned[n - 1]} and {n} own {owned[n]}. The answer is {n}.""",
        "Each test brings as many items as its number has ones in binary.",
        {
            "That many tests own too few items.": n - 1,
            "That is $n^*$, a leading term. The design needs more at this size.": round(
                2 * p / math.log2(p)
            ),
            "That tests the items one at a time.": p - 1,
        },
    )


def _three_scales(draw: Draw) -> Number:
    spreads = [draw.whole(2, 6), draw.whole(8, 12), draw.whole(14, 25)]
    precision = sum(1 / spread**2 for spread in spreads)
    terms = " + ".join(f"1/{spread**2}" for spread in spreads)
    return Number(
        f"""A parcel is weighed on three scales, whose independent errors have mean 0 and standard
        deviations of {listed(spreads)} grams. What is the standard deviation of the best weighted
        average, in grams?""",
        precision**-0.5,
        rf"""Weight each reading by its precision, which is one over its variance. As for
        [the groups that see a block](coupled.ipynb#state-evolution-along-the-band), the precisions
        then add: ${terms} = {tex(precision)}$. The standard deviation is
        $1/\sqrt{{{tex(precision)}}} = {tex(precision**-0.5)}$, a little better than the best scale
        alone.""",
        "Coupled AMP faces the same question when sharp and blurred groups see one item.",
        {
            "That is the plain average. The better scales should count for more.": (
                math.hypot(*spreads) / 3
            ),
            "That is the variance.": 1 / precision,
            "A precision is one over a variance, not over a standard deviation.": (
                1 / sum(1 / spread for spread in spreads)
            ),
        },
        unit="grams",
    )


def _hard_region(draw: Draw) -> Number:
    p = 5 * crowd(draw)
    rare, kappa = draw.pick([(50, 0.48), (10, 0.24)])
    limit = 2 * p * h2(rare / 100) / math.log(p)
    return Number(
        f"""Of {p:,} items, {rare}% have label 1 and the rest have label 2. For these proportions,
        state evolution has its threshold at {kappa} tests per item. Someone else has chosen random
        pools. Take each threshold at its leading term. How many tests lie between AMP's threshold
        and that of a decoder with unlimited time?""",
        kappa * p - limit,
        rf"""AMP needs ${kappa} \times {p:,} = {tex(kappa * p)}$. The optimal decoder needs
        $n^* = 2pH(\pi)/\log p = {tex(limit)}$. The difference, ${tex(kappa * p - limit)}$, is the
        width of [the hard region](decoders.ipynb#impossible-hard-and-easy).""",
        "One threshold is set by computation, and the other by information.",
        {
            "That is all that AMP needs. The question asks how many more.": kappa * p,
            "That is what the unlimited decoder needs.": limit,
            "That subtracts the naive bound, which is not enough for any decoder.": (
                kappa * p - limit / 2
            ),
        },
    )


def _how_many_rows(draw: Draw) -> Number:
    p, spread, alpha = draw.whole(4000, 9600, 400), draw.whole(5, 20), draw.whole(5, 20) / 100
    ratio = p / (16 * spread**2)
    gap = p * (LOG2 - h2(alpha))
    worth = math.log(1 + 2 * ratio) / 2
    allowed = gap / 2 - LOG2
    return Number(
        f"""A secret column has {p:,} entries, half of them yes, in a uniformly random order. A row
        publishes the yeses and the noes in a subset, each with Gaussian noise of standard deviation
        {spread}. A true count has variance at most about {p // 16}. How many rows may be published
        before the ceiling allows an attack an even chance of getting {1 - alpha:.0%} right? Bound a
        row's information by the eigenvalues of its covariance matrix, with that variance. Use
        leading terms for the logarithms of the numbers of labelings.""",
        allowed / worth,
        rf"""A row is [two readings of one count](gaussian.ipynb#hiding-many-items), and is worth at
        most $I = \frac12\log(1 + 2 \times {p // 16}/{spread**2}) = {tex(worth)}$. The attack must
        learn $p(\log 2 - H_2({alpha})) = {tex(gap)}$ nats.
        [The ceiling](penguins.ipynb#adding-noise) reaches $\frac12$ when $nI + \log 2$ is half of
        that, at $n = {tex(allowed / worth)}$.""",
        "Find what one row can teach, and what the attack must learn.",
        {
            "That credits a row with two free counts.": allowed / math.log(1 + ratio),
            "That uses one of the two reports. The other is a second reading.": (
                2 * allowed / math.log(1 + ratio)
            ),
            "That doubles the variance that is given.": 2 * allowed / math.log(1 + 4 * ratio),
            "That is for an attack that must get everyone right.": (p / 2 - 1) * LOG2 / worth,
        },
        unit="rows",
    )


PROBLEMS = [
    Problem("never-wrong", "Never wrong", _never_wrong),
    Problem("three-scales", "Three scales", _three_scales),
    Problem("the-price-of-speed", "The price of speed", _hard_region),
    Problem("how-many-rows", "How many rows?", _how_many_rows),
]
