"""From a caller's problem to a model, and from a guess back to an answer in the caller's labels."""

from contextlib import suppress
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._support import pools
from .._support.checks import Floats, Ints
from ..noise._law import _Noise
from ..noise._observe import law_of
from ..population import Population, _check_population
from ._appraisal import Appraisal
from ._model.counts import Counts
from ._model.design import Design
from ._model.estimate import Estimate, amended
from ._model.model import Guess, Model, log_sum
from ._model.problem import Problem, check_size, others
from ._model.readings import Readings
from ._sampling import plate

#: The stated counts are doubted if one item more or less is this many times likelier.
_MISCOUNTED = 100
#: In that test, an impossible outcome counts as this log-likelihood below the best.
_IMPOSSIBLE = -1e3
#: So many mistakes are not made by miscounting a positive or two.
_MANY = 4
TOO_FEW = "the tests seem too few for this decoder to settle the labels"


def kinds(pop: Population, noise: _Noise) -> Floats | None:
    """For each of a model's labels, the commonest first, its items of each of the caller's.

    It is None if the law reads three counts or more and does not report them.
    """
    table = np.diag(np.array(pop.counts, dtype=float))
    if (label := noise._label) is not None and label < pop.d:
        table = np.array([table.sum(axis=0) - table[label], table[label]])
    elif len(table := table[table.any(axis=1)]) > 2 and noise._variance(pop.p) is None:
        return None
    return table[np.argsort(-table.sum(axis=1), kind="stable")]


def model_of(problem: Problem) -> Model:
    if problem.variance is not None:
        return Counts.of(problem)
    if (table := kinds(problem.pop, problem.noise)) is None:
        raise ValueError(
            f"{problem.noise} has a fast decoder only for two labels. For a law of one label's "
            "count use noise.Reading. decoders.optimal takes any noise, at small sizes"
        )
    labels: Any = [row.argmax() if row.any() else problem.noise._label for row in table]
    return Readings.of(problem, labels, table.sum(axis=1).astype(np.int64))


def checked(
    pop: Population, design: ArrayLike, outcomes: ArrayLike, noise: _Noise | None
) -> Problem:
    """For a fast decoder. Too many items or labels are refused before the design is read."""
    used = int(np.count_nonzero(_check_population(pop).counts))
    check_size(pop.p, used if law_of(noise)._label is None else 2)
    return Problem.checked(pop, design, outcomes, noise)


def answer(problem: Problem, model: Model, guess: Guess, route: str) -> Estimate:
    appraisal = Appraisal(model, guess)
    table: Any = kinds(problem.pop, problem.noise)
    labels = np.empty_like(guess.labels)
    for label, row in enumerate(table.astype(np.intp)):
        labels[guess.labels == label] = np.repeat(np.arange(len(row)), row)

    def probabilities() -> Floats | None:
        shares = table / np.maximum(table.sum(axis=1, keepdims=True), 1)
        return None if (beliefs := appraisal.beliefs()) is None else beliefs.T @ shares

    def unique() -> bool | None:
        is_lumped = np.count_nonzero(table, axis=1).max() > 1
        return False if guess.consistent and is_lumped else appraisal.unique

    beliefs, is_unique = later(model, probabilities, unique)
    found = Estimate(labels, guess.consistent, beliefs, guess.plausible, route, is_unique)
    if not guess.plausible and is_in_doubt(model, guess):
        return amended(found, cause=TOO_FEW)
    return with_cause(problem, found, model.design)


def is_in_doubt(model: Model, guess: Guess) -> bool:
    """Whether the outcomes bear out beliefs that expect mistakes. Their rounding need not fit."""
    expected = plate.errors(plate.beliefs_of(model, guess), guess.labels).sum()
    return expected > _MANY and plate.is_believed(model, guess)


def later(model: Model, *fields: Any) -> list[Any]:
    """On a small design, of which the model has its own copy, a field waits until it is read."""
    return [each if model.design.is_small else each() for each in fields]


def with_cause(problem: Problem, found: Estimate, design: Design | None = None) -> Estimate:
    """The estimate, once the stated counts are checked too, with the reason for any doubt."""
    if found.consistent:
        return found
    cause = _miscount(problem, design or Design.of(problem.design), found.labels)
    if not cause and not found.plausible:
        cause = misfit(problem, found.labels)
    return amended(found, plausible=not cause, cause=cause)


def misfit(problem: Problem, labels: Ints) -> str:
    counts = pools.counts(problem.design, labels, problem.pop.d)
    logs = problem.noise._log_likelihood(problem.outcomes, counts[:, None], problem.pop.p)
    cause = f"the best labels that were found do not explain the outcomes as {problem.noise}"
    if (rows := np.flatnonzero(np.isneginf(logs))).size:
        cause += f", and cannot give row {rows[0]}, counting from 0{others(rows)}"
    return (
        f"{cause}. The noise may be larger or of another law, or the tests too few for this decoder"
    )


def _miscount(problem: Problem, design: Design, labels: Ints) -> str:
    """Whether the outcomes are far likelier if one item more has some label, and one less another.

    The best such labeling is set against all those with the stated counts that are a step from it.
    If the stated counts are right, that Bayes factor passes K at most once in K times.
    """
    pop = problem.pop
    units = np.eye(problem.pop.d, dtype=np.int64)
    counts = design.with_commonest(design.counts(labels, pop.d)).astype(np.int64)[design.place]

    def gains(counts: Ints, a: int, b: int) -> Floats:
        """In log-likelihood, if each item went from label a to label b."""
        both = np.stack([counts, counts + (counts[:, [a]] > 0) * (units[b] - units[a])], axis=1)
        logs = problem.noise._log_likelihood(problem.outcomes, both, pop.p)
        change = np.diff(np.where(np.isfinite(logs), logs, _IMPOSSIBLE))[:, 0]
        change = change.clip(_IMPOSSIBLE, -_IMPOSSIBLE)
        return design.back(np.bincount(design.place, change, design.n)[None])[0]

    common, *rare = problem.used.tolist()
    for a, b in chain.from_iterable(((t, common), (common, t)) for t in rare):
        with suppress(LookupError):  # a reader's law may list only the counts that were stated
            away = np.where(labels == a, gains(counts, a, b), -np.inf)
            prior = np.log((pop.counts[b] + 1) / pop.counts[a] / _MISCOUNTED)
            if prior + away.max() < 0:
                continue
            moved = np.arange(pop.p) == away.argmax()
            inside = design.times(moved[None]).T[design.place].astype(np.int64)
            back = gains(counts + inside * (units[b] - units[a]), b, a)[moved | (labels == b)]
            if prior > log_sum(back):
                label, way = (b, "more") if a == common else (a, "fewer")
                return (
                    f"the outcomes point to {way} items of label {label} than the "
                    f"{pop.counts[label]:,} stated. Check that number and the noise, or use "
                    "decoders.reconstruct"
                )
    return ""
