"""The problems and the coding exercise of "What counts give away"."""

import math

import numpy as np
from numpy.random import Generator

from ... import bounds, observe
from ...exercises import Choice, Draw, Number, Parts, Problem, Task
from ...labs.words import listed
from .._working import LOG2, Arguments, h2, tail, tex, whole


def _another_colony(draw: Draw) -> Number:
    counts = [draw.whole(150, 220), draw.whole(100, 149), draw.whole(3, 55)]
    none, best = bounds.rate_profile([count / sum(counts) for count in counts]).tolist()
    return Number(
        f"""Another colony has {listed(counts)} birds of three species. By what factor does the best
        genie multiply the leading term of the converse, compared with no genie?""",
        best / none,
        rf"""With no genie, $f(1) = 2H(\pi)/2 = {tex(none)}$.
        [The only other genie worth trying](genie.ipynb#the-threshold) reveals the {counts[2]} birds
        of the rarest species. It gives away ${tex(h2(counts[2] / sum(counts)))}$ nats a bird and
        leaves one free count, so $f(2)$ is twice what is left of $H(\pi)$, or ${tex(best)}$. The
        factor is ${tex(best / none)}$.

        For the book's own penguins it is only 1.05, since Chinstraps are not very rare.""",
        "The number of birds and its logarithm cancel. Compare two rates.",
        {
            "That is the gain. The factor is 1 more.": best / none - 1,
            "That has $d$ free counts for $d$ hidden labels. There is one fewer.": (
                0.75 * best / none
            ),
            "That is upside down. The genie raises the bound.": none / best,
        },
    )


def _informed_attacker(draw: Draw) -> Number:
    rows, spread = draw.whole(50, 200, 5), draw.whole(5, 16)
    z = math.sqrt(2 * rows) / (2 * spread)
    return Number(
        f"""An attacker knows the species of every bird but two, of which one is an Adelie and one a
        Gentoo. Of the published rows, {rows} hold exactly one of the two. Each count has Gaussian
        noise of standard deviation {spread}. With the best guess, what is the exact chance that she
        gets the two the wrong way round?""",
        tail(z),
        rf"""The two candidates are a truth and
        [a rival under noise](gaussian.ipynb#how-many-are-enough). In each of the {rows} rows they
        differ by 1 in two counts, so $|\Delta| = \sqrt{{{2 * rows}}}$. She is wrong if the noise
        along $\Delta$ exceeds half of that, which is ${tex(z)}$ standard deviations. That has
        probability ${tex(tail(z))}$.

        Noise that defeats AMP still leaves an informed attacker better off than a coin.""",
        "How far apart are the two tables of counts that she must choose between?",
        {
            "That is how often she is right.": 1 - tail(z),
            "That is an upper bound. Use the exact tail.": math.exp(-(z**2) / 2) / 2,
            "That uses one count in each row. The swap changes two.": tail(z / math.sqrt(2)),
            "The noise need only carry the reports half way to the rival's.": tail(2 * z),
        },
        tolerance=0.02,
    )


def _asking_again(draw: Draw) -> Number:
    spread, parts = draw.whole(3, 40), draw.pick([4, 5, 10])
    return Number(
        f"""The curator adds fresh Gaussian noise of standard deviation {spread} each time that she
        is asked. An attacker looks only at the Adelie count. How many times must he ask one query,
        to know that count with a standard deviation of {1 / parts}?""",
        (spread * parts) ** 2,
        rf"""The average of $K$ answers has standard deviation ${spread}/\sqrt K$, so
        $K = ({spread}/{1 / parts})^2 = {(spread * parts) ** 2:,}$.

        The curator can store each answer and repeat it, but slightly different queries can be
        averaged too. In the end she must limit the number of queries, or raise the noise with it.
        That is why [the ceiling](penguins.ipynb#adding-noise) depends on $n$.""",
        "What does averaging do to a variance?",
        {
            "Averaging divides the variance by $K$, and the standard deviation only by its root.": (
                spread * parts
            ),
            "The target is a standard deviation too, so it must be squared.": spread**2 * parts,
        },
    )


def _ceiling(draw: Draw) -> Number:
    p, alpha = draw.whole(4000, 9000, 500), draw.whole(5, 20) / 100
    n, worth = draw.whole(400, 900, 50), draw.whole(25, 60, 5) / 100
    told = n * worth + LOG2
    gap = p * (LOG2 - h2(alpha))
    return Number(
        f"""A table has a secret yes-or-no column for {p:,} people, half of them yes, in a uniformly
        random order. The curator publishes {n} noisy rows, each worth at most {worth} nats. What
        ceiling does the book put on the chance that an attack gets at least {1 - alpha:.0%} of
        the column right? Use leading terms for the logarithms of the numbers of labelings.""",
        told / gap,
        rf"""To leading order $\log|B| = p\log 2$. A ball that forgives {alpha:.0%} has
        $\log\Gamma = pH_2({alpha})$, so the difference is ${tex(gap)}$.
        [The ceiling](penguins.ipynb#adding-noise) is

        $$\frac{{{n} \times {worth} + \log 2}}{{{tex(gap)}}} = {tex(told / gap)}.$$

        It says nothing about any one person.""",
        "Compare what the rows can teach with what the attack must learn.",
        {
            "That is for an attack that must get everyone right.": told / (p * LOG2),
            "The mistakes may fall anywhere, which saves more than their share of the doubt.": (
                told / (p * LOG2 * (1 - alpha))
            ),
            "That has nats above the line and bits below.": told / gap * LOG2,
        },
    )


def _budget(draw: Draw) -> Number:
    rows, spread, epsilon = draw.whole(80, 200, 2), draw.whole(12, 22), draw.pick([0.5, 1])

    def slack(mu: float) -> float:
        return tail(epsilon / mu - mu / 2) - math.exp(epsilon) * tail(epsilon / mu + mu / 2)

    mu = math.sqrt(2 * rows) / spread
    return Number(
        rf"""No bird is in more than {rows} of the published rows, and some bird is in that many.
        Each count has Gaussian noise of standard deviation {spread}. What is the least $\delta$ for
        which the release is differentially private with $\varepsilon = {epsilon}$?""",
        slack(mu),
        rf"""Changing one bird's species moves two counts by 1 in each of its rows, so
        $\mu = \sqrt{{{2 * rows}}}/{spread} = {tex(mu)}$.
        [The formula](penguins.ipynb#the-noise-that-privacy-needs) gives
        $\delta = {tex(slack(mu))}$. That is far too large to be a useful promise.""",
        "How far can one bird move the table of counts, in units of the noise?",
        {
            "That moves one count in each row. A change of species moves two.": (
                slack(mu / math.sqrt(2))
            ),
            "That is only the first of the two terms.": tail(epsilon / mu - mu / 2),
        },
        tolerance=0.02,
    )


_ONLY_LARGE_QUERIES = Choice(
    "The curator refuses any query about fewer than 100 birds. Is the column safe now?",
    (
        "No, subsets of about half the birds are the most informative ones",
        """A count over half of the birds has the greatest variance. And two large subsets that
        differ by one bird reveal that bird.""",
    ),
    [
        (
            "Yes, since no count is about an individual",
            "Every random half above has more than 100 birds, and together they gave away all 344.",
        ),
        (
            "Yes, unless the attacker can choose the subsets",
            "The random halves were chosen by coin flips. It only takes a few more of them.",
        ),
    ],
)

_BIRD_SEVENTEEN = Choice(
    """For some release, the ceiling says that any attack gets at least 100 birds wrong, at least
    half of the time. What follows about bird number 17?""",
    (
        "Nothing",
        """A guarantee for each individual needs a different kind of statement, such as
        differential privacy.""",
    ),
    [
        (
            "Its species is hidden with probability at least 100/344",
            """The bound counts mistakes, and says nothing on where they fall. The design might
            give away bird 17 every time.""",
        ),
        (
            "It is safe as long as it is never queried alone",
            "The difference of two large queries can isolate it.",
        ),
    ],
)


def _rounding(draw: Draw) -> Parts:
    step, birds = draw.pick([5, 10, 15, 20, 25, 40, 50]), draw.whole(100, 300, 10)
    searches, spread = (step - 1).bit_length(), step / math.sqrt(12)
    error = tail(0.5 / spread)
    noisy = Number(
        rf"""She reckons that her rounding is as good as Gaussian noise of the same variance,
        ${step}^2/12$. Suppose that it were such noise. You ask once about one unknown bird and some
        known ones, and the unknown bird is an Adelie with probability $\frac12$. What is the least
        chance that you misjudge it?""",
        error,
        rf"""The two possible counts are 1 apart, and the noise has standard deviation
        ${tex(spread)}$. You err when it carries the report past their midpoint, with probability
        $\Phi(-0.5/{tex(spread)}) = {tex(error)}$.""",
        "Subtract the known birds. Where would you draw the line?",
        {"The line is half way between the two counts.": tail(1 / spread)},
    )
    edge = Number(
        """But it is rounding. How many of your known Adelies should you pool with one unknown bird,
        so that the answer tells you for certain whether it is an Adelie? Give the least number.""",
        (step - 1) // 2,
        rf"""With {(step - 1) // 2} known Adelies the count rounds to 0, and with one more it rounds
        to {step}.""",
        "At which count does her answer jump?",
        {"That count has rounded up already.": (step + 1) // 2},
    )
    search = Number(
        f"""She now refuses queries of fewer than 100 birds. You have asked about a flock of {birds}
        unknown birds. You may ask again with some of your Adelies added, and may choose each query
        after the last answer. How many more queries does it take, in the worst case, to be sure of
        the flock's exact count?""",
        searches,
        rf"""The first answer leaves {step} counts. Each further query tells you whether the count
        is above a level of your choice, so halving takes $\lceil\log_2 {step}\rceil = {searches}$.
        Each has only two possible answers, so fewer cannot do.""",
        "What can you learn from whether the answer jumps?",
        {"You need not add the birds one at a time.": step - 1},
    )
    lesson = Choice(
        "Once you know that count, what does each further bird outside the flock cost you?",
        (
            "One query",
            """Pad the flock to just below a jump, and add the bird. This is
            [singling out](penguins.ipynb#singling-out-one-bird), as if there were no rounding.""",
        ),
        [
            (f"About ${step}^2$ queries, to average the error away", "The error is not random."),
            ("A new search, as long as the last", "You already know where the jump is."),
        ],
        "Combine the last two parts.",
    )
    return Parts(
        f"""A curator answers only how many birds in a subset are Adelies. She adds no noise, but
        rounds to the nearest multiple of {step}, and a half rounds up. You already know {step}
        Adelies.""",
        [noisy, edge, search, lesson],
        """An error protects only if the attacker cannot steer it. Its size alone says little.""",
    )


PROBLEMS = [
    Problem("only-large-queries", "Quick question", _ONLY_LARGE_QUERIES),
    Problem("bird-seventeen", "Quick question", _BIRD_SEVENTEEN),
    Problem("another-colony", "Another colony", _another_colony),
    Problem("an-informed-attacker", "An informed attacker", _informed_attacker),
    Problem("asking-again", "Asking again", _asking_again),
    Problem("audit-a-release", "Audit a release", _ceiling),
    Problem("a-privacy-budget", "A privacy budget", _budget),
    Problem("rounding-is-not-noise", "Find out: rounding is not noise", _rounding),
]


def _running_totals(rng: Generator) -> Arguments:
    d = whole(rng, 2, 4)
    labels = rng.integers(d, size=whole(rng, 3, 6))
    return (observe(np.tri(len(labels)), labels, d).tolist(),)


TASKS = [
    Task(
        "differencing",
        lambda totals: np.diff(totals, axis=0, prepend=0).argmax(axis=1).tolist(),
        _running_totals,
        [([[0, 1]],), ([[1, 0], [2, 0], [3, 0]],), ([[0, 0, 1], [0, 0, 2], [1, 0, 2]],)],
        {
            "The first bird is missing. Compare its row with a row of zeros.": (
                lambda totals: np.diff(totals, axis=0).argmax(axis=1).tolist()
            ),
            "That is the commonest label so far. Look at what each row adds to the one before.": (
                lambda totals: np.argmax(totals, axis=1).tolist()
            ),
        },
    )
]
