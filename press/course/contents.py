"""The exercises that the book offers a course."""

import ast
from collections.abc import Iterator
from functools import cache

from nbformat import NotebookNode

from pooled_lib import exercises

from .. import book, myst, notebooks
from .coding import Coding
from .entries import CourseError
from .excerpts import with_definitions
from .items import Item, Marked, Written


@cache
def items() -> dict[str, Item]:
    """By name, in reading order."""
    problems = (exercises.variant(name).problem for name in exercises.problems())
    retired = [Marked(x.name, x.title, x.retired_from, x) for x in problems if x.retired_from]
    pages = dict.fromkeys([*book.pages(), *book.sources().values()])
    current = (x for page in pages for x in _items_in(page.stem, notebooks.read(page).cells))
    found: dict[str, Item] = {}
    for item in [*current, *retired]:
        if item.name in found:
            raise CourseError(f"{item.page}: two exercises are named “{item.name}”. Rename one.")
        found[item.name] = item
    return found


def _items_in(page: str, cells: list[NotebookNode]) -> Iterator[Item]:
    for place, cell in enumerate(cells):
        kind, name = notebooks.shown(cell)
        if kind == "problem":
            problem = exercises.variant(name).problem
            # Drill that stands on a review page belongs to the chapter that its anchor names.
            home = notebooks.anchor(cell, page, name).split("-")[1]
            yield Marked(name, problem.title, home if home in book.sources() else page, problem)
        elif (box := _box(cell)) and box.name == "exercise":
            yield _exercise(page, box, cells[:place], cells[place + 1 :])


def _box(cell: NotebookNode) -> myst.Piece | None:
    boxes = myst.found(cell.source, "directive") if cell.cell_type == "markdown" else []
    return boxes[0] if boxes else None


def _exercise(
    page: str, box: myst.Piece, before: list[NotebookNode], after: list[NotebookNode]
) -> Item:
    """The next cell is its starter, if it has a checker. Its solution comes after that."""
    folds = (_box(cell) for cell in after if "solution" in cell.metadata.get("tags", []))
    if not (solution := next(folds, None)):
        raise CourseError(f"{page}: “{box.title}” needs a solution, in a cell with that tag.")
    if not (name := next(notebooks.checked(after[0]), None)):
        name = box.options["label"].removeprefix(f"ex-{page}-")
        return Written(name, box.title, page, box.body, solution.body)
    listings = (x.body for x in myst.found(solution.body, "listing") if x.name == "python")
    answer = next(code for code in listings if not code.startswith(">>>"))
    model = with_definitions([cell.source for cell in before if cell.cell_type == "code"], answer)
    return Coding(
        name, box.title, page, box.body, exercises.tasks()[name], _head(after[0].source), model
    )


def _head(starter: str) -> str:
    """Its function, to the end of the docstring."""
    function = next(x for x in ast.parse(starter).body if isinstance(x, ast.FunctionDef))
    end = function.body[0].end_lineno if ast.get_docstring(function) else function.lineno
    return "\n".join(starter.split("\n")[function.lineno - 1 : end])
