"""Read MyST with the parser that builds the book, and keep each piece's place in the source."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import accumulate

from docutils.parsers.rst.directives.admonitions import Admonition
from markdown_it.helpers import parseLinkLabel
from markdown_it.renderer import RendererHTML
from markdown_it.rules_inline import StateInline
from myst_parser.config.main import MdParserConfig
from myst_parser.parsers.directives import parse_directive_text
from myst_parser.parsers.mdit import create_md_parser
from pygments.lexers import get_all_lexers

_PARSER = create_md_parser(
    MdParserConfig(
        enable_extensions={"colon_fence", "dollarmath"},
        # A lecturer's HTML stays text, and a cell has no front matter.
        disable_syntax=["html_block", "html_inline", "front_matter"],
    ),
    RendererHTML,
)
_KINDS = {
    "fence": "listing", "code_block": "listing", "code_inline": "code", "link_open": "link",
    "math_block": "math", "math_block_label": "math", "math_inline": "math", "myst_role": "role",
}  # fmt: skip
#: The directives whose bodies are not MyST, and the languages, which R Markdown puts in braces.
_VERBATIM = {"code", "code-block", "code-cell", "eval-rst", "math", "raw", "sourcecode"} | {
    name for _, names, *_ in get_all_lexers(plugins=False) for name in names
}


@dataclass(frozen=True)
class Piece:
    #: "directive", "heading", "listing", "code", "math", "role" or "link".
    kind: str
    start: int
    end: int
    #: A directive's or a role's name, a heading's hashes, a listing's language or a link's target.
    name: str
    body: str
    title: str = ""
    options: Mapping[str, str] = field(default_factory=dict)
    #: False for a fence that takes all the rest of the text.
    is_closed: bool = True


class _AnyDirective(Admonition):  # type: ignore[misc]
    """It may have a title, options and a body."""

    required_arguments, optional_arguments = 0, 1


def pieces(text: str, offset: int = 0) -> Iterator[Piece]:
    """In order, each ahead of those inside it. Places are counted from `offset`."""
    lines = text.split("\n")
    starts = list(accumulate((len(line) + 1 for line in lines), initial=offset))
    tokens = _PARSER.parse(text)
    last_map = None
    for place, token in enumerate(tokens):
        if not token.map:
            continue
        first, stop = token.map
        span = starts[first], starts[stop] - 1
        name, _, title = token.info.strip().partition(" ")
        # A fence that is closed has two lines beside its contents. A list closes one as it ends.
        has_both = stop - first == len(token.content.encode().splitlines()) + 2
        is_closed = "fence" not in token.type or token.level > 0 or has_both
        if re.fullmatch(r"{[\w:-]+}", name) and name[1:-1].lower() not in _VERBATIM:
            read = parse_directive_text(_AnyDirective, title, token.content, validate_options=False)
            body = "\n".join(read.body).strip()
            name = name.strip("{}")
            yield Piece("directive", *span, name, body, title.strip(), read.options, is_closed)
            yield from _marks(title, span[0] + lines[first].rindex(title))
            yield from pieces("\n".join(lines[first + 1 : stop - 1]), starts[first + 1])
        elif token.type in _KINDS:
            yield Piece(_KINDS[token.type], *span, name, token.content, is_closed=is_closed)
        elif token.type == "heading_open" and not token.level:
            yield Piece("heading", *span, token.markup, tokens[place + 1].content)
        elif token.type == "inline" and token.map != last_map:  # a table's cells share a row's
            last_map = token.map
            yield from _marks("\n".join(lines[first:stop]), span[0])


def _marks(text: str, offset: int) -> Iterator[Piece]:
    """Inline tokens have no places, so the parser's rules are tried here, as it would try them."""
    state = StateInline(text, _PARSER, {}, [])
    while (start := state.pos) < len(text):
        state.tokens.clear()
        if not any(rule(state, False) for rule in _PARSER.inline.ruler.getRules("")):
            state.pos += 1
        token = next((x for x in state.tokens if x.type in _KINDS), None)
        span = offset + start, offset + state.pos
        if token and text[start] == "[":
            words = text[start + 1 : parseLinkLabel(state, start)]
            yield Piece("link", *span, str(token.attrs["href"]), words)
            yield from _marks(words, span[0] + 1)
        elif token and token.type != "link_open":
            yield Piece(_KINDS[token.type], *span, token.meta.get("name", ""), token.content)


def found(text: str, kind: str) -> list[Piece]:
    return [piece for piece in pieces(text) if piece.kind == kind]


def rewritten(
    text: str, change: Callable[[Piece], str | None], between: Callable[[str], str] = str
) -> str:
    """With each piece for which `change` gives some text replaced by it, and the rest by `between`.

    A piece that is replaced by nothing takes with it the space before it.
    """
    parts = []
    done = 0
    for piece in pieces(text):
        if piece.start >= done and (new := change(piece)) is not None:
            before = between(text[done : piece.start])
            parts += [before, new] if new else [before.removesuffix(" ")]
            done = piece.end
    return "".join(parts) + between(text[done:])
