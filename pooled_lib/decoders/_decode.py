"""The decoder to call."""

from numpy.typing import ArrayLike

from .._support import checks
from ..noise._law import _Noise
from ..noise._observe import law_of
from ..population import Population, _check_population
from . import _routes
from ._answer import answer, checked, kinds, model_of
from ._exact import detecting, optimal
from ._model.estimate import Estimate


def decode(
    pop: Population,
    design: ArrayLike,
    outcomes: ArrayLike,
    noise: _Noise | None = None,
    *,
    effort: float = 1.0,
) -> Estimate:
    """Decode any design, under any noise, by the best practical route.

    Small problems are enumerated, and the detecting design is peeled. Random pools, whether dense,
    thin or coupled, go to message passing, whose output step takes any law of one label's count.
    Pools with a pattern go to `ep`, and then to least squares. Exact outcomes that are still
    unexplained go to a search. The last route samples the posterior. `Estimate.route` says which.

    Every answer is checked against the outcomes, and the first that is plausible is returned. If
    none is, the best guess is returned with ``plausible=False`` and a `cause`. Noisy outcomes on up
    to 300 items always go on to sampling, since a plausible answer may be one of many. A `Channel`
    on three labels or more reaches only as far as `optimal`.

    Parameters
    ----------
    design, outcomes
        Arrays, scipy sparse arrays or data frames, with a row for each test. With two labels, a
        single column counts label 1. If the totals or the noise are unknown, see `reconstruct`.
    effort
        Multiplies the work of the search, from 0 to 1,000. At 1 a failure takes about five seconds
        for hundreds of items, and up to a minute for thousands. Below 1 the route of sampling,
        which takes up to a second, is left out.

    Raises
    ------
    ValueError
        If a row of exact outcomes is impossible, which it names, or if enumeration or peeling
        shows that no labeling gives them. A noisy row that is far off gets a warning.
    """
    effort = checks.between("effort", effort, 0, 1000, closed=True)
    if kinds(_check_population(pop), law_of(noise)) is None:
        return optimal.optimal(pop, design, outcomes, noise)
    problem = checked(pop, design, outcomes, noise)
    if optimal.is_quick(problem):
        return optimal.solve(problem)
    model = model_of(problem)
    peeled = detecting.peeled(problem, model)
    if isinstance(peeled, Estimate):
        return peeled
    case = _routes.follow(_routes.Case(model, effort, peeled, "peeling"))
    return answer(problem, model, case.best, case.route)
