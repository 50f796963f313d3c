"""What a lab is: controls, presets, and a pure function from their values to a frame."""

import re
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ._frame import Frame
from .controls import Control, ControlError


@dataclass(frozen=True)
class Preset:
    """A question, and the values that answer it. Controls not named keep their defaults."""

    question: str
    values: Mapping[str, Any]


@dataclass(frozen=True)
class Lab:
    """One lab.

    `function` takes the controls' values by name and returns a `Frame`. A long simulation is a
    generator instead: it yields a frame as trials come in, and ``None`` between small pieces of
    work, which is where a view can abandon it.
    """

    name: str
    title: str
    controls: Sequence[Control]
    presets: Sequence[Preset]
    function: Callable[..., Frame | Iterator[Frame | None]]
    #: Takes the same values, and returns a few lines of Python that make the same result.
    code: Callable[..., str] | None = None
    #: The name of a `Slider` that stands for time. It gets buttons to step and to play.
    timeline: str = ""
    #: Whether time runs from that slider's last stop to its first.
    countdown: bool = False
    #: For a control that the lab has gained, the value that was fixed before. A link that does not
    #: name the control gets this value and not the default, so it shows what it always did.
    former: Mapping[str, Any] = field(default_factory=dict)
    #: The controls that wait behind "More". So does any after the third of the others.
    more: Sequence[str] = ()

    def __post_init__(self) -> None:
        if not re.fullmatch(r"[a-z][a-z0-9-]*", self.name):
            raise ValueError(f"name must be lower-case words and hyphens, not {self.name!r}")
        names = [control.name for control in self.controls]
        for name in (name for name in names if names.count(name) > 1):
            raise ValueError(f"two controls are named {name!r}. Rename one")
        sliders = list(self._each("timeline"))
        if self.timeline and self.timeline not in sliders:
            raise ValueError(f"timeline must be one of {sliders}, not {self.timeline!r}")
        for control in self.controls:
            for name in set(control.cleared_by) - self.defaults.keys():
                raise ValueError(f"{control.name} is cleared by {name!r}, which is not a control")
        for name in set(self.more) - self.defaults.keys():
            raise ValueError(f"more must name controls, and there is no {name!r}")
        for values in (self.former, *(preset.values for preset in self.presets)):
            self._read(values)

    @property
    def defaults(self) -> dict[str, Any]:
        """The value of each control when the lab opens."""
        return {control.name: control.default for control in self.controls}

    def run(self, /, **values: Any) -> Frame:
        """The last frame, with defaults for the values not given."""
        return deque(self.frames(**values), maxlen=1)[0]

    def frames(self, /, **values: Any) -> Iterator[Frame]:
        """Every frame in turn, from the first partial result to the last."""
        return filter(None, self._steps(values))

    def _each(self, fact: str) -> dict[str, Any]:
        """One fact of the controls' outlines, for each control that has it."""
        return {x.name: facts[fact] for x in self.controls if fact in (facts := x._outline())}

    def _steps(self, values: Mapping[str, Any]) -> Iterator[Frame | None]:
        result = self.function(**self._read(values))
        return iter([result]) if isinstance(result, Frame) else result

    def _read(self, values: Mapping[str, Any]) -> dict[str, Any]:
        names = self.defaults
        for name in values.keys() - names:
            raise ControlError(
                name, f"This lab has no setting {name[:40]!r}. It has {', '.join(names)}."
            )
        read = {}
        for control in self.controls:
            try:
                read[control.name] = control._read(values.get(control.name, control.default))
            except (TypeError, ValueError) as error:
                raise ControlError(control.name, str(error).rstrip(".") + ".") from None
        return read
