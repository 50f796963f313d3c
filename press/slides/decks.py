"""Read a lecture's slides from their Markdown, which docs/course.md describes."""

import difflib
import posixpath
import re
import shutil
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import unquote, urlsplit

from pooled_lib import exercises, labs

from .. import myst, prose
from ..book import Result

_MARKER = re.compile(r"(lab|diagram|theorem|proof|problem|Ask|Then|Notes): *(.*)")
#: Each of these names something in the book, and so has its line to itself.
_NAMING = ("lab", "diagram", "theorem", "proof", "problem")
_MOST_LISTED = 20


@dataclass
class Block:
    #: "text", or the word before the colon, in lower case.
    kind: str
    body: str
    line: int


@dataclass
class Slide:
    title: str
    blocks: list[Block] = field(default_factory=list)


@dataclass
class Deck:
    path: Path
    #: The first is the title slide.
    slides: list[Slide]

    def files(self) -> dict[str, int]:
        """The pictures and other files that it links to, from its own folder, each with a line."""
        found = {}
        for block in self.named("text", "ask", "then", "notes"):
            for target in prose.targets(block.body):
                address = urlsplit(target)
                is_page = address.path.endswith((".ipynb", ".md", ".html"))
                if address.path and not (address.scheme or address.netloc or is_page):
                    found[posixpath.normpath(unquote(address.path))] = block.line
        return found

    def copy_files(self, folder: Path) -> None:
        for name in self.files():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(self.path.parent / name, folder / name)

    def named(self, *kinds: str) -> list[Block]:
        return [block for slide in self.slides for block in slide.blocks if block.kind in kinds]


def read(path: Path, known: Mapping[str, Result], own: Collection[str] = ()) -> Deck:
    """`own` names the lecturer's problems. A ValueError names the line at fault."""
    deck = Deck(path, _slides(path))
    if not deck.slides:
        raise ValueError(f"{path}, line 1: a deck starts with its title. Write “# My lecture”.")
    names: dict[str, Collection[str]] = {
        "lab": labs.catalog(),
        "diagram": labs.diagrams(),
        "theorem": known,
        "proof": [label for label, result in known.items() if result.is_followed_by_proof],
        "problem": [*exercises.problems(), *own],
    }
    for name, line in deck.files().items():
        if name.startswith("/") or ".." in Path(name).parts or not (path.parent / name).is_file():
            raise ValueError(
                f"{path}, line {line}: there is no file “{name}” in or below this deck's folder. "
                "Put it there, or give its whole address, from https://."
            )
    shown: set[str] = set()
    for block in deck.named(*_NAMING):
        place = f"{path}, line {block.line}"
        if block.body not in names[block.kind]:
            remedy = nearest(block.body, names[block.kind])
            raise ValueError(f"{place}: there is no {block.kind} “{block.body}”. {remedy}")
        if block.kind == "lab" and block.body in shown:
            raise ValueError(f"{place}: a deck can show the lab “{block.body}” only once.")
        shown |= {block.body} if block.kind == "lab" else set()
    return deck


def _slides(path: Path) -> list[Slide]:
    """Each block is parsed alone, as it is shown, so nothing in one can hide the next."""
    slides: list[Slide] = []
    block: Block | None = None  # the one that runs on
    for number, line in enumerate(path.read_text(encoding="utf-8-sig").split("\n"), 1):
        marker = _MARKER.fullmatch(line.strip())
        holder = _holder(block.body if block else "", line) if marker or "#" in line else None
        if holder and (holder.kind, holder.name) == ("heading", "##" if slides else "#"):
            slides.append(Slide(holder.body))
            block = None
        elif not slides and line.strip():
            break
        elif marker and not holder:
            slides[-1].blocks.append(new := Block(marker[1].lower(), marker[2], number))
            block = None if new.kind in _NAMING else new
        elif block:
            block.body += f"\n{line}"
        elif line.strip():
            slides[-1].blocks.append(block := Block("text", line, number))
    if block and (unclosed := [x for x in myst.pieces(block.body) if not x.is_closed]):
        number = block.line + block.body.count("\n", 0, unclosed[0].start)
        raise ValueError(f"{path}, line {number}: this block runs on to the end. Close its fence.")
    return slides


def _holder(before: str, line: str) -> myst.Piece | None:
    """The listing, directive or heading that holds `line`, when it follows that text."""
    text = f"{before}\n{line}"
    blocks = (x for x in myst.pieces(text) if x.kind in ("listing", "directive", "heading"))
    return next((x for x in blocks if x.end >= len(text)), None)


def nearest(name: str, names: Collection[str]) -> str:
    """A sentence of advice for someone who has written `name`."""
    if close := difflib.get_close_matches(name, names, 1):
        return f"Did you mean “{close[0]}”?"
    listed = ", ".join([*list(names)[:_MOST_LISTED], "…"] if len(names) > _MOST_LISTED else names)
    return f"Use one of these: {listed}."
