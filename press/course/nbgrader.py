"""Write cells as nbgrader wants them, and values as Python for its tests."""

import dataclasses
import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from nbformat import NotebookNode, v4

from pooled_lib import exercises

from .entries import CourseError

#: A student's own cells may have changed the module.
_AFRESH = "import importlib\nimportlib.reload(marking)"


def cell(
    kind: str, name: str, source: str, *, answer: bool = False, points: float = 0
) -> NotebookNode:
    """The student writes in an `answer`, and every other cell is locked."""
    graded = {"grade": bool(points), "solution": answer, "locked": not answer, "task": False}
    marks = {"points": points} if points else {}
    metadata = {"nbgrader": {"grade_id": name, "schema_version": 3, **graded, **marks}}
    make = v4.new_code_cell if kind == "code" else v4.new_markdown_cell
    return make(source, id=name, metadata=metadata)


def tests(name: str, visible: str, hidden: str, points: float) -> NotebookNode:
    region = f"### BEGIN HIDDEN TESTS\n{_AFRESH}\n{hidden}\n### END HIDDEN TESTS"
    return cell("code", name, f"import marking\n\n{visible}\n{region}", points=points)


def solution(code: str) -> str:
    return f"### BEGIN SOLUTION\n{code}\n### END SOLUTION"


def literal(value: Any, exercise: str) -> str:
    """Python that gives the value."""
    if isinstance(value, np.ndarray):
        entries = literal(value.tolist(), exercise)
        return f"marking.array({entries}, {value.dtype.str!r}).reshape({value.shape})"
    if isinstance(value, np.generic):
        return literal(value.item(), exercise)
    if isinstance(value, Mapping):
        pairs = (f"{literal(x, exercise)}: {literal(y, exercise)}" for x, y in value.items())
        return f"{{{', '.join(pairs)}}}"
    if type(value) in (list, tuple, set):
        inside = ", ".join(literal(x, exercise) for x in value)
        if isinstance(value, tuple):
            return f"({inside}{',' if len(value) == 1 else ''})"
        return f"[{inside}]" if isinstance(value, list) else f"{{*[{inside}]}}"
    if isinstance(value, float) and not math.isfinite(value):
        return f"float('{value}')"
    if value is None or isinstance(value, int | float | str | bytes):
        return repr(value)
    for kind in filter(dataclasses.is_dataclass, type(value).__mro__):
        if getattr(exercises, kind.__name__, None) is kind:
            if getattr(type(value), "mark", None) is not getattr(kind, "mark", None):
                raise CourseError(
                    f"The exercise “{exercise}” asks a {type(value).__name__}, whose own marking "
                    "homework cannot hold. Add it to the book's kinds, as docs/problems.md tells."
                )
            fields = (literal(getattr(value, x.name), exercise) for x in dataclasses.fields(kind))
            return f"marking.exercises.{kind.__name__}({', '.join(fields)})"
    raise CourseError(
        f"The exercise “{exercise}” takes or gives a {type(value).__name__}, which homework cannot "
        "hold. Use numbers, strings, lists, tuples, sets, dicts and arrays."
    )
