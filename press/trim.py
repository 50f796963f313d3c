"""Fit the pages to an edition that leaves out some of them, or the solutions."""

import copy
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from nbformat import NotebookNode
from sphinx_external_toc.api import SiteMap

from pooled_lib.exercises.markup import Edition

from . import book, myst, notebooks

_NUMBER = re.compile(r"(?<=[Cc]hapter\s)\d+|^\d+$")
_BY_PLACE = re.compile(r"(?i)\b((the|a)\s)?((first|next|last|later|earlier)\s)?chapter(\s\d+)?")
#: A cell with one of these tags gives way to this text if it links to a page that has gone.
_STAND_INS = {"plan": "## Contents\n\n```{tableofcontents}\n```", "signpost": ""}


@dataclass(frozen=True)
class Trim:
    #: The edition's pages by name, in reading order, each with its number if it has one.
    kept: Mapping[str, int | None]
    #: The title of each page that is left out.
    dropped: Mapping[str, str]
    solutions: bool

    def edition(self, address: str) -> Edition:
        return Edition(address, sorted(self.dropped), self.solutions)

    def markdown(self, text: str) -> str:
        return myst.rewritten(text, self._fitted)

    def notebook(self, whole: NotebookNode) -> NotebookNode:
        fitted = copy.deepcopy(whole)
        for cell in fitted.cells:
            cell.source = self._source(cell)
        fitted.cells = [cell for cell in fitted.cells if cell.source]
        return fitted

    def _source(self, cell: NotebookNode) -> str:
        tags = cell.metadata.get("tags", [])
        kind, name = notebooks.shown(cell)
        if "solution" in tags and not self.solutions:
            return ""
        if kind == "problem" and not self.solutions:
            return f'exercises.show("{name}", solution=False)'
        if cell.cell_type != "markdown":
            return cell.source
        stand_ins = [_STAND_INS[tag] for tag in tags if tag in _STAND_INS]
        if stand_ins and any(page_of(x) in self.dropped for x in myst.pieces(cell.source)):
            return stand_ins[0]
        return self.markdown(cell.source)

    def _fitted(self, piece: myst.Piece) -> str | None:
        if (piece.kind, piece.name) == ("role", "cite:p") and "bibliography" in self.dropped:
            return ""
        page = page_of(piece)
        if number := self.kept.get(page):
            return f"[{_NUMBER.sub(str(number), piece.body)}]({piece.name})"
        if page not in self.dropped:
            return None
        # "Chapter 7" and "the next chapter" would now mean some other one.
        elsewhere = f"the full book’s chapter “{self.dropped[page]}”"
        words = elsewhere if piece.body.isdecimal() else _BY_PLACE.sub(elsewhere, piece.body)
        return words[0].upper() + words[1:] if piece.body[:1].isupper() else words


def page_of(piece: myst.Piece) -> str:
    """The name of the page that it links to, or nothing."""
    name, _, suffix = piece.name.partition("#")[0].rpartition(".")
    return name if piece.kind == "link" and suffix in ("ipynb", "md") and "/" not in name else ""


def between(folder: Path, toc: SiteMap, solutions: bool) -> Trim:
    """What the table of contents leaves out of the book in that folder."""
    kept = book.listed(toc)
    dropped = {name: book.title(x) for name, x in book.sources(folder).items() if name not in kept}
    return Trim(kept, dropped, solutions)
