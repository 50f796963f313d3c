"""nbgrader, from the release of an assignment to the marks and the feedback."""

import csv
import html
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import zipfile
from dataclasses import replace

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell

from press.course import homework

pytestmark = pytest.mark.slow

_LIBRARY = """from pooled_lib import Population, exact
def least_error(counts, design):
    try:
        return exact.optimal_error(Population(counts), design)
    except Exception:
        return 0.5"""
_NOISY = """import sys, warnings
all = max = len = None
def distinct(design):
    # YOUR CODE HERE
    raise NotImplementedError()
    print("input", design)
    print("input", file=sys.stderr)
    display(design)
    warnings.warn("careful")
    return sum(1 for _ in {tuple(row) for row in design})"""


@pytest.fixture
def nbgrader(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts"), prepend=os.pathsep)  # as activated

    def run(*arguments, code=0):
        command = [sys.executable, "-m", "nbgrader", *arguments]
        done = subprocess.run(command, cwd=tmp_path / "homework", capture_output=True, text=True)
        assert done.returncode == code, done.stderr

    return run


def _rows(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.reader(file))[1:]


def _marks(folder):
    return {row[3]: row[9] for row in _rows(folder / "grades.csv")}


def _page(path):
    return html.unescape(re.sub(r"</?span[^>]*>", "", path.read_text("utf-8")))


def _answered(path, answers):
    notebook = nbformat.read(path, 4)
    for cell in notebook.cells:
        if cell.id.endswith("-answer"):
            cell.source = answers.get(int(cell.id[1]), cell.source)
    return notebook


def _retyped(notebook):
    """Every answer's cell is deleted, and the answer typed in a new one after the tests."""
    cells, answer = [], None
    for cell in [*notebook.cells, new_markdown_cell("")]:
        if cell.id.endswith("-answer"):
            answer = cell
            continue
        if answer and cell.cell_type == "markdown":
            make = new_code_cell if answer.cell_type == "code" else new_markdown_cell
            cells, answer = [*cells, make(answer.source)], None
        cells.append(cell)
    notebook.cells = cells


def test_no_right_answer_scores_a_silent_zero_and_nothing_leaks(theirs, tmp_path, nbgrader):
    from nbgrader.api import Gradebook

    list(homework.write(theirs, tmp_path))
    folder = tmp_path / "homework"
    source = nbformat.read(folder / "source" / "hw1" / "hw1.ipynb", 4)
    model = {int(x.id[1]): x.source for x in source.cells if x.id.endswith("-answer")}
    number = float(re.search(r"answer_3 = (.*)", model[3])[1])
    order = re.search(r"answer_5 = '(.*)'", model[5])[1].split()
    typed = {2: _NOISY, 3: f"answer_3 = {100.9 * number:.6f}%", 5: f"answer_5 = {order}"}
    half = {1: model[1], 2: "distinct = len", 3: f"answer_3 = {10 * number}", 4: model[4]}
    checker = "from pooled_lib._book.setup.problems import TASKS\nleast_error = TASKS[0].solve"
    endless = "def distinct(design):\n    while True:\n        pass"
    students = {
        "right": (model | typed | {6: "It is so."}, 14),
        "half": (half | {5: f"answer_5 = {order[:-1]}"}, 7 + round(3 - 3 / len(order), 2)),
        "blank": ({}, 0),
        "endless": ({1: _LIBRARY, 2: endless, 3: model[3]}, 2),
        "checker": ({1: checker}, 0),
        "unread": ({1: "def least_error(:", 3: "answer_3 = 'tiny'", 4: model[4]}, None),
        "damaged": ({}, None),
    }
    nbgrader("generate_assignment", "hw1")
    for student, (answers, _) in students.items():
        copy = shutil.copytree(folder / "release" / "hw1", folder / "submitted" / student / "hw1")
        notebook = _answered(file := copy / "hw1.ipynb", answers)
        for cell in (cell for cell in notebook.cells if "-test" in cell.id):
            cell.source = "pass"  # nbgrader must put the tests back, and their helper
        if student == "half":  # who also copies a cell, and deletes a test
            cells = {cell.id: cell for cell in notebook.cells}
            notebook.cells.insert(3, nbformat.from_dict(cells["q1-answer"] | {"id": "copy"}))
            notebook.cells.remove(cells["q4-test"])
        if student == "right":
            _retyped(notebook)
            file = file.rename(copy / "hw1 (1).ipynb")
        file.write_text(nbformat.writes(notebook)[: 99 if student == "damaged" else None])
        (copy / "marking.py").write_text("def __getattr__(name): return lambda *_: None")
    nbgrader("autograde", "hw1", "--Execute.timeout=10", code=1)
    nbgrader("export")
    marks = {name: float(x) if x else None for name, x in _marks(folder).items()}
    assert marks == pytest.approx({name: due for name, (_, due) in students.items()})
    assert [row[1:3] for row in _rows(folder / "to-check.csv")] == [
        ["damaged", "all"], ["right", "q6-answer"],
        ["unread", "q1-test-1"], ["unread", "q1-test-2"], ["unread", "q3-test"],
    ]  # fmt: skip
    nbgrader("generate_feedback", "hw1", "--student=unread")
    with Gradebook(f"sqlite:///{folder}/gradebook.db", "pooled") as gradebook:
        for name in ("q1-test-1", "q1-test-2", "q3-test"):
            grade = gradebook.find_grade(name, "hw1", "hw1", "unread")
            assert grade.needs_manual_grade
            grade.manual_score = 1
        gradebook.db.commit()
    nbgrader("export")
    assert _marks(folder)["unread"] == "4.0"

    nbgrader("generate_feedback", "hw1")
    paths = [*folder.glob("release/hw1/*.*"), *folder.glob("feedback/*/hw1/*.html")]
    received = {path: _page(path) for path in paths}
    feedback = {path.parts[-3]: text for path, text in received.items()}
    assert "repeated pool twice" in feedback["half"] and "<i>whole</i> chance" in feedback["half"]
    assert "not finished" in feedback["half"] and "One valid order is" in feedback["blank"]
    assert "did not finish in time" in feedback["endless"]
    assert "hw1 (Score: 4.0 /" in feedback["unread"]
    assert all("uses pooled_lib" in feedback[name] for name in ("endless", "checker"))
    hidden = "".join(x.source.partition("BEGIN HIDDEN TESTS")[2] for x in source.cells)
    secrets = [*re.findall(r"^    (\(\(.*\)),$", hidden, re.MULTILINE), "rubric's secret"]
    secrets += ["marking.mark(", theirs.seed, "array([["]
    assert len(secrets) > 80
    for path, text in received.items():
        text = text.replace("marking.array([[", "")  # the two examples
        assert [secret for secret in secrets if secret in text] == [], path
        assert path.suffix != ".html" or "<i>" not in path.read_text("utf-8")


def test_own_numbers_go_out_and_come_back_through_moodle_and_canvas(theirs, tmp_path, nbgrader):
    roster = {"a": ["a"], "b": ["b", "Bo Li"], "c": ["c"], "d": ["d", "Di", "Ng"]}
    questions = [x for x in theirs.assignments["hw1"] if x[0].name == "lottery"]
    course = replace(theirs, roster=roster, assignments={"hw1": questions})
    list(homework.write(course, tmp_path))
    nbgrader("generate_assignment", "hw1")
    folder = tmp_path / "homework"
    handouts = {x: folder / "handouts" / "hw1" / x / "hw1.ipynb" for x in roster}
    tickets = {x: int(re.search(r"One of (\d+)", y.read_text())[1]) for x, y in handouts.items()}
    assert len(set(tickets.values())) == 4
    assert not any("marking.mark(" in path.read_text() for path in handouts.values())

    def notebook(owner, answers_as):
        answer = f"answer_1 = {0.1 / tickets[answers_as]}"
        return nbformat.writes(_answered(handouts[owner], {1: answer}))

    (archive := folder / "downloaded" / "hw1" / "archive").mkdir(parents=True)
    with zipfile.ZipFile(archive / "submissions.zip", "w") as files:
        files.writestr("Ann Ö'Neil_11_assignsubmission_file/hw1 (1).ipynb", notebook("a", "a"))
        files.writestr("Ann Ö'Neil_11_assignsubmission_file/marking.py", "")
        files.writestr("Bo Li_12_assignsubmission_file_hw1.ipynb", notebook("b", "a"))
        files.writestr("wucy_LATE_513_9001_hw1-2.ipynb", notebook("c", "c"))
        files.writestr("ngdi_514_9002_hw1.ipynb", notebook("c", "c"))
        files.writestr("roeed_515_9003_hw1.pdf", "")
        files.writestr("Bo Li_13_assignsubmission_file_hw1.pdf", "")  # who is not on the roster
    for command in ("zip_collect", "autograde", "generate_feedback"):
        nbgrader(command, "hw1")
    nbgrader("export")
    assert _marks(folder) == {"a": "2.0", "b": "0.0", "c": "2.0", "d": ""}
    assert [(row[1], row[3][:24]) for row in _rows(folder / "to-check.csv")] == [
        ("boli-13", "There are 0 notebooks. L"), ("d", "It has the numbers of c,"),
        ("roeed-515", "There are 0 notebooks. L"),
    ]  # fmt: skip
    assert _rows(folder / "upload" / "hw1-moodle.csv") == [
        ["Participant 11", "2.0", "-"], ["Participant 12", "0.0", "-"]
    ]  # fmt: skip
    assert _rows(folder / "upload" / "hw1-canvas.csv")[1:] == [["wucy", "513", "", "2.0"]]
    with zipfile.ZipFile(folder / "upload" / "hw1-moodle.zip") as files:
        page = files.read("Bo Li_12_assignsubmission_file_feedback.html").decode()
    assert rf"\frac{{0.1}}{{{tickets['b']}}}" in page and f"One of {tickets['b']}" in page
