"""Relax each item's label to a probability vector, as in "Decoders that run"."""

from itertools import islice

import numpy as np
from numpy.typing import ArrayLike

from ..._support import highs
from ..._support.checks import Floats
from ...noise._law import _Noise
from ...population import Population
from .._answer import answer, checked
from .._model.counts import Counts
from .._model.estimate import Estimate
from .._model.model import fill
from . import admm
from .ridge import Regression

#: The most that (tests + 1) × items × (labels − 1) may be.
_MAX_ENTRIES = 10**6
_MAX_STEPS, _STEPS_PER_CHECK = 3000, 10


def convex(
    pop: Population, design: ArrayLike, outcomes: ArrayLike, noise: _Noise | None = None
) -> Estimate:
    """Let labels be fractional, fit the outcomes and the counts, and round.

    Without noise this is a linear program. With Gaussian noise, rounded or not, or if no
    fractional labeling fits, it is least squares. (n + 1) p (d − 1) may be at most 10^6.
    """
    problem = checked(pop, design, outcomes, noise)
    model = Counts.of(problem)
    if (entries := (len(problem.outcomes) + 1) * pop.p * len(model.y)) > _MAX_ENTRIES:
        raise ValueError(
            f"(n + 1) p (d − 1) = {entries:,} is too large for the convex decoder, whose limit is "
            f"{_MAX_ENTRIES:,}. Use decoders.amp or decoders.decode"
        )
    route = "linear program"
    found = None if noise else _linear_program(model)
    if found is None:
        route = "least squares"
        found = least_squares(model, _MAX_STEPS)
    return answer(problem, model, model.judge(fill(found, model.counts)), route)


def _linear_program(model: Counts) -> Floats | None:
    """Fractions that fit exact counts, with a row for each label, or None if there are none.

    As the counts are fixed, the prior gives them all the same score: there is nothing to maximise.
    """
    # Imported here because it takes a browser a second, and most pages never need it.
    from scipy import optimize, sparse

    p, k = model.design.p, len(model.y)
    rows = sparse.vstack([sparse.csr_array(model.design.pools, dtype=float), np.ones((1, p))])
    result = highs.call(
        optimize.linprog,
        np.zeros(k * p),
        A_ub=sparse.hstack([sparse.identity(p)] * k),
        b_ub=np.ones(p),
        A_eq=sparse.block_diag([rows] * k),
        b_eq=np.column_stack([model.y, model.counts[1:]]).ravel(),
        bounds=(0, 1),
        options={"presolve": False},
    )
    if result.x is None:
        return None
    return np.vstack([1 - result.x.reshape(k, p).sum(axis=0), result.x.reshape(k, p)])


def least_squares(model: Counts, steps: int) -> Floats:
    """Fractions of least misfit, with a row for each label. It stops at labels that fit exactly."""
    start = np.tile(model.shares, (model.design.p, 1))
    regression = Regression(model.design.pools, model.weights)
    table = model.design.with_commonest(model.y)
    path = admm.steps(regression, table, start, model.variance, model.counts)
    for step, fractions in enumerate(islice(path, steps)):
        due = model.is_exact and step % _STEPS_PER_CHECK == 0
        if due and model.judge(fill(fractions.T, model.counts)).consistent:
            break
    return fractions.T
