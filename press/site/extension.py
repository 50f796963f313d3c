"""Hook the bundle, the labs, the problems and the code cells into a Sphinx build."""

import html
import json
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.builders.html import StandaloneHTMLBuilder
from sphinx.environment import BuildEnvironment
from sphinx.util import logging
from sphinx.util.display import status_iterator
from sphinx.util.osutil import relative_uri

from pooled_lib import labs

from .. import library, mathjax, templating
from ..slides import decks
from . import (
    bundle,
    cards,
    cells,
    folds,
    formulas,
    notices,
    pictures,
    previews,
    pyodide,
    sources,
    standalone,
)

_LOG = logging.getLogger(__name__)


def setup(app: Sphinx) -> dict[str, Any]:
    site = _Site()
    app.add_config_value("pooled_solutions", True, "env", bool)
    app.add_config_value("pooled_problems", {}, "", dict)
    app.add_config_value("pooled_lectures", [], "", list)
    app.connect("config-inited", _configure)
    app.connect("env-get-outdated", sources.start)
    app.connect("source-read", cells.read)
    app.connect("doctree-read", cells.mark)
    app.connect("doctree-read", cards.gather, priority=900)
    app.connect("env-updated", site.install)
    app.connect("doctree-resolved", site.render_pictures)
    app.connect("doctree-resolved", cards.fill)
    app.connect("doctree-resolved", site.wrap_formulas)
    app.connect("doctree-resolved", folds.fold)
    app.connect("html-page-context", site.extend_head)
    app.connect("html-page-context", _drop_thebe, priority=900)
    app.connect("build-finished", site.finish)
    return {"env_version": 3, "parallel_read_safe": True, "parallel_write_safe": True}


def _configure(app: Sphinx, config: Any) -> None:
    config.mathjax_path = mathjax.SCRIPT
    config.templates_path.append(str(Path(__file__).with_name("templates")))


def _drop_thebe(app: Sphinx, page: str, template: str, context: dict[str, Any], _: Any) -> None:
    """Jupyter Book always adds Thebe's loader, which names a remote host and runs twice."""
    for assets in (context["script_files"], context["css_files"]):
        assets[:] = [
            asset
            for asset in assets
            if "thebe" not in f"{asset.filename}{asset.attributes.get('body', '')[:60]}".lower()
        ]


@dataclass
class _Site:
    #: The folder under ``_static`` with this build's scripts; empty unless it makes HTML.
    folder: str = ""
    #: The folder of drawings for each kind and name.
    frames: dict[tuple[str, str], Path] = field(default_factory=dict)
    runtime: Path | None = None
    wheel: Path | None = None
    labs: list[str] = field(default_factory=list)
    lectures: list[decks.Deck] = field(default_factory=list)

    def install(self, app: Sphinx, env: BuildEnvironment) -> list[str]:
        """Every page names the folder, so a new one makes them all stale. Returns those."""
        if not isinstance(app.builder, StandaloneHTMLBuilder):
            return []
        pages = [cells.of(env, name) for name in sorted(env.found_docs)]
        self.lectures = standalone.find_decks(app)
        shown = {(x.kind, x.name) for page in pages for x in page if x.kind in pictures.KINDS}
        shown |= {(x.kind, x.body) for y in self.lectures for x in y.named(*pictures.KINDS)}
        self.labs = [name for name in labs.catalog() if ("lab", name) in shown]
        workshop = Path(app.doctreedir) / "pooled"
        with ThreadPoolExecutor(1) as beside:  # it mostly waits for a download, and for deno
            code = [cell.code for page in pages for cell in page]
            packing = beside.submit(_prepare_python, workshop, self.labs, code)
            for kind, name in status_iterator(
                sorted(shown), "drawing... ", length=len(shown), stringify_func=" ".join
            ):
                self.frames[kind, name] = pictures.drawn(workshop, kind, name)
            self.runtime, python = packing.result()
        out = Path(app.outdir)
        edition = {
            "dropped": list(sources.edition(app).dropped),
            "solutions": sources.edition(app).solutions,
        }
        contents = {"pages": cards.contents(env), "edition": edition}
        self.folder = bundle.install(out, self.frames.values(), python, contents)
        mathjax.install(out / "_static")
        self.wheel = library.wheel(out / "_static")
        app.add_js_file(f"{self.folder}/main.js", type="module", priority=100)
        for sheet in ("book.css", "surface.css", "board.css", "card.css", "live.css"):
            app.add_css_file(f"{self.folder}/{sheet}", priority=900)
        named = self.folder, bool(self.lectures)
        stale = getattr(env, "pooled_folder", None) != named
        setattr(env, "pooled_folder", named)  # noqa: B010
        return sorted(env.found_docs) if stale else []

    def render_pictures(self, app: Sphinx, doctree: nodes.document, docname: str) -> None:
        if not self.folder:
            return
        url = relative_uri(app.builder.get_target_uri(docname), f"_static/{self.folder}/frames")
        for node in list(doctree.findall(nodes.container)):
            for kind in node.attributes.keys() & pictures.KINDS:
                node.replace_self(cards.raw(pictures.html(self.frames, url, kind, node[kind])))

    def wrap_formulas(self, app: Sphinx, doctree: nodes.document, docname: str) -> None:
        if self.folder:
            formulas.wrap(doctree)

    def extend_head(
        self, app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any
    ) -> None:
        url = context["pathto"](f"_static/{self.folder}", 1)
        has_lab = any(cell.kind == "lab" for cell in cells.of(app.env, page))
        head = templating.rendered(
            "head.html",
            url=url,
            page=page,
            has_lab=has_lab,
            has_problems=cards.listed(app.env, page),
        )
        context["metatags"] = context.get("metatags", "") + head + previews.tags(app, page, doctree)
        context["pooled_wheel"] = self.wheel and self.wheel.name
        context["pooled_slides"] = bool(self.lectures)
        context["pooled_credits"] = templating.credits(app.config.author, app.config.copyright)
        if page == "search":
            context["title"] = html.escape(app.config.html_title)  # which the theme does not do
            app.add_js_file(None, body=f"window.MathJax = {json.dumps(app.config.mathjax3_config)}")
            app.add_js_file(mathjax.SCRIPT, loading_method="defer")
            app.add_js_file(f"{self.folder}/search.js", type="module")

    def finish(self, app: Sphinx, error: Exception | None) -> None:
        if self.folder and not error:
            previews.write_pages(app)
            sources.downloads(app)
            picture = partial(pictures.html, self.frames, f"../_static/{self.folder}/frames")
            standalone.write(app, self.folder, self.labs, self.lectures, picture)
            static = Path(app.outdir, "_static")
            (static / "licences.txt").write_text(notices.notices(static, self.runtime), "utf-8")


def _prepare_python(
    workshop: Path, names: list[str], code: list[str]
) -> tuple[Path | None, tuple[Path, dict[str, Any]] | None]:
    try:
        runtime, origin = pyodide.obtain()
        _LOG.info("Pyodide %s comes from %s", pyodide.VERSION, origin)
        return runtime, bundle.pack_python(workshop, runtime, names, code)
    except pyodide.UnavailableError as error:
        _LOG.warning(
            "Python for the browser is unavailable, so labs will show only their presets. "
            "See docs/publishing.md. %s",
            error,
        )
        return None, None
