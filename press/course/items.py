"""What a course can set. Each sort of item writes itself as homework, on an exam and in a quiz."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from nbformat import NotebookNode, v4

from pooled_lib import exercises
from pooled_lib.exercises.markup import Edition, blocks, flowed

from .. import prose
from ..slides.sections import posed
from . import nbgrader, seeds

if TYPE_CHECKING:
    from .plan import Course, Exam

PAPER = Edition(address="")
_RUBRIC = "**A full answer has:**"


@dataclass(frozen=True)
class Printed:
    """An item in one version of an exam. Its texts are HTML."""

    text: str
    solution: str
    #: In centimetres, for the working.
    room: int
    #: What the key expects in the box, if there is one.
    answer: str = ""
    #: Each thing that earns points, with its share of them.
    shares: Sequence[tuple[str, float]] = ()


@dataclass(frozen=True)
class Homework:
    """An item in an assignment."""

    #: Markdown that is fitted to the course.
    text: str
    #: The student's answer, and what marks it.
    cells: list[NotebookNode]
    #: Markdown that the student gets with their marks.
    solution: str = ""


@dataclass(frozen=True)
class Item(ABC):
    name: str
    title: str
    #: The page that it comes from, unless it is the lecturer's own.
    page: str | None

    @property
    def kind(self) -> str:
        return type(self).__name__.lower()

    @abstractmethod
    def homework(self, course: "Course", assignment: str, number: int, points: float) -> Homework:
        """As the question of that number."""

    def personal(
        self, course: "Course", assignment: str, number: int, points: float, student: str
    ) -> Homework | None:
        """With one student's numbers, if it has any to draw. The student "" is the class."""
        return None

    @abstractmethod
    def printed(self, course: "Course", exam: "Exam") -> list[Printed]:
        """One for each of its versions."""

    def wording(self) -> str:
        """All that a student is told."""
        return getattr(self, "text", "")

    def exam_variants(self, course: "Course", exam: "Exam") -> list[exercises.Variant]:
        return []

    def quiz_variants(self, course: "Course") -> list[exercises.Variant]:
        return []


@dataclass(frozen=True)
class Written(Item):
    """An exercise that a person marks. The book's solutions end with their rubrics."""

    text: str
    solution: str

    def homework(self, course: "Course", assignment: str, number: int, points: float) -> Homework:
        solution = course.markdown(self.solution)
        scheme = f"=== BEGIN MARK SCHEME ===\n\n{solution}\n\n=== END MARK SCHEME ==="
        answer = nbgrader.cell(
            "markdown", f"q{number}-answer", solution, answer=True, points=points
        )
        return Homework(f"{course.markdown(self.text)}\n\n{scheme}", [answer])

    def printed(self, course: "Course", exam: "Exam") -> list[Printed]:
        count = prose.count_listed(self.solution.partition(_RUBRIC)[2])
        shares = [(f"for each of the {count} things in a full answer", 1 / count)] if count else []
        text, solution = course.html(self.text), course.html(self.solution)
        return [Printed(text, solution, room=9, shares=shares)] * exam.versions


@dataclass(frozen=True)
class Marked(Item):
    """A problem that marks itself. Its question knows the rest."""

    problem: exercises.Problem

    @property
    def kind(self) -> str:
        return type(exercises.variant(self.problem).question).__name__.lower()

    def homework(self, course: "Course", assignment: str, number: int, points: float) -> Homework:
        return self.personal(course, assignment, number, points, "")

    def personal(
        self, course: "Course", assignment: str, number: int, points: float, student: str
    ) -> Homework:
        shown = seeds.for_homework(course.seed, self.problem, assignment, student)
        question = nbgrader.literal(shown.question, self.name)
        answer = f"answer_{number}"
        model = nbgrader.solution(f"{answer} = {shown.answer!r}")
        kind = question.partition("(")[0]
        letters = "".join(sorted(shown.letters))
        visible = (
            "# This checks your answer's form. A hidden test checks its value.\n"
            f"marking.form({answer!r}, globals(), {kind}, {letters!r})"
        )
        hidden = f"marking.mark({answer!r}, globals(), {question}, {shown.letters!r}, {points})"
        source = f"# Set {answer} to {shown.question.prompt}.\n{model}"
        cells = [
            nbgrader.cell("code", f"q{number}-answer", source, answer=True),
            nbgrader.tests(f"q{number}-test", visible, hidden, points),
        ]
        text, solution = (course.markdown(prose.literal(x)) for x in (shown.text, shown.solution))
        return Homework(text, cells, solution)

    def printed(self, course: "Course", exam: "Exam") -> list[Printed]:
        return [_printed(shown) for shown in self.exam_variants(course, exam)]

    def exam_variants(self, course: "Course", exam: "Exam") -> list[exercises.Variant]:
        return seeds.for_exam(
            course.seed, self.problem, exam.name, exam.versions, course.assignments
        )

    def wording(self) -> str:
        return exercises.variant(self.problem).text

    def quiz_variants(self, course: "Course") -> list[exercises.Variant]:
        asked = {item.name for exam in course.exams for item, _ in exam.questions}
        if self.problem.retired_from or self.name in asked:
            return []
        return seeds.for_quiz(course.seed, self.problem, course.variants)

    def slide(self) -> tuple[str, str]:
        """Its text and its answer."""
        return posed(exercises.variant(self.problem))

    def practice(self, page: str) -> list[NotebookNode]:
        """Its cells on a page of the book."""
        return [v4.new_code_cell(f'exercises.show("{self.name}")', id=f"{self.name}-problem")]


def _printed(shown: exercises.Variant) -> Printed:
    key = shown.question.exam_key(shown.letters)
    text, notes = blocks(shown.text, PAPER), blocks(flowed(key.notes), PAPER)
    return Printed(text, notes, key.room, key.answer, key.shares)
