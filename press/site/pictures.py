"""A lab or a diagram as HTML. Its frames are drawn ahead of time, for a laptop and for a phone.

Each has a folder named after the code that it depends on, so a drawing found there is current.
"""

import json
import shutil
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from pooled_lib import labs
from pooled_lib.labs import view

from .. import library
from ..templating import rendered

KINDS = ("lab", "diagram")
_LAYOUTS = {"wide": False, "narrow": True}
#: A scene without its chart. That is under each layout, with the name of its file.
_Record = dict[str, Any]


def drawn(workshop: Path, kind: str, name: str) -> Path:
    """The folder of its drawings, which are made if they are missing or stale."""
    draw = labs.diagram(name).draw if kind == "diagram" else labs.catalog()[name].function
    match draw.__module__.split("."):
        case ["pooled_lib", "_book", chapter, _]:
            causes = library.files_for(chapter)
        case _:
            causes = library.files()
    folder = workshop / f"{kind}-{name}" / library.digest(causes)
    if not folder.exists():
        shutil.rmtree(folder.parent, ignore_errors=True)
    html({(kind, name): folder}, "", kind, name)
    return folder


def html(folders: Mapping[tuple[str, str], Path], url: str, kind: str, name: str) -> str:
    """The page reaches the drawings of all the `folders` at `url`."""
    folder = folders[kind, name]
    if kind == "diagram":
        diagram = labs.diagram(name)
        record = _kept(
            folder / f"diagram-{name}", url, lambda: partial(view.picture, diagram.draw())
        )
        picture = rendered("picture.html", **record, alt=diagram.alt)
        return rendered("diagram.html", diagram=diagram, picture=picture)
    lab = labs.catalog()[name]
    outline = view.outline(lab)
    scenes = [
        {"values": values} | _kept(folder / f"{name}-{k}", url, partial(_scene, lab, values))
        for k, values in enumerate([lab.defaults, *outline["presets"]])
    ]
    data = json.dumps({"outline": outline, "scenes": scenes}, separators=(",", ":"))
    picture = rendered("picture.html", **scenes[0], alt="") if "wide" in scenes[0] else ""
    return rendered(
        "lab.html",
        lab=lab,
        data=data.replace("</", "<\\/").replace("<!--", "\\u003c!--"),
        surface=view.skeleton(lab, scenes[0], f"lab-{name}", picture, link=True),
    )


def _scene(lab: labs.Lab, values: Mapping[str, Any]) -> Callable[[bool], _Record]:
    return partial(view.scene, lab, values, lab.run(**values))


def _kept(stem: Path, url: str, prepare: Callable[[], Callable[[bool], _Record]]) -> _Record:
    """`prepare` does the work, and gives a function that lays it out."""
    file = stem.with_suffix(".json")
    if not file.exists():
        stem.parent.mkdir(parents=True, exist_ok=True)
        lay_out = prepare()
        record: _Record = {}
        for layout, is_narrow in _LAYOUTS.items():
            shown = lay_out(is_narrow)
            if "svg" in shown:
                Path(f"{stem}-{layout}.svg").write_text(shown.pop("svg"), encoding="utf-8")
                record[layout] = {
                    x: shown.pop(x) for x in ("width", "height", "handles") if x in shown
                }
            record |= shown
        file.write_text(json.dumps(record))
    record = json.loads(file.read_text())
    for layout in _LAYOUTS.keys() & record.keys():
        record[layout]["image"] = f"{url}/{stem.name}-{layout}.svg"
    return record
