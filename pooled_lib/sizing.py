"""Find, by simulation, how few tests a decoder can do with."""

from collections.abc import Callable
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike

from . import bounds
from ._support import checks, pools
from ._support.checks import Seed
from ._support.progress import ProgressBar
from ._support.search import Search
from .noise._law import _Noise
from .population import Population
from .simulation import ErrorRate, _check_run, _Decoder, _experiment

__all__ = ["LeastTests", "least_tests"]


@dataclass(frozen=True)
class LeastTests:
    """The result of `least_tests`."""

    tests: int
    #: The decoder's error with that many.
    rate: ErrorRate


def least_tests(
    pop: Population,
    decoder: _Decoder,
    delta: float,
    trials: int = 100,
    *,
    q: float = 0.5,
    noise: _Noise | None = None,
    q_max: int = 0,
    seed: Seed = 0,
    executor: Executor | None = None,
    design: ArrayLike | Callable[..., Any] | None = None,
    min_tests: int = 1,
    max_tests: int | None = None,
) -> LeastTests:
    """The least number of tests at which `decoder` fails in at most a share `delta` of `trials`.

    The options are those of `simulate`, which gives the same rate at that number. Of a fixed
    `design`, the first rows are used. The search starts at `bounds.needed_tests`, or at `min_tests`
    if that is more, and assumes that more tests do no worse. The answer is an estimate: it was
    picked for doing well in these trials, so check it with another seed.

    Raises
    ------
    ValueError
        If `max_tests` are too few. By default that is 20 times the larger of p and the start. Or,
        at once, if Bernoulli pools would be too large with 2.5 times the tests of the start.

    Examples
    --------
    >>> from pooled_lib import decoders
    >>> found = least_tests(Population([6, 6]), decoders.optimal, 0.1)
    >>> found.tests, found.rate.errors
    (9, 6)
    """
    trials = _check_run(pop, decoder, trials, noise, executor)
    floor = bounds.needed_tests(pop, delta, noise=noise, q_max=q_max).tests
    start = max(floor, checks.whole("min_tests", min_tests, 1))
    most = 20 * max(pop.p, start) if max_tests is None else checks.whole("max_tests", max_tests)
    if design is not None and not callable(design):
        design = pools.checked(design, pop.p)
        most = min(most, design.shape[0])
    if design is None and start <= most:
        # A fast decoder seldom stops short of the search's second number of tests.
        _experiment(pop, min(5 * start // 2, most), decoder, seed=0)
    options: dict[str, Any] = {"q": q, "noise": noise, "q_max": q_max, "seed": seed}
    search = Search(start, step=start // 2 + 1)
    best = None
    with closing(ProgressBar(trials)) as bar:
        while search.low != search.high and search.low <= most:
            n = min(search.probe, most)
            rows = design if design is None or callable(design) else design[:n]
            experiment = _experiment(pop, n, decoder, design=rows, **options)
            for rate in experiment.tallies(trials, executor):
                bar.show(rate.trials, f"with {n:,} tests")
                if is_hopeless := rate.errors / trials > delta:
                    break
            else:
                best = LeastTests(n, rate)
            search.tell(n, not is_hopeless)
    if best is None:
        raise ValueError(
            f"the error is above {delta} with {most:,} tests, the most that max_tests or the "
            f"design allows. Any decoder needs at least {floor:,}"
        )
    return best
