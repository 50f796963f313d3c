"""Approximate message passing: two products with the design in each round, and nothing larger."""

import numpy as np
from numpy.typing import ArrayLike

from ..._support import checks
from ...noise._law import _Noise
from ...population import Population
from .._answer import answer, checked, model_of
from .._model.estimate import Estimate
from .._model.model import Model
from . import bp, coupled
from .denoiser import denoise, evidence, inverse, prior_odds, trace
from .driver import Rounds, settle

#: The Onsager term's gain is near 1 at most. On a design with a pattern it would overflow.
_MOST_GAIN = 1.5


def amp(
    pop: Population,
    design: ArrayLike,
    outcomes: ArrayLike,
    noise: _Noise | None = None,
    *,
    iterations: int = 200,
) -> Estimate:
    """Approximate message passing (El Alaoui, Ramdas, Krzakala, Zdeborová and Jordan).

    It is meant for random pools. On a large Bernoulli design without noise it succeeds once n / p
    passes `amp_threshold`, as long as each item is in some dozens of pools and out of as many. On
    a thinner design it keeps a message for each item in each pool, which is belief propagation,
    and on `designs.coupled` a blur for each group of tests. On pools with a pattern it fails, and
    says so through `Estimate.plausible`: use `decode` for those.

    It stops when its labels fit the outcomes, when its beliefs settle, or after `iterations`
    rounds. It takes every noise that `decode` takes at large sizes. Beside the design it needs up
    to four bytes for each entry of a dense design or of a band. At most 100 labels.
    """
    iterations = checks.whole("iterations", iterations, 1)
    problem = checked(pop, design, outcomes, noise)
    model = model_of(problem)
    route, passing = suited(model)
    return answer(problem, model, settle(model, passing, iterations), route)


def suited(model: Model) -> tuple[str, Rounds]:
    """The name and the rounds of the form of message passing that suits these pools."""
    if model.design.tiles:
        return "coupled AMP", coupled.rounds(model)
    if model.design.is_thin or not (model.is_linear or bp.has_large_counts(model)):
        return "belief propagation", bp.rounds(model)
    return "AMP", rounds(model)


def rounds(model: Model) -> Rounds:
    """AMP, as in "Decoders that run" (El Alaoui and others; for any law, Rangan).

        mean = X ẑ − echo              each pool's count, as the other tests predict it
        r = output(mean, v)            the residual; for counts, y − mean
        z̃ = ẑ + Aᵀ r                   each item, seen through noise
        τ = |r|² / n                   the blur
        ẑ, v = denoise(z̃, τ)           the beliefs and their total variance
        echo = r v / (n τ)             Onsager's term

    A is X with its rows centred, and scaled so that its columns have length 1. Here the scale is
    applied to r, and `spread` is the variance of the entries of each row.
    """
    X = model.design
    times, back = X.centred()
    spread = X.sizes * (X.p - X.sizes) / X.p**2
    telling, echo = spread > 0, 0
    log_odds = prior_odds(model.shares).astype(np.float32).repeat(X.p, axis=1)
    belief, variance = denoise(log_odds)
    yield log_odds, trace(variance)
    while telling.any():
        deviation = times(belief) - echo
        pool_variance = spread * (trace(variance) / len(belief) + 1e-6) + ~telling
        if model.is_fitted:
            mean = deviation + belief.mean(axis=1, keepdims=True) * X.sizes
            model.learn(np.vstack([1 - belief.sum(axis=0), belief]), mean, pool_variance)
        mean = deviation + model.shares[1:, None] * X.sizes
        residual, precisions = model.output(mean, pool_variance)
        # The two agree on average. For a law that is not log-concave the first may be negative.
        fisher = max(precisions @ spread, 1e-3 * (residual**2 @ spread).mean(), 1e-300)
        residual *= telling / fisher
        seen = belief + back(residual.astype(np.float32))
        weighted = residual * spread
        precision = inverse(weighted.dot(residual.T)).astype(np.float32)
        if not model.is_linear:  # residuals are small too when the readings say nothing
            precision = precision.clip(max=fisher)
        log_odds = evidence(seen, precision) + prior_odds(model.shares).astype(np.float32)
        belief, variance = denoise(log_odds)
        yield log_odds, trace(variance)
        gain = variance.dot(precision)
        echo = gain.dot(weighted) / max(trace(gain) / (_MOST_GAIN * len(gain) * telling.sum()), 1)
