"""The course that a file describes. docs/course.md lists its settings."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import Any

import yaml
from sphinx_external_toc.parsing import parse_toc_data

from pooled_lib.exercises.markup import Edition

from .. import ROOT, book, myst, plain, prose, trim
from ..slides import decks
from . import contents, lecturer, roster, seeds
from .coding import Coding
from .entries import CourseError, Entry, load
from .items import Item, Marked, Written

EXAMPLE = ROOT / "course.yml"
EXAMPLE_SEED = "replace these words with your own"
#: The name of the page, and of the library's folder, that hold a lecturer's public problems.
PRACTICE = "extra"
GUIDE = "teaching"
_SETTINGS = (
    "title", "author", "copyright", "seed", "site", "solutions", "chapters", "appendices",
    "lectures", "problems", "practice", "written", "variants", "assignments", "roster", "exam",
    "exams",
)  # fmt: skip
_MOST_VARIANTS, _MOST_VERSIONS = 200, 26
#: What a lecturer may well write among an assignment's exercises.
_NOT_EXERCISES = (
    "due", "deadline", "date", "due_date", "duedate", "opens", "closes", "release", "title",
    "instructions", "points", "total", "weight", "questions",
)  # fmt: skip
#: Each item with its points.
Questions = Sequence[tuple[Item, float]]


@dataclass(frozen=True)
class Exam:
    name: str
    title: str
    instructions: str
    versions: int
    questions: Questions
    #: The chapters whose results are printed on a sheet of their own.
    sheet: Sequence[str]


@dataclass(frozen=True)
class Course:
    title: str
    author: str
    copyright: str
    seed: str
    #: Where the edition is published, or nothing.
    site: str
    #: What would be in ``_toc.yml``.
    toc: dict[str, Any]
    trim: trim.Trim
    lectures: Sequence[decks.Deck]
    #: The lecturer's files of problems, under "problems" and "practice", and their items.
    files: Mapping[str, Path]
    own: Mapping[str, Marked | Coding]
    #: Those that are published.
    practice: Sequence[Marked | Coding]
    variants: int
    assignments: Mapping[str, Questions]
    exams: Sequence[Exam]
    #: Each student's id, with their row of the class list.
    roster: Mapping[str, list[str]]

    @property
    def edition(self) -> Edition:
        """As a file that is not on the site sees it."""
        return self.trim.edition(self.site and f"{self.site.rstrip('/')}/chapters/{{}}.html")

    def heading(self, page: str) -> str:
        number = self.trim.kept[page]
        title = book.title(book.sources()[page])
        return f"{number}. {title}" if number else title

    def html(self, text: str) -> str:
        return prose.html(plain.markdown(self.trim.markdown(text)), self.edition)

    def markdown(self, text: str) -> str:
        def linked(piece: myst.Piece) -> str | None:
            if not trim.page_of(piece):
                return None
            address = self.edition.link(piece.name)
            return f"[{piece.body}]({address})" if address else piece.body

        return myst.rewritten(plain.markdown(prose.escaped(self.trim.markdown(text))), linked)


def worth(points: float) -> str:
    return f"{round(points, 2):g} point{'' if points == 1 else 's'}"


def read(file: Path) -> Course:
    """Raises a CourseError, before anything is built, if the file has a mistake."""
    given = load(file).mapping("title: My course", _SETTINGS, ("title", "seed", "chapters"))
    texts = {
        x: given[x].words() if x in given and given[x].text() else ""
        for x in ("author", "copyright", "site")
    }
    if texts["site"] and not re.fullmatch(r"https?://[^\s<>()\"]+", texts["site"]):
        raise given["site"].error("write the edition's whole address, from https://.")
    toc = _toc(given)
    solutions = given["solutions"].flag() if "solutions" in given else True
    fitted = trim.between(ROOT, parse_toc_data(toc), solutions)
    files: dict[str, Path] = {x: given[x].path() for x in ("problems", "practice") if x in given}
    loaded = {setting: lecturer.load(path) for setting, path in files.items()}
    known = dict(contents.items())
    extra: dict[str, Sequence[Item]] = {**loaded, "written": _written(given, fitted)}
    for setting, found in extra.items():
        for item in found:
            if item.name in known:
                raise given[setting].error(f"the name “{item.name}” is taken. Rename yours.")
            known[item.name] = item
    own = {item.name: item for found in loaded.values() for item in found}
    lectures = given["lectures"].sequence() if "lectures" in given else []
    assignments, exams = (
        _folders(given[x]) if x in given else {} for x in ("assignments", "exams")
    )
    if "exam" in given:
        if seeds.FIRST_EXAM in exams:
            raise given["exam"].error("there is one of this name under exams too. Rename that.")
        exams[seeds.FIRST_EXAM] = given["exam"]
    variants = given["variants"].whole(1, _MOST_VARIANTS) if "variants" in given else None
    return Course(
        title=given["title"].words(),
        seed=given["seed"].words(),
        **texts,
        toc=toc,
        trim=fitted,
        lectures=_lectures(lectures, fitted, own),
        files=files,
        own=own,
        practice=loaded.get("practice", []),
        variants=variants or seeds.QUIZ_VARIANTS,
        assignments={name: _questions(x, known, fitted) for name, x in assignments.items()},
        exams=[_exam(name, entry, known, fitted) for name, entry in exams.items()],
        roster=roster.read(given["roster"].path()) if "roster" in given else {},
    )


def _folders(listing: Entry) -> dict[str, Entry]:
    named = listing.mapping("first:")
    for name, entry in named.items():
        if not re.fullmatch("[A-Za-z0-9][A-Za-z0-9_-]*", name):
            raise entry.error("this names a folder. Use letters, digits and hyphens.")
        if [x.lower() for x in named].count(name.lower()) > 1:
            raise entry.error("two of these differ only in capitals. Rename one.")
    return named


def _toc(given: Mapping[str, Entry]) -> dict[str, Any]:
    """Each page stays in the part that it has in the book."""
    toc = yaml.safe_load((ROOT / "_toc.yml").read_text(encoding="utf-8"))
    part_of = {
        Path(x["file"]).stem: part for part in toc.get("parts", []) for x in part["chapters"]
    }
    appendices = [page for page, part in part_of.items() if part.get("caption") == "Appendices"]
    # A page that was taken out of the table of contents goes wherever the course lists it.
    spare = [x for x in book.sources() if x not in (*part_of, Path(toc["root"]).stem)]
    body = [page for page in [*part_of, *spare] if page not in appendices]
    chosen = [entry.one_of(body, "chapter") for entry in given["chapters"].sequence()]
    part_of |= {x: {} if x.startswith("review") else {"numbered": 1} for x in chosen if x in spare}
    if not chosen:
        raise given["chapters"].error("there are none. Write them as [setup, counting].")
    if "practice" in given:
        chosen.append(PRACTICE)
    if "appendices" in given:
        chosen += [
            x.one_of([*appendices, *spare], "appendix") for x in given["appendices"].sequence()
        ]
    else:
        chosen += [page for page in appendices if page != GUIDE]
    runs = groupby(chosen, lambda page: part_of.get(page, {}))
    parts = [part | {"chapters": [{"file": f"chapters/{x}"} for x in run]} for part, run in runs]
    return {"format": toc["format"], "root": toc["root"], "parts": parts}


def _prose(entry: Entry, fitted: trim.Trim) -> str:
    text = entry.prose()
    try:
        plain.markdown(fitted.markdown(text))
    except ValueError as error:
        raise entry.error(str(error)) from None
    return text


def _written(given: Mapping[str, Entry], fitted: trim.Trim) -> list[Item]:
    keys = ("title", "text", "solution")
    found: list[Item] = []
    for name, entry in given["written"].mapping("my-essay:").items() if "written" in given else []:
        fields = entry.mapping("title: My essay", keys, keys)
        title, text, solution = (_prose(fields[key], fitted) for key in keys)
        found.append(Written(name, title, None, text, solution))
    return found


def _lectures(
    entries: Sequence[Entry], fitted: trim.Trim, names: Collection[str]
) -> list[decks.Deck]:
    ours = {path.stem: path for path in sorted(ROOT.glob("slides/*.md"))}
    results = book.results()
    found: dict[str, decks.Deck] = {}
    for entry in entries:
        is_own = entry.text().endswith(".md")
        path = entry.path() if is_own else ours[entry.one_of(ours, "lecture")]
        if path.stem in (*found, "index"):
            raise entry.error(f"a page called “{path.stem}” exists already. Rename the file.")
        try:
            deck = decks.read(path, results, names)
        except ValueError as error:
            raise CourseError(error) from None
        for page in (results[block.body].page for block in deck.named("theorem", "proof")):
            _check_kept(entry, entry.text(), page, fitted)
        for other in (x for x in found.values() if x.path.parent != path.parent):
            for name in other.files().keys() & deck.files().keys():
                raise entry.error(f"{other.path} has another file called “{name}”. Rename one.")
        found[path.stem] = deck
    return list(found.values())


def _questions(listing: Entry, known: Mapping[str, Item], fitted: trim.Trim) -> Questions:
    found = []
    for name, entry in listing.mapping("a-gene-bank: 2").items():
        if ":" in name:
            raise entry.error("put a space after the colon.")
        if name.lower() in _NOT_EXERCISES and name not in known:
            raise entry.error(
                f"“{name}” is not an exercise, and only exercises and their points go here. Give "
                "dates, titles and weights in your course system."
            )
        if name not in known:
            raise entry.error(
                f"there is no exercise “{name}”. {decks.nearest(name, known)} "
                "“python tools/course.py --list” prints the names."
            )
        _check_kept(entry, name, known[name].page, fitted)
        found.append((known[name], entry.points()))
    if not found:
        raise listing.error("there are no questions. Add lines such as “a-gene-bank: 2”.")
    return found


def _check_kept(entry: Entry, name: str, page: str | None, fitted: trim.Trim) -> None:
    if page and page not in fitted.kept:
        raise entry.error(
            f"“{name}” needs the page “{page}”, which this course leaves out. "
            "Add that to chapters or appendices, or remove this."
        )


def _exam(name: str, entry: Entry, known: Mapping[str, Item], fitted: trim.Trim) -> Exam:
    keys = ("title", "instructions", "versions", "questions", "sheet")
    given = entry.mapping("versions: 3", keys, ["questions"])
    has_instructions = "instructions" in given and given["instructions"].text()
    sheet = given["sheet"].sequence() if "sheet" in given else []
    return Exam(
        name,
        given["title"].words() if "title" in given else name.capitalize(),
        _prose(given["instructions"], fitted) if has_instructions else "",
        given["versions"].whole(1, _MOST_VERSIONS) if "versions" in given else 3,
        _questions(given["questions"], known, fitted),
        [page.one_of(fitted.kept, "chapter") for page in sheet],
    )
