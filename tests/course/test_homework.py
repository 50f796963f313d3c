"""An assignment's cells, and how their tests mark. test_grading.py runs nbgrader on them."""

import json
import math
import re
import subprocess
import sys
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import combinations, permutations
from types import ModuleType

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pooled_lib import exercises
from press.course import coding, contents, homework, seeds
from press.course.entries import CourseError
from press.course.items import Marked


def _asked(course, name):
    return contents.items()[name].homework(course, "hw", 1, 2).cells


@cache
def _marking():
    module = ModuleType("marking")
    exec(homework.marking(), vars(module))
    return module


def _run(cells, monkeypatch):
    monkeypatch.setitem(sys.modules, "marking", _marking())
    names = {"marking": _marking(), "In": []}
    for cell in (cell for cell in cells if cell.cell_type == "code"):
        names["In"].append(cell.source)
        source = cell.source.replace("importlib.reload(marking)", "")
        with suppress(*[SyntaxError, NameError] * cell.id.endswith("-answer")):
            exec(source.replace("marking.mark(", "earned = marking.mark("), names)
    return names.get("earned")


def _earned(course, problem, given, monkeypatch):
    """Of 6 points. None if a person must read it."""
    monkeypatch.setenv("NBGRADER_EXECUTION", "autograde")
    answer, test = Marked("mine", "", None, problem).homework(course, "hw", 1, 6).cells
    answer.source = f"import numpy as np; from fractions import Fraction\nanswer_1 = {given}"
    try:
        return _run([answer, test], monkeypatch) or 6
    except AssertionError:
        return 0
    except _marking().UnreadableError:
        return None


@pytest.mark.parametrize(
    ("answer", "given", "right"),
    [
        (math.comb(50, 25), "126410606437752", True),
        (math.comb(50, 25), "126410606437852", False),
        (math.comb(50, 25), "126410606437852.0", False),
        (3**40, "3**40", True),
        (3**40, "3**40 + 1", False),
        (744, "'744'", True),
        (744, "np.int64(744)", True),
        (744, "743.9999999999999", True),
        (1, "True", None),
        (37800, "37,800", True),
        (37080, "37,080  # tests", True),
        (37800, "37,801", False),
        (0.25, "0,25", True),
        (1024, "2^10", True),
        (8, "2^10", False),
        (1024, "'2^10'", True),
        (21, "(1 + 2) * (3 + 4)", True),
        (120, "120\nanswer_1 *= 2", False),
        (240, "120\nanswer_1 *= 2", True),
        (120, "120 \\\n+ 5", False),
        (120, "7\nanswer_1 == 120", False),
        (120, "120\nanswer_10 = 3", True),
        (0.0392, "3.92%", True),
        (84, "9 choose 3", True),
        (0.5, "Phi(0)", True),
        (744, "[744]", True),
        (744, "“744”", True),
        (744, "'seven hundred or so'", None),
        (744, "None", None),
        (0.0392, "'3.92%'", True),
        (1 / 3, "Fraction(1, 3)", True),
        (1e-20, "np.float32(1e-20)", True),
        (1e-20, "0", False),
        (12, "'12 comparisons'", True),
    ],
)
def test_homework_marks_as_the_site_does(example, answer, given, right, monkeypatch):
    problem = exercises.Problem("mine", "", exercises.Number("?", answer, "", unit="comparisons"))
    assert _earned(example, problem, given, monkeypatch) == (right and 6)


def test_a_proof_and_a_problem_in_parts_earn_their_share(example, monkeypatch):
    def earned(question, typed):
        problem = exercises.Problem("mine", "", question)
        letters = seeds.for_homework(example.seed, problem, "hw").letters
        return _earned(example, problem, typed.format(*letters), monkeypatch)

    steps = [exercises.Step(str(k), "So.", [str(k - 1)][:k]) for k in range(6)]
    proof = exercises.Proof("Prove it.", steps, [("False.", "No.")])
    for typed, due in {
        "['{0}', '{1}', '{2}', '{3}', '{4}', '{5}']": 6, "[{0}, {1}, {2}, {3}, {4}, {5}]": 6,
        "'{1} {0} {2} {3} {4} {5}'": 5, "'{5} {1} {2} {3} {4} {0}'": 4, "'{0} {1}'": 2,
        "'{0} {1} {2} {3} {4} {5} {6}'": 5, "'{6}'": 0, "'see my notes'": None,
    }.items():  # fmt: skip
        assert earned(proof, typed) == due, typed
    parts = exercises.Parts("Find.", [exercises.Number("?", x, "") for x in (1500, 0.5, 3)])
    for typed, due in {
        "[1,500, 50%, 3]": 6, "[1500, 0.5, 4]": 4, "[None, 0.5]": 2, "[1, 1, 1]": 0,
        "[1500, 'half', 3]": None,
    }.items():  # fmt: skip
        assert earned(parts, typed) == due, typed
    parts = exercises.Parts("Find.", [exercises.Number("?", x, "") for x in (1024, 0.5, 10)])
    for typed, due in {
        '[2^10, "1/2", 10]': 6, "[2^10,0.5,10]": 6, "(2^10, 50%, math.comb(5, 2))": 6,
        "[\n    2^10,  # a\n    0.5,\n    10,\n]": 6, '"2^10; 0.5; 10"': 6, "[1024, 0.5, 2^8]": 4,
        '["2^10", 0.5, int("10")]': 6, "[2^10, 0.5, int(10)]": None,
    }.items():  # fmt: skip
        assert earned(parts, typed) == due, typed


def test_a_question_that_homework_would_mark_otherwise_is_refused(example):
    class Size(exercises.Number):
        def mark(self, typed, letters):
            return super().mark(typed.lstrip("-"), letters)

    item = Marked("mine", "", None, exercises.Problem("mine", "", Size("?", 2, "")))
    with pytest.raises(CourseError, match="Size, whose own marking"):
        item.homework(example, "hw", 1, 6)


@given(st.permutations(range(5)), st.integers(1, 5))
def test_a_proofs_credit_is_what_it_shares_with_the_nearest_valid_order(order, length):
    needs = [[], [], ["0"], ["1", "2"], ["3"]]
    proof = exercises.Proof("", [exercises.Step(str(k), "", x) for k, x in enumerate(needs)], [])
    typed = "".join("ABCDE"[k] for k in order[:length])
    valid = [x for x in map("".join, permutations("ABCDE")) if proof.mark(x, "ABCDE")]
    kept = (x for size in range(6) for x in combinations(typed, size))
    most = max(len(x) for x in kept if any(re.search(".*".join(x), y) for y in valid))
    assert proof.mark(typed, "ABCDE").credit == most / 5


@pytest.mark.parametrize(
    ("function", "outcome"),
    [
        (lambda x: round(1 / x, 4), None),
        (lambda x: float(f"{1 / x:.3g}"), None),
        (lambda x: round(1 / x, 2), "UnreadableError"),
        (lambda x: print(1 / x), "UnreadableError"),
        (lambda x: __import__("absent"), "UnreadableError"),
        (lambda x: round(1 / x, 4) + 1e-4, "AssertionError"),
        (lambda x: 1 / 0, "AssertionError"),
    ],
)
def test_a_function_may_round(function, outcome):
    try:
        raised = _marking().hidden(function, [((x,), 1 / x) for x in (3, 7, 11)], {})
    except Exception as error:
        raised = type(error).__name__
    assert raised == outcome
    with pytest.raises(AssertionError):
        _marking().hidden(lambda x: 0.0, [((3,), 1e-9)], {})


@pytest.mark.parametrize("places", range(3, 16))
@pytest.mark.parametrize("pack", [float, lambda x: [x, 1], lambda x: {"p": x}, np.atleast_1d])
def test_any_rounding_to_three_places_or_more_is_right_but_zeros_are_not(places, pack):
    def marked(function, values):
        cases = [((x,), pack(x)) for x in values]
        return _marking().hidden(lambda x: pack(function(x)), cases, {}) is None

    values = [1 / 7, 1e-7 / 7, 1e-13 / 7, 0.4375 - 1e-16, 1 / 80, 3 / 80]
    assert marked(lambda x: round(x, places), values)
    assert marked(lambda x: np.round(x + 1e-16, places), values)
    with pytest.raises(AssertionError):
        marked(lambda x: float(x == 1), [2.0**-n for n in (0, 20, 30)])
    with pytest.raises(AssertionError):
        marked(lambda x: round(x, places) + 1e-3, values)


def test_the_marker_needs_only_numpy_and_tells_a_student_of_a_wrong_form(tmp_path):
    (tmp_path / "marking.py").write_text(homework.marking(), encoding="utf-8")
    script = """import sys
sys.modules.update(pooled_lib=None, scipy=None, matplotlib=None)
import marking
marking.mark("x", {"x": "1/4"}, marking.exercises.Number("", 0.25, ""), "", 1)
marking.form("x", {"x": "Z"}, marking.exercises.Choice, "ABC")"""
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.stderr.endswith("UnreadableError: Pick one of the options, from A to C.\n")
    assert "four-types" not in homework.marking()


def test_each_model_answer_passes_its_own_tests_without_the_library(example, monkeypatch):
    for name in [*exercises.names(), *exercises.problems()]:
        _run(_asked(example, name), monkeypatch)


@pytest.mark.parametrize("name", exercises.names())
@pytest.mark.parametrize("way", ["the checker's own answer", "a constant"])
def test_a_borrowed_or_constant_answer_fails_both_tests(example, name, way, monkeypatch):
    answer, *tests = _asked(example, name)
    task = f"exercises.tasks()[{name!r}]"
    function = {
        "the checker's own answer": f"{task}.solve",
        "a constant": f"lambda *_, it={task}.solve(*{task}.boundaries[0]): it",
    }[way]
    answer.source = f"from pooled_lib import exercises\n{name.replace('-', '_')} = {function}"
    for test in tests:
        with pytest.raises(AssertionError):
            _run([answer, test], monkeypatch)


def test_a_students_numbers_depend_on_nobody_else_and_outlast_the_roster(theirs, tmp_path):
    def numbers(*students):
        list(homework.write(replace(theirs, roster={x: [x] for x in students}), tmp_path))
        found = json.loads((tmp_path / "homework" / "personal" / "hw1.json").read_text("utf-8"))
        return {student: texts["q3"] for student, texts in found.items()}

    first = numbers("ann", "bo")
    assert numbers("cy", "bo")["bo"] == first["bo"] and len(set(first.values())) == 3
    (tmp_path / "homework" / "release" / "hw1").mkdir(parents=True)
    assert numbers("ann").keys() == {"", "ann", "bo", "cy"}


def test_a_released_assignment_is_never_overwritten(theirs, tmp_path):
    def built(course):
        return " ".join(homework.write(course, tmp_path)), source.read_text("utf-8")

    source = tmp_path / "homework" / "source" / "hw1" / "hw1.ipynb"
    (_, first), (_, second) = built(replace(theirs, seed="another")), built(theirs)
    (tmp_path / "homework" / "release" / "hw1").mkdir(parents=True)
    said, third = built(replace(theirs, seed="another"))
    assert first != second == third and "Kept" in said and "Kept" not in built(theirs)[0]


@pytest.mark.parametrize(
    ("solve", "parameters"),
    [(lambda n, base=2, *, k=1: n, "n"), (lambda *all: 1, "*arguments"), (max, "*arguments")],
)
def test_a_students_stub_takes_what_the_tests_give(solve, parameters):
    task = exercises.Task("mine", solve, lambda rng: ([1, 2],))
    assert coding.declared(task, "").head == f"def mine({parameters}):"


@pytest.mark.parametrize(
    ("setting_up", "is_kept"),
    [
        ("np.fill_diagonal(TABLE, 0)", True),
        ("TABLE[0, 0] = TABLE[1, 1] = 0", True),
        ("for k in range(2):\n    TABLE[k, k] = 0", True),
        ("def clear():\n    TABLE[0] = 0\nclear()", False),
    ],
)
def test_a_model_answer_is_right_or_is_left_out(setting_up, is_kept):
    file = f"""import numpy as np
def total(n):
    return n * entries()
TABLE, SECRET = np.ones((2, 2)), 1
{setting_up}
def entries():
    return TABLE.sum()
PROBLEMS = ["private", TABLE]"""
    exec(file, names := {})
    model = coding.declared(exercises.Task("mine", names["total"], lambda rng: (5,)), file).model
    exec(model, names := {})
    assert "private" not in model and (names["mine"](5) == 10 if is_kept else not model)
