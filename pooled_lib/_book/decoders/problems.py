"""The problems and the coding exercise of "Decoders that run"."""

import math

from ..._support import special
from ...exercises import Choice, Draw, Number, Parts, Problem, Task
from .._working import tail, tex, whole


def _leaking_pipe(draw: Draw) -> Number:
    share, spread, seen = draw.whole(2, 12) / 100, draw.whole(35, 60, 5) / 100, draw.whole(60, 100)
    prior, evidence = math.log(share / (1 - share)), (seen / 100 - 0.5) / spread**2

    def chance(log_odds: float) -> float:
        return 1 / (1 + math.exp(-log_odds))

    belief = chance(prior + evidence)
    return Number(
        f"""A sensor should read 1 if a pipe leaks and 0 if it does not, but it adds Gaussian noise
        of standard deviation {spread}. Of all pipes, {share:.0%} leak. This one reads {seen / 100}.
        What is the chance that it leaks?""",
        belief,
        rf"""This is [the best belief](decoders.ipynb#passing-messages), with the blur
        $\tau = {spread}^2$. The log-odds are

        $$\log\frac{{{share}}}{{{1 - share:.2f}}} + \frac{{{seen / 100} - 0.5}}{{{tex(spread**2)}}}
        = {tex(prior + evidence)}.$$

        Log-odds of $L$ mean a probability of $1/(1 + e^{{-L}})$, which is ${tex(belief)}$.""",
        "AMP answers this very question about each item, in every round.",
        {
            "That leaves out the prior odds. Few pipes leak.": chance(evidence),
            "The blur is a variance, the square of the standard deviation.": chance(
                prior + evidence * spread
            ),
            "Those are the odds. Turn them into a probability.": math.exp(prior + evidence),
        },
    )


def _widening_gap(draw: Draw) -> Number:
    ratio = draw.whole(200, 500, 2) / 100
    exponent = 2 * ratio / 0.48
    return Number(
        f"""For two even labels, take AMP's threshold to be exactly 0.48 tests per item. At what
        number of items $p$ does AMP need {ratio:g} times $n^*$ tests?""",
        2**exponent,
        rf"""For two even labels $n^* = 2p/\log_2 p$, so
        [the ratio of the thresholds](decoders.ipynb#impossible-hard-and-easy) is
        $0.24\log_2 p$. That is {ratio:g} when $\log_2 p = {tex(exponent)}$, or
        $p = {tex(2**exponent)}$. The gap widens without limit, but slowly.""",
        "Write the ratio of the two numbers of tests. Most of it cancels.",
        {
            r"That has $n^* = 2p/\log p$. Two even labels have $\log 2$ nats each.": math.exp(
                exponent
            ),
            "That has the naive bound, which is half of $n^*$.": 2 ** (exponent / 2),
        },
        tolerance=0.05,
    )


def _one_round(draw: Draw) -> Number:
    p = draw.whole(1000, 9000, 1000)
    n = p * draw.whole(40, 250) // 100
    blur = p / (4 * n)
    z = 0.5 / math.sqrt(blur)
    return Number(
        f"""AMP starts on {p:,} items with two even labels, and {n:,} exact tests. After its first
        round, each item is given its likelier label. What share does state evolution expect to be
        wrong?""",
        tail(z),
        rf"""Here $\kappa = {n / p}$, and [the first blur](decoders.ipynb#predicting-the-run) is
        $\tau = \pi_1\pi_2/\kappa = {tex(blur)}$. An item is mislabelled when noise of that variance
        carries it past $\frac12$, toward the other label. That is $0.5/\sqrt\tau = {tex(z)}$
        standard deviations, which has probability ${tex(tail(z))}$.""",
        "Each item is seen as 0 or 1, plus Gaussian noise. What is the variance of that noise?",
        {
            "The blur is a variance. The standard deviation is its square root.": tail(0.5 / blur),
            "Noise that carries an item away from the other label does no harm.": 2 * tail(z),
            "The noise need only carry an item half way to the other label.": tail(2 * z),
        },
        tolerance=0.02,
    )


_WHEN_AMP_STALLS = Choice(
    """AMP stalls at 0.4 tests per item, for a thousand items with two even labels. What would
    make it succeed?""",
    (
        "More tests, or a costlier algorithm",
        """The obstacle is computation. About 480 tests would take AMP to its threshold, and it
        needs a margin beyond that.""",
    ),
    [
        (
            "More rounds",
            """It has reached a fixed point of the recursion. Further rounds return the same
            beliefs.""",
        ),
        (
            "Nothing, since the counts do not determine the labels",
            """They do: 210 tests are enough for that, and we have 400. The information is
            there, and this algorithm cannot reach it.""",
        ),
    ],
)

_CONSISTENT_AND_TRUE = Choice(
    "Without noise, a decoder returns labels with `consistent=True`. Are they the true labels?",
    (
        "Very probably, if there were comfortably more than $n^*$ random pools",
        """The union bound then says that a rival is unlikely to fit. `bounds.union_error` puts
        a number on it, and on a small problem `answer.unique` may settle it.""",
    ),
    [
        (
            "Always, since they give exactly the observed counts",
            "With few tests, many labelings give the observed counts.",
        ),
        (
            "There is no way to tell without knowing the truth",
            "We cannot be certain, but we can bound the chance that a second labeling fits.",
        ),
    ],
)


def _straight(draw: Draw) -> Parts:
    share, kappa = draw.whole(10, 45, 5) / 100, draw.whole(55, 90, 5) / 100
    prior = share * (1 - share)
    first, last = prior / kappa, prior * (1 - kappa) / kappa
    left = prior * first / (prior + first)
    slope = Number(
        rf"""In the first round the blur is $\tau = {tex(first)}$. Which $c$ has the least mean
        squared error?""",
        prior / (prior + first),
        rf"""Let $s = \pi_1\pi_2 = {tex(prior)}$, the variance of $z_j$. The error is $(1-c)^2s +
        c^2\tau$, which is least at $c = s/(s + \tau) = {tex(prior / (prior + first))}$.""",
        r"The error has one part from $z_j - \pi_2$, and an independent one from the noise.",
        {"That is the weight of the prior mean.": first / (prior + first)},
    )
    second = Number(
        "With that denoiser, what blur does state evolution give for the second round?",
        left / kappa,
        rf"""The least error is $s\tau/(s + \tau) = {tex(left)}$.
        [State evolution](decoders.ipynb#predicting-the-run) divides it by $\kappa$, which gives
        ${tex(left / kappa)}$.""",
        "Put your $c$ back into the error.",
        {r"That is the error of the beliefs. The blur is that over $\kappa$.": left},
    )
    limit = Number(
        "Choose the best $c$ afresh in each round. What does the blur tend to?",
        last,
        rf"""It falls to the positive root of $\kappa\tau = s\tau/(s + \tau)$, which is $\tau = s(1
        - \kappa)/\kappa = {tex(last)}$.""",
        "Find the blur that one round leaves unchanged.",
        {"That is the error of the beliefs there.": last * kappa},
    )
    lesson = Choice(
        "How many tests per item does this decoder need, to take the blur to 0?",
        (
            "One, whatever the proportions",
            r"""The limit is positive whenever $\kappa < 1$. A straight line uses only the mean and
            variance of $z_j$, so it would do the same for real numbers, and those need $p$
            equations.""",
        ),
        [
            (
                "The same as AMP, though it takes more rounds",
                "More rounds do not move a fixed point.",
            ),
            (
                r"A share $4\pi_1\pi_2$",
                r"The variance scales the limit, but does not decide when it is 0.",
            ),
        ],
        "Look at your formula for the limit.",
    )
    return Parts(
        rf"""A share $\pi_2 = {share}$ of the items has label 2, and there are $\kappa = {kappa}$
        exact tests per item. To save work, a programmer replaces AMP's denoiser by a straight line:
        $\hat z_j = \pi_2 + c\,(\tilde z_j - \pi_2)$.""",
        [slope, second, limit, lesson],
        """All that AMP saves over testing items singly comes from the bend in its denoiser. That is
        the one place where it knows that a label is 0 or 1.""",
    )


PROBLEMS = [
    Problem("when-amp-stalls", "Quick question", _WHEN_AMP_STALLS),
    Problem("consistent-and-true", "Quick question", _CONSISTENT_AND_TRUE),
    Problem("a-leaking-pipe", "A leaking pipe", _leaking_pipe),
    Problem("the-widening-gap", "The widening gap", _widening_gap),
    Problem("one-round", "One round", _one_round),
    Problem("a-straight-denoiser", "Find out: a straight denoiser", _straight),
]


def _belief(seen: float, blur: float, share: float) -> float:
    return float(special.expit((seen - 0.5) / blur + special.logit(share)))


TASKS = [
    Task(
        "belief",
        _belief,
        lambda rng: (whole(rng, -10, 20) / 10, whole(rng, 1, 20) / 10, whole(rng, 1, 9) / 10),
        [(0.5, 0.3, 0.2), (0.0, 0.5, 0.5), (1.0, 0.5, 0.5), (-1.0, 0.1, 0.1), (2.0, 0.1, 0.9)],
        {
            "The blur is a variance already. Do not square it.": (
                lambda seen, blur, share: _belief(seen, blur**2, share)
            ),
            "The blur is a variance, and the log-odds are divided by it, not by its root.": (
                lambda seen, blur, share: _belief(seen, blur**0.5, share)
            ),
            "The prior odds are missing. They matter unless share is 1/2.": (
                lambda seen, blur, share: _belief(seen, blur, 0.5)
            ),
            "That is the belief that z = 0.": (
                lambda seen, blur, share: 1 - _belief(seen, blur, share)
            ),
        },
    )
]
