"""Checks for this assignment's notebook. Keep this file beside it. It holds no answers."""

from __future__ import annotations

import copy
import html
import importlib
import io
import os
import re
import sys
import tempfile
import threading
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import redirect_stderr, redirect_stdout, suppress
from numbers import Rational
from pathlib import Path
from types import FrameType
from typing import Any

import numpy as np

Case = tuple[tuple[Any, ...], Any]
#: The hidden tests write their arrays with this.
array = np.array
#: Ways to round a function's answers: those that are still right, and those for a person to judge.
_FINE = (*(f".{places}f" for places in range(3, 16)), ".3g", ".4g", ".5g")
_COARSE = (".1f", ".2f", ".2g")
#: A number that is this near to a tie, as a share, may be rounded either way.
_TIE = 1e-9


class UnreadableError(Exception):
    """A person must mark this answer. A wrong one raises `AssertionError`."""


class Points(float):
    """nbgrader takes the value of a test's cell as the points that it has earned."""

    message = ""

    def _repr_html_(self) -> str:
        return f"<p>{html.escape(self.message)} That earns {self:g}.</p>"


def _load(sources: Mapping[str, str]) -> Any:
    if sys.version_info < (3, 10):  # noqa: UP036
        raise ImportError("These checks need Python 3.10. You can still answer, and hand it in.")
    for name in [name for name in sys.modules if name.partition(".")[0] == "_marker"]:
        del sys.modules[name]
    with tempfile.TemporaryDirectory() as folder:
        for name, source in sources.items():
            Path(folder, "_marker", name).parent.mkdir(parents=True, exist_ok=True)
            Path(folder, "_marker", name).write_text(source, encoding="utf-8")
        sys.path.insert(0, folder)
        try:
            return importlib.import_module("_marker.exercises")
        finally:
            sys.path.remove(folder)


def _answers(function: Callable[..., Any], cases: Sequence[Case]) -> list[Any]:
    """Quietly, since nbgrader gives no marks to a cell that has printed a warning."""
    borrowed = []

    def watch(frame: FrameType, event: str, _: object) -> None:
        if event == "call" and str(frame.f_globals.get("__name__")).startswith("pooled_lib"):
            borrowed.append(frame.f_code.co_name)

    aside = io.StringIO()
    with redirect_stdout(aside), redirect_stderr(aside), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        threading.setprofile(watch)
        sys.setprofile(watch)
        try:
            answers = [function(*copy.deepcopy(arguments)) for arguments, _ in cases]
        except KeyboardInterrupt:
            raise AssertionError("Your function did not finish in time.") from None
        except BaseException as error:  # whose own words might quote a hidden input
            # What is missing here may well be there on the student's own machine.
            is_lacking = isinstance(error, ImportError | NameError | OSError | AttributeError)
            kind = UnreadableError if is_lacking else AssertionError
            raise kind(f"Your function raised {type(error).__name__}.") from error
        finally:
            sys.setprofile(None)
            threading.setprofile(None)
    if borrowed:
        raise AssertionError(f"Your function uses pooled_lib ({borrowed[0]}). Write it yourself.")
    return answers


def _floats(answer: Any, expected: Any) -> Iterator[tuple[float, float]]:
    """Each float in `expected`, after the entry in its place in `answer`."""
    if isinstance(expected, np.ndarray | np.generic):
        expected = expected.tolist()
    if isinstance(expected, Mapping):
        answer, expected = [answer[key] for key in expected], list(expected.values())
    if isinstance(expected, list | tuple):
        for pair in zip(answer, expected, strict=True):
            yield from _floats(*pair)
    elif isinstance(expected, float):
        yield float(answer), expected


def _is_rounding(answers: Sequence[Any], cases: Sequence[Case], forms: Sequence[str]) -> bool:
    """Whether they are the right answers, all rounded in one way, and not just to 0."""

    def is_rounded(given: float, exact: float, form: str) -> bool:
        ends = (float(format(exact * x, form)) for x in (1 - _TIE, 1 + _TIE))
        return any(exercises.agree(given, end) for end in ends)

    expected = [value for _, value in cases]
    if not exercises.agree(answers, expected, np.inf):  # they differ in more than their floats
        return False
    pairs = list(_floats(answers, expected))
    is_telling = any(given not in (0, exact) for given, exact in pairs)
    return is_telling and any(all(is_rounded(*pair, form) for pair in pairs) for form in forms)


def examples(function: Callable[..., Any], cases: Sequence[Case]) -> None:
    if _is_marking():  # there, `hidden` alone decides
        return
    answers = _answers(function, cases)
    for (arguments, expected), answer in zip(cases, answers, strict=True):
        if not exercises.agree(answer, expected) and not _is_rounding(answers, cases, _FINE):
            raise AssertionError(f"For {arguments} you return {answer!r}, and not {expected!r}.")


def hidden(
    function: Callable[..., Any], cases: Sequence[Case], slips: Mapping[str, Sequence[Any]]
) -> None:
    """`slips` has the answers that each known mistake gives. No message tells an input."""
    answers = _answers(function, cases)
    wrong = sum(not exercises.agree(x, case[1]) for x, case in zip(answers, cases, strict=True))
    if not wrong or _is_rounding(answers, cases, _FINE):
        return
    if all(x is None or isinstance(x, str) for x in answers) and not isinstance(cases[0][1], str):
        raise UnreadableError("Your function returns text, or nothing. Return the value itself.")
    if _is_rounding(answers, cases, _COARSE):
        raise UnreadableError("Your function is right, but rounds its answers to very few digits.")
    known = [why for why, theirs in slips.items() if exercises.agree(answers, theirs)]
    raise AssertionError(" ".join([f"Wrong on {wrong} of {len(cases)} hidden inputs.", *known[:1]]))


def _is_marking() -> bool:
    return os.environ.get("NBGRADER_EXECUTION") == "autograde"


def _typed(given: Any) -> str:
    """As a reader would type it on the site."""
    if isinstance(given, list | tuple | np.ndarray) and np.iterable(given):
        return "; ".join("" if each is None else _typed(each) for each in given)
    with suppress(TypeError):
        return str(given) if isinstance(given, Rational | str) else repr(float(given))
    return str(given)


def _written(name: str, cells: Sequence[str]) -> str:
    """What stands after its equals sign, unless a later line changes it."""
    code = re.sub(r"#.*|\\\n", "", "\n".join(cells))
    settings = re.findall(rf"^ *{name}\b([^=\n]*)=(?!=) *(\[[^]]*\] *$|.*)", code, re.MULTILINE)
    operator, text = settings[-1] if settings else ("", "")
    return "" if operator.strip() else " ".join(text.split())


def _readings(name: str, names: Mapping[str, Any]) -> list[str]:
    """Its value, and then its text, which may not be meant as Python.

    To Python, 37,800 is a pair, 2^10 is 8, and 3.92% is a mistake.
    """
    text = _written(name, names.get("In", []))
    has_power = "^" in re.sub(r"""(["']).*?\1""", "", text)
    found = [_typed(names[name])] if name in names and not has_power else []
    text = re.sub("['\"‘’“”]", "", text)
    if text[:1] + text[-1:] in ("[]", "()"):
        # A comma between two digits may be part of a number. One inside brackets parts nothing.
        commas = (r"(,(?!\d)|(?<!\d),)", ",")
        found += [re.sub(rf"{comma}(?![^()]*\))", ";", text[1:-1]) for comma in commas]
    found += [text] if text else []
    if not found:
        raise UnreadableError(f"{name} has not been set.")
    return found


def form(name: str, names: Mapping[str, Any], kind: Any, letters: str) -> None:
    if _is_marking():  # there, `mark` alone decides
        return
    faults = []
    for typed in _readings(name, names):
        try:
            kind.parse(typed, letters)
        except ValueError as error:
            faults.append(error)
        else:
            return
    raise UnreadableError(faults[0])


def _credit(verdict: Any) -> float:
    """Below 0 if the answer could not be read."""
    if verdict.credit is not None:
        return verdict.credit
    return float(verdict.passed) if verdict.marked and not verdict.parts else -1


def mark(
    name: str, names: Mapping[str, Any], question: Any, letters: str, points: float
) -> Points | None:
    verdict = max((question.mark(x, letters) for x in _readings(name, names)), key=_credit)
    if verdict:
        return None
    message = " ".join(verdict.message.split())
    if _credit(verdict) <= 0:
        raise (UnreadableError if _credit(verdict) else AssertionError)(message)
    earned = Points(min(points, round(points * _credit(verdict), 2)))
    earned.message = message
    return earned


#: The book's own marker. A student's copy of this file has its modules here, by path.
exercises = _load({})
