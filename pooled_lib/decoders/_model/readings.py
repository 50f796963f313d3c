"""Outcomes with any law of one count. All that is kept of the law is the table L[i, c]."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._support import memory, pools, special
from ..._support.checks import Floats, Ints
from .._sampling.likelihood import Likelihood, Table
from . import output
from .counts import Counts
from .design import Design
from .model import Guess, Model, misses_are_small, window
from .problem import Problem, check_size, others

#: What each step into the impossible costs, in nats, where message passing needs a finite table.
_IMPOSSIBLE = 25.0
_ENTRIES_PER_PIECE = 2**19
#: The search for an unknown share: the log-odds tried on each side, and the times that it zooms in.
_GRID, _ZOOMS = 12, 3


@dataclass(eq=False)
class Readings(Model):
    design: Design
    #: L[i, c] for label 1's count c, less the largest in its row. It is −∞ where c is impossible.
    log_likelihood: Floats
    counts: Any
    shares: Floats
    is_exact: bool
    verdict: Callable[[Floats], tuple[bool, bool]]
    is_linear = False

    @classmethod
    def of(cls, problem: Problem, labels: list[int], counts: Ints | None) -> "Readings":
        """The caller's `labels` stand for labels 0 and 1, of which there are `counts`."""
        p, d = problem.pop.p, problem.pop.d
        check_size(p, 2, pools.stored_bytes(problem.design))
        design = Design.of(problem.design)
        sizes = design.sizes.astype(np.int64)[design.place, None]
        commoner, rarer = (p, p) if counts is None else counts
        values = np.arange(min(sizes.max(initial=0), rarer) + 1)
        memory.check("the table of this law", 12 * design.n * len(values))

        def vectors(tests: Any, ones: NDArray[Any]) -> Ints:
            return np.stack([sizes[tests] - ones, ones], axis=-1) @ np.eye(d, dtype=int)[labels]

        table = np.zeros((design.n, len(values)))
        step = max(_ENTRIES_PER_PIECE // (len(values) * d), 1)
        for run in (slice(start, start + step) for start in range(0, len(sizes), step)):
            ones = values.clip(sizes[run] - commoner, sizes[run])
            logs = problem.noise._log_likelihood(problem.outcomes[run], vectors(run, ones), p)
            np.add.at(table, design.place[run], np.where(ones == values, logs, -np.inf))
        is_exact = bool(np.isin(table, (0, -np.inf)).all())
        best = table.max(axis=1, keepdims=True)
        if is_exact:
            _check_possible(design, np.isfinite(table), counts)
        # A reading that no count explains tells nothing, and the verdict will reject it.
        table = np.subtract(table, best, out=np.zeros_like(table), where=np.isfinite(best))

        def verdict(ones: Floats) -> tuple[bool, bool]:
            return problem.verdict(vectors(..., ones.T[design.place].astype(np.int64))[:, 0])

        model = cls(design, table, counts, np.full(2, 0.5), is_exact, verdict)
        model.is_fitted = counts is None
        model.shares = model._likeliest_shares() if counts is None else smoothed(counts)
        return model

    @cached_property
    def linear(self) -> Counts:
        """Counts with normal noise that would change the prior's mean and variance as much."""
        mean = self.shares[1:, None] * self.design.sizes
        variance = mean[0] * self.shares[0] + output.LATTICE
        residual, precision = self.output(mean, variance - output.LATTICE)
        precision = precision.clip(1e-6 / variance, (1 - 1e-6) / variance)
        y, noise = mean + residual / precision, 1 / precision - variance
        return Counts(self.design, y, self.counts, self.shares, 2.0, 1 / noise)

    def table(self, counts: NDArray[Any], tests: Any = ..., cost: float = _IMPOSSIBLE) -> Floats:
        rows = np.arange(self.design.n)[tests, None]
        least, most = (limit[0, rows] for limit in self._possible)
        nearest = counts.clip(least, most).astype(np.intp)
        logs = self.log_likelihood[rows, nearest]
        return np.where(np.isfinite(logs), logs, -cost) - cost * np.abs(counts - nearest)

    def output(self, mean: Floats, variance: Any, tests: Any = ...) -> tuple[Floats, Floats]:
        counts = window(mean, float(np.max(variance, initial=0)))
        residual, precision = output.dense(counts, self.table(counts, tests), mean, variance)
        return residual, precision[0]

    def judge(self, labels: Ints) -> Guess:
        counts = self.design.counts(labels, 2)
        misfit = -float(self.logs(counts).sum())
        verdict = (False, False) if self.is_exact and misfit else self.verdict(counts)
        return Guess(labels, *verdict, misfit)

    def bears_out(self, beliefs: Floats) -> bool:
        """The counts that best reconcile beliefs and readings must be near to both."""
        mean, variance = self.design.times(np.vstack([beliefs[1], beliefs.prod(axis=0)]))
        counts = window(mean, variance.max(initial=0))
        strain = (counts - mean[:, None]) ** 2 / (2 * variance[:, None] + output.LATTICE)
        best = counts[np.arange(len(counts)), (self.table(counts) - strain).argmax(axis=1)]
        best = best.clip(*(limit[0] for limit in self._possible))
        return misses_are_small((best - mean) ** 2, variance) and self.verdict(best[None])[1]

    def likelihood(self, labels: Ints, items: Ints) -> Likelihood:
        rows = pools.dense(self.design.pools[:, items])
        rest = self.design.counts(labels, 2)[0] - rows @ labels[items]
        counts = rest[:, None] + np.arange(rows.sum(axis=1).max(initial=0) + 2)
        return Table.of(rows, lambda cost: self.table(counts, cost=cost), labels[items])

    def limits(self, labels: Ints | None = None) -> tuple[Floats, Floats]:
        if labels is None:
            return self._possible
        reached = self.logs(self.design.counts(labels, 2))
        return _ends(self.log_likelihood >= reached[:, None] - 1e-9)

    def learn(self, beliefs: Floats, mean: Floats, variance: Floats) -> None:
        """The beliefs' own share, after a Newton step toward what the readings ask for."""
        (residual,), precision = self.output(mean, variance)
        fractions = self.design.sizes / self.design.p
        firmness = max(precision @ fractions**2, 0) + 1 / (beliefs.prod(axis=0).sum() + 1e-9)
        total = np.clip(beliefs[1].sum() + residual @ fractions / firmness, 0, self.design.p)
        self.shares = smoothed(np.array([self.design.p - total, total]))

    @cached_property
    def _possible(self) -> tuple[Floats, Floats]:
        return _ends(np.isfinite(self.log_likelihood))

    def _likeliest_shares(self) -> Floats:
        """The likeliest log-odds, if any share is as likely as another before the tests."""

        def log_posterior(log_odds: float) -> float:
            shares = special.expit([-log_odds, log_odds])
            return self.evidence(shares) + np.log(shares).sum()

        centre, reach = 0.0, np.log(2 * self.design.p)
        for _ in range(_ZOOMS):
            tried = centre + reach * np.linspace(-1, 1, 2 * _GRID + 1)
            centre = max(tried, key=log_posterior)
            reach /= _GRID
        return smoothed(self.design.p * special.expit([-centre, centre]))


def smoothed(counts: NDArray[Any]) -> Floats:
    """Shares that are never 0."""
    return np.maximum(counts, 0.5) / np.maximum(counts, 0.5).sum()


def _ends(allowed: NDArray[np.bool_]) -> tuple[Floats, Floats]:
    last = allowed.shape[1] - 1 - allowed[:, ::-1].argmax(axis=1)
    return allowed.argmax(axis=1)[None], last[None]


def _check_possible(design: Design, possible: NDArray[np.bool_], counts: Ints | None) -> None:
    """A sure test that allows no item of label 1 clears all of its pool."""
    (least,), (most,) = _ends(possible)
    suspects = design.back((most == 0)[None])[0] == 0
    unmet = (design.times(suspects[None])[0] < least) | ~possible.any(axis=1)
    if (rows := np.flatnonzero(unmet[design.place])).size:
        fault = (
            f"row {rows[0]} of outcomes, counting from 0, reports more than its pool can hold, "
            f"once the items that are all cleared by other tests are left out{others(rows)}"
        )
    elif counts is not None and suspects.sum() < counts[1]:
        fault = f"the tests clear all but {suspects.sum()} items"
    else:
        return
    fault += ". If answers can be wrong, pass their chance, as in noise.GroupTest(0.02)"
    if counts is None:
        raise ValueError(f"no labeling gives these outcomes: {fault}")
    raise ValueError(
        f"no labeling with the stated counts gives these outcomes: {fault}. If the counts are not "
        "known, use decoders.reconstruct without them"
    )
