"""A marker on a chart that stands for one or two of a lab's numbers."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from .._support.checks import Floats
from .controls import Control

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True)
class Handle:
    """A marker that the reader drags over `axes`. It rests on its controls' stops.

    Parameters
    ----------
    x, y
        The names of the `Slider` or `Position` controls that moving across, and up, changes.
        Give one or both.
    place
        Takes arrays of those controls' values, and returns the marker's x and y on the axes. By
        default the values are the coordinates, and a marker with one control runs along the middle.
    look
        Round, or a square with a question mark for a guess.
    stops
        For any control that should have fewer stops here than it declares.
    """

    axes: Axes
    x: str | None = None
    y: str | None = None
    place: Callable[..., tuple[ArrayLike, ArrayLike]] | None = None
    look: Literal["ring", "guess"] = "ring"
    stops: Mapping[str, Sequence[float]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if not (self.x or self.y):
            raise ValueError("a handle needs the name of a control as x or as y")


def geometry(handle: Handle, controls: Sequence[Control]) -> dict[str, Any]:
    """Where each stop lies, in thousandths of the figure from its top left corner.

    `left` and `top` have a row for each stop of y, and a column for each stop of x. Rows or
    columns that are all alike are given once.
    """
    x, y = (name and _axis(handle, name, controls) for name in (handle.x, handle.y))
    across, up = np.meshgrid(x["stops"] if x else [0], y["stops"] if y else [0])
    ax = handle.axes
    if handle.place:
        spots = handle.place(*(values for values, used in ((across, x), (up, y)) if used))
    else:
        middle = ax.transData.inverted().transform(ax.transAxes.transform((0.5, 0.5)))
        spots = (across if x else middle[0], up if y else middle[1])
    points = np.stack(np.broadcast_arrays(*spots, across)[:2], axis=-1).astype(float)
    ax.apply_aspect()
    size = ax.figure.bbox.size

    def thousandths(pixels: Floats) -> Floats:
        return np.round((pixels / size * [1, -1] + [0, 1]) * 1000, 1)

    pixels = np.clip(ax.transData.transform(points.reshape(-1, 2)), ax.bbox.min, ax.bbox.max)
    left, top = (_brief(each.reshape(across.shape)) for each in thousandths(pixels).T)
    (x0, y1), (x1, y0) = thousandths(ax.bbox.get_points()).tolist()
    return {"x": x, "y": y, "left": left, "top": top, "zone": [x0, y0, x1, y1], "look": handle.look}


def _axis(handle: Handle, name: str, controls: Sequence[Control]) -> Any:
    for control in controls:
        if control.name == name and "stops" in (facts := control._outline()):
            stops = np.asarray(handle.stops.get(name, facts["stops"])).tolist()
            return {"control": name, "label": control.label, "stops": stops}
    raise ValueError(f"a handle moves {name!r}, but the lab has no Slider or Position of that name")


def _brief(table: Floats) -> list[list[float]]:
    if (table == table[:1]).all():
        table = table[:1]
    return (table[:, :1] if (table == table[:, :1]).all() else table).tolist()
