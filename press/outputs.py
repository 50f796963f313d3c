"""Run notebooks. They store their words, and the press draws their pictures when it needs them.

A stored output keeps a picture's size and alt text. That marks the place where the picture goes.
"""

import base64
import io
import json
import os
import sys
import tempfile
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import version
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbformat import NotebookNode
from PIL import Image
from sphinx.util import logging
from traitlets.config import Config

from . import ROOT, kernels, library, notebooks

_LOG = logging.getLogger(__name__)
_PNG, _WIDGET = "image/png", "application/vnd.jupyter.widget-view+json"
_DRAWN = ROOT / "_build" / "pictures"
#: Each takes some 200 MB.
_MOST_KERNELS = 4
#: Of a cell's metadata. The second has a plot's alt text.
_KEPT = ("tags", "mystnb")
#: So few make a picture a third of its size, and it looks the same.
_COLORS = 40
#: Stands ahead of a notebook's code, for a reader who has only that one file. The site omits it.
_GUARD = """\
from importlib.util import find_spec

if not find_spec("pooled_lib"):
    raise ImportError(
        "This notebook needs the book's library. Download it from the foot of any "
        "page of the book's site, put it in this folder, and run in a new cell:\\n"
        '%pip install "./pooled_lib-{version}-py3-none-any.whl[notebooks]"\\n'
        "Then restart Jupyter. If you have the book's source, follow its README."
    )"""


def refresh(path: Path) -> bool:
    """Store fresh outputs, and say if the file changed. A notebook that fails is left as it was."""
    notebook = notebooks.read(path)
    cells = [cell for cell in notebook.cells if cell.id != "needs"]
    if code := [place for place, cell in enumerate(cells) if cell.cell_type == "code"]:
        source = _GUARD.format(version=version("pooled-lib"))
        guard = nbformat.v4.new_code_cell(source, id="needs", metadata={"tags": ["remove-cell"]})
        notebook.cells = [*cells[: code[0]], guard, *cells[code[0] :]]
    _run(notebook, path.parent)
    notebook.metadata = nbformat.from_dict(notebooks.METADATA)
    for cell in notebook.cells:
        cell.metadata = {key: cell.metadata[key] for key in _KEPT if cell.metadata.get(key)}
        for output in (x for x in cell.get("outputs", []) if "data" in x):
            output.data.pop(_WIDGET, None)
            if output.data.pop(_PNG, None):
                output.metadata.setdefault(_PNG, {})
    text = notebooks.written(notebook)
    if has_changed := text != path.read_text(encoding="utf-8"):
        path.write_text(text, encoding="utf-8")
    return has_changed


def illustrated(page: Path) -> NotebookNode:
    """The notebook with its pictures in place."""
    notebook = notebooks.read(page)
    if missing := {key: x for key, x in _places(notebook).items() if _PNG not in x.data}:
        pictures = _pictures(page)
        for key, output in missing.items():
            if key in pictures:
                output.data[_PNG] = pictures[key]
            else:
                _LOG.warning("%s no longer draws a picture in %s. Run: make refresh", page, key)
    return notebook


def draw(pages: Iterable[Path]) -> None:
    """Side by side, so that `illustrated` then finds their pictures ready."""
    with ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_KERNELS)) as pool:
        list(pool.map(illustrated, pages))


def _places(notebook: NotebookNode) -> dict[str, NotebookNode]:
    """The outputs that have a picture, or had one."""
    places: dict[str, NotebookNode] = {}
    for number, cell in enumerate(notebook.cells, 1):
        found = (x for x in cell.get("outputs", []) if "data" in x and _PNG in x.data | x.metadata)
        places |= {f"cell {cell.get('id', number)} ({k})": x for k, x in enumerate(found, 1)}
    return places


def _pictures(page: Path) -> dict[str, str]:
    """They are kept until the notebook's code changes, or the library outside other chapters."""
    notebook = notebooks.read(page)
    causes = library.files_for(page.stem)
    code = [cell.source for cell in notebook.cells if cell.cell_type == "code"]
    causes[page.name] = repr([code, *_places(notebook)]).encode()
    kept = _DRAWN / page.stem / f"{library.digest(causes)}.json"
    if not kept.exists():
        _run(notebook, page.parent, allow_errors=True)
        drawn = {key: _small(output.data[_PNG]) for key, output in _places(notebook).items()}
        kept.parent.mkdir(parents=True, exist_ok=True)
        for stale in set(kept.parent.glob("*.json")) - {kept}:
            stale.unlink(missing_ok=True)
        with tempfile.NamedTemporaryFile("w", dir=kept.parent, delete=False) as file:
            json.dump(drawn, file)
        os.replace(file.name, kept)  # so that another build never reads half of it
    return json.loads(kept.read_text())


def _run(notebook: NotebookNode, folder: Path, allow_errors: bool = False) -> None:
    NotebookClient(
        notebook,
        config=Config(KernelManager=kernels.address()),
        allow_errors=allow_errors,
        timeout=600,
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        extra_arguments=["--log-level=ERROR", "--InlineBackend.figure_format=retina"],
    ).execute(cwd=str(folder), env=os.environ | {"POOLED_PROGRESS": "0"})


def _small(png: str) -> str:
    picture = Image.open(io.BytesIO(base64.b64decode(png))).convert("RGBA")
    opaque = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture).convert("RGB")
    buffer = io.BytesIO()
    opaque.quantize(_COLORS, Image.Quantize.FASTOCTREE).save(buffer, "png", optimize=True)
    return base64.b64encode(buffer.getvalue()).decode()


def main() -> None:
    for path in [*map(Path, sys.argv[1:])] or sorted(ROOT.glob("chapters/*.ipynb")):
        print(f"{path.name}: {'refreshed' if refresh(path) else 'unchanged'}")
