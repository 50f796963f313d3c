"""Decode measurements whose totals are unknown, and perhaps their noise and offset too."""

import math
from collections import deque
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._support import checks, pools, tables
from .._support.checks import Floats, Ints
from ..noise._counts import LARGEST_OUTCOME
from ..noise._law import _Noise
from ..noise._observe import law_of
from ..population import Population
from . import _routes
from ._answer import TOO_FEW, is_in_doubt, later, misfit
from ._appraisal import Appraisal
from ._convex import admm
from ._convex.ridge import Regression
from ._measured import diagnosis, exact, table
from ._measured.em import Fitted
from ._measured.errors import MOST_SLIPS
from ._measured.table import Measured
from ._model.design import PLATE
from ._model.estimate import amended, deferring
from ._model.model import Guess, Model, fill
from ._model.problem import Problem
from ._model.readings import Readings
from ._passing import amp, ep
from ._passing.driver import settle
from ._sampling import plate

#: EP goes first if a round takes at most this many operations, and on a pattern this many.
_QUICK_EP, _AFFORDABLE_EP = 2 * 10**8, 10**10
#: The rounds of least squares, and ADMM's steps in each.
_ROUNDS, _STEPS = 5, 45
#: A source is taken to remember its answers if this share of the repeated queries get the same.
_ECHOES = 0.9


@deferring
@dataclass(frozen=True, eq=False)
class Reconstruction:
    """The result of `reconstruct`. As in an `Estimate`, two fields may wait until they are read."""

    #: A label for each item.
    labels: Ints
    #: The belief that item j has label t, as a p × d array, or ``None`` if there are no beliefs
    #: that the outcomes bear out. One minus the belief in each label given sums to the mistakes
    #: to expect.
    probabilities: Floats | None = field(repr=False)
    #: Whether the labels explain the other rows as well as the noise allows. With few rows wrong
    #: labels can do so too, so read `probabilities` as well.
    plausible: bool
    #: The noise's standard deviation on each count, leaving out the suspects. It is nan if
    #: `noise` was given and does not report counts.
    noise_sd: float
    #: The rows that do not fit, counting from 0. They were given no weight.
    suspects: Ints
    #: The constant by which each column of outcomes exceeds the true counts.
    offset: Floats
    #: The name of the method that answered.
    route: str = ""
    #: For exact outcomes with no offset and no suspects: ``True`` if it is proved that no other
    #: labeling gives them, and ``False`` if one does. Otherwise it is ``None``.
    unique: bool | None = field(default=None, repr=False)
    #: If the answer is not plausible, the likely reason. Otherwise it is empty.
    cause: str = ""


def reconstruct(
    design: ArrayLike,
    outcomes: ArrayLike,
    *,
    counts: ArrayLike | Population | None = None,
    noise_sd: float | None = None,
    noise: _Noise | None = None,
) -> Reconstruction:
    """Recover labels from real counts, which may have heavy tails, an offset and a few bad rows.

    The model is ``outcomes = counts + offset + error``. The errors follow Student's t, with an
    unknown scale and weight of tails, except in an unknown share of bad rows. The labels'
    proportions and the offset are unknown too. One loop of expectation–maximisation fits it all.

    The loop updates the labels by the methods of `decode`, and the beliefs get the same checks. On
    thousands of items in pools with a pattern it uses least squares, and has no `probabilities`. If
    some labeling gives whole counts exactly, they are taken to have no noise. An integer program
    looks for one, for up to two seconds.

    Parameters
    ----------
    design
        A row of 0 and 1 for each test: an array, a scipy sparse array or a data frame.
    outcomes
        A column of counts for each label. A single column counts label 1, of labels 0 and 1.
    counts, noise_sd
        The number of items with each label, and the standard deviation of the noise on a count.
        Each is estimated if it is not given.
    noise
        The law of the outcomes, if it is known: any that `decode` takes for labels 0 and 1. Only
        the number of positives is then estimated, and it may be zero.

    Raises
    ------
    ValueError
        If the outcomes look like percentages, like yes-or-no answers, or like a table of positives
        and pool sizes. It says what to do.

    Examples
    --------
    >>> from pooled_lib import designs
    >>> rng = np.random.default_rng(0)
    >>> truth, design = rng.integers(2, size=40), designs.bernoulli(400, 40, rng=rng)
    >>> reported = design @ truth + rng.normal(3, 1, size=400)
    >>> reported[17] = 99
    >>> answer = reconstruct(design, reported)
    >>> bool((answer.labels == truth).all()), answer.suspects.tolist(), round(answer.noise_sd)
    (True, [17], 1)
    """
    if noise is not None and noise_sd is not None:
        raise ValueError(f"noise = {noise} says how large the noise is. Leave out noise_sd")
    if law_of(noise)._variance(1) is None:
        return _from_readings(design, outcomes, counts, law_of(noise))
    data = table.checked(design, outcomes, counts)
    if noise is not None:
        noise_sd = math.sqrt(noise._variance(data.pools.shape[1]) or 0)
    if noise_sd is not None:
        noise_sd = checks.between("noise_sd", noise_sd, 0, LARGEST_OUTCOME, closed=True)
    data, place = _without_echoes(data)
    answer = _from_counts(data, noise_sd)
    suspects = np.flatnonzero(np.isin(place, answer.suspects))
    return amended(answer, suspects=suspects)


def _from_readings(design: Any, outcomes: Any, counts: Any, noise: _Noise) -> Reconstruction:
    p = checks.whole("the number of items", pools.checked(design, None).shape[1], 2)
    problem = Problem.checked(Population([p - 1, 1]), design, outcomes, noise)
    order = np.array([1, 0] if noise._label == 0 else [0, 1])
    if counts is not None:
        counts = table.checked_counts(*tables.per_label(counts), p, 2)[order]
    model = Readings.of(problem, order.tolist(), counts)
    case = _routes.follow(_routes.Case(model, 1.0))
    beliefs, unique = _appraised(model, case.best, order)
    labels = order[case.best.labels]
    plausible = case.best.plausible
    none, cause = np.arange(0), ""
    if not plausible:
        cause = TOO_FEW if is_in_doubt(model, case.best) else misfit(problem, labels)
    return Reconstruction(
        labels, beliefs, plausible, math.nan, none, np.zeros(1), case.route, unique, cause
    )


def _without_echoes(data: Measured) -> tuple[Measured, Ints]:
    """The data, and each row's place in them.

    A source that gives a repeated query the same noisy answer tells nothing new the second time.
    """
    rows, first = np.arange(len(data.table)), pools.first_copies(data.pools)
    echoes = (first != rows) & (data.table == data.table[first]).all(axis=1)
    is_usual = echoes.sum() >= max(_ECHOES * (first != rows).sum(), MOST_SLIPS * len(rows))
    if not (is_usual and first.any()):
        return data, rows
    kept, place = np.unique(np.where(echoes, first, rows), return_inverse=True)
    return Measured(data.pools[kept], data.table[kept], data.counts), place


def _from_counts(data: Measured, noise_sd: float | None) -> Reconstruction:
    """The loop's answer, improved by an exact fit if there is one, and otherwise by sampling."""
    case = _fit(Fitted.first(data, noise_sd**2 if noise_sd else None))
    model, guess, route = case.model, case.best, case.route
    found = exact.around(model, guess)
    if not noise_sd and (not found or (found.suspects.size and not found.offset.any())):
        if (labels := exact.search(model)) is not None:
            found = exact.around(model, replace(guess, labels=labels))
            route = "search"
        else:
            table.refuse_answers(data)
    needs_sampling = not found and (model.design.p <= PLATE or not guess.plausible)
    if needs_sampling and (better := _routes.sample(case)):
        guess = better
        route = "sampling"
        found = exact.around(model, better)
    if found:
        beliefs, unique = _appraised(found.model, found.guess)
        unique = None if found.suspects.size or found.offset.any() else unique
        return Reconstruction(
            found.guess.labels, beliefs, True, 0.0, found.suspects, found.offset, route, unique
        )
    errors, cause = model.errors, model.cause
    if not cause and (noise_sd == 0 or not guess.plausible):
        cause = f"the best labels that were found leave too large an error. {diagnosis.REMEDY}"
    if noise_sd is None:
        kept = np.delete(data.table, errors.suspects, axis=0).size
        noise_sd = math.sqrt(min(errors.variance, guess.misfit / max(kept, 1)))
    model.fit_offset(plate.beliefs_of(model, guess))
    beliefs = _appraised(model, guess)[0] if noise_sd and not model.cause else None
    offset = np.average(model.misses(guess.labels), 0, errors.good)
    return Reconstruction(
        guess.labels, beliefs, not cause, noise_sd, errors.suspects, offset, route, None, cause
    )


def _fit(model: Fitted) -> _routes.Case:
    """A fitted noise excuses any route's failure, so the route is chosen before it runs."""
    X = model.design
    work = min(X.n, X.p) * ep.entries(model) * (model.d - 1)
    suits_passing = _routes.suits_passing(_routes.Case(model, 1.0))
    if ep.entries(model) <= ep.MAX_ENTRIES and work <= (
        _QUICK_EP if suits_passing else _AFFORDABLE_EP
    ):
        guess = settle(model, ep.rounds(model), _routes.EP_ROUNDS)
        return _routes.Case(model, 1.0, guess, "expectation propagation")
    if suits_passing:
        guess = settle(model, amp.suited(model)[1], _routes.SWEEPS if X.tiles else _routes.ROUNDS)
        return _routes.Case(model, 1.0, guess, "message passing")
    fractions = model.beliefs.T
    for _ in range(_ROUNDS):
        regression = Regression(X.pools, model.weights, offset=True)
        path = admm.steps(
            regression, X.with_commonest(model.y), fractions, model.variance, model.counts
        )
        fractions = deque(islice(path, _STEPS), maxlen=1)[0]
        model.learn_from_fit(fractions.T, fractions.T[1:], int(np.count_nonzero(fractions)) - X.p)
    return _routes.Case(model, 1.0, model.judge(fill(fractions.T, model.counts)), "least squares")


def _appraised(model: Model, guess: Guess, order: Any = ...) -> list[Any]:
    """`probabilities`, with the labels in this order, and `unique`."""
    appraisal = Appraisal(model, guess)

    def probabilities() -> Floats | None:
        return None if (beliefs := appraisal.beliefs()) is None else beliefs[order].T

    return later(model, probabilities, lambda: appraisal.unique)
