"""Moodle and Canvas: whose each file in their zip is, and the files that they take back."""

import csv
import re
import zipfile
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations
from pathlib import Path
from typing import Any

from nbgrader.plugins import FileNameCollectorPlugin

from . import folder

#: How each system starts the name of a student's file or folder.
_PREFIXES = {
    "moodle": re.compile(r"(?P<name>[^_]*)_(?P<number>\d+)_assignsubmission_[a-z]+"),
    "canvas": re.compile(
        r"(?P<name>.*?)(?:_(?:LATE|late))?_(?P<number>\d+)_(?:\d+(?=_)|text|link)"
    ),
}


@dataclass(frozen=True)
class Sender:
    system: str
    name: str
    #: The system's own number for them.
    number: str


def _squashed(text: str) -> str:
    return re.sub(r"[\W_]", "", text.casefold())


def _downloads(assignment: str) -> Iterator[tuple[Path, Sender, str]]:
    """Each file, with its sender and the start of its name. Some are not named as expected."""
    extracted = folder.ROOT / "downloaded" / assignment / "extracted"
    for file in sorted(x for x in extracted.rglob("*") if x.is_file() and x.name != "marking.py"):
        parts = file.relative_to(extracted).parts
        if not any(part.startswith((".", "__")) for part in parts):
            found = ((x, rule.match(y)) for x, rule in _PREFIXES.items() for y in parts)
            system, start = next(((x, y) for x, y in found if y), ("", None))
            if start:
                yield file, Sender(system, start["name"], start["number"]), start[0]
            else:
                yield file, Sender("", " ".join([*parts[1:-1], file.stem]), ""), ""


def _students(assignment: str) -> dict[Sender, str]:
    """The roster's id if the roster knows them, or else that in their notebook, or else a name."""
    known = {
        student: {_squashed("".join(x)) for count in (1, 2) for x in permutations(row, count)}
        for student, row in folder.personal("roster.csv").items()
    }
    stamps: dict[Sender, str] = {}
    for file, sender, _ in _downloads(assignment):
        text = file.read_text("utf-8", "replace") if file.suffix == ".ipynb" else ""
        stamps[sender] = stamps.get(sender) or folder.stamp(text)
    names = Counter(_squashed(sender.name) for sender in stamps if sender.system)
    shared = {name for name, count in names.items() if count > 1}
    students = {}
    for sender, stamp in stamps.items():
        number = f"participant{sender.number}" if sender.system == "moodle" else sender.number
        keys = {number, _squashed(sender.name)} - {"", *shared}
        matches = [student for student, aliases in known.items() if keys & aliases]
        name = "-".join(filter(None, [_squashed(sender.name), sender.number]))
        students[sender] = matches[0] if len(matches) == 1 else stamp or name or "unknown"
    return students


class Collector(FileNameCollectorPlugin):  # type: ignore[misc]
    """No file is passed over. A student's first notebook gets the name of the assignment."""

    @cached_property
    def _places(self) -> dict[Path, dict[str, str]]:
        assignment = self.parent.coursedir.assignment_id
        students, places = _students(assignment), {}
        taken = set()
        for count, (file, sender, _) in enumerate(_downloads(assignment)):
            is_first = file.suffix == ".ipynb" and students[sender] not in taken
            taken |= {students[sender]} if is_first else set()
            name = f"{assignment}.ipynb" if is_first else f"{count} from {sender.name} {file.name}"
            places[file.resolve()] = {"student_id": students[sender], "file_id": name}
        return places

    def collect(self, submitted_file: str) -> dict[str, str] | None:
        return self._places.get(Path(submitted_file).resolve())


def give_back(assignment: str, most: float, scores: Mapping[str, str]) -> Iterator[Path]:
    """Write the marks and the feedback of those students whose `scores` are final."""
    students = _students(assignment)
    starts = {sender: start for _, sender, start in _downloads(assignment) if sender.system}
    for system in {sender.system for sender in starts}:
        done = {x: students[x] for x in starts if x.system == system and students[x] in scores}
        rows: list[Sequence[Any]]
        if system == "moodle":
            rows = [("Identifier", "Grade", "Last modified (grade)")]
            rows += [(f"Participant {x.number}", scores[y], "-") for x, y in done.items()]
        else:
            rows = [("Student", "ID", "Section", assignment), ("Points Possible", "", "", most)]
            rows += [(_squashed(x.name), x.number, "", scores[y]) for x, y in done.items()]
        (out := folder.ROOT / "upload").mkdir(exist_ok=True)
        write_csv(marks := out / f"{assignment}-{system}.csv", rows)
        with zipfile.ZipFile(pages := marks.with_suffix(".zip"), "w") as archive:
            for sender, student in done.items():
                for page in (folder.ROOT / "feedback" / student / assignment).glob("*.html"):
                    archive.write(page, f"{starts[sender]}_feedback.html", zipfile.ZIP_DEFLATED)
        yield from (marks, pages)


def write_csv(path: Path, rows: Iterable[Sequence[Any]]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)
