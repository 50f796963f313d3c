"""Lay out what the browser needs under ``_static``.

Scripts and frames share a folder named after their contents, and each part of Python is named
after its own. So a rebuilt site can never be mixed with a reader's copy of an older one.
"""

import json
import shutil
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from pooled_lib.exercises import cards
from pooled_lib.labs import view

from .. import library
from . import parts, rehearsal

_HERE = Path(__file__).parent
_BROWSER = _HERE.with_name("browser")


def pack_python(
    workshop: Path, runtime: Path, labs: Sequence[str], cells: Sequence[str]
) -> tuple[Path, dict[str, Any]]:
    """A folder with the parts of a Python for these labs and code cells, and their manifest.

    It stays in `workshop`, and is made again only when the book's needs change.
    """
    own = library.files()
    imports = rehearsal.imports_in(
        [*(y.decode() for x, y in own.items() if x.endswith(".py")), *cells]
    )
    own |= {f"press/browser/{path.name}": path.read_bytes() for path in _BROWSER.glob("*.py")}
    own |= {x.name: x.read_bytes() for x in library.FOLDER.parent.glob("_toc.yml")}  # its order
    tools = [
        _HERE / "pyodide-runtime.json",
        _HERE / "rehearse.js",
        _BROWSER / "static" / "files.js",
    ]
    causes = own | {tool.name: tool.read_bytes() for tool in tools}
    causes[""] = json.dumps([labs, imports]).encode()
    folder = workshop / f"python-{library.digest(causes)}"
    record = folder / "manifest.json"
    if not record.exists():
        _remove(workshop, "python-*")
        files = parts.unpack(runtime) | {parts.SITE + path: data for path, data in own.items()}
        rehearsed = rehearsal.rehearse(runtime, files, labs, imports)
        record.write_text(json.dumps(parts.write(folder / "parts", runtime, files, rehearsed)))
    return folder / "parts", json.loads(record.read_text())


def install(
    out: Path,
    frames: Iterable[Path],
    python: tuple[Path, dict[str, Any]] | None,
    contents: Mapping[str, Any],
) -> str:
    """Write everything into the site at `out`, and return the name of the scripts' folder.

    Scripts import each entry of `contents` from ``contents.js``.
    """
    static = out / "_static"
    assets = [*(_BROWSER / "static").iterdir(), *view.ASSETS, *cards.ASSETS]
    files = {path.name: path.read_bytes() for path in assets}
    files["contents.js"] = _module(contents)
    scripts = sorted([*(name for name in files if name.endswith(".js")), "runtime.js"])
    manifest = python and {"folder": "../python/", **python[1]}
    files["runtime.js"] = _module({"runtime": manifest, "scripts": scripts})
    files |= {f"frames/{x.name}": x.read_bytes() for each in frames for x in each.glob("*.svg")}
    # A lab's sentences are in its page, which is written again only if this name changes.
    folder = static / f"pooled-{library.digest(files | library.files())}"
    for pattern in ("pooled-*", "python", "pyodide-*"):
        _remove(static, pattern)
    (folder / "frames").mkdir(parents=True)
    for name, data in files.items():
        (folder / name).write_bytes(data)
    if python:
        shutil.copytree(python[0], static / "python")
    (static / "edition.json").write_text(json.dumps({"folder": folder.name}))
    shutil.copyfile(_BROWSER / "service-worker.js", out / "service-worker.js")
    (out / ".nojekyll").touch()  # or GitHub Pages drops every folder that starts with "_"
    return folder.name


def _module(values: Mapping[str, Any]) -> bytes:
    return "".join(f"export const {x} = {json.dumps(y)};\n" for x, y in values.items()).encode()


def _remove(parent: Path, pattern: str) -> None:
    for folder in parent.glob(pattern):
        shutil.rmtree(folder)
