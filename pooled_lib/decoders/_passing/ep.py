"""Expectation propagation: message passing that solves the linear system exactly in each round."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ..._support import checks
from ..._support.checks import Floats
from ...noise._law import _Noise
from ...population import Population
from .._answer import answer, checked
from .._model.counts import Counts, Equations, noise_covariance
from .._model.estimate import Estimate
from .._model.model import Model, softmax
from .denoiser import MOST_GAIN, capped, denoise, evidence, inverse, prior_odds, scores, site, trace
from .driver import Rounds, settle

#: The most that (tests + 1) × items × (labels − 1)² may be.
MAX_ENTRIES = 10**7
#: The share of a new site that is taken in each round.
_DAMPING = 0.5


def ep(
    pop: Population,
    design: ArrayLike,
    outcomes: ArrayLike,
    noise: _Noise | None = None,
    *,
    iterations: int = 200,
) -> Estimate:
    """Expectation propagation. Slower than `amp`, but steadier when p is small, on any design.

    It stops when its labels fit the outcomes, when its beliefs settle, or after `iterations`
    rounds. Noise may be Gaussian, rounded or not. A round costs about n² p (d − 1)³ operations,
    and (n + 1) p (d − 1)² may be at most 10^7.
    """
    iterations = checks.whole("iterations", iterations, 1)
    problem = checked(pop, design, outcomes, noise)
    model = Counts.of(problem)
    if (size := entries(model)) > MAX_ENTRIES:
        raise ValueError(
            f"(n + 1) p (d − 1)² = {size:,} is too large for expectation propagation, "
            f"whose limit is {MAX_ENTRIES:,}. Use decoders.amp or decoders.decode"
        )
    guess = settle(model, rounds(model), iterations, math.inf)
    return answer(problem, model, guess, "expectation propagation")


def entries(model: Model) -> int:
    return (len(model.design.place) + 1) * model.design.p * (model.d - 1) ** 2


def rounds(model: Counts) -> Rounds:
    """Each item's prior is replaced by a normal one, N(m, s), as in "Decoders that run".

        z̃, τ = cavities(m, s)        what the tests and the other items say of each
        ẑ, v = denoise(z̃, τ)
        m, s = site(z̃, τ, ẑ, v)      moved half way

    The items are the first axis, so that each is a small problem of its own.
    """
    log_odds = np.tile(prior_odds(model.shares), (model.design.p, 1, 1))
    m, s = denoise(log_odds)
    yield log_odds[..., 0].T, math.inf
    while True:
        pull, precision = _cavities(model.equations, m, s)
        total = inverse(precision, 1e-9)
        seen, blur = m + total @ pull, total - s
        sharpness = inverse(blur)
        log_odds = prior_odds(model.shares) + evidence(seen, sharpness)
        belief, variance = denoise(log_odds)
        freedom = float((s * precision).sum()) if model.is_fitted else 0
        if model.is_fitted:
            beliefs = softmax(scores(log_odds[..., 0].T))
            model.learn_from_fit(beliefs, (m + s @ pull)[..., 0].T, freedom)
        mean, ratio = site(seen, belief, _shared(variance @ sharpness))
        m += _DAMPING * (mean - m)
        s += _DAMPING * (ratio @ blur - s)
        # A fitted noise has not settled until the regression's degrees of freedom have.
        yield log_odds[..., 0].T, trace(variance.sum(axis=0)) + freedom


def _shared(gains: Floats) -> Floats:
    """Capped gains, where what is cut from some items is shared among the rest.

    Their sum is Onsager's term. If it fell short, the beliefs would take their own echo for news.
    """
    held = capped(gains)
    cut = np.trace(gains - held, axis1=1, axis2=2).clip(0, 1 / (1 - MOST_GAIN)).sum()
    room = MOST_GAIN * np.eye(gains.shape[1]) - held
    return held + room * min(cut / (trace(room.sum(axis=0)) + 1e-300), 1)


def _cavities(equations: Equations, m: Floats, s: Floats) -> tuple[Floats, Floats]:
    """xᵀ K⁻¹ (y − X m) and xᵀ K⁻¹ x for each item's column x, where K = X diag(s) Xᵀ + noise.

    The second is 1 / (τ + s), and z̃ is m plus τ + s times the first.
    """
    X, y, noise = equations
    n, k = len(X), len(y)
    K = (X * s.transpose(1, 2, 0)[:, :, None]) @ X.T
    floor = 1e-7 * (1 + np.abs(s).max())
    K[:, :, np.arange(n), np.arange(n)] += noise_covariance(k + 1)[..., None] * (noise + floor)
    solved = np.linalg.inv(K.transpose(0, 2, 1, 3).reshape(k * n, k * n))
    pull = (solved @ (y - m[..., 0].T @ X.T).ravel()).reshape(k, n) @ X
    precision = ((solved.reshape(k, n, k, n).transpose(0, 2, 1, 3) @ X) * X).sum(axis=2)
    return pull.T[..., None], precision.transpose(2, 0, 1)
