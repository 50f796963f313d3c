"""Run one code cell of a page, as Jupyter would after a restart and all the cells above it.

Its result therefore depends only on the text on the page. A reader who works down the page runs
each cell once, since the run goes on from the last one whenever that comes to the same.
"""

import ast
import codeop
import contextvars
import io
import json
import linecache
import sys
import traceback
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from functools import partial, wraps
from types import ModuleType
from typing import Any

from matplotlib.figure import Figure

from pooled_lib import exercises
from pooled_lib.labs import Diagram, Frame
from pooled_lib.labs.words import named

from . import overflow, pyplot, unsupported

MAX_PRINTED = 20_000
#: Called with a kind (``note``, ``text``, ``figure``, ``error`` or ``checked``) and its content.
Emit = Callable[[str, str], None]
#: Gives a sentence if a part of Python could not be downloaded during this run.
FailedDownload = Callable[[], str | None]


class _Kernel:
    """What some cells have left behind. The labs share this Python, and get none of it."""

    def __init__(self) -> None:
        self.sources: list[str] = []
        #: By the cell's number.
        self.errors: dict[int, str] = {}
        self._main = ModuleType("__main__")
        self._names = vars(self._main)
        self._names.update(overflow.NAMES, __refuse__=unsupported.refuse, display=_display)
        self._last_value = None
        self._compile: Any = codeop.Compile()  # which remembers imports from __future__
        #: numpy and decimal keep their settings in it.
        self._context = contextvars.Context()
        self._style: dict[str, Any] = {}
        self._filters = list(warnings.filters)

    def run(self, source: str, emit: Emit | None, failed_download: FailedDownload) -> None:
        """With nothing to `emit`, its output is dropped."""
        self.sources.append(source)
        try:
            with self._settings(), _output_to(emit), _verdicts_to(emit):
                self._context.run(self._show, unsupported.as_python(source))
        except BaseException as error:  # a reader may well raise SystemExit
            cause = failed_download() if isinstance(error, OSError | ImportError) else None
            message = cause or unsupported.advice_on(error) or _traceback(error)
            self.errors[len(self.sources)] = message

    @contextmanager
    def _settings(self) -> Iterator[None]:
        main, sys.modules["__main__"] = sys.modules["__main__"], self._main
        with pyplot.sandbox(self._style), warnings.catch_warnings():
            warnings.filters = self._filters
            # After matplotlib.use("agg"), figures still show at the end of the cell.
            warnings.filterwarnings("ignore", r"FigureCanvas\w+ is non-interactive")
            try:
                yield
            finally:
                sys.modules["__main__"] = main

    def _show(self, source: str) -> None:
        value = self._value(source, f"cell {len(self.sources)}")
        if value is not None:
            if self._names.get("_") is self._last_value:  # so the reader has not taken that name
                self._names["_"] = self._last_value = value
            _display(value)
        pyplot.flush(shown=value)

    def _value(self, source: str, name: str) -> Any:
        """Run a cell, and return its last expression's value unless a semicolon follows that."""
        linecache.cache[name] = (len(source), None, source.splitlines(keepends=True), name)
        tree = ast.parse(source, name)
        if overflow.IS_NEEDED:
            tree = overflow.Watcher().visit(tree)
        last = tree.body[-1] if tree.body else None
        if not isinstance(last, ast.Expr) or _after(last, source).startswith(b";"):
            exec(self._compile(tree, name, "exec"), self._names)
            return None
        exec(self._compile(ast.Module(tree.body[:-1], []), name, "exec"), self._names)
        # Running the reader's own code, in the reader's own browser, is what a code cell is for.
        return eval(self._compile(ast.Expression(last.value), name, "eval"), self._names)  # noqa: S307


def _after(node: Any, source: str) -> bytes:
    """The rest of its last line. A node's columns count bytes."""
    return source.encode().splitlines()[node.end_lineno - 1][node.end_col_offset :].lstrip()


_kernel: _Kernel | None = None


def run(sources: Sequence[str], emit: Emit, failed_download: FailedDownload = lambda: None) -> None:
    """Run the last of `sources`. If it fails, the errors of earlier cells are shown too."""
    global _kernel
    *earlier, last = sources
    if not _kernel or _kernel.sources != earlier[: len(_kernel.sources)]:
        _kernel = _Kernel()
        overflow.found.clear()
    for source in earlier[len(_kernel.sources) :]:
        _kernel.run(source, None, failed_download)
    if _kernel.errors:
        emit("note", f"Above this, {named('cell', _kernel.errors)} stopped with an error.")
    _kernel.run(last, emit, failed_download)
    for advice in overflow.found:
        emit("error", advice)
    if len(sources) in _kernel.errors:
        for error in dict.fromkeys(_kernel.errors.values()):
            emit("error", error)


@contextmanager
def _output_to(emit: Emit | None) -> Iterator[None]:
    _printer.start(emit)
    pyplot.output = partial(emit, "figure") if emit else None
    stdin = sys.stdin
    sys.stdin = unsupported.NoKeyboard()
    try:
        with redirect_stdout(_printer), redirect_stderr(_printer):
            yield
    finally:
        sys.stdin = stdin
        _printer.start(None)


_library_check = exercises.check
#: The name and verdict of each coding exercise that the running cell has checked.
_checked: list[tuple[Any, exercises.Verdict]] = []


@wraps(_library_check)
def _check(name: Any, *arguments: Any, **options: Any) -> exercises.Verdict:
    _checked.append((name, verdict := _library_check(name, *arguments, **options)))
    return verdict


@contextmanager
def _verdicts_to(emit: Emit | None) -> Iterator[None]:
    """The page hears of each verdict, and the reader sees it, wherever in the cell it is given."""
    _checked.clear()
    exercises.check = _check
    try:
        yield
    finally:
        exercises.check = _library_check
        for name, verdict in _checked:
            if emit and verdict.marked and isinstance(name, str):
                result = "right" if verdict else "wrong"
                emit("checked", json.dumps({"name": name, "result": result}))
            if verdict.message not in _printer.printed:
                print(verdict)


def _display(*values: Any) -> None:
    for value in values:
        if isinstance(value, Frame):
            print(value.summary)
            pyplot.show(value.figure)
        elif isinstance(value, Diagram):
            pyplot.show(value.figure)
            print(value.caption)
        elif isinstance(value, Figure):
            pyplot.show(value)
        else:
            print(repr(value))


def _traceback(error: BaseException) -> str:
    """One that starts at the reader's code."""
    step = error.__traceback__
    while step and not step.tb_frame.f_code.co_filename.startswith("cell "):
        step = step.tb_next
    lines = traceback.format_exception(type(error), error, step)
    return "".join(x for x in lines if overflow.__file__ not in x)[-MAX_PRINTED:]


class _Printer(io.TextIOBase):
    """Passes text on as it is printed, up to a limit, so that a loop cannot flood the page."""

    def start(self, emit: Emit | None) -> None:
        self._emit = emit
        self._room = MAX_PRINTED
        self.printed = ""

    def write(self, text: str) -> int:
        if self._emit and self._room >= 0 and text:
            self._emit("text", text[: self._room])
            self.printed += text[: self._room]
            self._room -= len(text)
            if self._room < 0:
                self._emit("text", f"\n… only the first {MAX_PRINTED:,} characters are shown.\n")
        return len(text)


#: One serves every cell, since a logger keeps the stream that it first met.
_printer = _Printer()
