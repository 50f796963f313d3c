"""What readers bring from Jupyter and a browser cannot do. Each gets one sentence of advice."""

import ast
import io
import re
import sys
import textwrap
from typing import NoReturn

from . import overflow

_SHIPPED = "numpy, scipy, matplotlib and pooled_lib"
_IN_JUPYTER = "download this page as a notebook and run it in Jupyter"
#: A line of IPython's own syntax: its indentation, and the command.
_COMMAND = re.compile(
    r"(\s*)(?:[\w, ]+=\s*(?=[%!]))?([%!?].*|[\w.]+\?\??|(?:pip3?|conda|python -m pip) install\b.*)"
)
_HARMLESS = re.compile(r"%(matplotlib|config|autoreload|(re)?load_ext autoreload)\b.*")
_INSTALL = re.compile(r"[%!]*\s*(\S+ -m |uv )?(pip3?|conda|mamba)\b.*")


class UnsupportedError(Exception):
    """Shown as its message alone, with no traceback."""


def refuse(sentence: str) -> NoReturn:
    raise UnsupportedError(sentence)


def as_python(source: str) -> str:
    """The cell with each of IPython's commands replaced by a line of Python.

    Only a line that Python itself rejects is touched, so strings and a leading ``%`` for a
    remainder are safe. The result calls ``__refuse__``, which must be `refuse`. As in IPython,
    pasted code loses its indentation and its prompts.
    """
    if re.match(r"\n*[ \t]", source):
        source = textwrap.dedent(source)
    if source.lstrip().startswith(">>>"):
        source = re.sub(r"^(>>>|\.\.\.)( |$)", "", source, flags=re.MULTILINE)
    lines = source.split("\n")
    while True:
        try:
            ast.parse("\n".join(lines))
        except SyntaxError as error:
            place = (error.lineno or 0) - 1
            if 0 <= place < len(lines) and (found := _COMMAND.fullmatch(lines[place].rstrip())):
                lines[place] = found[1] + _instead_of(found[2])
                continue
        except ValueError:  # a null character
            pass
        return "\n".join(lines)


def _instead_of(command: str) -> str:
    if _HARMLESS.fullmatch(command):
        return "pass"
    if _INSTALL.fullmatch(command):
        # The lines after it may well need only what is here already, so they still run.
        advice = f"Nothing can be installed here, but {_SHIPPED} are ready; for other packages, "
        return f"print({advice + _IN_JUPYTER + '.'!r})"
    word = command.split()[0]
    if command.startswith("!"):
        advice = f"A browser has no shell to run ! commands in, so {_IN_JUPYTER}."
    elif not command.startswith("%"):
        advice = f"This is plain Python, without Jupyter's ?, so write help({word.strip('?')})."
    elif word.lstrip("%") in ("time", "timeit"):
        advice = f"{word} is Jupyter's and this is plain Python, so use the timeit module instead."
    else:
        advice = f"{word} is Jupyter's and this is plain Python, so remove it, or {_IN_JUPYTER}."
    return f"__refuse__({advice!r})"


class NoKeyboard(io.TextIOBase):
    """Stands in for standard input."""

    def read(self, *_: object) -> NoReturn:
        refuse(
            "A cell here cannot wait for typing, so instead of input() write the value into the "
            "code, as in n = 12."
        )

    readline = read


def advice_on(error: BaseException) -> str | None:
    """A sentence to show instead of a traceback, if the site rather than the code is the cause."""
    if isinstance(error, UnsupportedError):
        return str(error)
    if isinstance(error, OverflowError) and re.search("for int32|to C long", str(error)):
        return overflow.ADVICE if overflow.IS_NEEDED else None
    if isinstance(error, ModuleNotFoundError) and error.name:
        package = error.name.partition(".")[0]
        if package in sys.stdlib_module_names and package not in sys.modules:
            return f"Python's {package} module cannot work in a browser, so {_IN_JUPYTER}."
        if package not in sys.modules:
            return (
                f"This site has {_SHIPPED} but no package named {package}, so check the "
                f"spelling, or {_IN_JUPYTER}."
            )
    return None
