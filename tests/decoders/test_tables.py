"""Tables as people hold them: with names, in long form, or holding something other than counts."""

import numpy as np
import pandas as pd
import pytest

from pooled_lib import Population, decoders, designs, noise, observe

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

POP = Population([10, 20])
TRUTH, PLAIN = POP.sample(0), designs.bernoulli(40, 30, rng=0)
TESTS, ITEMS = [f"A{i + 1}" for i in range(40)], [f"s{j}" for j in range(30)]
LONG = pd.DataFrame([(TESTS[i], ITEMS[j]) for i, j in np.argwhere(PLAIN)], columns=["pool", "item"])
DESIGN = pd.crosstab(LONG["pool"], LONG["item"])  # rows A1, A10, A11, …
LABELS, OUTCOMES = pd.Series(TRUTH, ITEMS), pd.DataFrame(observe(PLAIN, TRUTH, 2), TESTS)
WANTED = LABELS[DESIGN.columns].to_numpy()


def test_labels_are_matched_to_columns_by_name():
    design = pd.DataFrame(np.eye(2), columns=["a", "b"])
    assert observe(design, pd.Series({"b": 1, "a": 0}), 2)[:, 1].tolist() == [0, 1]
    assert np.array_equal(observe(DESIGN, LABELS, 2), OUTCOMES.loc[DESIGN.index])
    assert np.array_equal(observe(pd.DataFrame(PLAIN), pd.Series(TRUTH)[::-1], 2), OUTCOMES)


@pytest.mark.parametrize("decoder", [decoders.decode, decoders.amp, decoders.optimal])
def test_tests_and_numbered_labels_are_matched_by_name(decoder):
    assert np.array_equal(decoder(POP, DESIGN, OUTCOMES[[1, 0]]).labels, WANTED)
    backwards = OUTCOMES.reset_index(drop=True)[::-1]
    assert np.array_equal(decoder(POP, pd.DataFrame(PLAIN), backwards).labels, TRUTH)


def test_group_tests_are_matched_by_name():
    pop, model = Population([1, 29]), noise.GroupTest()
    answer = decoders.decode(pop, DESIGN, pd.Series(PLAIN[:, 7], TESTS), model)
    assert DESIGN.columns[answer.labels == 0].tolist() == ["s7"]


def test_value_counts_are_read_by_their_index():
    counts = LABELS.value_counts()
    assert counts.index[0] == 1 and Population(counts) == POP
    assert Population((LABELS == 1).value_counts()) == POP
    assert Population.from_proportions(LABELS.value_counts(normalize=True), 30) == POP
    assert np.array_equal(decoders.reconstruct(DESIGN, OUTCOMES[1], counts=counts).labels, WANTED)
    gap = (2 * LABELS).value_counts()
    answer = decoders.reconstruct(PLAIN, observe(PLAIN, 2 * TRUTH, 3), counts=gap)
    assert np.array_equal(answer.labels, 2 * TRUTH)


def test_named_labels_are_matched_to_the_headings():
    counts, outcomes = LABELS.map({0: "ash", 1: "oak"}).value_counts(), OUTCOMES.copy()
    outcomes.columns = ["ash", "oak"]
    for answer in (
        decoders.decode(Population(counts), DESIGN, outcomes),
        decoders.reconstruct(DESIGN, outcomes, counts=counts),
    ):
        assert counts.index[answer.labels].tolist() == outcomes.columns[WANTED].tolist()
    with pytest.warns(UserWarning, match="labels are named"):
        decoders.decode(Population(counts), PLAIN, OUTCOMES.to_numpy()[:, ::-1])


@pytest.mark.parametrize("bare", [lambda table: table.reset_index(drop=True), np.asarray])
def test_names_on_one_side_get_a_warning(bare):
    with pytest.warns(UserWarning, match="tests are named .*A10.* in design but not") as caught:
        decoders.reconstruct(DESIGN, bare(OUTCOMES.loc[DESIGN.index]))
    assert caught[0].filename == __file__
    with pytest.warns(UserWarning, match="in outcomes but not in design"):
        decoders.decode(POP, PLAIN, OUTCOMES)
    with pytest.warns(UserWarning, match="items are named"):
        observe(DESIGN, bare(LABELS), 2)


def test_names_that_disagree_are_refused():
    with pytest.raises(ValueError, match=r"same tests.*only one has \['a3', 'z3'\]"):
        decoders.decode(POP, DESIGN, OUTCOMES.rename({"A3": "z3"}))
    with pytest.raises(ValueError, match="a name is repeated"):
        decoders.decode(POP, DESIGN.iloc[[0, 1, 1]], OUTCOMES.loc[DESIGN.index[[1, 0, 1]]])


@pytest.mark.parametrize(
    ("design", "words"),
    [
        (LONG, "crosstab"),
        (LONG.assign(member=1), "crosstab"),
        (np.argwhere(PLAIN), "crosstab"),
        (
            LONG.assign(member=1).pivot(index="pool", columns="item", values="member"),
            r"fillna\(0\)",
        ),
    ],
)
def test_a_design_in_another_shape_is_explained(design, words):
    for call in (
        lambda: decoders.decode(POP, design, OUTCOMES),
        lambda: decoders.reconstruct(design, OUTCOMES),
        lambda: observe(design, LABELS, 2),
    ):
        with pytest.raises((TypeError, ValueError), match=words):
            call()


_SIZES, _COUNTS = PLAIN.sum(axis=1), PLAIN @ TRUTH
_THIN = designs.regular(40, 120, 3, 0)


@pytest.mark.parametrize(
    ("design", "outcomes", "words"),
    [
        (PLAIN, np.column_stack([_COUNTS, _SIZES]), "column 1 is the size .* Leave that column"),
        (PLAIN, np.column_stack([_SIZES, _COUNTS]), "column 0 is the size"),
        (PLAIN, 100 * _COUNTS / _SIZES, "percentages.* Multiply"),
        (PLAIN, np.round(100 * _COUNTS / _SIZES), "percentages"),
        (PLAIN, 100 * OUTCOMES.to_numpy() / _SIZES[:, None], "percentages"),
        (PLAIN, np.round(_COUNTS / _SIZES, 3), "fractions"),
        (_THIN, _THIN @ Population([108, 12]).sample(0) > 0, r"yes-or-no.*GroupTest"),
        (PLAIN, PLAIN[:, :2].any(axis=1).astype(int), "yes-or-no"),
    ],
)
def test_outcomes_that_are_not_counts_are_named(design, outcomes, words):
    with pytest.raises(ValueError, match=words):
        decoders.reconstruct(design, outcomes)


@pytest.mark.parametrize("p", [20, 100, 180, 200])
@pytest.mark.parametrize("rare", [0, 1, 3])
def test_true_counts_are_not_mistaken_for_those(p, rare):
    design, truth = designs.bernoulli(60, p, rng=p), (np.arange(p) < rare).astype(int)
    for outcomes in (design @ truth, observe(design, truth, 2)):
        assert np.array_equal(decoders.reconstruct(design, outcomes).labels, truth)


def test_a_well_is_one_name_however_it_is_padded_and_strangers_are_refused():
    design = pd.DataFrame([[1, 0], [0, 1]], index=["A1", "A2"])
    assert decoders.reconstruct(design, pd.Series({"A02": 1, "a01": 0})).labels.tolist() == [0, 1]
    with pytest.raises(ValueError, match="must name the same tests"):
        decoders.reconstruct(design, pd.Series({"north": 1, "south": 0}))


@pytest.mark.parametrize("law", [None, noise.Threshold(1), noise.Poisson(20, 0.01)], ids=str)
def test_value_counts_may_omit_a_label_under_any_law(law):
    counts = pd.Series(np.zeros(40, int)).value_counts()
    answer = decoders.reconstruct(designs.regular(12, 40, 3, 0), [0] * 12, counts=counts, noise=law)
    assert answer.plausible and not answer.labels.any()
