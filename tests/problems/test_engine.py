"""How answers are read and marked, and what a lecturer's own problem may hold."""

import hashlib
import math
import re
from fractions import Fraction
from html.parser import HTMLParser

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pooled_lib import exercises, parse_proportions
from pooled_lib.exercises import Choice, Draw, Number, Problem, Proof, Step, cards
from pooled_lib.exercises.markup import Edition

_SITE = Edition("{}.html")
_ATTACK = '<img src=x onerror="alert(1)"> [x](javascript:alert(1)) $</span><script>$'


def _asked(answer, **options):
    return exercises.variant(Problem("mine", "Mine", Number("How much?", answer, "So.", **options)))


def _tags(html):
    parser, found = HTMLParser(), set()
    parser.handle_starttag = lambda tag, _: found.add(tag)
    parser.feed(html)
    return found


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("1/6", 1 / 6), ("0,25", 0.25), ("0,250", 0.25), (".25", 0.25), ("25%", 0.25),
        ("25 per cent", 0.25), ("¼", 0.25), ("1½", 1.5), ("1 1/2", 1.5), ("0·25", 0.25),
        ("1,505", 1505), ("1 505", 1505), ("1'505 tests", 1505), ("1505 more tests.", 1505),
        ("1,505.5", 1505.5), ("1.505,5", 1505.5), ("1.505.000", 1505000), ("1.505", 1.505),
        ("2.5e3", 2500), ("2,5E+3", 2500), ("2.5 × 10^3", 2500), ("2.5x10³", 2500),
        ("2.5*10**3", 2500), ("2.5·10⁻³", 0.0025), ("2.5k", 2500), ("13.8 million", 13.8e6),
        ("2 log 2", math.log(4)), ("2log2", math.log(4)), ("ln(4)", math.log(4)), ("log2(8)", 3),
        ("log_2 8", 3), ("log₂ 8", 3), ("log10 1000", 3), ("log 10^6", math.log(1e6)),
        ("log(10)^2", math.log(10) ** 2), ("log21", math.log(21)), ("log 100", math.log(100)),
        ("2000 log 2 / log 1000", 200.68666), ("sqrt(3)", 3**0.5), ("√3", 3**0.5),
        ("2^3^2", 512), ("−2^2", -4), ("2^-1", 0.5), ("2e", 2 * math.e), ("2(3+4)", 14),
        ("2^10/4", 256), ("5!", 120), ("12 choose 6", 924), ("Φ(-1)", 0.158655),
        ("n* ≈ 200", 200), ("θ=0.3", 0.3), ("2^3 = 8", 8), ("about 7", 7), ("1.3 times", 1.3),
        ("٢٥", 25), ("２５", 25), ("\u200e25\u2060", 25), ("$25$", 25),
        ("3.2 E-3", 0.0032), ("3.2e -3", 0.0032), ("3.2 e3", 3200), ("2*e-3", 2 * math.e - 3),
        ("C(19,2)", 171), ("19C2", 171), ("math.comb(20 - 1, 2)", 171), ("1/nCr(19; 2)", 1 / 171),
        (r"\binom{19}{2}", 171), (r"\frac{1}{6} \cdot 3", 0.5), ("1 in 28.5", 1 / 28.5),
        ("one in 2^3 × 5", 1 / 40), ("3 out of 10", 0.3), ("1 over 8", 0.125), ("n > 68.3", 68.3),
        ("69 or more", 69), ("68.3 -> 69", 69), ("ceil(68.3)", 69), ("five", 5), ("2 hundred", 200),
    ],
)  # fmt: skip
def test_an_answer_is_read_as_people_type_it(typed, value):
    verdict = _asked(float(value), tolerance=1e-5).check(typed)
    assert verdict and verdict.message.startswith("Read as "), verdict


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("", "Nothing"), ("1,505", "could be 1505 or 1.505"), ("1/2 log 2", "above the line or"),
        ("3.2 e - 3", "power of ten"), ("3.2 x 10-3", "its exponent"), ("1.4 (3/2)", "same again"),
        ("log 1/2", "inside the log"), ("4^1/2", "inside the exponent"), ("log(8,2)", "a base"),
        ("1,50,5", "neither group"), ("1 2", "more than one number"), ("(1+2", "unfinished"),
        ("9^9^9^9", "too large"), ("1000!", "too large"), ("1e999", "too large"),
        ("1e9 choose 1e8", "too large"),
        ("1e99999999", "not a number"), ("(" * 5000, "5,000 characters"), ("(" * 150, "over 60"),
        ("1/0", "divides by zero"), ("sqrt(-1)", "no value"), ("(-8)^0.5", "no value"),
        ("log 0", "no value"), ("nan", "not a number"), ("2 bits", "The answer is in nats"),
        ("__import__('os').getcwd()", "not a number"),
    ],
    ids=lambda each: each[:20],
)  # fmt: skip
def test_text_that_is_unclear_is_not_marked_and_is_told_why(typed, words):
    verdict = _asked(1.5, unit="nats").check(typed)
    assert not verdict and not verdict.marked
    assert words in verdict.message, verdict


def test_the_reading_is_shown():
    assert _asked(1.386).check("2log2").reading.startswith("Read as 2 × log(2) = 1.38629.")
    assert _asked(2000).check("1,505").reading == "Read as 1505."
    assert _asked(2000.0).check("640,000/log(640,000)/50").marked
    assert "1.505 or 1505" in _asked(1505).check("1.505").message


def test_precision():
    assert [bool(_asked(200.0).check(x)) for x in ("198", "202", "197.9")] == [True, True, False]
    assert "close" in _asked(200.0).check("205").message and "1%" in _asked(200.0).text
    assert _asked(200).check("200.0") and not _asked(10**7).check("10000001")
    assert "whole number" in _asked(200).check("200.3").message
    assert not _asked(1e-20).check("0") and _asked(0.0).check("log(3) + log(1/3)")
    asked = _asked(0.25).check("25")
    assert "% sign" in asked.message and not asked.marked


def test_a_number_may_be_followed_by_the_questions_own_words():
    text = "Half of three million parts, 2 percent of them bad, go in random batches. How many?"
    asked = exercises.variant(Problem("mine", "Mine", Number(text, 12.0, "So.")))
    assert asked.check("12 random batches") and asked.check("12 parts")
    assert asked.check("11 batches").marked and not asked.check("12 kilograms").marked
    assert not any(asked.check(f"12 {x}") for x in ("million", "percent", "half", "in three"))
    assert exercises.variant("a-warehouse").check("27783 batches")
    assert exercises.variant("a-plate").check("882 labelings").parts[0]
    assert not exercises.variant("a-blank-sample").check("0.0257 bits").marked


def test_a_number_of_whole_things_may_be_rounded_up():
    asked = _asked(68.27, rounds_up=True, slips={"Halved.": 34.135})
    assert [bool(asked.check(x)) for x in ("68.27", "69", "69.1", "70")] == [1, 1, 0, 0]
    assert "Halved." in asked.check("35").message and not _asked(68.27).check("69")
    assert asked.question.exam_key("").answer.endswith("or 69")


@pytest.mark.parametrize(
    ("answer", "formula"),
    [
        (math.comb(50, 25), "50 choose 25"),
        (3**40, "3^40"),
        (math.factorial(25), "25!"),
        (10**30, "1e30"),
    ],
)
def test_a_whole_number_is_exact_however_large(answer, formula):
    asked = _asked(answer, slips={"One too many.": answer + 1})
    for right in (formula, str(answer), f"{answer:,}", f"{formula} + 1/2 - 0.5"):
        assert asked.check(right) and str(answer) in asked.check(right).reading
    for miss in ("+ 100", "- 1", "+ 0.4", "+ 0.001"):
        verdict = asked.check(f"{formula} {miss}")
        assert not verdict and "too many" not in verdict.message
    assert "One too many" in asked.check(str(answer + 1)).message
    assert not asked.check(f"sqrt({answer**2}) + 1")


@pytest.mark.parametrize("base", [2, 3, 5, 10])
def test_rounding_error_is_not_rounded_up_or_down(base):
    for power in range(1, 40):
        ratio = f"log({base}^{power})/log({base})"
        for typed in (f"ceil({ratio})", f"floor({ratio})", f"ceil({ratio} - 1e-9)"):
            assert Number("?", power, "").mark(typed, ""), typed
        needed = Number("?", math.log(base**power, base), "", rounds_up=True)
        assert not needed.mark(str(power + 1), "") and ", or" not in needed.exam_key("").answer


@pytest.mark.parametrize("tolerance", [0.01, 3e-4, 1e-5, 1e-9])
def test_a_key_has_the_digits_that_its_tolerance_needs(tolerance):
    question = Number("?", 1234567.891234, "", tolerance=tolerance)
    answer, low, high = re.findall(r"[\d.]+", question.exam_key("").answer)
    assert question.mark(f"{answer}e0", "") and float(low) < question.answer < float(high)


def test_a_whole_number_is_asked_only_where_it_can_be_marked():
    assert Number("?", math.comb(40, 20), "").quiz_item().answers[0][:2] == (137846528820, 0)
    assert Number("?", math.comb(50, 25), "").quiz_item() is None
    with pytest.raises(ValueError, match="fit in a float"):
        Number("?", math.comb(2000, 1000), "")


@pytest.mark.parametrize("word", ["trillion", "factorial"])
def test_a_word_that_changes_a_number_is_not_its_unit(word):
    assert not Number(f"Is it a {word}?", 5, "").mark(f"5 {word}", "").marked


def test_a_float_may_stand_for_a_fraction():
    assert exercises.agree([1 / 3], [Fraction(1, 3)]) and not exercises.agree(0.33, Fraction(1, 3))


def test_no_text_is_both_right_and_wrong():
    with pytest.warns(UserWarning, match="'12' is offered as right and as wrong"):
        Choice("?", ("12", "Yes."), [("13", "No."), ("12", "No.")])
    with pytest.warns(UserWarning, match="as right and as wrong"):
        Proof("?", [Step("a", "So it\nis.")], [("So it is.", "No.")])
    choice = Choice("?", ("$n$", "Yes."), [("$N$", "No.")])
    assert choice.mark("$n$", "AB") and not choice.mark("$N$", "AB")


def test_a_whole_number_may_come_from_a_rounded_formula():
    assert _asked(3).check("log(125) / log(5)") and _asked(0).check("sqrt(2)^2 - 2")


_FORMULAS = st.recursive(
    st.integers(1, 99).map(lambda k: (str(k), float(k))),
    lambda inner: st.one_of(
        st.tuples(inner, inner).map(lambda x: (f"({x[0][0]} + {x[1][0]})", x[0][1] + x[1][1])),
        st.tuples(inner, inner).map(lambda x: (f"{x[0][0]}*{x[1][0]}", x[0][1] * x[1][1])),
        st.tuples(inner, inner).map(lambda x: (f"{x[0][0]}/({x[1][0]})", x[0][1] / x[1][1])),
        inner.map(lambda x: (f"sqrt({x[0]})", math.sqrt(x[1]))),
    ),
    max_leaves=5,
)


@given(_FORMULAS)
def test_a_formula_has_its_value_in_an_answer_and_in_a_labs_proportions(formula):
    text, value = formula
    assert _asked(value, tolerance=1e-9).check(text)
    assert parse_proportions(f"1 : {text}")[0] == pytest.approx(1 / (1 + value))


@given(st.text(max_size=30) | st.text("0123456789.,e^!%()/*- logchosex²½", max_size=14))
def test_any_text_gets_a_verdict(typed):
    for name in ("four-types", "free-counts", "prove-the-union-bound"):
        assert exercises.variant(name).check(typed).message.endswith((".", "?"))


def test_what_a_reader_or_a_lecturer_writes_stays_text():
    proof = Proof(_ATTACK, [Step(_ATTACK, _ATTACK)], [(_ATTACK * 2, _ATTACK)], _ATTACK, _ATTACK)
    choice = Choice(_ATTACK, (_ATTACK, _ATTACK), [("No", _ATTACK)])
    for question in (Number(_ATTACK, 1, _ATTACK, _ATTACK, {_ATTACK: 2}), choice, proof):
        problem = Problem("mine", _ATTACK, question)
        for typed in ({}, *({"typed": text} for text in ("2", "A", "B", "<b", _ATTACK))):
            (reply,) = cards.answers(problem, _SITE, {"seed": 0, **typed})
            assert not _tags(reply["html"]) & {"img", "script", "a"}


def test_markup():
    text = r"From $5 to \$6, *see* [it](genie.ipynb#a), `a*b*c` and ($n^* < 1,000$). $$x$$"
    html = cards.card(exercises.variant(Problem("mine", "", Number(text, 1, ""))), _SITE)
    assert 'From $5 to $6, <em>see</em> <a href="genie.html#a">it</a>, <code>a*b*c</code>' in html
    assert r"\(n^* &lt; 1{,}000\)</span>).</span>" in html and r"\[x\]" in html


def test_the_draws_are_as_the_docs_define_them():
    draw = Draw("four-types", 12)
    digests = (hashlib.sha256(f"four-types:12:{k}".encode()).hexdigest() for k in range(3))
    assert [draw.whole(0, 999) for _ in range(3)] == [int(each, 16) % 1000 for each in digests]


def test_another_variant_differs_from_the_last():
    for seed in range(12):
        (reply,) = cards.answers("free-counts", _SITE, {"seed": seed, "unlike": 0})
        drawn = int(reply["html"].split('data-seed="')[1].split('"')[0])
        assert exercises.variant("free-counts", drawn).text != exercises.variant("free-counts").text


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: exercises.variant("nope", 0), ValueError, "no problem named 'nope'"),
        (lambda: exercises.variant(3, 0), TypeError, "a name or a Problem"),
        (lambda: exercises.variant("four-types", -1), ValueError, "seed"),
        (lambda: exercises.variant("four-types", 0).check(12), TypeError, "typed must be a string"),
        (lambda: Problem("My problem", "", print), ValueError, "lower-case"),
        (lambda: exercises.variant(Problem("a", "", lambda draw: 3)), TypeError, "must return"),
        (lambda: Number("", "3", ""), TypeError, "answer must be an int or a float"),
        (lambda: Number("", math.nan, ""), ValueError, "finite"),
        (lambda: Number(3, 3, ""), TypeError, "text must be a string"),
        (lambda: Number("", 3, "", slips=[4]), TypeError, "slips must be a dict"),
        (lambda: Choice("", "Yes", [("No", "")]), TypeError, "pair"),
        (lambda: Proof("", ["Hence."], []), TypeError, "Step"),
        (lambda: Proof("", [Step("a", "", ["b"])], []), ValueError, "no earlier step"),
    ],
)
def test_bad_arguments_name_their_cause(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_the_widget_marks_through_the_kernel():
    widget, sent = exercises.show("four-types", 5), []
    widget.send = sent.append
    typed = str(exercises.variant("four-types", 5).answer)
    widget._receive({"job": "a", "request": {"seed": "5", "typed": typed}})
    assert 'data-seed="5"' in widget.problem["html"] and sent[0]["reply"]["result"] == "right"


def test_an_edition_can_lack_a_page_and_the_solutions():
    first = exercises.variant("four-types")
    assert 'href="genie.html#' in cards.card(first, _SITE)
    assert "href" not in cards.card(first, Edition("{}.html", dropped=["genie", "counting"]))
    assert "Solution" in exercises.show("four-types").problem["html"]
    assert "Solution" not in exercises.show("four-types", solution=False).problem["html"]


_PARTS = exercises.Problem(
    "parts",
    "Parts",
    exercises.Parts(
        "A die is rolled.",
        [
            exercises.Number("How many faces?", 6, "Six.", "Count them.", {"That is a coin.": 2}),
            exercises.Choice("Is it fair?", ("Yes", "It is."), [("No", "Look again.")]),
            exercises.Choice("Is 7 possible?", ("No", "Not on a die."), [("Yes", "Count them.")]),
        ],
    ),
)


@pytest.mark.parametrize("seed", range(6))
def test_each_part_is_lettered_and_marked_by_itself(seed):
    shown = exercises.variant(_PARTS, seed)
    _, second, third = shown.answer.split("; ")
    assert shown.text.count("**A.**") == 2 and f"**{third}.** No" in shown.text.split("(c)")[1]
    assert shown.check(shown.answer) and shown.check(f"2 × 3\n{second}\n{third}\n")
    unfinished, wrong = shown.check(f"6;;{third}"), shown.check(f"2; {second}")
    assert not unfinished.marked and list(map(bool, unfinished.parts)) == [True, False, True]
    assert (
        wrong.marked and not wrong and "(a)** Read as 2. Not yet. That is a coin." in wrong.message
    )
    assert not shown.check(f"{shown.answer}; 4").marked and not shown.check("1;2\n\n").marked


def test_a_problem_in_parts_refuses_what_it_cannot_mark():
    with pytest.raises(TypeError, match="Number and Choice"):
        exercises.Parts("A die.", ["How many faces?", "Is it fair?"])
    with pytest.raises(ValueError, match="from 2 to 10 parts"):
        exercises.Parts("A die.", _PARTS.ask.parts[:1])
