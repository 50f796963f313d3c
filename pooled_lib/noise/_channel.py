"""A reader's own discrete noise, as a function of all the counts."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import product, zip_longest
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._support import checks
from .._support.checks import Floats, Ints
from ._reports import _Report, check_length
from ._table import Table, check_size


@dataclass(frozen=True, eq=False, repr=False)
class Channel(_Report):
    """Any discrete noise, given by its law P(y | counts).

    Parameters
    ----------
    law
        Takes a pool's true counts, as a tuple, and returns a dictionary from each possible report
        to its probability. Reports are numbers, or tuples of numbers of one length. Each
        dictionary is checked when it is first needed: its probabilities must sum to 1.

    Examples
    --------
    A counter for label 0 that stops at 2:

    >>> from pooled_lib import observe
    >>> counter = Channel(lambda counts: {min(counts[0], 2): 1.0})
    >>> observe([[1, 0, 0, 1], [1, 1, 1, 0]], [0, 0, 0, 1], 2, counter).tolist()
    [1, 2]
    """

    law: Callable[[tuple[int, ...]], Mapping[Any, float]]

    def __post_init__(self) -> None:
        if not callable(self.law):
            raise TypeError(f"law must be a function of the counts, not {checks.shown(self.law)}")
        object.__setattr__(self, "_known", {})
        object.__setattr__(self, "_checked", {})

    def __repr__(self) -> str:
        return f"Channel({getattr(self.law, '__name__', 'law')})"

    def _chances(self, counts: tuple[int, ...]) -> dict[Any, float]:
        known: dict[tuple[int, ...], dict[Any, float]] = self.__dict__["_known"]
        if counts not in known:
            known[counts] = self._check(counts)
        return known[counts]

    def _check(self, counts: tuple[int, ...]) -> dict[Any, float]:
        """Counts that have the same law share one dictionary, which is checked once."""
        checked: dict[object, dict[Any, float]] = self.__dict__["_checked"]
        given = self.law(counts)
        try:
            key = tuple(given), tuple(given.values())
            return checked[key]
        except (KeyError, TypeError, AttributeError):  # a new law, or a faulty one
            pass
        chances = _check_law(given, counts)
        reports = [*chances, *next(iter(checked.values()), {})]
        if len({len(y) if isinstance(y, tuple) else None for y in reports}) > 1:
            raise ValueError(f"law must give reports of one length, not {checks.shown(reports)}")
        checked[key] = chances
        return chances

    def _sample(self, counts: Ints, p: int, rng: np.random.Generator) -> NDArray[Any]:
        laws = (self._chances(tuple(row)) for row in counts.tolist())
        return np.array([list(law)[rng.choice(len(law), p=list(law.values()))] for law in laws])

    def _log_likelihood(self, outcomes: NDArray[Any], counts: Ints, p: int) -> Floats:
        laws = [[self._chances(tuple(vector)) for vector in row.tolist()] for row in counts]
        chances = [
            [law.get(report, 0.0) for law in row]
            for report, row in zip(self._as_reports(outcomes), laws, strict=True)
        ]
        with np.errstate(divide="ignore"):
            return np.log(chances).reshape(counts.shape[:2])

    def _as_reports(self, outcomes: NDArray[Any]) -> list[Any]:
        """In the form that the law has used so far: numbers, or tuples of them."""
        form = np.shape(next((y for law in self.__dict__["_checked"].values() for y in law), 0))
        if outcomes.size != len(outcomes) * math.prod(form):
            raise ValueError(
                f"outcomes must have as many columns as a report of {self} has numbers, which is "
                f"{math.prod(form)}, not shape {outcomes.shape}"
            )
        return [tuple(y) if form else y for y in outcomes.reshape(-1, *form).tolist()]

    def _check_outcomes(self, outcomes: ArrayLike, n: int, d: int, p: int) -> NDArray[Any]:
        reports = checks.numbers("outcomes", outcomes)
        reports = checks.numbers("outcomes", reports, min(reports.ndim, 2))
        check_length(reports, n)
        return reports

    def _possible(self, counts: Ints) -> tuple[Floats, Floats]:
        laws = (self._chances(tuple(row)).values() for row in counts.tolist())
        chances = np.array(list(zip_longest(*laws, fillvalue=0.0))).T
        with np.errstate(divide="ignore"):
            return chances, np.log(chances)

    def _table(self, spans: tuple[range, ...]) -> Table:
        return _table(self, spans)


@lru_cache(maxsize=4)
def _table(channel: Channel, spans: tuple[range, ...]) -> Table:
    shape = [len(span) for span in spans]
    check_size(channel, math.prod(shape))
    laws = [channel._chances(vector) for vector in product(*spans)]
    _, first, which = np.unique([id(x) for x in laws], return_index=True, return_inverse=True)
    which = which.reshape(shape)
    # A label whose count makes no difference gets no axis.
    read = np.array([np.diff(which, axis=label).any() for label in range(len(shape))])
    which = which[tuple(slice(None if x else 1) for x in read)]
    reports = dict.fromkeys(y for place in np.sort(first) for y in laws[place])
    check_size(channel, which.size, len(reports))
    differing = np.array([[laws[place].get(y, 0.0) for y in reports] for place in first])
    strides = np.cumprod([1, *which.shape[:0:-1]], dtype=np.int64)[::-1] * read
    return Table(differing[which.ravel()], strides, int(strides @ [x.start for x in spans]))


def _check_law(chances: object, counts: tuple[int, ...]) -> dict[Any, float]:
    call = f"law({counts})"
    if not isinstance(chances, Mapping):
        raise TypeError(
            f"{call} must be a dictionary from reports to probabilities, "
            f"not {checks.shown(chances)}"
        )
    for report, chance in chances.items():
        parts = report if isinstance(report, tuple) else (report,)
        if not all(isinstance(x, Real | np.bool_) and math.isfinite(x) for x in parts):
            raise TypeError(
                f"{call} must have numbers or tuples of numbers as reports, "
                f"not {checks.shown(report)}"
            )
        checks.between(f"each probability in {call}", chance, 0, 1 + 1e-9, closed=True)
    total = math.fsum(chances.values())
    if abs(total - 1) > 1e-9:
        raise ValueError(f"the probabilities in {call} must sum to 1, but they sum to {total:.10g}")
    return {report: float(chance) / total for report, chance in chances.items()}
