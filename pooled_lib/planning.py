"""Plan an experiment: how many tests, and which items go into each."""

import math
from collections.abc import Generator, Iterator
from concurrent.futures import Executor
from contextlib import closing, suppress
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import count
from typing import Any

from . import bounds, decoders, designs
from ._support import checks, memory
from ._support.checks import Seed
from ._support.laws import binomial
from ._support.pools import Pools
from ._support.progress import ProgressBar
from ._support.search import Search
from .noise._law import _Noise
from .population import Population
from .simulation import ErrorRate, _check_run, _experiment

__all__ = ["Plan", "plan"]

#: The sizes of pool that are tried grow by this factor, and the numbers of tests by that one.
_SIZES, _TESTS = 1.5, 1.06
#: Larger pools are worth their pipetting if they save this many steps of the tests.
_WORTHWHILE = 2
#: The search ends when this many larger sizes in a row are not.
_PATIENCE = 2
#: The most tests that are tried, as a multiple of the items or of the tests that are needed.
_FARTHEST = 20
#: What a trial holds for each transfer: the design twice, and the decoder's messages.
_BYTES = 100
#: With more items, trials use message passing alone. The other routes would make a failure slow.
_FEW = 100
#: A run that has not settled by now counts as a failure, which can only make a plan safer.
_ROUNDS = 80
_LEAST_DELTA = 1e-3

#: The number of tests on trial, and its rate so far.
_Tally = tuple[int, ErrorRate]


@dataclass(frozen=True, eq=False)
class Plan:
    """The result of `plan`."""

    #: With fewer tests every design within the limit on pools fails, by `bounds.needed_tests`.
    needed: int
    #: Some design with this many tests keeps the limits, and the best decoder meets the target on
    #: it. It is ``None`` if nothing is proved.
    enough: int | None
    #: A row of 0 and 1 for each test, as a ``scipy.sparse.csr_array``.
    design: Pools = field(repr=False)
    #: On that very design, in trials that the search had not seen. Past 100 items they use only the
    #: first route of `decoders.decode`, which is `decoders.amp`.
    error: ErrorRate
    #: The number of times that an item goes into a pool.
    transfers: int

    @property
    def tests(self) -> int:
        """The number of pools in the design."""
        return int(self.design.shape[0])


def plan(
    pop: Population,
    delta: float,
    *,
    noise: _Noise | None = None,
    max_pool: int | None = None,
    max_per_item: int | None = None,
    seed: Seed = 0,
    q_max: int = 0,
    executor: Executor | None = None,
) -> Plan:
    """Pools on which `decoders.decode` finds every label, with an error of at most `delta`.

    It searches `designs.regular`, from small pools to large, and takes larger pools only while they
    save about a tenth of the tests. The design then has to pass fresh trials without a failure: so
    many that the whole 95% interval of its error is below `delta`. That is 72 for 0.05, and `delta`
    may be as small as 0.001. A long run shows its progress.

    Parameters
    ----------
    max_pool, max_per_item
        The most items in a pool, and the most pools that an item can go into.
    seed, q_max, executor
        As for `simulate`.

    Examples
    --------
    >>> found = plan(Population([95, 5]), 0.1, max_pool=20)
    >>> found.needed < found.tests < 50, int(found.design.sum(axis=1).max()) <= 20
    (True, True)
    """
    search = _Planner(pop, delta, noise, max_pool, max_per_item, seed, q_max, executor)
    with closing(ProgressBar(search.trials)) as bar:
        for n, rate in search.steps():
            bar.show(rate.trials, f"with {n:,} tests")
    assert search.found
    return search.found


@dataclass(eq=False)
class _Planner:
    pop: Population
    delta: float
    noise: _Noise | None
    max_pool: int | None
    max_per_item: int | None
    seed: Seed
    q_max: int
    executor: Executor | None = None
    #: The tests and the transfers of each design that did better than the smaller pools before it.
    tried: list[tuple[int, int]] = field(default_factory=list)
    found: Plan | None = None

    def __post_init__(self) -> None:
        checks.between("delta", self.delta, _LEAST_DELTA, 0.5, closed=True)
        self.trials = math.ceil(math.log(0.025) / math.log1p(-self.delta))
        _check_run(self.pop, decoders.decode, self.trials, self.noise, self.executor)
        self._rng = checks.generator("seed", self.seed)
        self._goal: dict[str, Any] = {"noise": self.noise, "q_max": self.q_max}
        self.needed = bounds.needed_tests(
            self.pop, self.delta, max_pool=self.max_pool, **self._goal
        )
        self._fewest = max(self.needed.tests, 1)
        self._most = _FARTHEST * max(self.pop.p, self._fewest)
        if self.max_per_item is not None:
            transfers = self.pop.p * checks.whole("max_per_item", self.max_per_item, 1)
            self._most = min(self._most, transfers)
        work = f"at least {self._fewest:,} tests are needed, and a trial of that size"
        memory.check(work, _BYTES * max(self._fewest, self.pop.p))
        if self._fewest > self._most:
            raise ValueError(
                f"at least {self._fewest:,} tests are needed, and max_per_item = "
                f"{self.max_per_item} allows only {self._most:,} transfers. Raise it"
            )

    @cached_property
    def _sizes(self) -> list[int]:
        """Sizes of pool, from the least that says half as much as the best."""
        largest = min(self.max_pool or self.pop.p, max(self.pop.p // 2, 1))
        ladder = {max(round(largest / _SIZES**step), 1) for step in range(2 * largest.bit_length())}
        worth: dict[int, float] = {}
        for size in sorted(ladder):
            try:
                q = size / self.pop.p
                worth[size] = bounds.information_cap(
                    self.pop, self.pop.counts, q=q, noise=self.noise
                )
            except ValueError:  # the law's table has grown too large
                if not worth:
                    raise
                break
            if worth[size] < max(worth.values()) / 2:
                break
        return [size for size in worth if worth[size] >= max(worth.values()) / 2]

    @cached_property
    def enough(self) -> bounds.Bound | None:
        found = []
        for size in reversed(self._sizes):
            with suppress(ValueError):  # no theorem covers this law, or these pools are no use
                found += self._by_chance(size / self.pop.p)
            if len(found) > 1 and found[-1].tests > found[-2].tests:
                break
        if not found and self.max_pool:
            with suppress(ValueError):
                found += self._by_chance(self._sizes[0] / self.pop.p / _SIZES**2)
        if self.noise is None and self.max_pool and self.max_pool < min(self.pop.p, 1000):
            block = designs.detecting(self.max_pool)
            if block.sum(axis=0).max() <= (self.max_per_item or math.inf):
                tests = math.ceil(self.pop.p / self.max_pool) * len(block)
                found.append(bounds.Bound(tests, "detecting designs"))
        return min(found, key=lambda bound: bound.tests, default=None)

    def _by_chance(self, q: float) -> list[bounds.Bound]:
        """If half of all Bernoulli designs keep the limits, those err at most twice as often."""
        is_limited = self.max_pool or self.max_per_item
        delta = self.delta / 2 if is_limited else self.delta
        bound = bounds.enough_tests(self.pop, delta, q=q, **self._goal)
        n, p = bound.tests, self.pop.p
        broken = n * _beyond(self.max_pool, p, q) + p * _beyond(self.max_per_item, n, q)
        return [bound] if broken <= 0.5 else []

    def steps(self) -> Iterator[_Tally]:
        """It yields after each trial, and ends by setting `found`."""
        best, size = yield from self._search()
        for step in count(best):
            if (design := (yield from self._trial(size, step, self.trials))) is not None:
                enough = self.enough.tests if self.enough else None
                rate = ErrorRate(0, self.trials)
                self.found = Plan(self.needed.tests, enough, design, rate, int(design.sum()))
                return
            if self._tests(step) == self._most:
                raise self._failure()

    def _search(self) -> Generator[_Tally, None, tuple[int, int]]:
        """The best step of `_tests`, and its size of pool."""
        best = chosen = misses = 0
        few = math.ceil(self.trials / 6)
        for size in self._sizes:
            # The first size goes up until it passes. Each later one goes down until it fails.
            search = Search(_WORTHWHILE) if chosen else Search(0, step=8)
            while search.low != search.high:
                step = best - search.probe if chosen else search.probe
                passed = step >= 0 and (yield from self._trial(size, step, few)) is not None
                if not (passed or chosen) and self._tests(step) == self._most:
                    break
                search.tell(search.probe, passed != bool(chosen))
            if search.high is None or (chosen and search.high == _WORTHWHILE):
                if (misses := misses + 1) == _PATIENCE:
                    break
                continue
            best, chosen, misses = (best - search.high + 1 if chosen else search.high), size, 0
            n = self._tests(best)
            transfers = self.pop.p * self._each(size, n)
            self.tried.append((min(n, transfers), transfers))
        if not chosen:
            raise self._failure()
        return best, chosen

    def _tests(self, step: int) -> int:
        return min(round(self._fewest * _TESTS**step) + step, self._most)

    def _each(self, size: int, n: int) -> int:
        return min(n * size // self.pop.p, self.max_per_item or n)

    def _trial(self, size: int, step: int, trials: int) -> Generator[_Tally, None, Pools | None]:
        """A new design, if that many new trials on it all succeed."""
        n = self._tests(step)
        if not (each := self._each(size, n)):
            return None
        memory.check(f"a trial with {n:,} tests", _BYTES * self.pop.p * each)
        n = min(n, self.pop.p * each)  # so that no pool is empty
        design = designs.regular(n, self.pop.p, each, self._rng)
        decoder = partial(decoders.amp, iterations=_ROUNDS)
        if self.pop.p <= _FEW:
            decoder = partial(decoders.decode, effort=0)
        run = _experiment(self.pop, n, decoder, design=design, seed=self._rng, **self._goal)
        for rate in run.tallies(trials, self.executor):
            yield n, rate
            if rate.errors:
                return None
        return design

    def _failure(self) -> ValueError:
        return ValueError(
            f"no design within the limits met the target, with up to {self._most:,} tests. Raise "
            "max_pool or max_per_item, or allow some wrong labels with q_max"
        )


def _beyond(limit: int | None, size: int, q: float) -> float:
    values, chances = binomial(size, q)
    return float(chances[values > (limit or math.inf)].sum())
