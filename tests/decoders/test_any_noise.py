"""One output step, for every law."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

from pooled_lib import Population, decoders, designs, least_tests, noise, observe, simulate
from pooled_lib.decoders._exact import optimal
from pooled_lib.decoders._model import output

_SPREADING = noise.Reading(lambda c: stats.gamma(50, scale=(c + 0.05) / 50))
_LEAKY = noise.Channel(lambda c: {c[1]: 0.9, c[1] + 1: 0.1})
_CASES = [
    ([970, 30], noise.Poisson(20, 2), lambda: designs.regular(150, 1000, 8, 0)),
    ([970, 30], noise.Dropout(0.2), lambda: designs.regular(260, 1000, 10, 0)),
    ([970, 30], noise.Saturating(2), lambda: designs.regular(190, 1000, 6, 0)),
    ([1990, 10], noise.Threshold(3), lambda: designs.bernoulli(320, 2000, 0.27, 0)),
    ([990, 10], noise.Laplace(0.3), lambda: designs.bernoulli(120, 1000, 0.3, 0)),
    ([250, 250], noise.Rounded(3), lambda: designs.bernoulli(450, 500, rng=0)),
    ([1400, 600], noise.Laplace(0.3), lambda: designs.coupled(1000, 2000, rng=0)),
    ([970, 30], _SPREADING, lambda: designs.regular(200, 1000, 8, 0)),
    ([970, 30], _LEAKY, lambda: designs.regular(200, 1000, 8, 0)),
    ([200, 200], noise.Laplace(0.03), lambda: np.tri(400)),
]


@pytest.mark.parametrize(("counts", "law", "draw"), _CASES, ids=lambda x: str(x)[:12])
def test_every_label_is_found_with_or_without_the_counts(counts, law, draw):
    pop, design = Population(counts), draw()
    truth = pop.sample(1)
    outcomes = observe(design, truth, 2, law, 2)
    for answer in (
        decoders.decode(pop, design, outcomes, law),
        decoders.reconstruct(design, outcomes, noise=law),
    ):
        assert np.array_equal(answer.labels, truth) and answer.plausible and not answer.cause


@pytest.mark.parametrize("law", [*(case[1] for case in _CASES[:5]), _SPREADING, None], ids=str)
@pytest.mark.parametrize(("n", "p"), [(20, 12), (150, 1000)])
def test_there_may_be_no_positives(law, n, p):
    design = designs.regular(n, p, 6, 0)
    answer = decoders.reconstruct(design, observe(design, [0] * p, 2, law, 1), noise=law)
    assert not answer.labels.any() and answer.plausible


def test_label_zero_is_the_positive_of_a_group_test():
    truth, design = Population([5, 495]).sample(0), designs.bernoulli(150, 500, 0.13, 0)
    law = noise.GroupTest(0.02)
    answer = decoders.reconstruct(design, observe(design, truth, 2, law, 1), noise=law)
    assert np.array_equal(answer.labels, truth) and answer.probabilities[truth == 0, 0].min() > 0.9


@pytest.mark.parametrize(
    "law", [None, noise.Gaussian(0.002), noise.RoundedGaussian(0.001)], ids=str
)
@pytest.mark.parametrize(("n", "counts"), [(30, [6, 6]), (450, [250, 250])])
def test_one_column_will_do_for_two_labels(law, n, counts):
    pop = Population(counts)
    truth, design = pop.sample(0), designs.bernoulli(n, pop.p, rng=1)
    answer = decoders.decode(pop, design, observe(design, truth, 2, law, 2)[:, 1], law)
    assert np.array_equal(answer.labels, truth) and answer.plausible


def test_labels_that_a_reading_does_not_count_share_their_belief():
    pop, law = Population([300, 190, 10]), noise.Reading(lambda c: stats.poisson(30 * c + 1), 2)
    truth, design = pop.sample(0), designs.regular(100, 500, 6, 0)
    answer = decoders.decode(pop, design, observe(design, truth, 3, law, 1), law)
    assert np.array_equal(answer.labels == 2, truth == 2)
    assert answer.probabilities[truth != 2, 0] == pytest.approx(300 / 490, abs=1e-3)


@pytest.mark.parametrize("is_listed", [True, False])
@pytest.mark.parametrize(
    "law",
    [noise.Poisson(2, 1), noise.Dropout(0.3), noise.Laplace(0.5), noise.Saturating(2), _SPREADING],
    ids=str,
)
def test_beliefs_match_a_sum_over_all_labelings(law, is_listed, monkeypatch):
    monkeypatch.setattr(optimal, "is_quick", lambda problem: is_listed)
    pop, design = Population([8, 4]), designs.bernoulli(6, 12, 0.35, 3)
    outcomes = observe(design, pop.sample(0), 2, law, 1)
    everyone = np.array([np.isin(range(12), s) for s in itertools.combinations(range(12), 4)])
    given = law.law(everyone @ design.T.astype(int))
    weights = (given.pmf if hasattr(given.dist, "pmf") else given.pdf)(outcomes).prod(axis=1)
    beliefs = decoders.decode(pop, design, outcomes, law).probabilities[:, 1]
    assert beliefs == pytest.approx(
        np.average(everyone, 0, weights), abs=1e-5 if is_listed else 0.07
    )


@given(st.integers(1, 8), st.integers(0, 999))
def test_the_thin_step_is_a_sum_over_the_other_bits(size, seed):
    rng = np.random.default_rng(seed)
    chances, table = rng.uniform(0.02, 0.98, size), rng.normal(size=10)
    bits = np.array(list(itertools.product([0, 1], repeat=size)))
    weights = np.where(bits, chances, 1 - chances).prod(axis=1) * np.exp(table[bits.sum(axis=1)])
    expected = special.logit(np.average(bits, 0, weights)) - special.logit(chances)
    pool = np.zeros(size, int)
    messages, _ = output.thin(np.arange(9)[None], table[None], pool, chances, np.zeros(1))
    assert messages == pytest.approx(expected, abs=1e-8)


@given(st.floats(40, 60), st.floats(2, 20), st.floats(1, 9))
def test_the_dense_step_has_the_closed_form_for_normal_noise(mean, variance, noise_variance):
    counts = np.arange(100)[None]
    table = -((50.3 - counts) ** 2) / (2 * noise_variance)
    residual, precision = output.dense(counts, table, np.array([mean]), np.array([variance]))
    total = variance + output.LATTICE + noise_variance
    assert [*residual, *precision] == pytest.approx([(50.3 - mean) / total, 1 / total], abs=1e-3)


def test_rounding_is_better_known_than_taken_for_noise():
    pop, law, made = Population([250, 250]), noise.Rounded(10), np.zeros(2)
    for seed in range(3):
        truth, design = pop.sample(seed), designs.bernoulli(700, 500, rng=9 + seed)
        outcomes = observe(design, truth, 2, law)
        for i, assumed in enumerate([law, noise.Gaussian(100 / 12 / 500)]):
            made[i] += (decoders.amp(pop, design, outcomes, assumed).labels != truth).sum()
    assert made[0] < made[1] / 1.5


@pytest.mark.parametrize("law", [None, noise.Laplace(0.3)], ids=str)
def test_a_band_is_found_in_any_order_of_the_items(law):
    pop, design = Population([2800, 1200]), designs.coupled(1800, 4000, rng=0)
    design, truth = design[:, np.argsort(np.arange(4000).astype(str))], pop.sample(1)
    answer = decoders.amp(pop, design, observe(design, truth, 2, law, 2), law)
    assert answer.route == "coupled AMP" and np.array_equal(answer.labels, truth)


def test_simulation_takes_a_law():
    pop, law = Population([195, 5]), noise.Poisson(20, 2)
    assert simulate(pop, 70, decoders.decode, 5, q=0.15, noise=law).errors == 0
    assert simulate(pop, 6, decoders.amp, 5, q=0.15, noise=law).errors == 5
    assert 6 < least_tests(pop, decoders.amp, 0.3, trials=10, q=0.15, noise=law).tests < 70


def test_a_law_and_a_standard_deviation_are_not_both_taken():
    with pytest.raises(ValueError, match="Leave out noise_sd"):
        decoders.reconstruct(np.eye(3), [0, 1, 0], noise=noise.Laplace(1), noise_sd=1)


def test_impossible_readings_are_blamed_on_the_counts_that_were_stated():
    design, law = designs.regular(30, 100, 3, 0), noise.Threshold(1)
    with pytest.raises(ValueError, match=r"with the stated counts .*reconstruct without them"):
        decoders.reconstruct(design, [0] * 30, counts=[90, 10], noise=law)
