"""Turn Markdown with formulas into HTML, for slides and exams. Any HTML in it stays text."""

import re
from itertools import pairwise

from bs4 import BeautifulSoup
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

from pooled_lib.exercises.markup import INLINE, Edition, displayed, formula

from . import myst

_MARKDOWN = (
    MarkdownIt("commonmark", {"html": False, "typographer": True})
    .enable(["table", "smartquotes"])
    .use(dollarmath_plugin, allow_space=False, allow_digits=False, double_inline=True)
)
_MARKDOWN.add_render_rule("math_inline", lambda _, tokens, k, *__: formula(tokens[k].content))
for _rule in ("math_block", "math_block_label", "math_inline_double"):
    _MARKDOWN.add_render_rule(_rule, lambda _, tokens, k, *__: displayed(tokens[k].content))
#: What every reader of Markdown leaves alone.
_VERBATIM = ("listing", "code", "math")
_ENTITIES = {"&": "&amp;", "<": "&lt;"}


def escaped(text: str) -> str:
    """Markdown in which nothing is HTML, for a reader of it that would allow some."""
    return myst.rewritten(
        text,
        lambda piece: text[piece.start : piece.end] if piece.kind in _VERBATIM else None,
        lambda words: re.sub(r"\\?[&<]|\\.", lambda x: _ENTITIES.get(x[0][-1], x[0]), words),
    )


def literal(text: str) -> str:
    """A problem's text as Markdown, which has more marks than a problem does."""

    def plain(words: str) -> str:
        words = re.sub(r"[*_~#>|[\]\\$`]|^[-+](?= )", r"\\\g<0>", words, flags=re.M)
        return re.sub(r"^(\d+)([.)] )", r"\1\\\2", words, flags=re.M)

    def outside_marks(piece: str) -> str:
        ends = [0, *(end for found in INLINE.finditer(piece) for end in found.span()), len(piece)]
        parts = [piece[start:end] for start, end in pairwise(ends)]
        parts[::2] = map(plain, parts[::2])
        return "".join(parts)

    pieces = text.split("$$")
    pieces[::2] = map(outside_marks, pieces[::2])
    return "$$".join(pieces)


def _soup(text: str) -> BeautifulSoup:
    return BeautifulSoup(_MARKDOWN.render(text), "html.parser")


def targets(text: str) -> list[str]:
    """The address of each link and each picture."""
    return [str(tag.get("href") or tag.get("src") or "") for tag in _soup(text).select("a, img")]


def count_listed(text: str) -> int:
    """The number of items in its first list."""
    first = _soup(text).select_one("ul, ol")
    return len(first.find_all("li", recursive=False)) if first else 0


def html(text: str, edition: Edition) -> str:
    soup = _soup(text)
    for link in soup.select("a"):
        if address := edition.link(str(link["href"])):
            link["href"] = address
        else:
            link.unwrap()
    return str(soup)
