"""Drawings are kept from one build to the next, and no longer than they are right."""

import pytest

from press import library
from press.site import pictures


@pytest.mark.parametrize(("kind", "name"), [("lab", "discount"), ("diagram", "balls")])
@pytest.mark.parametrize(
    ("changed", "is_kept"),
    [
        ("_book/fano/labs.py", True),
        ("_book/extra/problems.py", True),
        ("_book/approximate/labs.py", False),
        ("_book/_inputs.py", False),
        ("bounds/fano.py", False),
    ],
)
def test_only_another_chapters_change_keeps_a_drawing(
    kind, name, changed, is_kept, tmp_path, monkeypatch
):
    before, files = pictures.drawn(tmp_path, kind, name), library.files()
    monkeypatch.setattr(library, "files", lambda: files | {f"pooled_lib/{changed}": b"# new"})
    after = pictures.drawn(tmp_path, kind, name)
    assert (after == before) == before.exists() == is_kept
    assert list(after.glob("*-narrow.svg"))
