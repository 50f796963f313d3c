"""A mistake in a course's files is told with its place and its remedy."""

import re
import shutil

import pytest

import book
import course
from oracles import ROOT
from pooled_lib import exercises
from press import prose
from press.course import plan, roster, source
from press.course.entries import CourseError


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(ROOT / "tests" / "lecturer", tmp_path / "private")


@pytest.mark.parametrize(
    ("file", "right", "wrong", "words"),
    [
        ("course.yml", "chapters:", "chapter:", "line 8: there is no setting.*mean “chapters”"),
        ("course.yml", "genie,", "genii,", "line 8, under chapters:.*mean “genie”"),
        ("course.yml", "genie,", "setup,", "line 8.*listed twice"),
        ("course.yml", "penguins]", "penguins", "line 8 to 9:.*close every bracket"),
        ("course.yml", "\nseed:", "\n#", "“seed” is missing. Add a line"),
        ("course.yml", "correct horse battery staple", "", "line 5, under seed: this is empty"),
        ("course.yml", "https://", "", "line 6.*whole address"),
        ("course.yml", "false", "never", "line 7.*write true or false"),
        ("course.yml", "site:", "title:", "line 6: “title” is given twice"),
        ("course.yml", "Pools &", r"\beta", "line 2.*Use single quotes"),
        ("course.yml", "[mine.md, 1-counting]", "mine.md", "line 9.*must be a list"),
        ("course.yml", "1-counting", "9-wave", "line 9.*needs the page “coupled”.*Add that"),
        ("course.yml", "graded.py", "grades.py", "line 10.*no file.*grades.py"),
        ("course.yml", "least-error", "least-eror", "line 18, under assignments > hw1.*-error"),
        ("course.yml", "least-error", "belief", "line 18.*needs the page “decoders”"),
        ("course.yml", "least-error: 4", "least-error: -4", "line 18.*a positive number"),
        ("course.yml", "hw1:", "../up:", "line 18.*letters, digits and hyphens"),
        ("course.yml", "versions: 2", "versions: 2.5", "line 20.*whole number from 1 to 26"),
        ("course.yml", "    solution:", "    #", "under written > essay: “solution” is missing"),
        ("graded.py", '"pick"', '"four-types"', "line 10.*“four-types” is taken"),
        ("graded.py", "0.1 / tickets", "0.1 / ticket", "graded.py, line 10: NameError"),
        ("graded.py", "numpy as np", "numpy as", "graded.py, line 1: SyntaxError"),
        ("graded.py", "return Number(", "Number(", "in “lottery”.*must return a Number"),
        ("graded.py", '"distinct",', '"2-rows",', "cannot be called 2_rows"),
        ("graded.py", "draw.whole(", "np.random.randint(", "Take all randomness from draw"),
        ("graded.py", "return len(", "len(", "solve returns nothing"),
        ("course.yml", "Pools &", r"$\theta$", "line 2.*Use single quotes"),
        ("course.yml", "error: 4", "error:4", "line 18.*space after the colon"),
        ("course.yml", "Why is", "It fails in problem #2 at", "line 15.*would lose “#2 at"),
        ("course.yml", "Why is", "Count the # of", "line 15.*would lose “# of"),
        ("course.yml", "correct horse battery staple", "“a horse”", "line 5.*curly quotes"),
        ("course.yml", "hw1: {", "hw1: {due: 2027-02-01, ", "line 18.*“due” is not an exercise"),
        ("course.yml", "exam:", "exams: {exam: }\nexam:", "under exams too"),
        ("mine.md", "Notes:", "![A plot](plot.png)\n\nNotes:", "mine.md, line 9.*no file “plot"),
        ("public.py", "text=", "#", "in “square”.*Give the task a text"),
        ("mine.md", "fanos-in", "fano-in", "mine.md, line 13:.*mean “fano-fanos-inequality”"),
        ("mine.md", "theorem: fano-fanos-inequality", "proof: forests-one-flow", "no proof"),
        ("mine.md", "# My", "My", "mine.md, line 1: a deck starts with its title"),
    ],
)  # fmt: skip
def test_a_mistake(folder, file, right, wrong, words):
    text = (folder / file).read_text("utf-8")
    assert right in text
    (folder / file).write_text(text.replace(right, wrong, 1), "utf-8")
    with pytest.raises(SystemExit, match=words):
        course.main([str(folder / "out"), "--course", str(folder / "course.yml")])
    assert not (folder / "out").exists()


@pytest.mark.parametrize(
    "data", [b"", b"- a", b"words", b"\xff\xfe", b"a: 1\n\tb: 2", b"? [a]\n: 1"]
)
def test_a_file_that_is_no_course(tmp_path, data):
    (file := tmp_path / "course.yml").write_bytes(data)
    with pytest.raises(CourseError, match=r"course\.yml"):
        plan.read(file)


@pytest.mark.parametrize(
    "data",
    [
        b"id\nann\n007\n",
        b"\xef\xbb\xbfName;Student ID\r\nAnn;ann\r\n;\r\nB\xc3\xb6; 007 \r\n",
        "Name\tID number\nAnn\tann\nBö\t007".encode("utf-16"),
        b'Student,ID,Section\n    Points Possible,,\n"Lee, Ann",ann,1\nB\xf6,007,1',
    ],
)
def test_a_roster_is_read_as_people_save_it(tmp_path, data):
    (file := tmp_path / "class.csv").write_bytes(data)
    assert list(roster.read(file)) == ["ann", "007"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("ann\nbo", "heading “id”"),
        ("id\nann\nAnn", "line 3.*twice"),
        ("id\n../ann", "line 2.*names a folder"),
        ("name,id\nAnn", "line 2.*cannot be an id"),
    ],
)
def test_a_mistake_in_a_roster(tmp_path, text, words):
    (file := tmp_path / "class.csv").write_text(text)
    with pytest.raises(CourseError, match=words):
        roster.read(file)


def test_a_decks_files_go_with_it_and_its_links_stay_as_they_are(folder, tmp_path):
    links = ["notes/handout%201.pdf", "http://example.org/a.md", "mailto:a@example.org"]
    text = " ".join(f"[it]({link})" for link in links) + " ![A plot](plot.png)"
    (folder / "mine.md").write_text(f"# Mine\n\n{text}")
    (folder / "notes").mkdir()
    for name in ("notes/handout 1.pdf", "plot.png"):
        (folder / name).write_text(name)
    made = plan.read(folder / "course.yml")
    source.copy(made, tmp_path)
    assert all((tmp_path / "slides" / x).read_text() == x for x in made.lectures[0].files())
    assert len(made.lectures[0].files()) == 2
    assert re.findall('href="(.*?)"', prose.html(text, made.edition)) == links


@pytest.mark.parametrize("picture", ["fig.svg", "./fig.svg", "%66ig.svg"])
def test_no_decks_picture_is_written_over_anothers(tmp_path, picture):
    for deck, shown in ((tmp_path / "a/one.md", "fig.svg"), (tmp_path / "b/two.md", picture)):
        deck.parent.mkdir()
        deck.write_text(f"# Deck\n\n![It]({shown})")
        (deck.parent / "fig.svg").touch()
    (file := tmp_path / "course.yml").write_text(
        "title: T\nseed: s\nchapters: [setup]\nlectures: [a/one.md, b/two.md]"
    )
    with pytest.raises(CourseError, match=r"another file called “fig\.svg”"):
        plan.read(file)


def test_a_source_that_the_book_lacks_is_named(tmp_path):
    (file := tmp_path / "course.yml").write_text(
        "title: T\nseed: s\nchapters: [setup]\n"
        "written: {essay: {title: A, text: 'See {cite:p}`nokey`.', solution: B}}"
    )
    with pytest.raises(CourseError, match=r"line 4.*no source “nokey”"):
        plan.read(file)


def test_every_exercise_has_a_name(capsys):
    course.main(["--list"])
    names = [line.split()[2] for line in capsys.readouterr().out.splitlines()]
    written = sum(book.text(page).count("{exercise}") for page in book.NOTEBOOKS)
    assert len(set(names)) == written + len(exercises.problems())
    assert set(exercises.names()) < set(names)


def test_the_example_is_the_whole_book(example):
    assert [*example.trim.dropped] == ["teaching"]
    assert [page for page, number in example.trim.kept.items() if number] == book.CHAPTERS
    assert len(example.lectures) == len(example.assignments) == 10


def test_a_question_stands_without_its_chapter():
    assert not [x for x in exercises.problems() if "this chapter" in exercises.variant(x).text]


def test_the_manuals_own_files_make_a_course(tmp_path):
    manual = (ROOT / "docs" / "course.md").read_text("utf-8")
    files = dict(re.findall(r"`private/(\S+)`:\n\n```\w+\n(.*?)```\n", manual, re.DOTALL))
    for name, text in files.items():
        (tmp_path / name).write_text(text, "utf-8")
    made = plan.read(tmp_path / "course.yml")
    kinds = {item.kind for item, _ in made.assignments["hw1"]}
    assert kinds == {"number", "coding", "written"}


def test_the_teaching_guide_describes_the_example(example):
    rows = re.findall(
        r'(?m)^\| <a href="../slides/(.*).html">.* \| ([^|]*) \|$', book.text("teaching")
    )
    by_hand = [
        [item.title for item, _ in questions if item.kind == "written"]
        for questions in example.assignments.values()
    ]
    assert rows == [
        (deck.path.stem, "; ".join(titles) or "nothing")
        for deck, titles in zip(example.lectures, by_hand, strict=True)
    ]
    assert f"leave {80 * sum(map(len, by_hand[:3]))} answers" in book.text("teaching")


def test_a_course_may_set_drill_that_has_moved_and_a_problem_that_has_retired(tmp_path):
    (file := tmp_path / "course.yml").write_text(
        "{title: T, seed: s, chapters: [setup, fano, review_exact], "
        "assignments: {hw: {a-leaked-key: 1, a-handful-of-forgeries: 1}}}"
    )
    assert [item.page for item, _ in plan.read(file).assignments["hw"]] == ["fano", "review_exact"]
