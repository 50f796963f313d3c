"""The problems and the coding exercise of "Fano's inequality"."""

import math

from numpy.random import Generator

from ... import Population, bounds
from ..._support.laws import binomial_entropy
from ...exercises import Choice, Draw, Number, Parts, Problem, Proof, Step, Task
from .._working import LOG2, Arguments, h2, tex, whole, wrong_unit


def _leaked_key(draw: Draw) -> Number:
    b, left = draw.whole(24, 64), draw.whole(4, 20)
    return Number(
        f"""A key is {b} random bits. A spy learns the first {b - left}, and then guesses the whole
        key. What lower bound on her chance of being wrong does Fano's inequality give, in its
        simpler form with log 2, if $M$ is the number of all keys?""",
        (left - 1) / b,
        rf"""The doubt that is left is ${left}\log 2$, and $\log M = {b}\log 2$.
        [The inequality](fano.ipynb#doubt-forces-error) says ${left} \le 1 + {b}P_e$, so
        $P_e \ge {left - 1}/{b} = {tex((left - 1) / b)}$.

        Her true error is $1 - 2^{{-{left}}}$. Taking $M = 2^{{{left}}}$, the keys that are possible
        given what she knows, would give ${tex(1 - 1 / left)}$. That does not rescue the converse
        for pools, where we have no such bound on the labelings that an outcome leaves.""",
        r"Find $H(V \mid W)$ first. Every term is then a multiple of $\log 2$.",
        {
            r"That drops the $\log 2$, which pays for saying whether the guess is right.": left / b,
            r"That mixes units. In bits, $\log 2$ is 1.": (left - LOG2) / b,
            "That takes $M$ to be the keys that are still possible. It is a valid bound, and a "
            "better one, but the question takes all keys.": 1 - 1 / left,
            "That is her true error. Fano's inequality proves less.": 1 - 2**-left,
        },
    )


def _whole_numbers(draw: Draw) -> Number:
    spread = draw.whole(25, 85) / 100
    bound = math.log(2 * math.pi * math.e * (spread**2 + 1 / 12)) / 2
    return Number(
        f"""A gate counts the people who pass in one second. All that you know about the count is
        its standard deviation, {spread}. What upper bound on its entropy, in nats, does that
        alone give?""",
        bound,
        rf"""The count is a whole number, so [Massey's lemma](fano.ipynb#any-pool-without-noise)
        applies. The variance is ${spread}^2 = {tex(spread**2)}$, and

        $$H \le \tfrac12\log\big(2\pi e\,({tex(spread**2)} + \tfrac1{{12}})\big) =
        {tex(bound)}.$$""",
        "One lemma turns a variance into an entropy.",
        {
            "That is a Gaussian's differential entropy. A whole number needs the twelfth.": (
                math.log(2 * math.pi * math.e * spread**2) / 2
            ),
            "The lemma takes the variance, which is the square of the standard deviation.": (
                math.log(2 * math.pi * math.e * (spread + 1 / 12)) / 2
            ),
            **wrong_unit(bound),
        },
        unit="nats",
    )


def _two_hidden_items(draw: Draw) -> Number:
    q = draw.whole(10, 300, 2) / 1000
    split = 2 * q * (1 - q)
    return Number(
        f"""A genie reveals all but two items, which have labels 1 and 2 in an unknown order. You
        see a Bernoulli pool with $q = {q}$, and then its exact counts. On average, how many nats do
        the counts teach you?""",
        split * LOG2,
        rf"""If both items are in the pool, or neither is, you know the counts in advance. If
        exactly one is, the counts reveal a fair coin. That has probability
        $2q(1-q) = {tex(split)}$, so the information is ${tex(split)}\log 2 = {tex(split * LOG2)}$.

        [The proposition](fano.ipynb#bernoulli-pools) gives the same, as
        $2H_2(q) - H(\operatorname{{Bin}}(2, q))$. The corollary's term forgets that you see the
        pool, and is $2H_2(q) = {tex(2 * h2(q))}$.""",
        "For which pools could you predict the counts?",
        {
            "That is the corollary's term, which credits both counts. You already know how many "
            "hidden items the pool holds.": 2 * h2(q),
            "Either of the two items may be the one in the pool.": split * LOG2 / 2,
            **wrong_unit(split * LOG2),
        },
        unit="nats",
    )


def _new_assay(draw: Draw) -> Number:
    p, k = draw.whole(20, 60), draw.whole(3, 8)
    worth, delta = draw.whole(20, 90, 5) / 100, draw.pick([5, 10, 20]) / 100
    log_B = math.log(math.comb(p, k))
    n = ((1 - delta) * log_B - LOG2) / worth
    return Number(
        f"""Exactly {k} of {p} samples are positive. The maker of a new assay has shown that one
        test carries at most {worth} nats about which they are. You want them all, with an error of
        at most {delta:.0%}. What lower bound on the number of tests does Fano's inequality give, in
        its simpler form with log 2? Do not round.""",
        n,
        rf"""The doubt is $\log\binom{{{p}}}{{{k}}} = {tex(log_B)}$. By
        [the converse for any noise](fano.ipynb#any-noise-and-a-finer-genie),

        $$n \ge \frac{{{1 - delta:g} \times {tex(log_B)} - \log 2}}{{{worth}}} = {tex(n)}.$$""",
        "How much of the doubt must the tests remove, if some error is allowed?",
        {
            "That removes all the doubt. With some error allowed, a part may stay.": log_B / worth,
            r"That drops Fano's $\log 2$, which matters at this size.": n + LOG2 / worth,
            r"That leaves out the factor $1 - \delta$.": (log_B - LOG2) / worth,
            **wrong_unit(n),
        },
        rounds_up=True,
    )


_CONVERSE = Proof(
    r"""A design $X$ and a decoder have $P_e \le \delta$, and the genie has revealed $R$. Prove that

    $$\sum_i I_i(\ell) \ge (1-\delta)\log|B_\ell| - \log 2.$$""",
    [
        Step(
            "the doubt before the outcomes",
            r"The hidden labels are uniform, so $H(\beta \mid R, X) = \log|B_\ell|$.",
        ),
        Step(
            "the doubt after the outcomes",
            r"By Fano's inequality, $H(\beta \mid R, X, Y) \le \log 2 + \delta\log|B_\ell|$.",
        ),
        Step(
            "a lower bound on what all the tests teach",
            r"""Information is the drop in doubt, so $I(\beta; Y \mid R, X)$ is at least
            $(1-\delta)\log|B_\ell| - \log 2$.""",
            ["the doubt before the outcomes", "the doubt after the outcomes"],
        ),
        Step(
            "a bound on the entropy of all the reports",
            r"""A list has at most the entropy of its entries, and forgetting the other
            pools can only raise each:
            $H(Y \mid R, X) \le \sum_i H(Y^{(i)} \mid R, X^{(i)})$.""",
        ),
        Step(
            "the entropy of the noise in all the reports",
            r"""The noise is independent from test to test, so $H(Y \mid \beta, R, X)$ equals
            $\sum_i H(Y^{(i)} \mid \beta, R, X^{(i)})$.""",
        ),
        Step(
            "an upper bound on what all the tests teach",
            r"""Information is the reports' entropy less the noise's, so
            $I(\beta; Y \mid R, X) \le \sum_i I_i(\ell)$.""",
            [
                "a bound on the entropy of all the reports",
                "the entropy of the noise in all the reports",
            ],
        ),
        Step(
            "the claim",
            r"The two bounds on $I(\beta; Y \mid R, X)$ together give the claim.",
            [
                "a lower bound on what all the tests teach",
                "an upper bound on what all the tests teach",
            ],
        ),
    ],
    [
        (
            r"""The reports are independent, so $H(Y \mid R, X)$ equals
            $\sum_i H(Y^{(i)} \mid R, X^{(i)})$.""",
            "The reports share the labeling. Only the noise is independent.",
        ),
        (
            r"The decoder is usually right, so $H(\beta \mid R, X, Y) = 0$.",
            "That needs a decoder that is always right. Fano's inequality says how much may stay.",
        ),
    ],
    "Squeeze one quantity, the information in all the tests, from both sides.",
    "This is the proof of [the converse for any noise](fano.ipynb#any-noise-and-a-finer-genie).",
)

_THE_SAME_POOL_TWICE = Choice(
    """The *single-letter step* bounds the information in all the outcomes by the sum of that in
    each test. A design runs the same noiseless pool twice. How does the step treat it?""",
    (
        "It holds, but gives credit for the same information twice",
        """The second test teaches nothing new, while the sum counts it in full. The step is
        loose when tests overlap, which keeps the converse valid.""",
    ),
    [
        (
            "It fails, because the two outcomes are not independent",
            """It needs only the *noise* to be independent from test to test. The outcomes
            themselves may be as dependent as you like.""",
        ),
        (
            "It holds with equality",
            "Equality needs outcomes that are independent of one another. These two are identical.",
        ),
    ],
)

_FANO_OR_COUNTING = Choice(
    """For a million items with two even labels, which argument rules out more tests at an
    error of 5%?""",
    (
        "Fano's inequality",
        r"""It loses the factor $1 - \delta$ and almost nothing else, provided that Massey's
        lemma is given the count's true variance, about $p/16$, as in the library. It rules out
        more than 94% of $n^*$, against less than 85% for counting.""",
    ),
    [
        (
            "Counting, because it is a strong converse",
            """It is stronger in the limit. But at a million items its window is so wasteful
            that it stops well short of $n^*$.""",
        ),
        (
            "They rule out the same, since both lead to $n^*$",
            r"""They share a leading term as $\delta \to 0$. At any real size they drop
            different things.""",
        ),
    ],
)


def _blank(draw: Draw) -> Parts:
    m = draw.whole(5, 40)
    alone = Number(
        """The first test pools item 1 alone. How many nats does its report teach about the
        labeling?""",
        LOG2 / m,
        rf"""A report of 0 or {m} settles the labeling, and each has probability $1/{2 * m}$. Any
        other is equally likely under both labelings. The information is $\log 2/{m} =
        {tex(LOG2 / m)}$.""",
        "Which reports can come from only one of the two labelings?",
        {"There are two reports that settle it.": LOG2 / (2 * m)},
    )
    blank = Number(
        "The second test has an empty pool. How many nats does its report teach, by itself?",
        0.0,
        "It is the offset, which is independent of the labeling. It teaches 0.",
        "Does its law depend on the labeling?",
        {},
    )
    both = Number(
        "How many nats do the two reports teach together?",
        LOG2,
        rf"""Their difference is the true count, so they remove all the doubt: $\log 2 =
        {tex(LOG2)}$.""",
        "What would you do with the two numbers?",
        {"That is the sum of what they teach alone.": LOG2 / m},
    )
    lesson = Choice(
        """[The converse for any noise](fano.ipynb#any-noise-and-a-finer-genie) says that tests
        teach at most the sum of their parts. Which step of its proof fails here?""",
        (
            "That the entropy of the reports, *given* the labeling, is the sum of their entropies",
            rf"""Given the labeling, each report has entropy $\log {m}$, and so do the two together.
            [The step](fano.ipynb#any-noise-and-a-finer-genie) needs noise that is independent from
            test to test.""",
        ),
        [
            (
                """That the entropy of the reports, *not* given the labeling, is at most the sum of
                their entropies""",
                "That holds for any random variables at all.",
            ),
            ("Fano's inequality", "It asks nothing about where the observation came from."),
        ],
        "Only one step mentions the noise.",
    )
    return Parts(
        f"""Two items have labels 1 and 2, in an unknown order. A machine reports a pool's count of
        label 1, plus an offset. The offset is one of 0, 1, …, {m - 1}, each equally likely, and is
        *the same all day*.""",
        [alone, blank, both, lesson],
        """A test that is worth nothing alone can be the key to another. This is why laboratories
        run blanks, and why this converse must not be used on errors that the tests share.""",
    )


PROBLEMS = [
    Problem("the-same-pool-twice", "Quick question", _THE_SAME_POOL_TWICE),
    Problem("fano-or-counting", "Quick question", _FANO_OR_COUNTING),
    Problem("a-leaked-key", "A leaked key", _leaked_key),
    Problem("a-new-assay", "A new assay", _new_assay),
    Problem(
        "prove-the-converse-for-any-noise", "Build the proof: the converse for any noise", _CONVERSE
    ),
    Problem("two-hidden-items", "Two hidden items", _two_hidden_items),
    Problem("a-gate", "A gate", _whole_numbers),
    Problem("a-blank-sample", "Find out: a blank sample", _blank),
]


def _information(hidden: list[int], q: float) -> float:
    return bounds.information(Population(hidden), hidden, q=q)


def _hidden_counts(rng: Generator) -> Arguments:
    return [whole(rng, 1, 8) for _ in range(whole(rng, 2, 4))], whole(rng, 1, 9) / 10


TASKS = [
    Task(
        "pool-information",
        _information,
        _hidden_counts,
        [([1, 1], 0.5), ([1, 8], 0.1), ([8, 1], 0.9), ([1, 1, 1, 1], 0.5)],
        {
            "That is in bits. The book uses natural logarithms, which give nats.": (
                lambda hidden, q: _information(hidden, q) / math.log(2)
            ),
            "That is in base 10. The book uses natural logarithms, which give nats.": (
                lambda hidden, q: _information(hidden, q) / math.log(10)
            ),
            "That credits all d counts. The pool's size is known, so subtract its entropy.": (
                lambda hidden, q: sum(binomial_entropy(size, q) for size in hidden)
            ),
        },
    )
]
