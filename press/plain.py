"""Rewrite MyST's directives and citations as plain Markdown, which any viewer can show."""

from functools import cache, partial

import pybtex.database
from pybtex.style.formatting.alpha import Style

from . import ROOT, myst


def markdown(text: str, contents: str = "") -> str:
    """`contents` stands for the book's table of contents."""
    return myst.rewritten(text, partial(_plain, contents))


@cache
def _sources() -> dict[str, tuple[str, str]]:
    """The label and the text of each source, by its key."""
    entries = pybtex.database.parse_file(ROOT / "chapters" / "references.bib")
    return {
        x.key: (x.label, x.text.render_as("markdown")) for x in Style().format_bibliography(entries)
    }


def _plain(contents: str, piece: myst.Piece) -> str | None:
    match piece.kind, piece.name:
        case "role", "cite:p":
            keys = [key.strip() for key in piece.body.split(",")]
            for key in (key for key in keys if key not in _sources()):
                raise ValueError(f"the book has no source “{key}”. Cite it in words, or by a link.")
            labels = ", ".join(_sources()[key][0] for key in keys)
            return f"([{labels}](bibliography.ipynb))"
        case "directive", "bibliography":
            return "\n".join(f"- **{label}.** {source}" for label, source in _sources().values())
        case "directive", "tableofcontents":
            return contents
        case "directive", name:
            title, body = markdown(piece.title), markdown(piece.body)
            if name == "dropdown" or "dropdown" in piece.options.get("class", ""):
                return f"<details><summary>{title}</summary>\n\n{body}\n\n</details>"
            kind = name.removeprefix("prf:").capitalize()
            heading = title if name == "admonition" else f"{kind} ({title})" if title else kind
            return f"**{heading}.**\n\n{body}"
    return None
