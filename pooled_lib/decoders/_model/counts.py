"""Outcomes that are counts: y = X z + normal noise, for any number of labels."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._support import pools
from ..._support.checks import Floats, Ints
from .._sampling.likelihood import Likelihood, Squares
from .design import Design
from .model import Guess, Model, misses_are_small
from .problem import Problem, check_size, others

#: In a table, exact counts have this variance. A count that is off by 1 then costs 50 nats.
_LEAST_NOISE = 0.02


class Equations(NamedTuple):
    """``totals = z @ rows.T``, with independent noise of these variances on a count."""

    rows: Floats
    totals: Floats
    noise: Floats


@dataclass(eq=False)
class Counts(Model):
    design: Design
    #: The counts of labels 1, 2, …, averaged over a pool's tests and moved to add up to its size.
    y: Floats
    counts: Any
    shares: Floats
    #: The noise on each of a pool's d counts has this variance, over the pool's weight.
    variance: float
    weights: Floats
    #: Under noise: whether some counts are consistent, and whether plausible.
    verdict: Callable[[Floats], tuple[bool, bool]] | None = None
    is_linear = True

    @classmethod
    def of(cls, problem: Problem) -> "Counts":
        if problem.variance is None:
            raise ValueError(
                "noise must be None, Gaussian or RoundedGaussian for this decoder, not "
                f"{problem.noise}. decoders.optimal takes any noise, at small sizes, and "
                "decoders.decode takes any law of one label's count at any size"
            )
        pop, used = problem.pop, problem.used
        check_size(pop.p, len(used), pools.stored_bytes(problem.design))
        design = Design.of(problem.design)
        problem.check_rows()
        if not problem.variance:
            _check_repeats(problem, design.first[design.place])

        def verdict(counts: Floats) -> tuple[bool, bool]:
            table = np.zeros((design.n, pop.d), dtype=np.int64)
            table[:, used] = design.with_commonest(counts)
            return problem.verdict(table[design.place])

        counts = np.array(pop.counts)[used]
        y = pooled(design, problem.table[:, used], np.ones(len(design.place)))
        noisy = verdict if problem.variance else None
        return cls(design, y, counts, counts / pop.p, problem.variance, design.copies, noisy)

    @property
    def is_exact(self) -> bool:  # type: ignore[override]
        return not self.variance

    @cached_property
    def noise(self) -> Floats:
        """The variance of each entry of y."""
        return self.variance / self.weights * (1 - 1 / self.d)

    @cached_property
    def equations(self) -> Equations:
        """Equivalent equations with orthonormal rows. The first is any label counts."""
        X = pools.dense(self.design.pools)
        y = self.y
        root = np.sqrt(self.weights)
        p, sizes = self.design.p, self.design.sizes
        if self.counts is not None:
            X, y = X - sizes[:, None] / p, y - self.shares[1:, None] * sizes
        left, scale, right = np.linalg.svd(root[:, None] * X, False)
        keep = scale > 1e-7
        totals, noise = (root * y) @ left[:, keep] / scale[keep], self.variance / scale[keep] ** 2
        if self.counts is None:
            return Equations(right[keep], totals, noise)
        totals = np.column_stack([self.shares[1:] * p**0.5, totals])
        return Equations(np.vstack([np.full(p, p**-0.5), right[keep]]), totals, np.append(0, noise))

    def table(self, counts: NDArray[Any]) -> Floats:
        noise = np.maximum(self.noise, _LEAST_NOISE / 2)
        return -((self.y[..., None] - counts) ** 2) / (2 * noise[:, None])

    def logs(self, counts: NDArray[Any]) -> Floats:
        return -self._squares(counts) * self.weights / (2 * max(self.variance, 1e-9))

    def output(self, mean: Floats, variance: Any, tests: Any = ...) -> tuple[Floats, Floats]:
        """For normal noise the sums over c have a closed form."""
        precision = 1 / (variance + self.noise[tests])
        return (self.y[:, tests] - mean) * precision, precision

    def judge(self, labels: Ints) -> Guess:
        counts = self.design.counts(labels, self.d)
        misfit = float(self.weights @ self._squares(counts))
        verdict = self.verdict(counts) if self.verdict else (not misfit,) * 2
        return Guess(labels, *verdict, misfit)

    def bears_out(self, beliefs: Floats) -> bool:
        sums = self.design.times(np.vstack([beliefs[1:], 1 - (beliefs**2).sum(axis=0)]))
        return misses_are_small(self._squares(sums[:-1]), sums[-1] + self.d * self.noise)

    def likelihood(self, labels: Ints, items: Ints) -> Likelihood:
        root = np.sqrt(self.weights)
        misses = root * (self.y - self.design.counts(labels, self.d))
        rows = root[:, None] * pools.dense(self.design.pools[:, items])
        return Squares.around(labels[items], rows, misses, self.variance)

    def limits(self, labels: Ints | None = None) -> tuple[Floats, Floats]:
        counts = self.y if labels is None else self.design.counts(labels, self.d)
        return counts, counts

    def learn_from_fit(self, beliefs: Floats, fractions: Floats, freedom: float) -> None:
        """As `learn`, given a regression's fractions and the degrees of freedom that it used."""
        raise NotImplementedError

    def _squares(self, counts: NDArray[Any]) -> Floats:
        """Each pool's squared miss, summed over all d labels."""
        misses = self.y - counts
        return (misses**2).sum(axis=0) + misses.sum(axis=0) ** 2


def pooled(design: Design, table: Floats, weights: Floats) -> Floats:
    """`Counts.y`, from a row of counts and a weight for each test."""
    sums = np.array([np.bincount(design.place, weights * column) for column in table.T])
    means = sums / np.bincount(design.place, weights)
    if len(means) == 1:
        return means
    return means[1:] - (means.sum(axis=0) - design.sizes) / len(means)


def noise_covariance(d: int) -> Floats:
    """Of a column of `Counts.y`, if each of the d counts has independent noise of variance 1."""
    return np.eye(d - 1) - 1 / d


def _check_repeats(problem: Problem, first_copies: Ints) -> None:
    differs = (problem.outcomes != problem.outcomes[first_copies]).any(axis=1)
    if (rows := np.flatnonzero(differs)).size:
        raise problem.impossible(
            f"rows {first_copies[rows[0]]} and {rows[0]}, counting from 0, differ for the same "
            f"pool{others(rows)}. Correct the counts, pass the noise model, or use "
            "decoders.reconstruct"
        )
