"""The problems and the coding exercise of "Pools are a code"."""

import math

import numpy as np
from numpy.random import Generator

from ...exercises import Choice, Draw, Number, Parts, Problem, Proof, Step, Task
from .._working import LOG2, Arguments, crowd, h2, tex, whole


def _one_sender(draw: Draw) -> Number:
    p, flip = crowd(draw), draw.whole(3, 20) / 100
    chance = 0.5 + math.sqrt(flip * (1 - flip))
    to_pay = math.log(100 * (p - 1))
    n = to_pay / -math.log(chance)
    return Number(
        rf"""One of {p:,} valves leaks. Each valve joins each test with probability $\frac12$. A
        test says whether it holds the leak, and is wrong {flip:.0%} of the time. With $\rho = 1$,
        at what number of tests does Gallager's bound fall to 1%? Do not round.""",
        n,
        rf"""In [the bound](codes.ipynb#a-tempered-union-bound), $k = j = 1$ and $A = 0$. Each of
        the two readings gives $\frac14(\sqrt{{{flip}}} + \sqrt{{{1 - flip:.2f}}})^2$, so
        $e^{{-E_1(1)}} = {tex(chance)}$. There are $p - 1$ rivals, and $n =
        \log(100\,(p-1))/{tex(-math.log(chance))} = {tex(n)}$.""",
        "Average the square roots of a reading's two probabilities, and square the result.",
        {
            "That is for tests that are never wrong.": to_pay / LOG2,
            "That brings the bound down only to 1.": n * math.log(p - 1) / to_pay,
        },
        rounds_up=True,
    )


def _lost_letters(draw: Draw) -> Number:
    digits, lost = draw.whole(100, 250), draw.whole(30, 60) / 100

    def tests(rho: float) -> float:
        return (rho * digits * LOG2 + math.log(10)) / -math.log(lost + (1 - lost) * 2**-rho)

    best = min((step / 1000 for step in range(1, 1001)), key=tests)
    return Number(
        rf"""A message is one of $2^{{{digits}}}$, and each has a codeword of $n$ fair random bits.
        Each bit of the word that is sent is erased with probability {lost}, and the receiver sees
        which. What is the least $n$ for which Gallager's bound promises an error of at most 10%?
        You will need trial and error, or a few lines of code. Do not round.""",
        tests(best),
        rf"""This is [one sender](codes.ipynb#a-tempered-union-bound) with $q = \frac12$. An erasure
        contributes ${lost}$ to $e^{{-E_1(\rho)}}$, and the other two readings ${1 - lost:.2f}
        \times 2^{{-\rho}}$ together. Hence

        $$n = \frac{{{digits}\,\rho\log 2 + \log 10}}{{-\log({lost} + {1 - lost:.2f} \times
        2^{{-\rho}})}},$$

        which is least near $\rho = {best:.2f}$, where it is ${tex(tests(best))}$, so
        {math.ceil(tests(best))} bits are enough. On average, {digits / (1 - lost):.0f} bits would
        deliver just the message's {digits}.""",
        r"Find $E_1(\rho)$ for the three readings. Then write $n$ as a function of $\rho$.",
        {
            r"That is the plain union bound, with $\rho = 1$.": tests(1),
            r"That is the limit for long messages. It leaves no room for bad luck.": digits
            / (1 - lost),
        },
        unit="bits",
    )


_WHAT_IS_A_CODEWORD = Choice(
    "You have 1,000 items, of which 3 are positive, and 40 pools. What is the code?",
    (
        "1,000 codewords of 40 bits, of which 3 are sent at once",
        "A codeword is a column. Each test is one use of the channel, and so one bit of each word.",
    ),
    [
        (
            "40 codewords of 1,000 bits, all of which are sent",
            """Those are the rows. The message is which items are positive, and it chooses among the
            columns.""",
        ),
        (
            "3 codewords of 40 bits",
            "The pools are made before we know which 3 they are, so every item needs a word.",
        ),
    ],
)

_WHAT_IS_TIGHT = Choice(
    """For five positives among very many items, and some given noise, what do Fano and Gallager
    settle?""",
    (
        "The leading term for Bernoulli pools with a given $q$, as the allowed error tends to 0",
        "Both halves are for such pools, and they differ only by the factor $1 - \\delta$.",
    ),
    [
        (
            "The leading term for the best of all designs, as the allowed error tends to 0",
            "Our converse used the paper's Corollary 1, which is only for Bernoulli pools.",
        ),
        (
            "That a fast decoder reaches the converse",
            r"Maximum likelihood may have to try all of about $p^5/120$ labelings.",
        ),
    ],
)

_GALLAGER = Proof(
    r"""Fix a set of $j$ rare items. Show that some rival which drops just these is at least as
    likely as the truth with probability at most $M^\rho e^{-nE_j(\rho)}$, where $M$ is the number
    of such rivals.""",
    [
        Step(
            "the conditioning",
            """Condition on the readings and on the rare items' columns. The other columns are still
            independent coin flips.""",
        ),
        Step(
            "the bound on one rival",
            r"""Let $Z$ be the conditional mean of a rival's likelihood ratio to the power $s$. By
            Markov's inequality, that rival does as well as the truth with conditional probability
            at most $Z$.""",
            ["the conditioning"],
        ),
        Step(
            "the inequality for powers",
            r"For $x \ge 0$ and $0 \le \rho \le 1$, $\min(1, x) \le x^\rho$.",
        ),
        Step(
            "the bound on all the rivals",
            r"The conditional chance that any of the $M$ does as well is at most $(MZ)^\rho$.",
            ["the bound on one rival", "the inequality for powers"],
        ),
        Step(
            "the conclusion",
            r"""$Z$ has an independent factor for each test. With $s = 1/(1+\rho)$, averaging the
            bound on all $M$ rivals therefore gives $M^\rho e^{-nE_j(\rho)}$.""",
            ["the bound on all the rivals"],
        ),
    ],
    [
        (
            "Given the readings, the $M$ rivals succeed or fail independently.",
            "Rivals that bring in some of the same items share those columns.",
        ),
        (
            r"The mean of $Z^\rho$ is $(\mathbb{E}Z)^\rho$.",
            "It is usually smaller, and that difference is the whole gain over the union bound.",
        ),
    ],
    "What must be fixed, before a rival's chance can be worked out?",
    "Adding over the sets gives [Gallager's bound](codes.ipynb#a-tempered-union-bound).",
)


def _two_senders(draw: Draw) -> Parts:
    q = draw.whole(10, 60) / 100
    both, last = h2((1 - q) ** 2), (1 - q) * h2(q)
    together = Number(
        "What is $I_2$, the information in a test about both coins?",
        both,
        rf"""There is no noise, so it is the entropy of the answer: $H_2({1 - q:.2f}^2) =
        {tex(both)}$.""",
        "How likely is a no?",
        {"That is the entropy of the two coins. The answer does not reveal both.": 2 * h2(q)},
    )
    second = Number(
        "What is $I_1$, the information about one coin when the other is known?",
        last,
        rf"""The answer reveals it if the other item is out, and is yes regardless if not. That
        gives ${1 - q:.2f}\,H_2({q}) = {tex(last)}$.""",
        "Take the two values of the known coin in turn.",
        {"If the other item is in the pool, the answer says nothing.": h2(q)},
    )
    first = Number(
        "What is the information about one coin when the other is *not* known?",
        both - last,
        rf"""By [the chain rule](primer.ipynb#mutual-information), we can learn about one coin and
        then about the other. It is $I_2 - I_1 = {tex(both - last)}$, which is less than $I_1$.""",
        "You can get it from the first two parts.",
        {"The other item now acts as noise.": last},
    )
    lesson = Choice(
        """Knowing an independent coin never lowers the information about another. For two rare
        items and *any* noise, what follows for
        [the threshold](codes.ipynb#the-converse-is-tight)?""",
        (
            r"It is always $2\log p/I_2$",
            r"""The chain rule splits $I_2$ into $I_1$ and a part that is no larger. Hence $I_2 \le
            2I_1$, and $2/I_2 \ge 1/I_1$.""",
        ),
        [
            (
                r"It is always $\log p/I_1$",
                r"That would need $I_2 \ge 2I_1$. Look at your numbers.",
            ),
            (
                "Either term can be the larger, according to the noise",
                "Neither the chain rule nor the fact about coins mentions the noise.",
            ),
        ],
        "Compare $I_2$ with $2I_1$.",
    )
    return Parts(
        f"""Two items are defective, and each joins a pool by a coin with bias $q = {q}$. A test
        says yes if it holds either, and never lies.""",
        [together, second, first, lesson],
        r"""In the same way, each further hidden item adds no more information than the one before.
        For any fixed $k$ the threshold is therefore $k\log p/I_k$, and to leading order the genie
        is no use. It earns its keep only when $k$ grows.""",
    )


PROBLEMS = [
    Problem("what-is-a-codeword", "Quick question", _WHAT_IS_A_CODEWORD),
    Problem("what-is-tight", "Quick question", _WHAT_IS_TIGHT),
    Problem("a-leaking-valve", "A leaking valve", _one_sender),
    Problem("prove-gallagers-bound", "Build the proof: Gallager's bound", _GALLAGER),
    Problem("lost-letters", "Lost letters", _lost_letters),
    Problem("which-genie-wins", "Find out: which genie wins", _two_senders),
]


def _exponent(out: list[float], inside: list[float], q: float, power: float, outer: float) -> float:
    mixed = (1 - q) * np.power(out, power) + q * np.power(inside, power)
    return float(-np.log((mixed**outer).sum()))


def _two_rows(rng: Generator) -> Arguments:
    out, inside = rng.dirichlet(np.ones(whole(rng, 2, 4)), 2).tolist()
    return out, inside, whole(rng, 1, 9) / 10, whole(rng, 1, 10) / 10


TASKS = [
    Task(
        "one-sender",
        lambda out, inside, q, rho: _exponent(out, inside, q, 1 / (1 + rho), 1 + rho),
        _two_rows,
        [([1.0, 0.0], [0.0, 1.0], 0.5, 1.0), ([1.0, 0.0], [0.3, 0.7], 0.2, 0.5)],
        {
            "The item is in the pool with probability q, and out of it otherwise.": (
                lambda out, inside, q, rho: _exponent(inside, out, q, 1 / (1 + rho), 1 + rho)
            ),
            "That is the exponent at rho = 1, whatever rho is.": (
                lambda out, inside, q, rho: _exponent(out, inside, q, 0.5, 2)
            ),
        },
    )
]
