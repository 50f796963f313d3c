"""The problems and the coding exercise of "Approximate recovery"."""

import math

from numpy.random import Generator

from ... import bounds
from ...exercises import Choice, Draw, Number, Parts, Problem, Task
from .._working import LOG2, Arguments, crowd, h2, mixed_bases, root, tex, whole


def _small_ball(draw: Draw) -> Number:
    p, d, radius = draw.whole(6, 20), draw.whole(3, 6), draw.whole(2, 3)

    def shells(others: int) -> list[int]:
        return [math.comb(p, j) * others**j for j in range(radius + 1)]

    size = sum(shells(d - 1))
    alpha = radius / p
    return Number(
        f"""A quiz has {p} questions, each with {d} options of which one is right. You pass with at
        most {radius} mistakes. If every question is answered, how many different answer sheets
        pass?""",
        size,
        rf"""They form [a Hamming ball](approximate.ipynb#near-enough). For $j$ mistakes, choose the
        $j$ questions, and one of {d - 1} wrong options for each. Adding from $j = 0$ to {radius},

        $${" + ".join(f"{shell:,}" for shell in shells(d - 1))} = {size:,}.$$

        [The lemma](approximate.ipynb#how-large-is-a-ball) gives
        ${tex(math.exp(p * (h2(alpha) + alpha * math.log(d - 1))))}$, which is generous at this
        size.""",
        "Count the sheets with no mistake, with exactly one, and so on.",
        {
            "That allows a mistake every option. The right one is not a mistake.": sum(shells(d)),
            "That chooses which questions are wrong, but not how.": sum(shells(1)),
            "That has exactly that many mistakes. Fewer pass too.": shells(d - 1)[-1],
            "The perfect sheet passes too.": size - 1,
        },
        unit="sheets",
    )


def _forgiven_share(draw: Draw) -> Number:
    p, rare, forgiven = crowd(draw), draw.whole(20, 45), draw.whole(1, 6)
    H, ball = h2(rare / 100), h2(forgiven / 100)
    scale = 2 * p / math.log(p)
    n = (H - ball) * scale
    return Number(
        f"""Of {p:,} items, {rare}% have label 1 and the rest have label 2. Counts are exact, and
        your client will accept up to {p * forgiven // 100:,} wrong labels. To leading order, how
        many tests does the approximate converse demand?""",
        n,
        rf"""The forgiven share is $\alpha = {forgiven / 100}$, so a ball has a logarithm of about
        $pH_2(\alpha)$, with $H_2(\alpha) = {tex(ball)}$.
        [That comes off the doubt](approximate.ipynb#without-noise), $H(\pi) = {tex(H)}$ for
        each item:

        $$n = \frac{{2 \times {p:,} \times ({tex(H)} - {tex(ball)})}}{{\log {p:,}}} =
        {tex(n)}.$$

        Forgiving {forgiven}% of the labels takes {ball / H:.0%} off the bound.""",
        "One answer now covers many labelings. How many?",
        {
            "That is $n^*$, with nothing forgiven.": H * scale,
            "That lets off a fixed set of items. The mistakes may fall anywhere, which is worth "
            "more.": H * scale * (1 - forgiven / 100),
            "That credits a count with $p$ values, or a test with two counts.": n / 2,
            **mixed_bases(n),
        },
    )


def _discount(draw: Draw) -> Number:
    kept = draw.pick([*range(10, 46), *range(55, 91)]) / 100

    def share(saved: float) -> float:
        return root(lambda alpha: h2(alpha) - saved * LOG2, 1e-6, 0.5)

    alpha = share(1 - kept)
    return Number(
        f"""There are two even labels and no noise. What share of the labels must be forgiven, to
        bring the leading term of the converse down to {kept:.0%} of $n^*$? You will need trial and
        error, or a few lines of code.""",
        alpha,
        rf"""[The bound](approximate.ipynb#without-noise) is $(1 - H_2(\alpha)/\log 2)\,n^*$. We
        need $H_2(\alpha) = {1 - kept:.2f}\log 2 = {tex((1 - kept) * LOG2)}$. The entropy rises with
        $\alpha$ up to $\frac12$, and reaches that value at $\alpha = {tex(alpha)}$.""",
        r"Each item has $\log 2$ nats of doubt. How much of that does the ball take away?",
        {
            f"That takes {kept:.0%} off the bound, where it should leave that much.": share(kept),
            "That is what it takes if some items are simply ignored. The converse allows for "
            "more.": (1 - kept) / 2,
        },
        tolerance=0.02,
    )


def _tolerant_client(draw: Draw) -> Number:
    p, forgiven, spread = (
        draw.whole(10, 99) * 10**5,
        draw.whole(2, 50) * 100,
        draw.whole(3, 9) * 100,
    )
    tests = 16 * spread**2 * math.log(p / forgiven)
    return Number(
        f"""{p:,} items carry three labels in fixed proportions. Each count has Gaussian noise of
        standard deviation {spread}, and the client accepts up to {forgiven:,} wrong labels. What is
        the leading term of the threshold for the number of tests?""",
        tests,
        rf"""The noise is of the order of $\sqrt p$, so the near rivals set
        [the threshold](approximate.ipynb#what-becomes-of-the-last-item). With $v = {spread}^2$ it
        is $16\,v\log(p/q_{{\max}}) = {tex(tests)}$. The term for the bulk is smaller.""",
        "Which rivals are the last to go, and how many of them does each moved item account for?",
        {
            "That is for exact recovery.": 16 * spread**2 * math.log(p),
            "That has the standard deviation where the variance belongs.": tests / spread,
            "That has the 4 of the one-item bound. The threshold has 16.": tests / 4,
        },
    )


_NO_TESTS_AT_ALL = Choice(
    r"""With two labels and no tests, what is the least $q_{\max}$ that allows certain success
    by calling every item by the commoner label?""",
    (
        "The count of the rarer label",
        """Exactly those items are wrong. For counts $(990, 10)$, forgiving 1% makes the
        problem trivial.""",
    ),
    [
        (
            "The count of the commoner label",
            """That is enough, and it is the condition printed in the paper. But the items of
            the commoner label are the ones that this answer gets right.""",
        ),
        (
            "Half of the items",
            "That is the answer only when the labels are even.",
        ),
    ],
)

_WHY_FORGIVENESS_HELPS = Choice(
    """Why does a little forgiveness lower the bound so much under strong noise, and so little
    without noise?""",
    (
        """Under noise the last rivals to go are near the truth, and without noise they are far
        from it""",
        "Forgiveness removes only the near rivals. It helps when they are the bottleneck.",
    ),
    [
        (
            "Noise makes the Hamming ball larger",
            r"The ball depends only on $p$, $d$ and $q_{\max}$.",
        ),
        (
            "Fano's inequality is looser than counting",
            """The contrast remains when both bounds come from Fano's inequality. And without noise
            the bound is tight, since about $n^*$ tests are enough.""",
        ),
    ],
)


def _majority(draw: Draw) -> Parts:
    m = draw.whole(5, 41, 2)
    voted, ceiling = math.comb(m - 1, m // 2) / 2**m, math.sqrt(LOG2 / (2 * m))
    singly = Number(
        "Ask about one item in each group, and guess the others. What is the expected edge?",
        1 / (2 * m),
        rf"""One item in {m} is right for certain, and the others half of the time. The edge is
        $1/{2 * m} = {tex(1 / (2 * m))}$.""",
        "A guess is right half of the time.",
        {"A guess would have got half of those right anyway.": 1 / m},
    )
    majority = Number(
        """Instead, ask which label is in the majority in each group, and give it to the whole
        group. What is the expected edge?""",
        voted,
        rf"""If the other {m - 1} items tie, an item decides the vote and is right. Otherwise it is
        right half of the time. The edge is half the chance of a tie:
        $\frac12\binom{{{m - 1}}}{{{m // 2}}}2^{{-{m - 1}}} = {tex(voted)}$.""",
        "Follow one item. When does its own label affect the answer?",
        {"That is the chance that the others tie. The edge is half of it.": 2 * voted},
    )
    best = Number(
        r"""Each list of answers serves one Hamming ball of labelings. Use the lemma on the size of
        a ball, with $H_2(\frac12 - x) \approx \log 2 - 2x^2$. To leading order in $p$, what is the
        largest edge that any questions could give?""",
        ceiling,
        rf"""The $2^{{p/{m}}}$ [balls](approximate.ipynb#how-large-is-a-ball) must cover most of the
        $2^p$ labelings. Hence $\log 2 - H_2(\frac12 - x) \le \log 2/{m}$, and $x$ is at most about
        $\sqrt{{\log 2/{2 * m}}} = {tex(ceiling)}$.""",
        r"An edge of $x$ forgives a share $\frac12 - x$. How many such balls cover the labelings?",
        {r"An answer is worth $\log 2$ nats, not 1.": math.sqrt(1 / (2 * m))},
    )
    lesson = Choice(
        """The groups get four times as large, so that you have a quarter of the questions. What
        happens?""",
        (
            "The majority keeps about half its edge, and single items a quarter of theirs",
            r"""The chance of a tie falls like $1/\sqrt m$ for groups of $m$. The majority keeps
            about two thirds of the best possible edge, however large $m$ is.""",
        ),
        [
            (
                "Both keep a quarter of their edge",
                "Try your formula for the majority on a larger group.",
            ),
            (
                "Single items keep about half their edge, and the majority a quarter of its own",
                "The first scheme's edge is in proportion to its questions.",
            ),
        ],
        "Over how many values is the count of a group spread?",
    )
    return Parts(
        rf"""Each of very many items has one of two labels, by a fair coin. They come in groups of
        {m}, and you may ask as many yes-or-no questions as there are groups. Your *edge* is the
        share of the labels that you get right, less $\frac12$.""",
        [singly, majority, best, lesson],
        """If mistakes are forgiven, it is better to learn a little about every item than everything
        about a few. That is the idea of lossy compression.""",
    )


PROBLEMS = [
    Problem("no-tests-at-all", "Quick question", _NO_TESTS_AT_ALL),
    Problem("why-forgiveness-helps", "Quick question", _WHY_FORGIVENESS_HELPS),
    Problem("a-small-ball", "A small ball", _small_ball),
    Problem("an-easy-client", "An easy client", _forgiven_share),
    Problem("a-discount", "A discount", _discount),
    Problem("a-tolerant-client", "A tolerant client", _tolerant_client),
    Problem("ask-the-majority", "Find out: ask the majority", _majority),
]


def _ball(rng: Generator) -> Arguments:
    p = whole(rng, 2, 8)
    return p, whole(rng, 2, 4), whole(rng, 0, p)


def _shells(p: int, others: int, radius: int) -> list[int]:
    return [math.comb(p, j) * others**j for j in range(radius + 1)]


TASKS = [
    Task(
        "ball-size",
        lambda p, d, q_max: round(math.exp(bounds.log_hamming_ball(p, d, q_max))),
        _ball,
        [(2, 2, 0), (8, 4, 0), (8, 4, 1), (8, 4, 7), (8, 4, 8), (2, 2, 2)],
        {
            "The outermost shell is missing: distance q_max itself belongs to the ball.": (
                lambda p, d, q_max: sum(_shells(p, d - 1, q_max)[:-1])
            ),
            "The centre is missing: distance 0 belongs to the ball.": (
                lambda p, d, q_max: sum(_shells(p, d - 1, q_max)[1:])
            ),
            "That is the outermost shell alone. The ball holds the nearer strings too.": (
                lambda p, d, q_max: _shells(p, d - 1, q_max)[-1]
            ),
            "A changed item has d − 1 labels to choose from, not d.": (
                lambda p, d, q_max: sum(_shells(p, d, q_max))
            ),
            "That counts only which items change. Each has d − 1 labels to change to.": (
                lambda p, d, q_max: sum(_shells(p, 1, q_max))
            ),
        },
    )
]
