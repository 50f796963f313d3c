"""What a page needs to show a lab. The site and Jupyter both send it to ``surface.js``."""

import traceback
from collections.abc import Iterator, Mapping
from itertools import islice
from pathlib import Path
from typing import Any

from .._support import chapters
from .._support.checks import Message
from ._backdrop import sharing
from ._frame import Frame, chart_of, is_deferred
from ._handles import geometry
from ._lab import Lab
from ._output import NARROW, PIXELS_PER_INCH, WIDE, as_svg, fitted
from ._skeleton import skeleton
from .boards import action_of, as_html, cells_of
from .controls import ControlError

__all__ = ["ASSETS", "answers", "each_lab", "outline", "picture", "scene", "skeleton"]

#: The scripts of a lab's surface, each after those that it imports, and its style sheets.
ASSETS = tuple(
    Path(__file__).with_name(name)
    for name in ("controls.js", "stage.js", "board.js", "surface.js", "surface.css", "board.css")
)


def each_lab() -> Iterator[Lab]:
    """The book's labs. A chapter is imported when it is reached, so a first frame comes sooner."""
    return chapters.each("LABS")


def outline(lab: Lab) -> Message:
    """What the surface must know of a lab to change its values."""
    timeline = None
    if lab.timeline:
        stops = list(lab._each("stops")[lab.timeline])
        timeline = {"control": lab.timeline, "stops": stops[::-1] if lab.countdown else stops}
    return {
        "name": lab.name,
        "defaults": lab.defaults,
        "former": dict(lab.former),
        "presets": [{**lab.defaults, **preset.values} for preset in lab.presets],
        "timeline": timeline,
        "clearedBy": {x.name: list(x.cleared_by) for x in lab.controls if x.cleared_by},
        "most": lab._each("most"),
        "files": list(lab._each("files")),
        "seeds": lab._each("seeds"),
    }


def picture(figure: Any, narrow: bool = False) -> Message:
    """A figure's SVG and its size in pixels, when it is laid out for a laptop or a phone."""
    figure = fitted(figure, NARROW if narrow else WIDE)
    width, height = (round(x * PIXELS_PER_INCH) for x in figure.get_size_inches())
    svg = figure.svg() if hasattr(figure, "keep") else as_svg(figure)
    return {"svg": svg, "width": width, "height": height}


def scene(lab: Lab, values: Mapping[str, Any], frame: Frame, narrow: bool = False) -> Message:
    """A frame as the surface shows it, with the code for these `values`."""
    shown: Message = {"kind": "frame", "summary": frame.summary, "progress": frame.progress}
    if chart := chart_of(frame):
        shown |= picture(chart, narrow)
        shown["handles"] = [geometry(handle, lab.controls) for handle in frame.handles]
    if frame.board:
        _check_buttons(lab, frame)
        shown["board"] = as_html(frame.board)
    if frame.files:
        shown["files"] = dict(frame.files)
    if lab.code:
        shown["code"] = lab.code(**lab._read(values))
    return shown


def _check_buttons(lab: Lab, frame: Frame) -> None:
    assert frame.board
    known = lab.defaults
    for action in map(action_of, cells_of(frame.board)):
        for kind, what in action.items():
            for name in set(what if kind in ("sets", "files") else what[:1]) - known.keys():
                raise ValueError(f"a cell {kind} {name!r}, but the lab has no control of that name")


def answers(lab: Lab, request: Mapping[str, Any]) -> Iterator[Message | None]:
    """A message for each frame, and ``None`` wherever the work may be abandoned.

    The request has `values`, and perhaps `narrow`. With `file`, the last frame's SVG is the answer.
    """
    values = request["values"]
    try:
        if request.get("file"):
            yield {"kind": "file", "svg": lab.run(**values).svg()}
            return
        messages = _scenes(lab, values, request.get("narrow", False))
        while True:
            with sharing():  # but not across a yield, where other work takes its turn
                step = list(islice(messages, 1))
            if not step:
                return
            yield from step
    except ControlError as error:
        yield {"kind": "refused", "control": error.control, "message": error.message}
    except Exception as error:
        yield {"kind": "crashed", "message": traceback.format_exception_only(error)[-1].strip()}


def _scenes(lab: Lab, values: Mapping[str, Any], narrow: bool) -> Iterator[Message | None]:
    for frame in lab._steps(values):
        if frame and frame.board and is_deferred(frame):
            yield {"kind": "board", "board": as_html(frame.board), "summary": frame.summary}
            yield None
        yield scene(lab, values, frame, narrow) if frame else None
