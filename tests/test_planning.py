"""A plan keeps its limits and its word, on trials that it never saw."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from pooled_lib import Population, decoders, least_tests, noise, plan, planning, simulate


@pytest.mark.parametrize(
    ("counts", "law", "limits"),
    [
        ([190, 10], None, {}),
        ([190, 10], None, {"max_pool": 12}),
        ([190, 10], None, {"max_per_item": 3}),
        ([120, 20, 10], noise.Gaussian(0.001), {"max_pool": 40, "max_per_item": 15}),
        ([4, 196], noise.GroupTest(0.02), {}),
        ([195, 5], noise.Dropout(0.2), {"max_pool": 48}),
        ([6, 6], None, {}),
    ],
)
def test_a_plan_keeps_its_limits_and_meets_its_target(counts, law, limits):
    pop = Population(counts)
    found = plan(pop, 0.1, noise=law, **limits)
    design = found.design.toarray()
    assert design.sum(axis=1).max() <= limits.get("max_pool", pop.p)
    assert design.sum(axis=0).max() <= limits.get("max_per_item", len(design))
    assert (found.tests, found.transfers) == (len(design), design.sum())
    assert found.needed <= min(found.tests, found.enough or found.tests) and found.tests <= pop.p
    assert found.error.interval[1] <= 0.1
    again = simulate(pop, len(design), decoders.decode, 30, noise=law, design=design, seed=99)
    assert again.interval[0] <= 0.1


@pytest.mark.parametrize("p", [57, 130, 200])
def test_pools_of_one_take_a_test_for_each_item(p):
    assert plan(Population([p - 10, 10]), 0.1, max_pool=1).tests == p


def test_the_seed_alone_decides_the_plan():
    with ThreadPoolExecutor(2) as workers:
        first, second = (plan(Population([190, 10]), 0.2, executor=x) for x in (None, workers))
    assert (first.design != second.design).nnz == 0


def test_small_pools_have_a_proof_of_their_own():
    """Seven detecting tests do for twelve items."""
    assert plan(Population([60, 60]), 0.2, max_pool=12).enough == 70
    lossy = {"noise": noise.Dropout(0.2), "max_pool": 20}
    limited = plan(Population([195, 5]), 0.2, **lossy)
    assert limited.enough > plan(Population([195, 5]), 0.2, noise=lossy["noise"]).enough


@pytest.mark.slow
def test_three_thousand_plants_take_few_transfers():
    found = plan(Population([2700, 300]), 0.05)
    assert found.tests < 900 and found.transfers <= 30_000


@pytest.mark.parametrize(
    ("counts", "options", "cause"),
    [
        ([500, 500], {"noise": noise.Gaussian(1), "max_per_item": 3}, "max_per_item = 3 allows"),
        ([10**11, 10**11], {}, "memory"),
        ([990, 10], {"noise": noise.Threshold(1, 0.5)}, "tests are needed"),
        ([990, 10], {"max_pool": 0}, "max_pool"),
        ([990, 10], {"delta": 1e-6}, "delta"),
    ],
)
def test_what_cannot_be_done_is_refused_before_any_trial(counts, options, cause, monkeypatch):
    monkeypatch.delattr(planning, "_experiment")
    with pytest.raises(ValueError, match=cause):
        plan(Population(counts), **{"delta": 0.05, **options})


def test_limits_that_no_design_meets_are_named():
    with pytest.raises(ValueError, match="Raise max_pool or max_per_item"):
        plan(Population([190, 10]), 0.05, noise=noise.Threshold(3), max_pool=2)


def test_a_search_that_would_outgrow_its_pools_is_refused_before_any_trial():
    with pytest.raises(ValueError, match=r"too large|at most"):
        least_tests(Population([25_000, 25_000]), lambda *_: pytest.fail("a trial ran"), 0.05)
