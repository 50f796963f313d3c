"""The kinds of control that a lab can have. Each reads its own values and writes its own input."""

import base64
import json
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

from .._support import checks
from .words import number

__all__ = [
    "Choice", "Control", "ControlError", "Entries", "File", "Picks", "Pools", "Position", "Seed",
    "Slider", "Text", "Toggles",
]  # fmt: skip

_MAX_SEED = 2**31 - 1


class ControlError(ValueError):
    """A value that a lab cannot use. Views show the message beside the control named."""

    def __init__(self, control: str, message: str) -> None:
        super().__init__(control, message)
        self.control, self.message = control, message

    def __str__(self) -> str:
        return f"{self.control}: {self.message}"


class Control:
    """What the kinds share. A value is plain data that fits in a link."""

    name: str
    label: str
    default: Any
    cleared_by: Sequence[str] = ()

    def _read(self, value: Any) -> Any:
        """Check a value, wherever it came from, and return what the lab's function is given."""
        raise NotImplementedError

    def _input(self, field: str) -> str:
        """HTML with that id, which ``controls.js`` works. Empty if the picture sets the value."""
        return ""

    def _outline(self) -> dict[str, Any]:
        """What else the surface must know to change the value."""
        return {}

    def _labelled(self, field: str) -> str:
        return f'<label for="{field}">{escape(self.label)}</label>'


@dataclass(frozen=True)
class Slider(Control):
    """A number. The slider rests on `stops`; code and links may give any number between them.

    If every stop is an ``int``, only whole numbers are taken.
    """

    name: str
    label: str
    stops: Sequence[float]
    default: float

    def _read(self, value: Any) -> float:
        return _number(value, self.stops)

    def _input(self, field: str) -> str:
        stops = [(number(stop), stop) for stop in self.stops]
        place = min(range(len(stops)), key=lambda k: abs(self.stops[k] - self.default))
        return (
            f"{self._labelled(field)}"
            f'<span class="lab-value" aria-hidden="true">{stops[place][0]}</span>'
            f'<input {_named(field)} type="range" min="0" max="{len(stops) - 1}" value="{place}" '
            f'data-stops="{escape(json.dumps(stops, default=lambda x: x.item()))}">'
        )

    def _outline(self) -> dict[str, Any]:
        return {"stops": self.stops, "timeline": True}


@dataclass(frozen=True)
class Choice(Control):
    """One of a few `options`, which map each value to the words shown for it."""

    name: str
    label: str
    options: Mapping[str, str]
    default: str

    def _read(self, value: Any) -> str:
        if not isinstance(value, str) or value not in self.options:
            choices = ", ".join(map(repr, self.options))
            raise ValueError(f"The value must be one of {choices}, not {checks.shown(value)}")
        return value

    def _input(self, field: str) -> str:
        options = "".join(
            f'<option value="{escape(value)}"{_flag("selected", value == self.default)}>'
            f"{escape(words)}</option>"
            for value, words in self.options.items()
        )
        return f"{self._labelled(field)}<select {_named(field)}>{options}</select>"


@dataclass(frozen=True)
class Toggles(Control):
    """Any of the numbers ``1 … count``, each with a check box."""

    name: str
    label: str
    count: int
    default: Sequence[int]

    def _read(self, value: Any) -> tuple[int, ...]:
        return _set(value, self.count)

    def _input(self, field: str) -> str:
        boxes = "".join(
            f'<label><input type="checkbox" value="{k}"{_flag("checked", k in self.default)}> '
            f"{k}</label>"
            for k in range(1, self.count + 1)
        )
        return (
            f'<span id="{field}">{escape(self.label)}</span><div class="lab-toggles" role="group" '
            f'aria-labelledby="{field}" aria-describedby="{field}-message">{boxes}</div>'
        )


@dataclass(frozen=True)
class Text(Control):
    """Typed text. `parse` turns it into a value, or raises ``ValueError`` with a sentence."""

    name: str
    label: str
    default: str
    parse: Callable[[str], Any]
    #: An example, shown while the box is empty.
    hint: str = ""
    #: It returns to its default whenever the reader changes one of these controls.
    cleared_by: Sequence[str] = ()

    def _read(self, value: Any) -> Any:
        if not isinstance(value, str):
            raise TypeError(f"The value must be text, not {checks.shown(value)}")
        return self.parse(value)

    def _input(self, field: str) -> str:
        return (
            f'{self._labelled(field)}<input {_named(field)} type="text" '
            f'value="{escape(self.default)}" placeholder="{escape(self.hint)}" '
            'autocapitalize="off" autocorrect="off" spellcheck="false">'
        )


@dataclass(frozen=True)
class File(Control):
    """A file that the reader picks. The lab gets its bytes, or ``None`` while there is no file.

    It stays on the reader's machine, and no link holds it. If the lab refuses it with a
    `ControlError`, the values go back to what they were. It is put away whenever the reader
    changes a control that `cleared_by` names.
    """

    name: str
    label: str
    cleared_by: Sequence[str] = ()
    #: A value is the file's name, a line break, and its bytes in base 64.
    default = ""

    def _read(self, value: Any) -> bytes | None:
        if not isinstance(value, str):
            raise TypeError(f"The value must be text, not {checks.shown(value)}")
        return base64.b64decode(value.rpartition("\n")[2], validate=True) if value else None

    def _input(self, field: str) -> str:
        chooser = f'<input {_named(field)} type="file">'
        return f'{self._labelled(field)}<span class="lab-value"></span>{chooser}'

    def _outline(self) -> dict[str, Any]:
        return {"files": True}


@dataclass(frozen=True)
class Seed(Control):
    """The seed of a lab's randomness. Views show it as a button for a fresh draw."""

    name: str = "seed"
    label: str = "Seed"
    default: int = 0

    def _read(self, value: Any) -> int:
        return checks.whole("The seed", value, 0, _MAX_SEED)

    def _outline(self) -> dict[str, Any]:
        return {"seeds": _MAX_SEED}


@dataclass(frozen=True)
class Position(Control):
    """A number like a `Slider`'s, which the reader sets on the picture alone.

    Like `Picks`, `Entries` and `Pools`, it returns to its default whenever the reader changes a
    control that `cleared_by` names.
    """

    name: str
    label: str
    stops: Sequence[float]
    default: float
    cleared_by: Sequence[str] = ()

    def _read(self, value: Any) -> float:
        return _number(value, self.stops)

    def _outline(self) -> dict[str, Any]:
        return {"stops": self.stops}


@dataclass(frozen=True)
class Picks(Control):
    """Any of the numbers ``1 … count``, which a board's cells toggle."""

    name: str
    label: str
    count: int
    default: Sequence[int] = ()
    cleared_by: Sequence[str] = ()

    def _read(self, value: Any) -> tuple[int, ...]:
        return _set(value, self.count)


@dataclass(frozen=True)
class Entries(Control):
    """A list of `length` numbers from 0 to `top`, which a board's cells cycle through.

    Missing entries at the end are 0.
    """

    name: str
    label: str
    length: int
    top: int
    default: Sequence[int] = ()
    cleared_by: Sequence[str] = ()

    def _read(self, value: Any) -> tuple[int, ...]:
        given = [checks.whole("Each entry", x, 0, self.top) for x in _list(value, self.length)]
        return (*given, *[0] * (self.length - len(given)))


@dataclass(frozen=True)
class Pools(Control):
    """A list of at most `most` sets of the numbers ``1 … count``, to which a board's cell adds."""

    name: str
    label: str
    count: int
    most: int
    default: Sequence[Sequence[int]] = ()
    cleared_by: Sequence[str] = ()

    def _read(self, value: Any) -> tuple[tuple[int, ...], ...]:
        return tuple(_set(pool, self.count) for pool in _list(value, self.most))

    def _outline(self) -> dict[str, Any]:
        return {"most": self.most}


def _named(field: str) -> str:
    return f'id="{field}" autocomplete="off" aria-describedby="{field}-message"'


def _flag(name: str, is_set: bool) -> str:
    return f" {name}" if is_set else ""


def _number(value: Any, stops: Sequence[float]) -> float:
    if all(isinstance(stop, int) for stop in stops):
        return checks.whole("The value", value, int(stops[0]), int(stops[-1]))
    return checks.between("The value", value, stops[0], stops[-1], closed=True)


def _list(value: Any, most: float = math.inf) -> Sequence[Any]:
    if not isinstance(value, list | tuple):
        raise TypeError(f"The value must be a list of numbers, not {checks.shown(value)}")
    if len(value) > most:
        raise ValueError(f"The list may have {most} entries, not {len(value)}")
    return value


def _set(value: Any, count: int) -> tuple[int, ...]:
    return tuple(sorted({checks.whole("Each entry", x, 1, count) for x in _list(value)}))
