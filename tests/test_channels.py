"""Group tests and a reader's own channels: sampling, information, Fano and likelihood."""

import math
from collections import Counter, defaultdict

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import oracles
from pooled_lib import Population, bounds, decoders, designs, noise, observe, simulate


def _blurred(counts):
    top = min(counts[0], 2)
    return {(top, counts[1] % 2): 0.7, (top + 1, 0): 0.3}


def _group(flip):
    return lambda counts: {int(counts[0] > 0): 1 - flip, int(counts[0] == 0): flip}


_MODELS = st.sampled_from(
    [
        (noise.Channel(_blurred), _blurred),
        *((noise.GroupTest(flip), _group(flip)) for flip in (0, 0.11, 0.8)),
    ]
)


def _information(counts, hidden, q, law):
    """I(β; Y | genie, X), with the hidden items placed first."""
    revealed = tuple(t for t, k in enumerate(counts) for _ in range(k - hidden[t]))
    labelings = [each + revealed for each in oracles.arrangements(hidden)]
    total = 0
    for design in oracles.all_designs(sum(counts), 1):
        laws = [law(oracles.outcome(design, each, len(counts))[0]) for each in labelings]
        mixture = sum(map(Counter, laws), Counter())
        blur = np.mean([oracles.entropy(each.values()) for each in laws])
        total += oracles.design_chance(design, q) * (oracles.entropy(mixture.values()) - blur)
    return total


@given(oracles.small_counts(6, 3), _MODELS, st.sampled_from([0.1, 0.5]), st.data())
def test_information_matches_enumeration(counts, pair, q, data):
    (model, law), pop = pair, Population(counts)
    hidden = [data.draw(st.integers(min(k, 1), k)) for k in counts]
    exact = bounds.information(pop, hidden, q=q, noise=model)
    assert exact == pytest.approx(_information(counts, hidden, q, law), abs=1e-10)
    corollary = bounds.corollary_information(pop, hidden, q=q, noise=model)
    twin = bounds.corollary_information(pop, hidden, q=q, noise=noise.Channel(law))
    assert corollary == pytest.approx(twin, abs=1e-10)
    caps = [bounds.information_cap(pop, hidden, q=each, noise=model) for each in (q, None)]
    assert exact <= min(corollary, *caps) + 1e-10


@pytest.mark.parametrize("case", oracles.REFERENCE["corollary_1_term_group_test"])
def test_group_testing_reference_values(case):
    pop, model = Population(case["counts"]), noise.GroupTest(case["flip"])
    found = bounds.corollary_information(pop, case["hidden"], q=case["q"], noise=model)
    assert found == pytest.approx(case["value"], rel=1e-8)


def test_group_testing_at_a_trillion_items():
    pop, model, q = Population([10**6, 10**12]), noise.GroupTest(), math.log(2) / 10**6
    assert bounds.information(pop, pop.counts, q=q, noise=model) == pytest.approx(math.log(2), 1e-5)
    bits = bounds.log_labelings(pop.counts) / math.log(2)
    assert bounds.fano_tests(pop, 0.05, q=q, noise=model).tests == pytest.approx(0.95 * bits, 1e-3)


@given(oracles.small_problems(6, 4), _MODELS, st.integers(0, 99))
def test_optimal_maximises_the_likelihood(problem, pair, seed):
    (counts, design), (model, law), pop = problem, pair, Population(problem[0])
    outcomes = observe(design, pop.sample(seed), pop.d, model, seed)
    reports = [tuple(y) if isinstance(y, list) else y for y in outcomes.tolist()]

    def likelihood(labels):
        rows = zip(oracles.outcome(design, labels, pop.d), reports, strict=True)
        return math.prod(law(row).get(report, 0) for row, report in rows)

    answer = decoders.optimal(pop, design, outcomes, model)
    found = answer.labels
    assert answer.consistent == (likelihood(found) == 1)
    assert likelihood(found) == pytest.approx(max(map(likelihood, oracles.arrangements(counts))))


@pytest.mark.parametrize("model", [noise.GroupTest(0.2), noise.Channel(_group(0.2))])
def test_sampling_follows_the_law(model):
    design = designs.bernoulli(4000, 4, rng=0)
    reports = observe(design, [0, 1, 1, 1], 2, model, rng=1)
    shares = defaultdict(list)
    for held, report in zip(design[:, 0], reports, strict=True):
        shares[held].append(report)
    assert [np.mean(shares[held]) for held in (0, 1)] == pytest.approx([0.2, 0.8], abs=0.03)


@pytest.mark.parametrize("model", [noise.GroupTest(0.1), noise.Channel(_blurred)])
def test_fano_is_below_the_simulated_error(model):
    pop = Population([3, 11])
    floor = bounds.fano_error(pop, 3, q=0.25, noise=model)
    assert 0.2 < floor < simulate(pop, 3, decoders.optimal, 300, q=0.25, noise=model).interval[1]


@pytest.mark.parametrize(
    ("law", "error", "cause"),
    [
        (lambda counts: {0: 0.5, 1: 0.4}, ValueError, "sum to 0.9"),
        (lambda counts: {0: 1.5, 1: -0.5}, ValueError, "each probability"),
        (lambda counts: {0: math.nan}, ValueError, "each probability"),
        (lambda counts: [0.5, 0.5], TypeError, "dictionary"),
        (lambda counts: {"many": 1.0}, TypeError, "numbers or tuples"),
        (lambda counts: {0: 0.5, (0, 1): 0.5}, ValueError, "one length"),
    ],
)
def test_a_bad_law_is_refused(law, error, cause):
    with pytest.raises(error, match=cause):
        observe([[1, 1]], [0, 1], 2, noise.Channel(law))
    with pytest.raises(error, match=cause):
        bounds.fano_tests(Population([2, 2]), 0.1, q=0.5, noise=noise.Channel(law))


@pytest.mark.parametrize("p", [12, 60])
@pytest.mark.parametrize("report", [int, lambda count: (count,)], ids=["number", "tuple"])
def test_one_report_may_be_a_vector_or_a_column_but_not_two(p, report):
    model = noise.Channel(lambda counts: {report(min(counts[1], 2)): 1.0})
    pop, design = Population([p - 3, 3]), designs.bernoulli(40, p, 0.3, 0)
    truth = pop.sample(0)
    seen = np.minimum(design @ truth, 2)
    for outcomes in (seen, seen[:, None]):
        assert np.array_equal(decoders.decode(pop, design, outcomes, model).labels, truth)
    with pytest.raises(ValueError, match=r"as many columns .* which is 1, not shape \(40, 2\)"):
        decoders.decode(pop, design, np.column_stack([seen, seen]), model)


def test_a_channel_that_is_too_large_is_refused_before_it_is_called():
    with pytest.raises(ValueError, match="too large"):
        bounds.information(Population([1000] * 2), [5, 5], noise=noise.Channel(pytest.fail))
