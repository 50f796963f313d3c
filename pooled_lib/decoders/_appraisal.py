"""How far a guess can be trusted. The same checks serve every route, size, design and law.

1. An integer program looks for rivals, or proves that there are none.
2. The plateful of items most in doubt is sampled. Beliefs that this shows up are not given.
3. No belief is surer than a rival allows, and every swap of two labels is a rival.
4. No labeling is surer than the converse allows.
5. Twins, which are in just the same pools, get the same beliefs.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, islice

import numpy as np

from .._support import pools, special
from .._support.checks import Floats, Ints
from .._support.laws import log_multinomial
from ._exact import integer_program
from ._model.design import PLATE
from ._model.model import Guess, Model
from ._sampling import plate

#: The most rivals that the integer program is asked for.
_RIVALS = 4
#: The most mistakes to expect off a plate that holds the doubt.
_SPILL = 0.025
#: Beliefs are shown up if sampling expects more than this many times their mistakes, plus one.
_SHOWN_UP = 1.5
#: A floor takes the other items' labels as sure, so it overrules only a belief this far below it.
_ROUGH = 10
#: Swaps are tried among this many items.
_SWAPPED = 2048


@dataclass(frozen=True, eq=False)
class Appraisal:
    model: Model
    guess: Guess

    @cached_property
    def unique(self) -> bool | None:
        labels = self.guess.labels
        if not (self.model.is_exact and self.guess.consistent):
            return None
        rivals, are_all = self._rivals
        if rivals or (labels != labels[self.model.design.twins]).any():
            return False
        if are_all:
            return True
        return False if len(self._sampled[1]) > 1 else None

    def beliefs(self) -> Floats | None:
        if self.unique:
            return np.eye(self.model.d)[self.guess.labels].T
        return None if (beliefs := self._checked()) is None else self._within_converse(beliefs)

    @cached_property
    def _rivals(self) -> tuple[list[Ints], bool]:
        """Other labelings that fit as well in every pool, and whether there are no more."""
        model, X = self.model, self.model.design
        if not self.guess.plausible:
            return [], False
        if model.is_linear and X.p <= min(X.n, PLATE) and _are_independent(X.pools):
            return [], True
        found = list(islice(integer_program.fits(model, self.guess.labels), _RIVALS))
        return [each for each in found if each is not None], any(x is None for x in found)

    @cached_property
    def _order(self) -> Ints:
        return plate.by_doubt(self.model, self.guess, self._rivals[0])

    @cached_property
    def _sampled(self) -> tuple[Guess, Ints]:
        model = self.model
        guess = self.guess
        items = self._order[:PLATE]
        if guess.consistent and model.is_linear and _are_independent(model.design.pools[:, items]):
            # Linear algebra shows that sampling would find nothing else.
            beliefs = plate.beliefs_of(model, guess)
            beliefs[:, items] = np.eye(model.d)[guess.labels[items]].T
            return replace(guess, scores=np.log(beliefs + 1e-300)), guess.labels[None, items]
        return plate.sampled(model, guess, items, self._rivals[0])

    def _checked(self) -> Floats | None:
        """Sampled beliefs if the plate holds the doubt, or else the route's own if they hold."""
        model = self.model
        guess = self.guess
        items = self._order[:PLATE]
        own = plate.beliefs_of(model, guess)
        # A search that found one of many fits has learnt no more than the route before it.
        is_believed = plate.is_believed(model, guess, self.unique is False)
        if not (guess.plausible or is_believed):
            return None
        if guess.source == "sampling" and not self._rivals[0]:
            return self._with_rivals(own)
        sampled = plate.beliefs_of(model, self._sampled[0])
        errors = plate.errors(sampled, guess.labels)[items]
        # An item off the plate is taken to be as sure as the surest third on it.
        spill = np.full(model.design.p, errors[-PLATE // 3 :].mean())
        spill[items] = 0
        if plate.holds_the_doubt(model, guess, items) and spill.sum() <= _SPILL:
            return self._with_rivals((1 - spill) * sampled + spill / model.d)
        own = self._with_rivals(own)
        claimed = plate.errors(own, guess.labels)[items].sum()
        # A walk that found no labeling that fits was lost, and its doubts show nothing.
        is_shown_up = self._sampled[0].plausible and errors.sum() > _SHOWN_UP * claimed + 1
        return own if is_believed and not is_shown_up else None

    def _with_rivals(self, beliefs: Floats) -> Floats:
        """Each belief, raised to the least that the rivals allow, and shared among twins."""
        model, labels, X = self.model, self.guess.labels, self.model.design
        floors = self._swap_floors(beliefs, X.counts(labels, model.d))
        if not model.is_exact:  # a swap may seem good only because it makes up for a wrong label
            expected = np.rint(X.times(beliefs[1:]).astype(float))
            floors = np.minimum(floors, self._swap_floors(beliefs, expected))
        for rival in self._rivals[0]:
            held = (1 - plate.errors(beliefs, labels))[rival != labels].prod()
            floor = held * special.expit(self._log_posterior(rival) - self._log_posterior(labels))
            floors = np.maximum(floors, floor * (rival != labels) * np.eye(model.d)[rival].T)
        # If the labels do not fit, nearly any change is for the better, and that shows nothing.
        raised = np.where(self.guess.plausible & (floors > _ROUGH * beliefs), floors - beliefs, 0)
        beliefs = (beliefs + raised - raised.sum(axis=0) * np.eye(model.d)[labels].T).clip(0)
        beliefs = np.array([np.bincount(X.twins, row)[X.twins] for row in beliefs])
        return beliefs / beliefs.sum(axis=0)

    def _swap_floors(self, beliefs: Floats, counts: Floats) -> Floats:
        """P(j has b) ≥ P(j has a, and j′ has b) × the likelihood ratio of their swap.

        The log-ratio is each one's gain alone, less what the pools that hold both would have
        gained. If the counts are unknown, an item may also change its label alone.
        """
        model = self.model
        labels = self.guess.labels
        items = self._order[:_SWAPPED]
        floors = np.zeros_like(beliefs)
        if model.is_exact and model.is_linear and model.counts is not None:  # only twins can swap
            return floors
        before = model.logs(counts)
        units = np.eye(model.d)[:, 1:, None]
        members = [items[labels[items] == t] for t in range(model.d)]
        columns = [model.design.pools[:, each].astype(float) for each in members]
        for a, b in combinations(range(model.d), 2):
            there = model.logs(counts + units[b] - units[a]) - before
            back = model.logs(counts + units[a] - units[b]) - before
            both = pools.dense(columns[a].T * (there + back) @ columns[b])
            gains = there @ columns[a], back @ columns[b]
            held = beliefs[a, members[a]], beliefs[b, members[b]]
            swaps = special.expit(np.add.outer(*gains) - both) * np.outer(*held)
            for axis, (old, new) in enumerate([(a, b), (b, a)]):
                odds = np.log(model.shares[new] / model.shares[old])
                alone = (
                    special.expit(gains[axis] + odds) * held[axis] if model.counts is None else 0
                )
                floors[new, members[old]] = np.maximum(swaps.max(1 - axis, initial=0), alone)
        return floors

    def _within_converse(self, beliefs: Floats) -> Floats:
        """P(labels | y) = P(y | labels) / (|B| P(y)), and P(y) is seldom far below any other law.

        That is the step behind the spectrum bound. The other law here fills the pools
        independently. What the labels cannot keep goes back to the prior.
        """
        model, labels = self.model, self.guess.labels
        claimed = 1 - plate.errors(beliefs, labels).sum()
        if claimed <= 0 or model.design.p <= PLATE:  # which was sampled whole, with the same bound
            return beliefs
        fit = model.table(model.design.counts(labels, model.d)[..., None]).sum()
        lead = fit - model.evidence(model.shares) - log_multinomial(np.bincount(labels))
        kept = min(np.exp(min(lead, 0)) / claimed, 1)
        return kept * beliefs + (1 - kept) * model.shares[:, None]

    def _log_posterior(self, labels: Ints) -> float:
        model = self.model
        fit = model.logs(model.design.counts(labels, model.d)).sum()
        return float(fit + np.log(model.shares)[labels].sum())


def _are_independent(columns: pools.Pools) -> bool:
    X = pools.dense(columns).astype(float)
    return bool(np.linalg.matrix_rank(X.T @ X, hermitian=True) == X.shape[1])
