"""The library's files, for the browser, and as a wheel for readers who take the notebooks away."""

import hashlib
from collections.abc import Mapping
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder

import pooled_lib

FOLDER = Path(pooled_lib.__file__).resolve().parent


def files() -> dict[str, bytes]:
    """Its Python and its data, by path from the folder that holds it."""
    paths = (path for path in sorted(FOLDER.rglob("*")) if path.suffix in (".py", ".txt", ".yml"))
    return {path.relative_to(FOLDER.parent).as_posix(): path.read_bytes() for path in paths}


def files_for(chapter: str) -> dict[str, bytes]:
    """Those on which one chapter's pictures depend: all but the other chapters' folders."""

    def is_anothers(path: str) -> bool:
        _, *folders, _ = path.split("/")
        return folders[:1] == ["_book"] and folders[1:2] not in ([], [chapter])

    return {path: data for path, data in files().items() if not is_anothers(path)}


def digest(contents: Mapping[str, bytes]) -> str:
    total = hashlib.sha256()
    for name, data in sorted(contents.items()):
        total.update(name.encode() + hashlib.sha256(data).digest())
    return total.hexdigest()[:12]


def wheel(folder: Path, project: Path = FOLDER.parent) -> Path | None:
    """None if the library was installed without its project's files."""
    if not (project / "pyproject.toml").is_file():
        return None
    built = WheelBuilder(str(project)).build(directory=str(folder), versions=["standard"])
    return Path(next(built))
